expected <- job_fit()

with_columns <- function(change, ...) {
  job_fit(data = change(job_panel), ...,
          svydesign = svydesign(~1, strata = ~size, weights = ~weight, data = change(job_survey)))
}

test_that("every kind of table and column gives the same estimate", {
  changes <- list(
    tibble = tibble::as_tibble, data_table = data.table::as.data.table,
    character = function(d) transform(d, region = as.character(region)),
    ordered = function(d) transform(d, size = ordered(size, c("S", "M", "L"))),
    unused_levels = function(d) transform(d, region = factor(region, c("none", levels(region), "other"))),
    labelled = function(d) transform(d, age = haven::labelled(age, c(new = 0))),
    labelled_text = function(d) transform(d, region = haven::labelled(as.character(region), c(East = "east"))),
    date = function(d) transform(d, age = as.Date("2000-01-01") + age),
    as_is = function(d) transform(d, age = I(age), region = I(as.character(region))),
    unused_gaps = function(d) cbind(d, note = NA))
  for (name in names(changes)) expect_equal(with_columns(changes[[name]])$output, expected$output, info = name)
})

test_that("labelled columns work inside terms, and SPSS's missing values are missing", {
  label <- function(d) {
    transform(d, region = haven::labelled(as.integer(region), c(east = 1L, north = 2L, south = 3L, west = 4L)),
              age = haven::labelled(age, c(new = 0)))
  }
  fit <- with_columns(label, selection = ~ haven::as_factor(region) + size + poly(age, 1),
                      outcome = wage ~ factor(region) + size + scale(age))
  expect_equal(fit$output, expected$output)
  coded <- transform(job_panel, age = haven::labelled_spss(replace(age, 1:3, 99), na_values = 99))
  expect_equal(job_fit(data = coded)$output, job_fit(data = job_panel[-(1:3), ])$output)
})

test_that("64-bit integers are numbers, and NA may be a level", {
  expect_equal(job_mi(data = transform(job_panel, wage = bit64::as.integer64(replace(wage, 3, NA))))$output,
               job_mi(data = job_panel[-3, ])$output)
  fit <- with_columns(function(d) transform(d, region = addNA(replace(region, region == "west", NA))), strata = ~region)
  expect_equal(fit$output, expected$output)
  expect_equal(fit$domains$mean, job_fit(strata = ~region)$domains$mean)
})

test_that("names may have spaces and accents", {
  rename <- function(d) {
    levels(d$region) <- c("wschód", "北", "so uth", "w/est")
    setNames(d, sub("^wage$", "płaca brutto", sub("^age$", "âge (années)", names(d))))
  }
  fit <- with_columns(rename, selection = ~ region + size + `âge (années)`,
                      outcome = `płaca brutto` ~ region + size + `âge (années)`, strata = ~region)
  expect_equal(fit$output$mean, expected$output$mean)
  expect_identical(rownames(fit$output), "płaca brutto")
  expect_identical(rownames(coef(fit)$coef_sel), colnames(model.matrix(fit$selection_formula, fit$data)))
  expect_identical(fit$domains$domain, levels(fit$data$region))
})

test_that("a target may be logical, a factor with two levels, or an expression", {
  fit_of <- function(y) job_mi(data = cbind(job_panel, y = y), outcome = y ~ size, family_outcome = binomial())$output
  numbers <- fit_of(job_panel$single_shift)
  expect_equal(fit_of(job_panel$single_shift == 1), numbers)
  expect_equal(fit_of(factor(job_panel$single_shift, labels = c("several", "one"))), numbers)
  fit <- job_mi(outcome = log(wage) + I(wage / 100) + wage ~ size)
  expect_identical(rownames(fit$output), c("log(wage)", "I(wage/100)", "wage"))
  expect_equal(fit$output$mean[2] * 100, fit$output$mean[3])
})

test_that("general terms give the oracle's estimate", {
  formula <- ~ splines::ns(age, 3) + poly(log(employees), 2) + region * private + size:private
  arguments <- list(data = job_panel, selection = formula, outcome = update(formula, wage ~ .), svydesign = job_design)
  expect_close(unlist(quietly(do.call(nonprob, arguments))$output), unlist(do.call(oracle, arguments)[c("mean", "SE")]))
})

test_that("a dot stands for the columns that are not targets or weights", {
  data <- cbind(job_panel[c("region", "size", "age", "wage")], w = 1, id = NA)
  fit <- nonprob(data, ~ . - id, wage ~ . - id, svydesign = job_design, case_weights = w)
  expect_equal(fit$output, expected$output)
  expect_equal(update(fit)$output, expected$output)
})

test_that("an argument that uses no column keeps its value through a wrapper", {
  local_rows <- job_panel
  wrapper <- function(...) nonprob(job_panel, outcome = wage ~ size, svydesign = job_design, ...)
  caller <- function(local_rows) wrapper(case_weights = local_rows$age)
  expect_identical(caller(transform(job_panel, age = 2))$case_weights, rep(2, nrow(job_panel)))
})

test_that("subset, missing values and case weights drop and repeat rows together", {
  data <- transform(job_panel, times = rep_len(1:3, nrow(job_panel)))
  data$age[c(2, 5)] <- NA
  data$wage[9] <- NA
  data$times[9] <- NA
  model <- wage ~ size + poly(age, 2)
  kept <- na.omit(data[data$employees > 4, ])
  repeated <- job_fit(data = kept[rep(seq_len(nrow(kept)), kept$times), ], outcome = model)
  limit <- 4
  fits <- list(
    nonprob(data, ~ region + size + age, model, svydesign = job_design, subset = employees > limit,
            case_weights = times),
    job_fit(data = data, outcome = model, subset = data$employees > 4, case_weights = data$times),
    job_fit(data = data, outcome = model, subset = ~ employees > limit, case_weights = ~times,
            na_action = "na.exclude"),
    job_fit(data = data, outcome = model, subset = which(data$employees > 4), case_weights = "times"))
  for (fit in fits) {
    expect_equal(fit$output, repeated$output)
    expect_identical(fit$dropped, c(subset = sum(data$employees <= 4), missing = sum(data$employees[c(2, 5, 9)] > 4)))
    expect_equal(fit$data, kept, ignore_attr = "na.action")
  }
  expect_output(print(fits[[1]]), "rows dropped: [0-9]+ by subset, [0-9] for missing values")
})

test_that("a term that handles missing values keeps their rows", {
  data <- transform(job_panel, age = replace(age, 1:9, NA))
  expect_identical(job_mi(data = data, outcome = wage ~ ifelse(is.na(age), 0, age))$nonprob_size, nrow(data))
})

test_that("X holds both models' columns, survey rows first, dense or sparse", {
  fit <- job_fit(selection = ~ region + size:age, outcome = wage ~ region + poly(private, 1) - 1)
  both <- rbind(job_survey[1:5], job_panel[1:5])
  expect_identical(fit$R, rep(c(0, 1), c(nrow(job_survey), nrow(job_panel))))
  expect_equal(c(fit$X[, 1:7]), c(model.matrix(~ region + size:age, both)))
  expect_identical(colnames(fit$X)[8:9], c("regioneast", "poly(private, 1)"))
  expect_equal(fit$X[, 8], as.numeric(both$region == "east"))
  expect_equal(plogis(drop(fit$X[, 1:7] %*% coef(fit)$coef_sel)), fit$ps_scores)

  wide <- wage ~ factor(round(age)) + size:age + poly(age, 2)
  matrices <- sent_matrices(job_mi(outcome = wide, data = job_panel, svydesign = survey_with(age = 3)))
  sparse <- stacked_matrix(matrices, most_cells = 0)
  expect_s4_class(sparse, "dgCMatrix")
  expect_identical(as.matrix(sparse), stacked_matrix(matrices))
})

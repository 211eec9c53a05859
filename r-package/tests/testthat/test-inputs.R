raking <- list(est_method = "raking")

test_that("a category has its levels, and weights need no target", {
  fit <- job_read(target = ~ size + wage)
  expect_identical(fit$levels, list(size = c("L", "M", "S")))
  expect_identical(fit$y$`size=M`, as.numeric(job_panel$size == "M"))
  expect_identical(nrow(job_read(target = NULL)$output), 0L)
})

test_that("each breakdown has its own name and codes", {
  domains <- quietly(job_read(strata = list(~region, ~ size + private)))$domains
  counts <- table(paste0("size:private=", job_survey$size, ":", job_survey$private))
  expect_identical(domains$domain, c(paste0("region=", levels(job_panel$region)), names(counts)))
  expect_equal(domains$prob_size[-(1:4)], as.vector(counts))
  expect_bad_input(job_read(strata = list(~size, ~size)), "twice")
})

test_that("under na.pass a term is missing where any of its variables is", {
  holes <- function(d) transform(d, age = replace(age, 2:3, NA), region = replace(region, 3:4, NA))
  formula <- ~ region * age + ordered(region):private + scale(age)
  design <- svydesign(~1, weights = ~weight, data = holes(job_survey))
  read <- function() {
    job_read(data = holes(job_panel), svydesign = design, control_selection = raking,
             selection = formula, target = ~ region + age, strata = ~region, na_action = na.pass)
  }
  fit <- quietly(read())
  expected <- model.matrix(formula, model.frame(formula, holes(job_panel), na.action = na.pass))
  expect_equal(c(sample_rows(fit)), c(expected))
  expect_identical(which(is.na(survey_rows(fit)[1:6, ])), which(is.na(expected[1:6, ])))
  expect_identical(as.matrix(stacked_matrix(sent_matrices(read()), most_cells = 0)), fit$X)
  expect_identical(lapply(fit$y[c("region=east", "age")], function(y) which(is.na(y))),
                   list(`region=east` = 3:4, age = 2:3))
  in_domains <- fit$domains[fit$domains$target == "region=east", c("nonprob_size", "prob_size")]
  expect_equal(unname(colSums(in_domains)), c(nrow(job_panel), nrow(job_survey)) - 2)

  curved <- quietly(job_read(data = holes(job_panel), svydesign = survey_with(age = replace(age, 5, NA)),
                             selection = ~ poly(age, 2), na_action = na.pass, control_selection = raking))
  basis <- poly(job_panel$age[-(2:3)], 2)
  expect_equal(c(sample_rows(curved)[-(2:3), -1]), c(basis))
  expect_equal(c(survey_rows(curved)[, -1]), c(predict(basis, replace(job_survey$age, 5, NA))))
  expect_bad_input(job_read(data = transform(job_panel, wage = NA), na_action = na.pass), "missing in every row")
})

test_that("margins in every form give the same means", {
  cells <- xtabs(weight ~ size + private, job_survey)
  size <- margin.table(cells, "size")
  private <- margin.table(cells, "private")
  known <- function(margins, ...) {
    fit <- job_read(selection = ~ size + private, svydesign = NULL, pop_margins = margins, control_selection = raking,
                    ...)
    list(pop_means = apply(fit$X, 2, weighted.mean, fit$ipw_weights), pop_size = fit$pop_size)
  }
  totals <- c(`(Intercept)` = sum(cells), sizeM = size[["M"]], sizeS = size[["S"]], private1 = private[["1"]])
  expected <- list(pop_means = totals / sum(cells), pop_size = sum(cells))
  long <- data.frame(v = rep(c("size", "private"), 3:2), l = c(names(size), 0:1), n = c(size, private))
  forms <- list(long, setNames(long, c("variable", "level", "n"))[3:1], list(size = c(size), private = c(private)),
                list(size, private), list(as.data.frame(size), as.data.frame(private)), cells, as.data.frame(cells),
                list(`private:size` = cells))
  for (form in forms) expect_close(unlist(known(form)), unlist(expected))
  shares <- list(size = 100 * proportions(size), private = proportions(private))
  expect_equal(known(shares), replace(expected, "pop_size", Inf), tolerance = 1e-6)
  expect_warned(job_read(selection = ~size, svydesign = NULL, pop_margins = shares, control_selection = raking),
                "unused_margin", "'private'")
  expect_bad_input(known(list(size = c(50, 30, 20))), "'size' must name its levels")
  expect_bad_input(known(transform(long, n = paste0(n, "%"))), "must be numbers")
  expect_bad_input(known(shares[1]), "lacks the variable 'private'")
  expect_bad_input(known(shares, pop_totals = job_totals), "only one of `pop_margins`, `pop_totals`")
  expect_warned(job_read(selection = ~size, pop_margins = shares), "unused_options", "Only raking")
})

test_that("margins band numbers, name labels and give means", {
  data <- transform(job_panel, own = haven::labelled(private + 1L, c(public = 1L, private = 2L)))
  fit <- job_read(data = data, selection = ~ employees + own + age, strata = ~employees, target = ~employees,
                  svydesign = NULL, control_selection = raking,
                  pop_margins = list(employees = c(`10+` = 30, `under 10` = 70), age = 12,
                                     own = c(private = 0.8, public = 0.2)))
  expect_equal(apply(fit$X, 2, weighted.mean, fit$ipw_weights),
               c(`(Intercept)` = 1, `employees10+` = 0.3, ownprivate = 0.8, age = 12), tolerance = 1e-6)
  expect_equal(fit$X[, 2], as.numeric(data$employees >= 10))
  expect_identical(fit$domains$domain, c("under 10", "10+"))
  expect_equal(fit$y$employees, data$employees)
  expect_length(fit$warnings$code, 0)
})

test_that("each term comes from the first reference that has it, and only that one is checked", {
  first <- svydesign(~1, weights = ~weight, data = data.frame(job_survey[c("age", "weight")], size = "other"))
  problem <- function(second, ...) {
    job_read(svydesign = list(first, second), pop_margins = list(size = c(S = 6, M = 3, L = 1) / 10),
                control_selection = raking, ...)
  }
  fit <- quietly(problem(survey_with(age = age + 50)))
  means <- apply(fit$X, 2, weighted.mean, fit$ipw_weights)
  expect_close(means[c("age", "sizeS", paste0("region", c("north", "south", "west")))],
               c(coef(svymean(~age, first)), 0.6, coef(svymean(~region, job_design))[-1]))
  expect_bad_input(problem(survey_with(region = toupper(region))), "in survey 2 of `svydesign` but not in `data`")
  expect_bad_input(problem(job_design, selection = ~ size + vacancies), "No reference has .*'vacancies'")
})

test_that("random intercepts have the levels of either sample", {
  problem <- function(outcome, ...) job_read(selection = NULL, target = NULL, outcome = outcome, ...)
  groups <- function(...) lapply(quietly(problem(...))$outcome[[1]]$effects, names)
  found <- quietly(problem(wage ~ (1 | region) + age + (1 | size:private), subset = job_panel$region != "west"))
  expect_identical(colnames(found$X), c("(Intercept)", "age"))
  expect_named(found$outcome$wage$effects, c("region", "size:private"))
  expect_named(found$outcome$wage$effects$region, levels(job_survey$region))
  expect_length(groups(wage ~ (1 | region / size)), 2)
  expect_length(groups(wage ~ (age > 9 | private == 1)), 0)
  expect_bad_input(problem(wage ~ (age | region)), "'age \\| region' is a random slope")
  expect_bad_input(problem(wage ~ age:(1 | region)), "a random intercept with a term")
  expect_bad_input(problem(wage ~ (1 | regoin)), "Did you mean 'region'")
  expect_bad_input(job_read(selection = ~ (1 | region)), "In `selection`, '1 \\| region' is a random effect")
  data <- transform(job_panel, region = replace(region, 4, NA))
  expect_bad_input(problem(wage ~ (1 | region), data = data, na_action = na.pass), "'region' is missing in row 4")
  expect_warned(problem(wage ~ (1 | region), data = data), "rows_dropped", "'region' in 1")
})

test_that("total error holds out each data variable with every level", {
  held <- function(..., control = list(total_error = TRUE)) {
    quietly(job_read(..., se = TRUE, control_inference = control))$holdout
  }
  found <- held(selection = ~ ordered(size) * private + poly(age, 2) + cut(employees, c(0, 9, Inf)))
  expect_identical(unique(found$variable), c("size", "private", "age", "employees"))
  expect_identical(found$level, c("L", "M", "S", "", "", "(0,9]", "(9,Inf]"))
  expect_equal(found$truth[4:5], unname(coef(svymean(~ private + age, job_design))))
  expect_null(held(control = list(total_error = FALSE)))

  ranked <- function(d) transform(d, size = ordered(size))
  three <- ~ size + private + age
  totals <- colSums(model.matrix(three, ranked(job_survey)) * job_survey$weight)
  expect_equal(held(data = ranked(job_panel), selection = three, svydesign = NULL, pop_totals = totals)$truth,
               unname(coef(svymean(three, job_design))))

  benchmarks <- function(formula, ...) held(..., control = list(total_error = "auto", benchmarks = formula))
  expect_identical(unique(benchmarks(~ private + employees + age, selection = ~size)$variable),
                   c("private", "employees", "age"))
  expect_bad_input(benchmarks(~ log(age)), "A model uses 'log\\(age\\)'")
  expect_bad_input(benchmarks(~vacancies), "The reference lacks 'vacancies'")
  expect_bad_input(benchmarks(~employees, svydesign = NULL, pop_totals = job_totals), "no value for 'employees'")
  expect_warned(job_read(selection = ~ I(age * private), svydesign = NULL, se = TRUE,
                         control_inference = list(total_error = "auto"),
                         pop_totals = c(job_totals[1], `I(age * private)` = 4e5)), "no_total_error", "'age'")
})

test_that("raked weights balance on margins, several surveys and gaps", {
  rake <- function(...) job_ipw(control_selection = control_sel(est_method = "raking"), ...)
  margins <- list(size = c(S = 60, M = 30, L = 10))
  fit <- quietly(rake(selection = ~size, svydesign = NULL, pop_margins = margins))
  found <- check_balance(~ size - 1, fit)
  expect_equal(proportions(found$prob_totals), c(sizeL = 0.1, sizeM = 0.3, sizeS = 0.6))
  expect_equal(found$nonprob_totals, found$prob_totals, tolerance = 1e-6)

  ages <- svydesign(~1, weights = ~weight, data = job_survey[1:500, c("age", "weight")])
  fit <- quietly(rake(data = transform(job_panel, region = replace(region, 1:20, NA)), na_action = na.pass,
                      svydesign = list(ages, job_design), pop_margins = margins, pop_size = Inf))
  found <- check_balance(~ region + size + age, fit)
  expect_equal(found$prob_totals[["age"]] / found$prob_totals[[1]], coef(svymean(~age, ages))[[1]])
  expect_equal(found$nonprob_totals, found$prob_totals, tolerance = 1e-6)
})

test_that("a saved fit can be solved again with replicate weights", {
  fit <- job_ipw(subset = ~ age > 2)
  again <- solve_again(fit, refit_arguments(fit), list(replicates = 5L))
  expect_identical(again$rows, which(job_panel$age > 2))
  expect_length(again$replicates$sets, 5)
  expect_equal(again$means$mean, fit$output$mean)
})

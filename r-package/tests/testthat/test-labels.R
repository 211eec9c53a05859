scale_labels <- c(Awful = 1, Poor = 2, Fair = 3, Good = 4, Great = 5)
rated <- function(table) {
  codes <- 2 + seq_len(nrow(table)) %% 4
  cbind(table, code = codes, q = haven::labelled(codes, scale_labels),
        smokes = haven::labelled(codes %% 2 + 1, c(No = 1, Yes = 2)),
        trust = haven::labelled(2 * codes, c(None = 0, Full = 10)),
        sex = haven::labelled(c("f", "m")[codes %% 2 + 1], c(Woman = "f", Man = "m")))
}
panel <- rated(job_panel)
values_of <- function(term) job_read(data = panel, target = reformulate(term))$y[[1]]

test_that("a number is compared with the code, and text with the label", {
  code <- panel$code
  expected <- list(
    "I(q >= 4)" = code >= 4, "I(q %in% 4:9)" = code >= 4, "I(q == 'Good')" = code == 4, "I('Good' <= q)" = code >= 4,
    "I(q %in% c('Awful', 'Poor'))" = code == 2, "as.numeric(q)" = code, "I(smokes == 1)" = code %% 2 == 0,
    "I(smokes != 'No')" = code %% 2 == 1, "I(trust == 'Full')" = code == 5, "I(sex == 'Man')" = code %% 2 == 1,
    "I(sex == 'm')" = code %% 2 == 1, "is.element(q, 'Good')" = code == 4,
    "ifelse(q == 'Fair' | q > 4, 1, 0)" = code %in% c(3, 5))
  for (term in names(expected)) expect_equal(values_of(term), as.double(expected[[term]]), info = term)
  fit <- nonprob(panel, ~size, target = ~wage, svydesign = job_design, subset = q != "Poor", strata = ~ I(q == "Good"))
  expect_identical(fit$domains$nonprob_size, c(sum(code %in% c(3, 5)), sum(code == 4)))
  expect_bad_input(values_of("I(q == 'Goood')"), "Its codes are 1 = 'Awful'")
  expect_bad_input(values_of("I(q > 'Goood')"), "Did you mean 'Good'")
})

test_that("a survey takes the sample's codes and labels", {
  code <- rated(job_survey)$code
  words <- names(scale_labels)[code]
  mean_of <- function(term, q, data = panel) {
    job_mi(data = data, outcome = reformulate(term, "wage"), svydesign = do.call(survey_with, list(q = q)))$output
  }
  for (terms in list(c("I(q >= 4)", "I(q %in% c('Good', 'Great'))"), "as.numeric(q)")) {
    expected <- mean_of(terms[1], code, transform(panel, q = code))
    surveys <- list(code, haven::labelled(code, scale_labels), words, factor(words))
    for (term in terms) for (q in surveys) expect_equal(mean_of(term, q), expected, info = term)
  }
  reversed <- haven::labelled(6 - code, 6 - scale_labels)
  expect_equal(mean_of("I(q == 'Good')", reversed), mean_of("I(q == 4)", code))
  expect_equal(mean_of("I(q == 'Good')", haven::labelled(code, scale_labels), transform(panel, q = code)),
               mean_of("I(q == 4)", code))
})

test_that("a refusal is no quantity in any language", {
  data <- transform(panel, q = haven::labelled(replace(code, 1:90, 9), c(scale_labels, `Keine Angabe` = 9)),
                    people = haven::labelled(pmin(9, 1 + vacancies), c(`Asuu yksin` = 1, `Ei tiedossa` = 9)))
  for (target in c(~ as.numeric(q), ~ I(q >= 4), ~people)) {
    expect_warned(job_read(data = data, target = target), "labelled_as_number", "'9 = ")
  }
  expect_no_warning(job_read(data = panel, target = ~ trust + as.numeric(q) + I(q >= 4)))
})

test_that("a labelled answer that nobody chose is a row of zero, and a missing code is none", {
  data <- transform(panel, q = haven::labelled_spss(replace(code, 1:9, 6), c(scale_labels, Abroad = 6), na_values = 6))
  learner <- function(x, y, weights, newx) rep(mean(y), nrow(newx))
  for (method in list("glm", learner)) {
    fit <- expect_no_warning(nonprob(data, ~size, haven::as_factor(q) ~ size, svydesign = job_design, strata = ~size,
                                     method_outcome = method))
    expect_identical(sub(".*=", "", rownames(fit$output)), names(scale_labels))
    expect_identical(unlist(fit$output[1, ]), c(mean = 0, SE = 0))
    expect_equal(unname(svycontrast(fit, c(1, 1, 0, 0, 0))[1]), fit$output$mean[2])
    expect_equal(unname(vcov(fit)[1, ]), rep(0, 5))
    expect_false(any(grepl("Awful", colnames(coef(fit)$coef_out))))
    expect_output(print(summary(fit)))
    expect_output(print(crosstabs(fit)), "Awful")
  }
  expect_identical(rownames(job_read(data = data, target = ~ factor(q))$output), paste0("factor(q)=", 1:5))
  expect_bad_input(job_read(data = data, target = ~ I(q == "Abroad")), "'Abroad'")
  left_behind <- transform(panel, q = haven::labelled(replace(code, 1:9, NA), c(scale_labels, `Ei tiedossa` = 9)))
  expect_identical(nrow(job_read(data = left_behind, target = ~ haven::as_factor(q))$output), 5L)
})

test_that("gaps that %in% counts as no are reported", {
  data <- transform(job_panel, q = replace(as.character(region), 1:40, NA))
  top <- c("east", "west")
  read <- function(...) job_read(data = data, ...)
  expect_warned(read(target = ~ I(q %in% top)), "gaps_as_no",
                "40 rows of `data`.*ifelse\\(is.na\\(q\\), NA, q %in% top\\)")
  expect_warned(read(strata = ~ ifelse(is.element(q, top), "a", "b")), "gaps_as_no", "40 rows")
  expect_warned(job_ipw(subset = ~ !(q %in% top), data = data, selection = ~size), "gaps_as_no", "keeps 40 rows")
  design <- survey_with(region = replace(region, 1:3, NA))
  expect_warned(job_mi(outcome = wage ~ I(region %in% top), svydesign = design), "gaps_as_no", "3 rows of `svydesign`")
  expect_no_warning(read(target = ~ I(!is.na(q) & q %in% top) + I(q %in% c(top, NA)) + I(region %in% top)))
  expect_identical(quietly(read(target = ~ q + I(q %in% top), selection = ~size))$warnings$code, "rows_dropped")
  expect_no_warning(read(target = ~ ifelse(is.na(q), NA, q %in% top), selection = ~size))
  expect_no_warning(job_ipw(subset = ~ q %in% top, data = data, selection = ~size))
})

test_that("the command line agrees, and R reads its copy back", {
  folder <- withr::local_tempdir()
  files <- file.path(folder, c("panel.sav", "survey.sav", "out", "copy.csv"))
  data <- transform(panel, age = haven::labelled(age, c(new = 0)),
                    vote = haven::labelled(c(1, 2, 3, 9)[code - 1], c(Red = 1, `NA` = 2, `a, "b"` = 3, Refused = 9)))
  Map(haven::write_sav, list(data, job_survey), files[1:2])
  target <- "~ I(q >= 4) + I(q %in% c('Awful', 'Poor')) + I(smokes == 1) + I(trust == 'Full') + as.numeric(q)"
  start_command(c("estimate", "--data", files[1], "--survey", files[2], "--weights", "weight", "--selection", "private",
                  "--target", target, "--subset", "q != 3", "--format", "json", "--missing", "vote = 9",
                  "--output", files[4]), folder)$wait()
  fit <- nonprob(data, ~private, target = as.formula(target), subset = q != 3,
                 svydesign = svydesign(~1, weights = ~weight, data = job_survey))
  expect_equal(jsonlite::fromJSON(files[3])$estimates$mean, fit$output$mean)
  copy <- read.csv(files[4])
  expect_equal(copy$age, job_panel$age)
  expect_equal(copy$trust, 2 * panel$code)
  expect_identical(copy$vote, c("Red", "'NA", 'a, "b"', "")[panel$code - 1])
})

design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_nonresponse)
models <- list(wage ~ size + age, wage ~ region + poly(log(employees), 2) + private)
gaps <- is.na(job_nonresponse$wage)
with_data <- function(...) svydesign(~1, strata = ~size, weights = ~weight, data = transform(job_nonresponse, ...))

test_that("each gap takes the value of the respondent nearest on the combined score", {
  fit <- mrpmm(models, design)
  respondents <- job_nonresponse[!gaps, ]
  predictions <- sapply(models, function(model) predict(lm(model, respondents, weights = weight), job_nonresponse))
  combined <- lm.wfit(predictions[!gaps, ], respondents$wage, respondents$weight)$coefficients
  expect_equal(unname(fit$model_weights), unname(combined))
  score <- unname(drop(predictions %*% combined))
  expect_identical(is.na(fit$donor), !gaps)
  expect_equal(abs(score[fit$donor[gaps]] - score[gaps]), sapply(score[gaps], function(s) min(abs(score[!gaps] - s))))
  expect_identical(fit$data, transform(job_nonresponse, wage = ifelse(gaps, wage[fit$donor], wage)))
  expect_equal(fit$output$mean, weighted.mean(fit$data$wage, fit$data$weight))
})

test_that("a calibrated design gives survey's variance of the linearised values", {
  calibrated <- calibrate(design, ~ region + size + private + age, job_totals)
  fit <- mrpmm(wage ~ size + age + region + log(employees), calibrated)
  d <- weights(calibrated)
  fitted <- predict(lm(fit$outcome_formula[[1]], transform(job_nonresponse, d = d), weights = d), job_nonresponse)
  served <- tapply(d[gaps], factor(fit$donor[gaps], seq_along(d)), sum, default = 0)
  psi <- fitted + ifelse(gaps, 0, (1 + served / d) * (job_nonresponse$wage - fitted))
  expect_equal(fit$output$SE, c(SE(svymean(as.vector(psi), calibrated))))
})

test_that("families are recycled, and a category stays one", {
  fit <- mrpmm(list(high ~ size + age, high ~ age + employees), with_data(high = factor(wage > 3400)),
               family_outcome = c("binomial", "loess"))
  expect_s3_class(fit$data$high, "factor")
  expect_equal(fit$output$mean, weighted.mean(fit$data$high == "TRUE", fit$data$weight))
})

test_that("the methods work, and a seed fixes the replicates", {
  replicated <- function() withr::with_seed(1, mrpmm(models, design, control_inference = control_inf("boot", B = 50)))
  fit <- replicated()
  expect_identical(replicated()$boot_sample, fit$boot_sample)
  expect_identical(dim(fit$boot_sample), c(50L, 1L))
  expect_named(extract(fit), c("target", "mean", "SE", "lower_bound", "upper_bound"))
  expect_equal(confint(fit), confint(fit, "wage", 0.95))
  expect_identical(generics::tidy(fit)$estimate, fit$output$mean)
  expect_output(print(summary(fit)), paste0("imputed: ", sum(gaps), ".*Models"))
  file <- withr::local_tempfile()
  write_imputed(fit, file)
  expect_equal(read.csv(file, stringsAsFactors = TRUE), cbind(fit$data, donor = fit$donor))
})

test_that("a list of models serves mass imputation", {
  sandwich <- control_inf("sandwich")
  fit <- job_mi(outcome = models, method_outcome = "pmm", control_inference = sandwich)
  expect_length(fit$outcome$wage$model_weights, 2)
  expect_lt(abs(fit$output$mean - 3236.26), 3 * fit$output$SE)
  expect_bad_input(job_mi(outcome = models), "pmm")
})

test_that("bad input is named", {
  expect_bad_input(mrpmm(models, job_nonresponse), "must be a survey design")
  expect_bad_input(mrpmm(list(), design), "`outcome`")
  expect_bad_input(mrpmm(wgae ~ age, design), "not a column of `svydesign`. Did you mean 'wage'")
  expect_bad_input(mrpmm(wage ~ aeg, design), "not a column of `svydesign`. Did you mean 'age'")
  expect_bad_input(mrpmm(log(wage) ~ age, design), "one column to impute")
  expect_bad_input(mrpmm(models, design, rep("gaussian", 3)), "3 values for 2 models")
  expect_bad_input(mrpmm(models, with_data(wage = NA)), "no respondents")
  expect_bad_input(mrpmm(models, with_data(employees = replace(employees, 3, NA))), "missing in row 3 of `svydesign`")
  expect_bad_input(mrpmm(models, with_data(wage = ifelse(region == "west", NA, wage))),
                   "'west'.*not in the respondents")
})

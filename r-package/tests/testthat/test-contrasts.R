# Contrasts of a saved result, which may have to be fitted again.

election <- function(rows) {
  withr::local_seed(rows)
  x <- round(runif(rows), 1)
  data.frame(x, seat = rep_len(1:650, rows), state = rep_len(1:50, rows), y = x + rnorm(rows),
             w = runif(rows, 200, 400), party = sample(LETTERS[1:10], rows, TRUE))
}

panel <- election(3900)
design <- svydesign(~1, weights = ~w, data = election(1950))

read_back <- function(arguments, strata) {
  file <- withr::local_tempfile(fileext = ".rds")
  withr::local_seed(1)
  saveRDS(quietly(do.call(nonprob, c(list(panel, svydesign = design, strata = strata), arguments))), file)
  readRDS(file)
}

expect_as_in_small_fit <- function(arguments, all, some, contrast) {
  many <- read_back(arguments, all)
  expect_gt(nrow(many$output) + nrow(many$domains), 500)
  few <- read_back(arguments, some)
  for (what in c("mean", "totals")) {
    expect_equal(confint(svycontrast(many, contrast, what = what)), confint(svycontrast(few, contrast, what = what)))
  }
}

estimators <- list(
  ipw = list(selection = ~x, target = ~y, control_inference = control_inf(interval = "adjusted")),
  raking = list(selection = ~x, target = ~y, control_selection = control_sel(est_method = "raking")),
  glm = list(outcome = y ~ poly(x, 2), se = FALSE),
  dr = list(selection = ~x, outcome = y ~ x),
  joint = list(selection = ~x, outcome = y ~ x, control_inference = control_inf(bias_correction = TRUE)),
  learner = list(selection = ~x, outcome = y ~ x, method_outcome = function(x, y, weights, newx) newx$x + runif(1)),
  nn = list(outcome = y ~ x, method_outcome = "nn"),
  npar = list(outcome = y ~ x, method_outcome = "npar"),
  multilevel = list(outcome = y ~ x + (1 | state)),
  bootstrap = list(selection = ~x, target = ~y, control_inference = control_inf("bootstrap", num_boot = 10)))

for (name in names(estimators)) {
  test_that(paste("two of 650 seats can be contrasted:", name), {
    expect_as_in_small_fit(estimators[[name]], ~seat, ~ ifelse(seat %in% c(3, 640), seat, 0),
                           c(`y:640` = 1, `y:3` = -1))
  })
}

test_that("a lead among ten parties in one of 50 states has an interval", {
  expect_as_in_small_fit(list(selection = ~x, target = ~party), ~state, ~ ifelse(state == 12, state, 0),
                         quote(`party=C:12` - `party=A:12`))
})

test_that("a contrast has the fit's adjusted interval, and a plain coefficient", {
  clusters <- svydesign(~psu, weights = ~weight, data = transform(job_survey, psu = as.integer(region)))
  fit <- quietly(job_mi(svydesign = clusters, control_inference = control_inf(interval = "adjusted")))
  same <- svycontrast(fit, c(wage = 1))
  expect_equal(c(confint(same)), unname(unlist(fit$confidence_interval)))
  expect_gt(diff(c(confint(same))), 1.1 * diff(c(confint(same, df = Inf))))
  expect_identical(coef(same), c(contrast = fit$output$mean))
})

test_that("fitting again does not call the margins of benchmarks unused", {
  margins <- lapply(c(~size, ~region, ~private), function(by) xtabs(update(by, weight ~ .), job_survey))
  fit <- quietly(job_ipw(selection = ~size, svydesign = NULL, pop_margins = c(margins, age = 15),
                         control_inference = control_inf(total_error = TRUE, benchmarks = ~ region + private + age)))
  expect_false("unused_margin" %in% fit$warnings$code)
  expect_silent(as.svrepdesign(fit, 2))
})

bootstrap <- function(...) control_inf("bootstrap", num_boot = 50, ...)

test_that("set.seed() fixes every random result, whatever the threads", {
  runs <- list(
    function(cores) job_fit(control_inference = bootstrap(cores = cores)),
    function(cores) job_mi(method_outcome = "nn", control_inference = control_inf(cores = cores)),
    function(cores) job_ipw(control_inference = control_inf(vars_selection = TRUE, cores = cores)))
  for (run in runs) {
    seeded <- function(seed, cores) {
      fit <- withr::with_seed(seed, quietly(run(cores)))
      list(fit$output, fit$boot_sample, fit$selection$cve)
    }
    expect_identical(seeded(1, 1), seeded(1, 3))
    expect_false(identical(seeded(1, 1), seeded(2, 1)))
  }
})

test_that("boot_sample holds the replicates behind the standard error", {
  fit <- job_mi(outcome = wage + vacancies ~ size, control_inference = bootstrap())
  expect_identical(dimnames(fit$boot_sample), list(NULL, c("wage", "vacancies")))
  expect_equal(unname(sqrt(colSums(sweep(fit$boot_sample, 2, fit$output$mean)^2) / 49)), fit$output$SE)
  expect_identical(fit$SE$prob, c(NA_real_, NA_real_))
  expect_null(job_mi(control_inference = bootstrap(keep_boot = FALSE))$boot_sample)
})

test_that("variable selection reports its curve, and zeros for the columns left out", {
  set.seed(1)
  noisy <- function(d) cbind(d, noise = matrix(rnorm(6 * nrow(d)), ncol = 6))
  data <- noisy(job_panel[c("size", "wage")])
  fit <- quietly(nonprob(data, ~., wage ~ ., svydesign = svydesign(~1, weights = ~weight, data = noisy(job_survey)),
                         control_inference = control_inf(vars_selection = TRUE)))
  for (model in list(fit$selection, fit$outcome$wage)) {
    expect_identical(model$lambda, model$lambdas[which.min(model$cve)])
    expect_identical(names(which(model$coefficients != 0)), model$kept)
    expect_true("sizeS" %in% model$kept)
  }
  expect_lt(length(fit$outcome$wage$kept), 9)
  expect_output(print(quietly(summary(fit))), "columns kept for wage")
})

test_that("min_var returns the chosen k and its curve", {
  fit <- quietly(job_mi(method_outcome = "pmm", control_outcome = control_out(pmm_k_choice = "min_var")))
  expect_length(fit$outcome$wage$k_curve, nrow(job_panel))
  expect_identical(fit$outcome$wage$k, which.min(fit$outcome$wage$k_curve))
})

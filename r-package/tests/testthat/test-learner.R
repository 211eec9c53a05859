linear <- function(x, y, weights, newx) predict(lm(y ~ ., cbind(x, y = y), weights = weights), newx)

test_that("a learner gets the formula's variables, and predicts a fold and the survey", {
  calls <- list()
  recording <- function(x, y, weights, newx) {
    calls[[length(calls) + 1]] <<- list(x = x, y = y, newx = newx)
    rep(3000, nrow(newx))
  }
  fit <- job_fit(outcome = wage ~ size + log(employees) + I(age > 9), method_outcome = recording,
                 control_outcome = control_out(nfolds = 3))
  expect_length(calls, 3)
  for (call in calls) {
    expect_named(call$x, c("size", "log(employees)", "I(age > 9)"))
    expect_identical(nrow(call$x) + nrow(call$newx), nrow(job_panel) + nrow(job_survey))
    expect_identical(tail(call$newx, nrow(job_survey)), ignore_attr = TRUE,
                     with(job_survey, data.frame(size, log(employees), age > 9)))
    expect_true(all(paste(call$y, call$x[[2]]) %in% paste(job_panel$wage, log(job_panel$employees))))
  }
  expect_equal(fit$output$mean, job_ipw()$output$mean)
})

test_that("a seed fixes a random learner, whatever the threads", {
  noisy <- function(x, y, weights, newx) linear(x, y, weights, newx) + rnorm(nrow(newx), sd = 50)
  fit <- function(seed, cores) {
    withr::with_seed(seed, job_fit(method_outcome = noisy, control_inference = control_inf(cores = cores))$output)
  }
  expect_identical(fit(1, 1), fit(1, 2))
  expect_false(identical(fit(1, 1), fit(2, 1)))
  expect_lt(abs(fit(1, 1)$mean - job_fit()$output$mean), job_fit()$output$SE)
})

test_that("a learner's faults come back with their fold", {
  failing <- function(answer) job_fit(method_outcome = function(x, y, weights, newx) answer(nrow(newx)))
  expect_error(failing(function(n) stop("no trees")), "fold 1.*no trees", class = "nonprobj_error")
  expect_error(failing(function(n) factor(seq_len(n))), "fold 1.*class 'factor'", class = "nonprobj_error")
  expect_error(failing(function(n) 1), "fold 1", class = "nonprobj_error")
  expect_error(failing(function(n) rep(NA, n)), "fold 1", class = "nonprobj_error")
  expect_bad_input(job_fit(method_outcome = function(x, y) y), "function\\(x, y, weights, newx\\)")
  expect_bad_input(job_fit(method_outcome = linear, svydesign = NULL, pop_totals = job_totals), "one survey")
  expect_bad_input(job_fit(method_outcome = linear, outcome = wage ~ (1 | region)), "Random intercepts.*learner")
})

test_that("an interrupt inside a learner stops the fit, and the next one works", {
  skip_on_os("windows")
  interrupted <- function(x, y, weights, newx) {
    tools::pskill(Sys.getpid(), tools::SIGINT)
    Sys.sleep(10)
  }
  expect_identical(tryCatch(job_fit(method_outcome = interrupted), interrupt = function(e) "stopped"), "stopped")
  expect_s3_class(job_fit(method_outcome = linear), "nonprobj")
})

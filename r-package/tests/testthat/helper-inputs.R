# The problem that R builds for the engine, from job_fit()'s arguments with any of them replaced.
job_problem <- function(...) {
  arguments <- list(data = job_panel, selection = ~ region + size + age, target = ~wage, svydesign = job_design,
                    na_action = na.omit)
  changes <- list(...)
  arguments[names(changes)] <- changes
  build_problem(arguments)
}

survey_with <- function(...) svydesign(~1, strata = ~size, weights = ~weight, data = transform(job_survey, ...))

# The warning is raised, and kept in the result.
expect_warned <- function(fit, code, pattern) {
  expect_warning(force(fit <- withCallingHandlers(fit, nonprobj_warning = function(w) {
    if (!inherits(w, paste0("nonprobj_", code))) invokeRestart("muffleWarning")
  })), pattern, class = paste0("nonprobj_", code))
  expect_true(code %in% fit$warnings$code)
  invisible(fit)
}

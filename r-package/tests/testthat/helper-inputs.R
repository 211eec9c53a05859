# A fit of weights without variances, for tests of how the input is read. Any argument can be replaced.
job_read <- function(...) {
  arguments <- list(outcome = NULL, target = ~wage, se = FALSE)
  changes <- list(...)
  arguments[names(changes)] <- changes
  do.call(job_fit, arguments)
}

sample_rows <- function(fit) fit$X[fit$R == 1, , drop = FALSE]
survey_rows <- function(fit) fit$X[fit$R == 0, , drop = FALSE]

# The matrices that Java sends for `X`, as stacked_matrix() takes them.
sent_matrices <- function(code) {
  found <- NULL
  usual <- stacked_matrix
  withr::defer(assignInNamespace("stacked_matrix", usual, "nonprobj"))
  assignInNamespace("stacked_matrix", function(matrices) usual(found <<- matrices), "nonprobj")
  # They are sent before the fit, which may fail on the columns that a test makes up.
  tryCatch(quietly(code), nonprobj_error = function(e) if (is.null(found)) stop(e))
  found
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

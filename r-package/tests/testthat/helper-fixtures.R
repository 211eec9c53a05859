# In a clone without symbolic links, `fixtures` is a text file.
fixtures <- normalizePath(Find(dir.exists, test_path(c("fixtures", "../../../test-fixtures"))))
golden <- file.path(fixtures, "golden")
source(file.path(fixtures, "oracle", "oracle.R"), local = TRUE)
source(file.path(fixtures, "oracle", "cases.R"), local = TRUE)

job_design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)

# For tests about something other than the warnings.
quietly <- function(code) suppressWarnings(code, classes = "nonprobj_warning")

# A doubly robust fit on the example data, with any argument replaced. NULL removes one.
job_fit <- function(...) {
  arguments <- list(data = job_panel, selection = ~ region + size + age, outcome = wage ~ region + size + age,
                    svydesign = job_design)
  changes <- list(...)
  arguments[names(changes)] <- changes
  do.call(nonprob, arguments)
}

job_ipw <- function(...) job_fit(outcome = NULL, target = ~wage, ...)
job_mi <- function(...) job_fit(selection = NULL, ...)

expect_bad_input <- function(code, pattern) expect_error({{ code }}, pattern, class = "nonprobj_bad_input")

expect_close <- function(actual, expected, relative = 1e-6, info = NULL) {
  expect_length(actual, length(expected))
  expect_true(all(abs(actual - expected) <= pmax(1e-9, relative * abs(expected))),
              info = paste(info, toString(actual), "against", toString(expected)))
}

# Runs code in a new R that has the package attached, and returns what it prints.
in_fresh_r <- function(code, ...) {
  script <- withr::local_tempfile(fileext = ".R")
  writeLines(c("suppressMessages(library(nonprobj))", deparse(substitute(code))), script)
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = "")
  # The timeout of system2() can miss its child's end while Java's threads run.
  run <- processx::run(file.path(R.home("bin"), "Rscript"), c(script, ...), error_on_status = FALSE,
                       stderr_to_stdout = TRUE, timeout = 120)
  trimws(run$stdout)
}

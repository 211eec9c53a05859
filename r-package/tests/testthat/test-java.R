test_that("a saved result works in a fresh R without Java", {
  file <- withr::local_tempfile(fileext = ".rds")
  saveRDS(job_fit(strata = ~region), file)
  output <- in_fresh_r({
    grDevices::pdf(NULL)
    for (fit in lapply(commandArgs(TRUE), readRDS)) {
      print(fit)
      print(summary(fit))
      print(list(extract(fit), extract(fit, "domains"), confint(fit, level = 0.9), coef(fit),
                 check_balance(~size, fit)))
      for (type in c("estimate", "balance", "overlap", "weights")) plot(fit, type)
    }
    cat("Java loaded:", isNamespaceLoaded("rJava"))
  }, file, test_path("saved", "format-1.rds"))
  expect_match(output, "Java loaded: FALSE$")
})

test_that("a result stored in format 1 can be refitted, and a later format is refused", {
  stored <- readRDS(test_path("saved", "format-1.rds"))
  refit <- quietly(update(stored))
  expect_equal(refit$output, stored$output)
  expect_identical(setdiff(names(stored), names(refit)), character())
  # What a result gains is optional, so that the format stays 1.
  expect_setequal(setdiff(names(refit), names(stored)), c("ipw_estimator", "ipw_denominator", "ipw_denominator_source",
                                                          "boot_ipw_weights", "totals", "covariance", "refit"))
  stored$format_version <- 2L
  expect_bad_input(print(stored), "format 2; this version reads format 1")
})

test_that("an old Java is named beside the one required", {
  expect_error(check_java_version("1.8"), "Java 17 or later, and R uses Java 1.8.*javareconf",
               class = "nonprobj_java_error")
  expect_error(check_java_version("11"), class = "nonprobj_java_error")
  expect_silent(check_java_version("21"))
})

test_that("the heap is large unless the user chose one", {
  expect_false("-Xmx512m" %in% java_parameters("-Xmx512m"))
  expect_identical(tail(java_parameters("-Xmx3g"), 1), "-Xmx3g")
  expect_false("-XX:+UseParallelGC" %in% java_parameters("-XX:+UseG1GC"))
})

test_that("too small a heap gives advice, in the crossing and in the fit, and R goes on", {
  output <- in_fresh_r({
    options(java.parameters = "-Xmx48m")
    attempt <- function(n) {
      data <- data.frame(age = runif(n), wage = runif(n))
      tryCatch(class(nonprob(data, ~age, wage ~ age, pop_totals = c(`(Intercept)` = 1e8, age = 5e7)))[1],
               nonprobj_out_of_memory = conditionMessage)
    }
    writeLines(vapply(c(7e6, 1e6, 100), attempt, ""))
  })
  expect_match(output, "^(Java ran out of memory[^\n]*java.parameters = \"-Xmx2g\"[^\n]*\n){2}nonprobj$")
})

if (.Platform$OS.type == "unix") {
  test_that("Ctrl-C stops the fit and its threads, and the next fit works", {
    output <- in_fresh_r({
      fit <- nonprob(job_panel, ~ size + age, wage ~ size + age,
                     svydesign = svydesign(~1, weights = ~weight, data = job_survey))
      endless <- control_inf("bootstrap", num_boot = 1e6)
      # The first sight of the progress bar sends the signal.
      interrupt <- function(m) if (grepl("/1000000", conditionMessage(m))) tools::pskill(Sys.getpid(), tools::SIGINT)
      options(nonprobj.progress = TRUE)
      outcome <- tryCatch(withCallingHandlers(update(fit, control_inference = endless), message = interrupt),
                          interrupt = function(e) "interrupted")
      threads <- function() rJava::.jcall(rJava::J("java.lang.Thread")$getAllStackTraces()$keySet(), "S", "toString")
      for (i in 1:100) if (grepl("nonprobj-fit", threads())) Sys.sleep(0.1)
      cat(outcome, grepl("nonprobj-fit", threads()), identical(update(fit)$output, fit$output))
    })
    expect_match(output, "interrupted FALSE TRUE$")
  })
}

test_that("verbose reports iterations as messages, and the default is silent", {
  expect_gt(length(capture_messages(job_fit(verbose = TRUE))), 2)
  expect_silent(job_fit())
})

test_that("the generics of nonprobsvy reach these methods", {
  source <- file.path(withr::local_tempdir(), "nonprobsvy")
  dir.create(file.path(source, "R"), recursive = TRUE)
  writeLines(c("Package: nonprobsvy", "Version: 0.0"), file.path(source, "DESCRIPTION"))
  writeLines(c("export(extract, check_balance, pop_size)", "S3method(print, nonprob)"), file.path(source, "NAMESPACE"))
  writeLines(c("extract <- function(object, what) UseMethod('extract')",
               "pop_size <- function(object) UseMethod('pop_size')",
               "check_balance <- function(x, object, dig) UseMethod('check_balance', object)",
               "print.nonprob <- function(x, ...) stop('the other method')"), file.path(source, "R", "stand-in.R"))
  output <- in_fresh_r({
    paths <- commandArgs(TRUE)
    install.packages(paths[1], paths[2], repos = NULL, type = "source", quiet = TRUE)
    suppressMessages(library(basename(paths[1]), lib.loc = paths[2], character.only = TRUE))
    fit <- print(readRDS(paths[3]))
    cat(environmentName(environment(extract)), extract(fit)$target, pop_size(fit) > 0,
        length(check_balance(~size, fit)))
  }, source, withr::local_tempdir(), test_path("saved", "format-1.rds"))
  expect_match(output, "nonprobsvy wage TRUE 3$")
})

test_that("vectors cross unchanged on either side of the length at which they go alone", {
  for (n in c(0, 1, long_vector, long_vector + 1)) {
    eta <- seq_len(n) / 1000
    expect_equal(method_ps()$make_link_inv(eta), plogis(eta))
  }
})

test_that("an error in an answer comes back through Java, and an interrupt cancels the job", {
  fit_with <- function(respond) {
    survey <- as_survey(calibrate(job_design, ~private, job_totals[c("(Intercept)", "private")]))
    solve_request("nonprob", refit_arguments(job_mi()), list(seed = 1:2),
                  surveys = list(modifyList(survey, list(variance = respond))))
  }
  expect_bad_input(fit_with(function(question) stop("no answer")), "^no answer$")
  expect_error(fit_with(function(question) abort("estimation_error", "no value")), "^no value$",
               class = "nonprobj_estimation_error")
  interrupt <- structure(list(), class = c("interrupt", "condition"))
  expect_true(tryCatch(fit_with(function(question) signalCondition(interrupt)), interrupt = function(e) TRUE))
  expect_s3_class(job_fit(), "nonprobj")
})

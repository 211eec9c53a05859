# Stand-ins with the generics of nonprobsvy and tidyr, which the tests cannot count on.
install_stand_in <- function(name, code, namespace, library) {
  source <- file.path(withr::local_tempdir(), name)
  dir.create(file.path(source, "R"), recursive = TRUE)
  writeLines(paste0(c("Package", "Version"), ": ", c(name, "0.0.1")), file.path(source, "DESCRIPTION"))
  writeLines(code, file.path(source, "R", "code.R"))
  writeLines(namespace, file.path(source, "NAMESPACE"))
  processx::run(file.path(R.home("bin"), "R"), c("CMD", "INSTALL", "--no-test-load", "-l", library, source),
                env = c("current", R_TESTS = ""))
}

test_that("each package's objects reach their own methods, whichever is attached last", {
  library <- withr::local_tempdir()
  generics <- c(extract = "object, what", pop_size = "object", check_balance = "x, object, dig")
  install_stand_in("nonprobsvy", c(
    sprintf("%s <- function(%s) UseMethod('%1$s', object)", names(generics), generics),
    sprintf("%s.nonprob <- function(%s) 'theirs'", names(generics), generics)),
    sprintf("export(%s); S3method(%1$s, nonprob)", names(generics)), library)
  install_stand_in("tidyr", c("extract <- function(data, col, into, ...) UseMethod('extract')",
                              "extract.data.frame <- function(data, col, into, ...) deparse(substitute(col))"),
                   "export(extract); S3method(extract, data.frame)", library)
  file <- withr::local_tempfile()
  saveRDS(job_ipw(selection = as.formula("~size", baseenv()), strata = "~region"), file)
  expect_identical(in_fresh_r({
    fit <- readRDS(commandArgs(TRUE)[2])
    theirs <- structure(list(), class = "nonprob")
    attach_now <- function(name, ...) library(name, character.only = TRUE, warn.conflicts = FALSE, ...)
    .libPaths(c(commandArgs(TRUE)[1], .libPaths()))
    for (name in c("nonprobsvy", "tidyr", "magrittr")) {
      for (position in c(2, length(search()) - 1)) {
        attach_now(name, pos = position)
        stopifnot(identical(extract(fit, what = "domains"), fit$domains[1:6]), pop_size(fit) == fit$pop_size)
        stopifnot(switch(name,
          nonprobsvy = c(extract(theirs), pop_size(theirs), check_balance(~size, theirs)) == "theirs",
          tidyr = c(extract(cars, speed, "a"), extract(into = "a", data = cars, col = speed)) == "speed",
          magrittr = identical(extract(cars, 1:2, ), cars[1:2, ])))
        detach(paste0("package:", name), character.only = TRUE)
      }
    }
    cat("done")
  }, library, file), "done")
})

test_that("an object that nobody serves is named", {
  expect_bad_input(pop_size(1), "needs a result.*'numeric'")
})

titled <- job_panel
attr(titled$size, "label") <- "Size of the firm"
fit <- job_ipw(data = titled, target = ~ region + single_shift, strata = ~size, subset = ~ age > 2)

test_that("the cells are the fit's estimates, under their titles", {
  cells <- as.data.frame(crosstabs(fit))
  expect_identical(nrow(cells), 20L)
  expect_equal(cells[cells$group == "Total", c("estimate", "SE")], fit$output, ignore_attr = TRUE)
  expect_equal(cells[cells$group != "Total", c("estimate", "SE", "base")], fit$domains[c("mean", "SE", "nonprob_size")],
               ignore_attr = TRUE)
  expect_identical(cells$marks[cells$question == "single_shift"], c("", "", "A", "AB"))
  expect_output(print(crosstabs(fit)), "Toplines.*Size of the firm.*L \\(A\\)")
})

test_that("every estimator has crosstabs, a random one and a saved one too", {
  linear <- function(x, y, weights, newx) predict(lm(y ~ ., x, weights = weights), newx)
  saved <- unserialize(serialize(job_fit(control_inference = control_inf("bootstrap", num_boot = 50)), NULL))
  fits <- list(saved, quietly(job_mi(method_outcome = "pmm")), job_fit(method_outcome = linear), job_ipw(se = FALSE),
               job_mi(outcome = wage ~ age + (1 | region)), readRDS(test_path("saved", "format-1.rds")))
  for (each in fits) {
    cells <- as.data.frame(quietly(crosstabs(each)))
    expect_equal(cells[cells$group == "Total", c("estimate", "SE")], each$output, ignore_attr = TRUE)
  }
})

test_that("the files hold the warnings and the call, and none of the data", {
  folder <- withr::local_tempdir()
  warned <- quietly(job_mi(outcome = wage ~ rank(age)))
  expect_no_warning(write_report(warned, file.path(folder, "a.html")))
  page <- paste(readLines(file.path(folder, "a.html")), collapse = "\n")
  expect_match(page, "depends on the other rows.*nonprob\\(data = \\.\\.\\., .*outcome = wage ~ rank\\(age\\)")
  write_tables(warned, file.path(folder, "a.xlsx"))
  strings <- utils::unzip(file.path(folder, "a.xlsx"), "xl/sharedStrings.xml", exdir = folder)
  expect_match(paste(readLines(strings, warn = FALSE), collapse = ""), "Toplines.*depends on the other rows")
})

test_that("no file is written for a fit that cannot be had again", {
  file <- withr::local_tempfile(fileext = ".xlsx")
  changed <- fit
  changed$output$mean <- changed$output$mean + 0.01
  expect_bad_input(write_tables(changed, file), "no longer gives this result")
  expect_false(file.exists(file))
  expect_bad_input(write_tables(fit, sub("xlsx$", "csv", file)), "tables.xlsx")
  expect_bad_input(write_tables(job_read(target = NULL), file), "Add `target`")
  expect_bad_input(crosstabs(job_read(target = NULL)), "Add `target`")
  expect_bad_input(crosstabs(job_panel), "must be a result")
})

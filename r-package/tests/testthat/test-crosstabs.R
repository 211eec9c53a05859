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

test_that("weighted bases add up to the respondents, and need weights", {
  cells <- as.data.frame(crosstabs(fit))
  expect_identical(utils::tail(names(cells), 3), c("marks", "hidden", "weighted_base"))
  weight <- fit$ipw_weights / mean(fit$ipw_weights)
  expect_equal(cells$weighted_base[cells$question == "single_shift"],
               c(length(weight), tapply(weight, fit$data$size, sum)), ignore_attr = TRUE)
  counted <- job_ipw(case_weights = 1 + (job_panel$age > 10))
  expect_equal(as.data.frame(crosstabs(counted))$weighted_base, nrow(job_panel) + sum(job_panel$age > 10))
  imputed <- crosstabs(job_mi(strata = ~size))
  expect_true(all(is.na(as.data.frame(imputed)$weighted_base)))
  expect_no_match(imputed$text, "Weighted base| weighted")
})

test_that("the least base and Holm's correction reach the tables and the files", {
  cells <- as.data.frame(crosstabs(fit))
  least <- min(cells$base) + 1
  hiding <- crosstabs(fit, least_base = least, holm = TRUE)
  expect_identical(as.data.frame(hiding)$hidden, cells$base < least)
  expect_identical(as.data.frame(hiding)$estimate, cells$estimate)
  expect_output(print(hiding), "Holm's.*x Hidden.*least_base = 0")
  page <- withr::local_tempfile(fileext = ".html")
  write_report(fit, page, least, TRUE)
  expect_match(paste(readLines(page), collapse = ""), "Holm.*x Hidden")
  book <- withr::local_tempfile(fileext = ".xlsx")
  write_tables(fit, book, least, TRUE)
  strings <- utils::unzip(book, "xl/sharedStrings.xml", exdir = withr::local_tempdir())
  expect_match(paste(readLines(strings, warn = FALSE), collapse = ""), "Holm.*x Hidden")
  for (bad in list(-1, 2.5, NA, "ten", c(1, 2), list(1), numeric())) {
    expect_bad_input(crosstabs(fit, least_base = bad), "`least_base` must be")
  }
  expect_bad_input(crosstabs(fit, holm = "yes"), "`holm` must be TRUE or FALSE")
  expect_bad_input(crosstabs(job_ipw(), holm = TRUE), "needs a fit with `strata`")
})

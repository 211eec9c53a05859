test_that("weights are written as the command line writes them, and compressed on request", {
  fit <- job_fit(case_weights = ~ 1 + private)
  withr::local_dir(withr::local_tempdir())
  write_weights(fit, "weights.csv.gz")
  expect_identical(list.files(all.files = TRUE, no.. = TRUE), "weights.csv.gz")
  expect_identical(readBin("weights.csv.gz", "raw", 2), as.raw(c(0x1f, 0x8b)))
  written <- read.csv("weights.csv.gz")
  expect_equal(written$ipw_weight, 1 / written$propensity)
  expect_equal(written$weight, written$ipw_weight * (1 + job_panel$private))
  expect_bad_input(write_weights(fit, "absent/weights.csv"), "Cannot write 'absent/weights.csv'")
})

test_that("each kind of column keeps its values", {
  file <- withr::local_tempfile()
  data <- data.frame(text = c("NA", NA, "=\U1F600"), day = as.Date("2024-02-29") + c(0, NA, 1),
                     flag = c(TRUE, NA, FALSE), level = factor(c(iconv("\u00e9", "UTF-8", "latin1"), "a,b", NA)))
  write_csv(data, list(number = c(0.1, NA, -Inf)), file)
  expect_identical(readLines(file, encoding = "UTF-8"), c(
    "text,day,flag,level,number", "NA,2024-02-29,TRUE,\u00e9,0.1", "\"\",,,\"a,b\",",
    "'=\U1F600,2024-03-01,FALSE,,-Inf"))
})

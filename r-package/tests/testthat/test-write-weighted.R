format_file <- function(name) file.path(fixtures, "formats", name)
read_coded <- function(file) haven::read_sav(file, user_na = TRUE)
weighed <- function(data, ...) quietly(nonprob(data, base_weights = seq_len(nrow(data)), ...))
without_weights <- function(copy) copy[!grepl("^(weight|rep[0-9])", names(copy))]

test_that("haven finds all of an SPSS file in its copy, and the weights", {
  file <- withr::local_tempfile(fileext = ".sav")
  for (name in c("coded.sav", "sets.sav", "poll.zsav", "poll-plain.sav")) {
    data <- read_coded(format_file(name))
    fit <- weighed(data, subset = seq_len(nrow(data)) != 2)
    quietly(write_weighted(fit, format_file(name), file))
    copy <- read_coded(file)
    expect_identical(copy[seq_along(data)], data, info = name)
    expect_identical(as.vector(copy[[ncol(data) + 1]]), weights(fit, "final"))
    expect_true(is.na(copy[[ncol(data) + 1]][2]))
    expect_identical(attr(copy[[ncol(data) + 1]], "label"), "Weight from nonprobj")
  }
})

test_that("a Stata file keeps its codes, labels, long text and times in SPSS's format", {
  file <- withr::local_tempfile(fileext = ".sav")
  data <- haven::read_dta(format_file("coded-118.dta"))
  write_weighted(weighed(data), format_file("coded-118.dta"), file)
  copy <- haven::read_sav(file)
  for (name in setdiff(names(data), "trust")) {
    expect_equal(copy[[name]], data[[name]], info = name,
                 ignore_attr = c("format.spss", "format.stata", "display_width"))
  }
  expect_identical(as.character(haven::as_factor(copy$trust)), c("Low", "High", NA, NA, NA, "Low"))
})

test_that("readxl finds numbers, text and dates as they were, and the labels beside them", {
  file <- withr::local_tempfile(fileext = ".xlsx")
  data <- haven::read_sav(format_file("coded.sav"))
  fit <- weighed(data)
  write_weighted(fit, format_file("coded.sav"), file)
  copy <- readxl::read_xlsx(file)
  expect_identical(copy$party, c(3, 1, 2, 3, 1, 2))
  expect_identical(copy$hours, c(40, NA, 12, NA, 0, 8))
  expect_identical(copy$a_name_longer_than_eight, replace(as.vector(data$a_name_longer_than_eight), 2, NA))
  expect_identical(as.double(copy$moment), as.double(data$moment))
  expect_identical(copy$weight, weights(fit, "final"))
  labels <- subset(readxl::read_xlsx(file, "Labels"), variable == "party")
  expect_equal(setNames(as.double(labels$code), labels$label), attr(data$party, "labels"))
  expect_identical(unique(labels$title), "Party, if any")
})

test_that("a CSV file's codes stay text and its days become dates in both formats", {
  folder <- withr::local_tempdir()
  data <- read.csv(format_file("poll.csv"), encoding = "UTF-8")
  fit <- weighed(data)
  for (name in c("w.sav", "w.xlsx")) {
    file <- file.path(folder, name)
    expect_warning(write_weighted(fit, format_file("poll.csv"), file), "weight_2", class = "nonprobj_renamed_column")
    copy <- if (name == "w.sav") haven::read_sav(file) else readxl::read_xlsx(file)
    expect_identical(as.vector(copy$region), sprintf("%02d", data$region))
    expect_identical(as.vector(copy$city), data$city)
    expect_equal(as.vector(copy$income), data$income)
    expect_s3_class(copy$day, c("Date", "POSIXct"))
    expect_identical(format(copy$day), data$day)
    expect_identical(as.vector(copy$weight_2), weights(fit, "final"))
  }
})

test_that("a workbook keeps its title and its other sheets", {
  file <- withr::local_tempfile(fileext = ".xlsx")
  from <- format_file("book.xlsx")
  data <- readxl::read_xlsx(from, skip = 2)
  fit <- weighed(data)
  expect_bad_input(write_weighted(fit, from, file), "Choose one with `sheet`")
  write_weighted(fit, from, file, sheet = 1, skip = 2)
  copy <- readxl::read_xlsx(file, skip = 2)
  expect_identical(without_weights(copy), data)
  expect_identical(copy$weight, weights(fit, "final"))
  expect_named(readxl::read_xlsx(file, range = "A1"), "A title above the table")
  expect_identical(readxl::read_xlsx(file, "Totals"), readxl::read_xlsx(from, "Totals"))
})

test_that("the replicates are those of the replicate design, and the command line writes the same file", {
  folder <- withr::local_tempdir()
  files <- file.path(folder, c("panel.sav", "survey.sav", "r.sav", "cli.sav"))
  Map(haven::write_sav, list(job_panel, job_survey), files[1:2])
  fit <- quietly(nonprob(job_panel, ~ size + age, subset = wage > 4500,
                         svydesign = svydesign(~1, weights = ~weight, data = job_survey)))
  scales <- withr::with_seed(1, write_weighted(fit, files[1], files[3], replicates = 3))
  design <- withr::with_seed(1, as.svrepdesign(fit, replicates = 3))
  copy <- haven::read_sav(files[3])
  expect_identical(scales, design$rscales)
  expect_identical(as.vector(copy$rep3)[job_panel$wage > 4500], design$repweights[, 3])
  expect_identical(is.na(copy$rep3), job_panel$wage <= 4500)
  start_command(c("estimate", "--data", files[1], "--survey", files[2], "--weights", "weight", "--selection",
                  "size + age", "--subset", "wage > 4500", "--output", files[4]), folder)$wait()
  expect_equal(haven::read_sav(files[4]), copy[!startsWith(names(copy), "rep")])
})

test_that("recoded columns pass, and other rows, the source itself and bad arguments are refused", {
  folder <- withr::local_tempdir()
  from <- file.path(folder, "poll.sav")
  file.copy(format_file("poll.sav"), from)
  file <- file.path(folder, "w.sav")
  data <- haven::read_sav(from)
  fit <- weighed(data)
  expect_bad_input(write_weighted(weighed(data[-1, ]), from, file), "has 60 rows, and the fit's data have 59")
  expect_bad_input(write_weighted(weighed(data[order(data$age), ]), from, file), "are not those of the fit")
  expect_bad_input(write_weighted(fit, from, from), "would overwrite")
  expect_bad_input(write_weighted(fit, from, file.path(folder, "w.dta")), "`file` must end in")
  expect_bad_input(write_weighted(fit, 1, file), "`from` must be")
  expect_bad_input(write_weighted(fit, from, file, sheet = 1), "`sheet` does not apply")
  expect_bad_input(write_weighted(fit, from, file, encoding = "none"), "`encoding` must be")
  expect_bad_input(write_weighted(fit, from, file, skip = "a"), "`skip` must be")
  expect_bad_input(write_weighted(fit, from, file, replicates = NA), "`replicates` must be")
  expect_bad_input(write_weighted(job_mi(), from, file), "mass imputation has none")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "poll.sav")
  recoded <- transform(data, city = factor(city == "Oslo", labels = c("other", "capital")), extra = 1)
  quietly(write_weighted(weighed(recoded), from, file))
  expect_identical(haven::read_sav(file)$city, data$city)
  labelled <- haven::as_factor(read_coded(format_file("coded.sav")))
  expect_no_error(write_weighted(weighed(labelled), format_file("coded.sav"), file))
})

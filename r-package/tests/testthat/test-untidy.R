# R and the command line read one input alike.

# Java runs while R fits.
expect_same_answer <- function(case, info) {
  folder <- withr::local_tempdir()
  command <- start_command(untidy_flags(case, folder), folder)
  in_r <- answer_in_r(case)
  command$wait()
  expect_equal(answer_of_command(command$get_exit_status(), file.path(folder, "out"), file.path(folder, "err")), in_r,
               tolerance = 1e-6, info = info)
  in_r
}

test_that("untidy tables give the same numbers, warnings and refusals", {
  answers <- lapply(1:20, function(seed) expect_same_answer(untidy_case(seed), paste("seed", seed)))
  refused <- vapply(answers, is.character, TRUE)
  expect_true(any(refused) && mean(refused) < 0.5)
  expect_true(any(lengths(lapply(answers[!refused], `[[`, "warnings")) > 0))
})

test_that("a labelled column is numbers in R, and levels on the command line", {
  folder <- withr::local_tempdir()
  labelled <- function(table) transform(table, size = haven::labelled(as.integer(size), c(L = 1L, M = 2L, S = 3L)))
  files <- file.path(folder, c("panel.sav", "survey.sav", "out"))
  Map(haven::write_sav, list(labelled(job_panel), labelled(job_survey)), files[1:2])
  start_command(c("estimate", "--data", files[1], "--survey", files[2], "--weights", "weight", "--outcome",
                  "wage ~ size", "--format", "json"), folder)$wait()
  expect_equal(jsonlite::fromJSON(files[3])$estimates$mean, job_mi(outcome = wage ~ size)$output$mean)
  design <- svydesign(~1, weights = ~weight, data = haven::read_sav(files[2]))
  expect_equal(quietly(job_mi(data = haven::read_sav(files[1]), svydesign = design, outcome = wage ~ size))$output$mean,
               job_mi(outcome = wage ~ as.integer(size))$output$mean)
})

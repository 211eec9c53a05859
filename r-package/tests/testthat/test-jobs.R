source(file.path(fixtures, "oracle", "jobs.R"), local = TRUE)
jobs <- jsonlite::read_json(file.path(golden, "jobs.json"))

test_that("no job is lost", {
  expect_length(jobs, 25)
})

for (job in jobs) {
  test_that(paste("golden job", job$id), {
    held <- quietly(run_job(job, golden))
    expect_identical(names(which(!held)), character())
  })
}

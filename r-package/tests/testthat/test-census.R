cells <- aggregate(cbind(n = round(weight)) ~ region + size, job_survey, sum)
census <- svycensus(cells, counts = ~n)

test_that("the survey package finds no variance in a census", {
  total <- svytotal(~size, census)
  expect_equal(unname(coef(total)), c(xtabs(n ~ size, cells)), ignore_attr = TRUE)
  expect_equal(unname(c(SE(total), SE(svymean(~region, subset(census, size == "S"))))), rep(0, 7))
  expect_identical(weights(svycensus(cells, "n")), weights(census))
})

test_that("counts, a register and totals give one estimate, without a survey's variance", {
  fit <- function(...) quietly(job_mi(outcome = wage ~ region + size, ...))
  units <- cells[rep(seq_len(nrow(cells)), cells$n), 1:2]
  expected <- fit(svydesign = NULL, pop_totals = colSums(model.matrix(~ region + size, units)))
  with_empty <- svycensus(rbind(cells, transform(cells[1, ], n = 0)), ~n)
  for (design in list(census, svycensus(units), with_empty)) {
    found <- fit(svydesign = design)
    expect_equal(found$output, expected$output)
    expect_identical(found$SE$prob, 0)
  }
  expect_true(as_survey(update(subset(census, size == "S"), one = 1))$parts$census)
})

test_that("bad counts are named", {
  expect_bad_input(svycensus(table(cells$size)), "`cells` must be a data frame")
  expect_bad_input(svycensus(cells, ~m), "'m', which is not a column of `cells`")
  expect_bad_input(svycensus(cells, cells$n), "`counts` must name")
  expect_bad_input(svycensus(cells, ~ n + n), "one column")
  expect_bad_input(svycensus(cells, ~size), "must be a number")
  expect_bad_input(svycensus(transform(cells, n = replace(n, 3, NA)), ~n), "'n' is missing.* row 3")
  expect_bad_input(svycensus(transform(cells, n = 0), ~n), "0 in every row")
})

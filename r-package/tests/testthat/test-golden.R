cases <- jsonlite::read_json(file.path(golden, "cases.json"), simplifyVector = TRUE, simplifyDataFrame = FALSE)

test_that("the golden cases have both parts", {
  expect_setequal(vapply(cases, `[[`, "", "part"), c("core", "matching"))
})

for (case in cases) {
  test_that(paste("golden case", case$id), {
    withr::local_options(survey.lonely.psu = case$design$lonely_psu %||% "fail")
    fit <- quietly(do.call(nonprob, case_arguments(case, golden)))
    found <- list(mean = fit$output$mean, SE = fit$output$SE, SE_prob = fit$SE$prob, SE_nonprob = fit$SE$nonprob)
    # The stored values centre a lonely PSU on zero. The oracle follows the installed survey package.
    if (lonely_rule() == "adjust_mean") {
      case$expect[names(found)] <- run_case(case, golden, "oracle")[names(found)]
      case$agrees <- intersect(unlist(case$agrees), c("mean", "SE_nonprob"))
    }
    expect_identical(rownames(fit$output), case$expect$target)
    for (field in names(found)) expect_close(found[[field]], case$expect[[field]], info = field)
    for (field in unlist(case$agrees)) expect_close(found[[field]], case$nonprobsvy[[field]], 1e-4, field)
    for (field in intersect(c("coef_sel", "coef_out"), names(case$expect))) {
      expected <- unlist(case$expect[[field]])
      expect_identical(rownames(coef(fit)[[field]]), names(expected))
      expect_close(coef(fit)[[field]][, 1], expected, info = field)
    }
  })
}

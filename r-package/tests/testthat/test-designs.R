data(api, nhanes, election, package = "survey", envir = environment())

set.seed(1)
volunteers <- apipop[runif(nrow(apipop)) < plogis(-2 - 0.01 * apipop$meals + 0.5 * (apipop$stype == "E")), ]
stratified <- svydesign(~1, strata = ~stype, weights = ~pw, fpc = ~fpc, data = apistrat)
clustered <- svydesign(~dnum, weights = ~pw, fpc = ~fpc, data = apiclus1)
calibrated <- calibrate(clustered, ~ stype + api99, colSums(model.matrix(~ stype + api99, apipop)))
types <- as.data.frame(xtabs(~stype, apipop))
with_p <- transform(apistrat, p = 1 / pw)

# The oracle takes its design variance from survey::svytotal().
expect_oracle <- function(design, data = volunteers, selection = ~ stype + meals,
                          outcome = api00 ~ stype + meals + ell) {
  for (arguments in list(list(outcome = outcome), list(selection = selection, outcome = outcome),
                         list(selection = selection, target = outcome[-3]))) {
    arguments <- c(arguments, list(data = data, svydesign = design))
    fit <- quietly(do.call(nonprob, arguments))
    expected <- do.call(oracle, arguments)
    expect_close(c(fit$output$mean, fit$SE$prob, fit$SE$nonprob),
                 c(expected$mean, expected$SE_prob, expected$SE_nonprob))
  }
}

designs <- list(
  stratified = stratified, clustered = clustered,
  `two-stage` = svydesign(~ dnum + snum, fpc = ~ fpc1 + fpc2, data = apiclus2),
  subsetted = subset(stratified, ell > 3), calibrated = calibrated,
  `calibrated, subsetted` = subset(calibrated, ell > 3),
  `post-stratified` = postStratify(clustered, ~stype, types),
  raked = rake(clustered, list(~stype, ~sch.wide), list(types, as.data.frame(xtabs(~sch.wide, apipop)))),
  Brewer = svydesign(~1, fpc = ~p, data = with_p, pps = "brewer"),
  Overton = svydesign(~1, fpc = ~p, data = with_p, pps = "overton"),
  jackknife = as.svrepdesign(clustered), `stratified jackknife` = as.svrepdesign(stratified, mse = TRUE),
  bootstrap = as.svrepdesign(stratified, "bootstrap", replicates = 30),
  `post-stratified replicate` = postStratify(as.svrepdesign(clustered), ~stype, types),
  `subsetted replicate` = subset(as.svrepdesign(clustered), ell > 3),
  Poisson = svydesign(~1, probs = ~p, data = with_p, pps = poisson_sampling(with_p$p)))

for (name in names(designs)) {
  test_that(paste("a", name, "design gives survey's variance"), {
    expect_oracle(designs[[name]])
  })
}

test_that("the engine computes the plain designs itself", {
  asks_r <- names(Filter(Negate(is.null), lapply(designs, foreign_kind)))
  expect_setequal(asks_r, c("calibrated", "calibrated, subsetted", "post-stratified", "raked", "Brewer", "Overton"))
})

test_that("joint inclusion probabilities are used", {
  design <- svydesign(~1, fpc = ~p, data = election_pps, pps = ppsmat(election_jointprob), variance = "YG")
  fit <- quietly(nonprob(election[seq(1, 4600, 10), ], outcome = Bush ~ Kerry, svydesign = design, pop_size = 4600))
  expect_close(fit$SE$prob, c(SE(svytotal(fit$ys_rand_pred$Bush, design))) / 4600)
  expect_warned(update(fit, control_inference = control_inf(var_method = "bootstrap", num_boot = 20)),
                "replicates_ignore_pps", "joint inclusion")
})

test_that("nhanes works whole and as a subset", {
  design <- svydesign(~SDMVPSU, strata = ~SDMVSTRA, weights = ~WTMEC2YR, nest = TRUE, data = nhanes)
  panel <- nhanes[!is.na(nhanes$HI_CHOL), ][seq(1, 7000, 4), ]
  expect_oracle(design, panel, ~ agecat + factor(race), HI_CHOL ~ agecat + RIAGENDR)
  expect_oracle(subset(design, race != 4), subset(panel, race != 4), ~ agecat + factor(race), HI_CHOL ~ agecat)
})

test_that("the survey package's options are followed", {
  withr::with_options(list(survey.ultimate.cluster = TRUE), expect_oracle(designs$`two-stage`))
  lonely <- svydesign(~1, strata = ~cnum, weights = ~pw, data = apistrat)
  expect_bad_input(nonprob(volunteers, outcome = api00 ~ meals, svydesign = lonely), "only one PSU.*survey.lonely.psu")
  expect_bad_input(nonprob(volunteers, outcome = api00 ~ meals, svydesign = postStratify(lonely, ~stype, types)),
                   "only one PSU.*survey.lonely.psu")
  for (rule in c("remove", "certainty", "adjust", "average")) {
    withr::with_options(list(survey.lonely.psu = rule), expect_oracle(lonely))
  }
  withr::local_options(survey.lonely.psu = "adjust", survey.adjust.domain.lonely = TRUE)
  suppressWarnings(expect_oracle(subset(lonely, ell > 10)))
})

test_that("a two-phase design has an analytic variance and no bootstrap", {
  design <- twophase(list(~1, ~1), strata = list(NULL, ~stype), subset = ~ I(snum %% 3 == 0), data = apipop)
  fit <- quietly(nonprob(volunteers, outcome = api00 ~ meals, svydesign = design))
  expect_close(fit$SE$prob, c(SE(svymean(fit$ys_rand_pred$api00, design))))
  expect_close(coef(svymean(~y_hat_MI, fit$svydesign)), fit$output$mean)
  expect_bad_input(update(fit, control_inference = control_inf("bootstrap")), "Replicates cannot be made")
})

test_that("rows of weight zero may hold anything", {
  design <- subset(calibrated, stype != "H")
  arguments <- list(subset(volunteers, stype != "H"), ~ stype + meals, api00 ~ stype + poly(ell, 2))
  expected <- quietly(do.call(nonprob, c(arguments, list(svydesign = design))))
  design$variables[design$variables$stype == "H", c("meals", "ell")] <- list(NA, Inf)
  expect_equal(quietly(do.call(nonprob, c(arguments, list(svydesign = design))))$output, expected$output)
  expect_identical(is.na(expected$ys_rand_pred$api00), apiclus1$stype == "H")
  expect_identical(nobs(expected)[["prob"]], sum(apiclus1$stype != "H"))
})

test_that("R answers many questions from several threads", {
  fit <- quietly(nonprob(volunteers, outcome = api00 + api99 ~ meals, svydesign = calibrated,
                         strata = ~ stype + sch.wide,
                         control_inference = control_inf(cores = 4)))
  by_domain <- svyby(~imputed, ~ sch.wide + stype, update(calibrated, imputed = fit$ys_rand_pred$api99), svymean)
  expect_close(subset(fit$domains, target == "api99")$mean, unname(coef(by_domain)))
  expect_identical(quietly(update(fit, control_inference = control_inf(cores = 1)))$domains, fit$domains)
})

test_that("the bootstrap of a calibrated design warns", {
  quietly(expect_warning(
    nonprob(volunteers, outcome = api00 ~ meals, svydesign = calibrated,
            control_inference = control_inf("bootstrap", B = 20)),
    class = "nonprobj_replicates_ignore_calibration"))
})

test_that("survey gives a whole covariance at once, and its degrees of freedom", {
  columns <- list(apiclus1$api00 + 0, apiclus1$ell + 0)
  expect_equal(as_survey(calibrated)$variance(list(columns = columns))$covariance,
               c(vcov(svytotal(~ api00 + ell, calibrated))))
  for (design in designs[c("calibrated, subsetted", "subsetted replicate", "bootstrap")]) {
    expect_equal(as_survey(design)$parts$degf, degf(design))
  }
})

set.seed(19)
boosted <- data.frame(sex = sample(c("F", "M"), 600, TRUE), boost = runif(600) < 0.5)
boosted$y <- rbinom(600, 1, ifelse(boosted$boost, 0.7, 0.4))
boosted$w <- ifelse(boosted$boost, 400.5, 3604.5) * runif(600, 0.8, 1.2)
by_sex <- list(sex = c(F = 40, M = 60))
as_design <- svydesign(~1, weights = ~w, data = boosted)

test_that("a weighted file gives survey's means, with its weights as fixed", {
  fit <- expect_silent(nonprob(boosted, target = ~y, base_weights = w, strata = ~sex))
  expected <- svyby(~y, ~sex, as_design, svymean)
  expect_equal(extract(fit, "domains")$mean, expected$y)
  expect_equal(extract(fit, "domains")$SE, expected$se * sqrt(599 / 600), tolerance = 1e-5)
  expect_equal(weights(fit, "final"), boosted$w / mean(boosted$w))
  expect_equal(unname(fit$naive), mean(boosted$y))
  expect_output(print(summary(fit)), "already weighted.*treated as fixed")
  expect_output(print(crosstabs(fit)), "treat the weights as fixed")
  expect_equal(update(fit, data = boosted[1:300, ])$output$mean, weighted.mean(boosted$y[1:300], boosted$w[1:300]))
  expect_error(check_balance(~sex, fit), "needs a reference")
})

test_that("raking bounds the final weight, as survey does with constant bounds", {
  fit <- nonprob(boosted, selection = ~sex, target = ~y, pop_margins = by_sex, base_weights = "w",
                 control_selection = control_sel(est_method = "raking", bounds = c(0.25, 2)))
  start <- svydesign(~1, weights = ~I(w / mean(w)), data = boosted)
  expected <- calibrate(start, ~sex, c(600, 360), calfun = "raking", bounds = c(0.25, 2), bounds.const = TRUE,
                        epsilon = 1e-12)
  expect_equal(weights(fit, "final"), as.vector(weights(expected)), tolerance = 1e-8)
  expect_equal(range(weights(fit, "final")), c(0.25, 2))
  expect_equal(weights(as.svrepdesign(fit, 20), "sampling"), weights(fit, "final"), ignore_attr = TRUE)
})

test_that("rows of weight zero are counted, and a dot leaves the weights out", {
  zeroed <- transform(boosted[c("sex", "y", "w")], w = replace(w, 2:4, 0))
  fit <- nonprob(zeroed, selection = ~., target = ~y, pop_margins = by_sex, base_weights = w)
  expect_identical(fit$dropped, c(subset = 0L, missing = 0L, zero_weight = 3L))
  expect_identical(which(is.na(weights(fit, "final"))), 2:4)
  expect_identical(colnames(fit$X), c("(Intercept)", "sexM"))
  expect_output(print(fit), "3 for a base weight of zero")
  expect_error(update(fit, base_weights = replace(w, 9, NA)), "row 9", class = "nonprobj_bad_input")
})

test_that("two counts give the fit of the rows that they count", {
  cells <- aggregate(cbind(yes = y, no = 1 - y) ~ sex + boost, boosted, sum)
  census <- svycensus(transform(cells[1:2], units = 1:4 * 1e5), ~units)
  listed <- nonprob(boosted, outcome = y ~ sex + boost, svydesign = census, family_outcome = "binomial")
  grouped <- update(listed, data = cells, outcome = cbind(yes, no) ~ sex + boost)
  expect_equal(grouped$output, listed$output, ignore_attr = TRUE)
  expect_equal(coef(grouped)$coef_out, coef(listed)$coef_out, tolerance = 1e-6, ignore_attr = TRUE)
  expect_equal(grouped$case_weights, c(rbind(cells$yes, cells$no)))
  weighted <- update(grouped, selection = ~ sex + boost, strata = ~sex)
  expect_length(weights(weighted, "final"), 4)
  expect_output(print(crosstabs(weighted)), "600")
  expect_warning(update(grouped, outcome = I(yes / (yes + no)) ~ sex + boost, case_weights = yes + no),
                 "cbind(yes, no)", fixed = TRUE, class = "nonprobj_shares_with_case_weights")
})

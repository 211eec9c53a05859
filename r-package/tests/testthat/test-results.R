poll <- transform(job_panel, view = ifelse(single_shift == 1, "Disagree", "Agree"))
fit <- job_fit(outcome = wage + vacancies ~ region + size + age, strata = list(~region, ~size))
raking <- control_sel(est_method = "raking")
margins <- list(size = c(S = 60, M = 30, L = 10), private = c(`0` = 20, `1` = 80))
raked <- function(...) {
  job_fit(selection = ~ size + private, outcome = NULL, svydesign = NULL, pop_margins = margins,
          control_selection = raking, ...)
}

test_that("each level has a row, and shares add up without error", {
  shares <- job_fit(selection = ~ size + age, outcome = region ~ size + age, family_outcome = "binomial")
  expect_identical(extract(shares)$target, paste0("region=", c("east", "north", "south", "west")))
  expect_identical(shares$y$`region=north`, as.double(job_panel$region == "north"))
  expect_equal(c(coef(svycontrast(shares, rep(1, 4))), sum(vcov(shares))), c(1, 0), ignore_attr = TRUE)
  expect_output(print(summary(shares)), "variable region=west")
})

test_that("the counted level is named", {
  two <- quietly(job_fit(data = poll, outcome = view ~ size, strata = ~region))
  expect_output(print(two), "level counted for view: Disagree")
  expect_output(print(summary(two)), "level counted for view: Disagree.*view=Disagree +east")
  expect_identical(extract(two)$target, "view")
  for (table in list(extract(two), extract(two, "se"), confint(two, level = 0.9), generics::tidy(two))) {
    expect_identical(row.names(table), "view=Disagree")
  }
  expect_identical(row.names(extract(two, "totals"))[1:2], c("view=Disagree", "view=Disagree:east"))
  gaps <- transform(job_nonresponse, pay = factor(wage > 3200, labels = c("low", "high")))
  expect_output(print(quietly(mrpmm(list(pay ~ age), svydesign(~1, weights = ~weight, data = gaps)))), "pay: high")
})

test_that("a fit without a target has weights, and says so", {
  bare <- raked()
  expect_equal(mean(weights(bare)), 1)
  expect_identical(weights(bare), weights(raked(target = ~wage)))
  expect_identical(c(nrow(extract(bare)), nrow(confint(bare))), c(0L, 0L))
  expect_output(print(summary(bare)), "population margins.*only proportions count.*targets: none")
  expect_bad_input(vcov(bare), "no target")
  withr::local_pdf(NULL)
  expect_identical(plot(bare), bare)
  expect_bad_input(plot(bare, "estimate"), "no target")
})

test_that("covariances follow the rows of extract()", {
  for (what in c("mean", "domains", "totals")) {
    errors <- extract(fit, if (what == "mean") "all" else what)$SE
    expect_equal(sqrt(diag(vcov(fit, what))), errors, ignore_attr = TRUE)
    expect_true(isSymmetric(vcov(fit, what)) && !anyNA(vcov(fit, what)))
  }
  expect_identical(rownames(vcov(fit, "totals"))[2:3], c("vacancies", "wage:region=east"))
  expect_identical(is.na(extract(fit, "totals")$domain), rep(c(TRUE, FALSE), c(2, 14)))
})

test_that("a contrast equals the estimate of the same combination", {
  sum <- job_fit(outcome = I(wage - 1000 * vacancies) ~ region + size + age, strata = ~size)
  for (contrast in list(c(wage = 1, vacancies = -1000), c(1, -1000), quote(wage - 1000 * vacancies))) {
    found <- svycontrast(fit, contrast)
    expect_equal(c(coef(found), SE(found)), unlist(sum$output), ignore_attr = TRUE)
  }
  expect_equal(c(SE(svycontrast(fit, quote(`wage:size=L` - 1000 * `vacancies:size=L`), "domains"))),
               sum$domains$SE[1], ignore_attr = TRUE)
  parts <- svycontrast(fit, list(all = quote(`wage:size=L` + `wage:size=M` + `wage:size=S`)), what = "totals")
  expect_equal(c(coef(parts), SE(parts)), unlist(fit$totals[1, c("total", "SE")]), ignore_attr = TRUE)
  expect_length(coef(svycontrast(fit, c(wage = 2), add = TRUE)), 3)
  expect_bad_input(svycontrast(fit, quote(wgae / vacancies)), "Did you mean 'wage'")
  expect_bad_input(svycontrast(fit, c(1, 2, 3)), "needs 2 coefficients")
  expect_bad_input(svycontrast(fit, "wage"), "must be named coefficients")
  expect_bad_input(svycontrast(fit, quote(wage / 0)), "not finite")
})

test_that("any few of many estimates can be contrasted", {
  cells <- transform(job_panel, cell = seq_along(wage) %% 260)
  many <- quietly(job_fit(data = cells, outcome = NULL, target = ~ wage + age, strata = ~cell))
  few <- quietly(update(many, strata = ~ I(cell == 1)))
  expect_equal(SE(svycontrast(many, quote(`wage:1` - `age:1`))), SE(svycontrast(few, quote(`wage:TRUE` - `age:TRUE`))))
  expect_equal(vcov(many, "domains")["wage:1", "age:1"], vcov(few, "domains")["wage:TRUE", "age:TRUE"])
  expect_equal(vcov(many, "totals")["wage:1", "age"], vcov(few, "totals")["wage:TRUE", "age"])
  one <- quietly(update(many, target = ~wage))
  expect_equal(svycontrast(many, quote(`wage:1` - wage)), svycontrast(one, quote(`wage:1` - wage)))
  expect_equal(vcov(many), vcov(update(many, strata = NULL)))
})

test_that("an absent table is an error that names the way to it", {
  expect_bad_input(extract(raked(target = ~wage), "totals"), "`pop_size`")
  expect_bad_input(extract(fit, "quantiles"), "quantiles = ")
  for (what in c("total_error", "holdout")) expect_bad_input(extract(fit, what), "total_error = TRUE")
  expect_bad_input(extract(fit, waht = "domains"), "Did you mean 'what'")
})

test_that("total error is shown where it is on, and named where it is off", {
  expect_output(print(summary(fit)), "sampling error alone; control_inf\\(total_error = TRUE\\)")
  wide <- job_ipw(strata = ~size, control_inference = control_inf(total_error = TRUE, quantiles = 0.5))
  errors <- extract(wide, "total_error")
  expect_named(errors, c("target", "domain", "mean", "SE", "bias_sd", "lower_bound", "upper_bound"))
  expect_named(extract(wide, "quantiles"), c("target", "domain", "p", "quantile", "lower_bound", "upper_bound"))
  expect_equal(subset(extract(wide, "holdout"), variable == "age")$truth, coef(svymean(~age, job_design))[[1]])
  expect_output(print(wide), sprintf("ci=.*total error interval: \\(%.4f.*assumes", errors$lower_bound[1]))
  expect_output(print(summary(wide)), "total_lower.*Quantiles.*Held-out errors")
  withr::local_pdf(NULL)
  for (type in c("estimate", "domains", "holdout")) expect_identical(plot(wide, type), wide)
  expect_bad_input(plot(fit, "holdout"), "total_error = TRUE")
  expect_bad_input(plot(job_mi(), "domains"), "no domains")
})

test_that("adjusted intervals hold at another level", {
  adjusted <- function(alpha) {
    job_fit(outcome = wage + single_shift ~ size, strata = ~region,
            control_inference = control_inf(interval = "adjusted", alpha = alpha))
  }
  expect_equal(confint(adjusted(0.05), 2, level = 0.8), confint(adjusted(0.2), 2), tolerance = 1e-12)
  expect_equal(generics::tidy(adjusted(0.05), 0.8, domains = TRUE), generics::tidy(adjusted(0.2), domains = TRUE),
               tolerance = 1e-12)
})

test_that("after se = FALSE, intervals and covariances are those of the same fit", {
  matched <- function(se) {
    set.seed(1)
    quietly(job_mi(outcome = wage ~ size + region, method_outcome = "nn", se = se))
  }
  expect_identical(quietly(confint(matched(FALSE))), confint(matched(TRUE)))
  expect_identical(vcov(update(fit, se = FALSE), "domains"), vcov(fit, "domains"))
})

test_that("final weights line up with the data given", {
  gaps <- transform(job_panel, age = replace(age, 2:3, NA))
  some <- job_ipw(data = gaps, subset = ~ wage > 2000, case_weights = ~ 1 + private)
  final <- weights(some, "final")
  expect_identical(is.na(final), is.na(gaps$age) | gaps$wage <= 2000)
  expect_equal(weighted.mean(gaps$wage[!is.na(final)], na.omit(final)), some$output$mean)
  twice <- job_ipw(subset = c(900:1, 5))
  expect_equal(weights(twice, "final")[c(5, 900, 901)], c(2, 1, NA) * weights(twice)[c(901, 1, 1)])
  expect_bad_input(weights(job_mi(), "final"), "mass imputation has none")
})

test_that("the replicate design has the fit's estimate and variance, whatever became of the caller's variables", {
  limit <- 10
  old <- function(age) age > limit
  made <- job_ipw(selection = ~ region + size + I(age > limit) + old(age / 2), case_weights = ~ 1 + private)
  rm(old)
  set.seed(1)
  design <- as.svrepdesign(made, replicates = 400)
  expect_equal(coef(svymean(~wage, design))[[1]], made$output$mean)
  expect_equal(c(SE(svymean(~wage, design))), made$output$SE, tolerance = 0.15, ignore_attr = TRUE)
  expect_true(design$mse)
  expect_equal(coef(svyglm(wage ~ age, design)), coef(lm(wage ~ age, job_panel, weights = weights(made, "final"))))
  expect_lt(svychisq(~ size + single_shift, design)$p.value, 0.01)
  limit <- 5
  expect_bad_input(quietly(as.svrepdesign(made)), "no longer gives this result")
  plain <- job_ipw(selection = ~ size + I(age > limit))
  rm(limit)
  expect_identical(ncol(weights(as.svrepdesign(plain, 5))), 5L)
  expect_bad_input(as.svrepdesign(made, 2.5), "whole number")
  expect_bad_input(as.svrepdesign(job_mi()), "mass imputation has none")
})

test_that("the fields of nonprobsvy 0.3.0 describe the weights", {
  boot <- quietly(job_ipw(control_inference = control_inf("bootstrap", num_boot = 20)))
  expect_equal(c(boot$boot_ipw_weights %*% job_panel$wage) / rowSums(boot$boot_ipw_weights), c(boot$boot_sample))
  known <- quietly(job_ipw(pop_size = 40000))
  for (each in list(boot, known)) {
    expect_equal(sum(weights(each) * job_panel$wage) / each$ipw_denominator, each$output$mean)
  }
  expect_identical(c(boot$ipw_estimator, known$ipw_estimator), c("hajek", "ht"))
  expect_identical(known$ipw_denominator_source, "pop_size")
  expect_identical(known["boot_ipw_weights"], list(boot_ipw_weights = NULL))
})

test_that("the design gains the imputed values, which a refit does not inherit", {
  imputed <- job_mi()
  expect_equal(coef(svymean(~y_hat_MI, imputed$svydesign))[[1]], imputed$output$mean)
  expect_identical(update(imputed, selection = ~size)$svydesign, job_design)
  again <- job_mi(outcome = vacancies ~ size, svydesign = imputed$svydesign)
  expect_identical(update(again, selection = ~size)$svydesign, imputed$svydesign)
})

test_that("summary() has each random term's SD, and every level of a covariate", {
  areas <- quietly(job_mi(outcome = wage ~ age + size + (1 | region)))
  model <- areas$outcome$wage
  expect_named(model$effects$region, c("east", "north", "south", "west"))
  expect_output(print(summary(areas)), sprintf("random intercepts for wage: region %.4f.*size +L ", model$sd))
  crossed <- quietly(update(areas, outcome = . ~ . + (1 | size:private)))
  expect_named(crossed$outcome$wage$sd, c("region", "size:private"))
  shares <- subset(raked()$diagnostics$distributions, variable == "size")
  expect_equal(shares$weighted, unname(margins$size[shares$level]) / 100, tolerance = 1e-6)
})

test_that("update() takes the new arguments", {
  first <- raked(target = ~wage)
  even <- list(size = c(S = 1, M = 1, L = 1) / 3, private = margins$private)
  expect_equal(mean(weights(update(first, pop_margins = even)) * (job_panel$size == "L")), 1 / 3, tolerance = 1e-6)
  expect_identical(update(first, strata = region)$domains, update(first, strata = ~region)$domains)
  expect_identical(update(first, strata = list(~region, ~size))$domains$domain[5], "size=L")
  expect_identical(nrow(update(first, target = NULL)$output), 0L)
})

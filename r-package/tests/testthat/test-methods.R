fit <- job_fit(outcome = wage + vacancies ~ region + size + age, strata = ~region)

test_that("the outcome fit has glm()'s values", {
  own <- job_mi(outcome = vacancies ~ size + age, family_outcome = "poisson")$outcome$vacancies
  tight <- list(epsilon = 1e-13)
  expected <- glm(vacancies ~ size + age, poisson(), job_panel, control = tight)
  for (field in c("coefficients", "residuals", "fitted.values", "linear.predictors", "deviance", "null.deviance", "aic",
                  "rank", "df.residual", "df.null", "y", "prior.weights")) {
    expect_equal(own[[field]], expected[[field]], ignore_attr = TRUE, tolerance = 1e-7, info = field)
  }
  expect_equal(job_mi(outcome = wage ~ age)$outcome$wage$aic, AIC(glm(wage ~ age, data = job_panel)))
  expect_equal(job_mi(outcome = single_shift ~ age, family_outcome = "binomial")$outcome[[1]]$aic,
               AIC(glm(single_shift ~ age, binomial(), job_panel, control = tight)))
})

test_that("intervals follow the level", {
  narrow <- update(fit, control_inference = control_inf(alpha = 0.2))
  expect_equal(confint(fit, level = 0.8), confint(narrow))
  expect_identical(confint(fit, "vacancies"), confint(fit, 2))
  expect_equal(confint(fit, 2)$upper_bound, fit$output$mean[2] + qnorm(0.975) * fit$output$SE[2])
  expect_bad_input(confint(fit, "age"), "the targets are 'wage', 'vacancies'")
  expect_bad_input(confint(fit, level = 95), "`level`")
})

test_that("se = FALSE leaves the errors NA", {
  bare <- update(fit, se = FALSE)
  expect_identical(bare$output$mean, fit$output$mean)
  expect_identical(unique(unlist(c(bare$output$SE, bare$SE, bare$confidence_interval))), NA_real_)
  expect_output(print(bare), "variance estimator: none")
})

test_that("domains average to the overall mean, which they leave as it is", {
  by_region <- job_mi(strata = ~region)
  domains <- extract(by_region, what = "domains")
  expect_named(domains, c("target", "domain", "mean", "SE", "lower_bound", "upper_bound"))
  expect_equal(weighted.mean(domains$mean, xtabs(weight ~ region, job_survey)[domains$domain]), by_region$output$mean)
  expect_identical(by_region$output, job_mi()$output)
  expect_identical(quietly(job_mi(strata = ~ size + private))$domains$domain,
                   c("L:0", "L:1", "M:0", "M:1", "S:0", "S:1"))
  expect_identical(job_ipw(strata = ~single_shift)$domains$domain, c("0", "1"))
  expect_bad_input(job_mi(strata = ~single_shift), "no column 'single_shift' in `svydesign`")
  expect_bad_input(extract(job_mi(), "domains"), "no domains")
})

test_that("calibrated weights balance, with a survey and with totals", {
  gee <- job_ipw(control_selection = control_sel("gee"), case_weights = ~ 1 + private)
  balance <- check_balance(~ size - 1 + employees, gee)
  expect_equal(balance$prob_totals, coef(svytotal(~ size + employees, job_design)))
  expect_identical(balance$balance == 0, c(sizeL = TRUE, sizeM = TRUE, sizeS = TRUE, employees = FALSE))
  known <- job_ipw(selection = ~ region + size + private + age, svydesign = NULL, pop_totals = job_totals)
  expect_equal(unname(check_balance(~ size - 1, known)$balance), c(0, 0, 0))
  expect_bad_input(check_balance(~employees, known), "no value for 'employees'")
  expect_bad_input(check_balance(~size, job_mi()), "mass imputation has none")
})

test_that("update() needs nothing from the function that made the fit", {
  make <- function(panel, limit) {
    design <- job_design
    nonprob(panel, outcome = wage ~ size, svydesign = design, subset = age < limit, case_weights = 1 + private)
  }
  refit <- function(old, link) {
    extra <- ~ size + age
    update(old, selection = extra, outcome = . ~ . + age, method_selection = link)
  }
  expected <- job_fit(selection = ~ size + age, outcome = wage ~ size + age, method_selection = "probit",
                      subset = ~ age < 40, case_weights = ~ 1 + private)
  updated <- refit(make(job_panel, 40), "probit")
  expect_identical(updated$output, expected$output)
  expect_identical(deparse(updated$call$outcome), "wage ~ size + age")
  expect_identical(update(updated, subset = NULL)$nonprob_size, nrow(job_panel))
  expect_identical(update(updated, subset = age < 50)$nonprob_size, sum(job_panel$age < 50))
  limit <- 45
  expect_identical(update(updated, data = job_panel[1:900, ])$nonprob_size, sum(job_panel$age[1:900] < 45))
  expect_identical(update(updated, se = FALSE, evaluate = FALSE)$se, FALSE)
  expect_bad_input(update(updated, wage ~ age), "Name each argument")
})

test_that("print() and summary() say what was done", {
  expect_output(print(fit), sprintf("doubly robust.*variable wage: %.4f.*se=%.4f", fit$naive[1], fit$output$SE[1]))
  many <- job_mi(outcome = wage + vacancies + single_shift + employees + age + private ~ size)
  expect_output(print(many), "more targets: 1")
  expect_output(print(job_mi(outcome = I(wage / 1e12) ~ size)), "selected estimator: 0.0000000032[0-9]+ ")
  text <- capture_output(print(summary(fit)))
  expect_match(text, "IPW weights.*residuals.*Domains.*effective sample size.*standardised differences")
  expect_lt(nchar(text), 6000)
})

test_that("summary() repeats the warnings of bad diagnostics", {
  narrow <- quietly(job_mi(subset = ~ age < 12))
  expect_gt(narrow$diagnostics$uncovered_share, 0.4)
  expect_warning(summarised <- summary(narrow), class = paste0("nonprobj_", narrow$diagnostics$warnings$code))
  expect_output(print(summarised), "Warnings")
})

test_that("each plot draws, and leaves the settings as they were", {
  withr::local_pdf(NULL)
  dev.control("enable")
  before <- par("mar", "mfrow", "las")
  known <- job_ipw(selection = ~ region + size + private + age, svydesign = NULL, pop_totals = job_totals, se = FALSE)
  for (type in c("estimate", "balance", "overlap", "weights")) {
    for (object in list(fit, known)) {
      plot(object, type, main = "A title")
      expect_gt(length(recordPlot()[[1]]), 5)
    }
  }
  expect_identical(par("mar", "mfrow", "las"), before)
  expect_bad_input(plot(job_mi(), "weights"), "mass imputation has none")
})

test_that("tidy() and glance() are registered", {
  expect_identical(generics::tidy(fit)$std.error, fit$output$SE)
  expect_identical(generics::tidy(fit, conf.level = 0.5)$conf.low, confint(fit, level = 0.5)$lower_bound)
  expect_identical(generics::tidy(fit, domains = TRUE)$domain, fit$domains$domain)
  expect_identical(generics::glance(fit)[c("estimator", "nobs")], data.frame(estimator = "dr", nobs = nrow(job_panel)))
})

test_that("weights and imputed values reach a file exactly, and text stays text", {
  file <- withr::local_tempfile(fileext = ".csv")
  notes <- c("=1+1", "a \"b\", ż", "-3", NA)
  noted <- job_fit(data = cbind(job_panel, propensity = rep_len(notes, nrow(job_panel))), case_weights = ~ 1 + private)
  write_weights(noted, file)
  written <- read.csv(file, na.strings = "", encoding = "UTF-8")
  expect_identical(written$weight, weights(noted) * (1 + job_panel$private))
  expect_identical(written$propensity[1:4], c("'=1+1", notes[-1]))
  write_imputed(fit, file)
  expect_identical(read.csv(file)$vacancies_imputed, fit$ys_rand_pred$vacancies)
  expect_bad_input(write_weights(fit, file.path(file, "below.csv")), "Cannot write")
  expect_bad_input(write_imputed(job_ipw(), file), "no imputed values")
})

# Tests run inside the namespace, where an unregistered method would still be found.
test_that("every method is registered", {
  methods <- grep("[.]nonprobj", ls(asNamespace("nonprobj")), value = TRUE)
  registered <- getNamespaceInfo("nonprobj", "S3methods")
  expect_setequal(methods, grep("[.]nonprobj", paste(registered[, 1], registered[, 2], sep = "."), value = TRUE))
})

test_that("the balance of a model's own terms is the same as of any other column", {
  fit <- job_ipw(data = transform(job_panel, kind = size, gappy = replace(age, 5, NA)), case_weights = ~ 1 + private,
                 svydesign = survey_with(kind = size, gappy = age))
  expect_equal(lapply(check_balance(~size, fit), unname), lapply(check_balance(~kind, fit), unname))
  expect_bad_input(check_balance(~gappy, fit), "'gappy' is missing in row 5")
})

# A fit for each warning that only R can give. The Java test WarningCodesTest reads these names.
cases <- list(
  absent_baseline = function() {
    totals <- job_totals[c("(Intercept)", "regionsouth", "regionwest")]
    job_ipw(data = job_panel[job_panel$region != "east", ], selection = ~region, svydesign = NULL, pop_totals = totals)
  },
  labelled_as_number = function() {
    data <- job_panel
    data$wage <- haven::labelled(replace(data$wage, 1:9, 0), c(refused = 0))
    job_ipw(data = data)
  },
  replicates_ignore_calibration = function() {
    design <- calibrate(job_design, ~1, c(`(Intercept)` = sum(weights(job_design))))
    job_mi(svydesign = design, control_inference = control_inf(var_method = "bootstrap", num_boot = 10))
  },
  replicates_ignore_pps = function() {
    data(election, package = "survey", envir = environment())
    design <- svydesign(~1, fpc = ~p, data = election_pps, pps = ppsmat(election_jointprob))
    nonprob(election[seq(1, 4600, 10), ], outcome = Bush ~ Kerry, svydesign = design,
            control_inference = control_inf(var_method = "bootstrap", num_boot = 10))
  },
  sample_dependent_term = function() job_mi(outcome = wage ~ rank(age))
)

for (code in names(cases)) {
  test_that(paste(code, "is raised, and kept in the result"), {
    withr::local_seed(1)
    quietly(expect_warning(fit <- cases[[code]](), class = paste0("nonprobj_", code)))
    expect_true(code %in% fit$warnings$code)
  })
}

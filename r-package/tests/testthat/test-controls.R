test_that("the formals show Java's defaults and choices", {
  for (fun in c("control_sel", "control_out", "control_inf")) {
    defaults <- do.call(fun, list())
    shown <- lapply(as.list(formals(fun))[setdiff(names(formals(fun)), c("...", "B"))], eval)
    expect_setequal(names(defaults), names(shown))
    in_java <- lapply(run_task("control", list(fun = fun, pairs = character())), option_value)
    expect_setequal(names(in_java), setdiff(names(shown), c("key", "npar_loess")))
    # Java spells R's NULL in these ways.
    none <- list(quantiles = -1, pmm_k_max = 0, benchmarks = "")
    for (name in setdiff(names(in_java), "cores")) {
      expect_identical(in_java[[name]], defaults[[name]] %||% none[[name]], info = name)
    }
    for (name in setdiff(names(shown), "cores")) {
      choices <- shown[[name]]
      expect_identical(defaults[[name]], if (is.character(choices)) choices[1] else choices, info = name)
      if (is.character(choices)) {
        refusal <- expect_bad_input(run_task("control", list(fun = fun, pairs = c(name, "?"))), "must be one of")
        expect_setequal(strsplit(sub(".*one of (.*), not.*", "\\1", conditionMessage(refusal)), ", ")[[1]], choices)
      }
    }
  }
})

test_that("a control is a plain list that keeps what it was given", {
  control <- control_sel("gee", lambda = c(0.1, 1 / 3), nfolds = 5L, penalty = "las")
  expect_identical(class(control), "list")
  expect_identical(control[c("est_method", "lambda", "nfolds", "penalty")],
                   list(est_method = "gee", lambda = c(0.1, 1 / 3), nfolds = 5, penalty = "lasso"))
  expect_identical(do.call(control_sel, control), control)
  expect_identical(control_inf(B = 40)$num_boot, 40)
})

test_that("bad options are refused by name", {
  expect_bad_input(control_out(k = 0), "`k` must be a whole number")
  expect_bad_input(control_out(k = 1:2), "`k` must be a whole number")
  expect_bad_input(control_out(k = NA), "`k`")
  expect_bad_input(control_out(k = list(1)), "`k`")
  expect_bad_input(control_out(npar_loess = 1), "loess.control")
  expect_bad_input(control_inf(alpha = 5), "`alpha`")
  expect_bad_input(control_inf(var_method = "jackknife"), "analytic, bootstrap, sandwich")
  expect_bad_input(control_inf(nboot = 10, num_bot = 3), "no argument 'nboot'")
  expect_bad_input(control_inf(B = 10, num_boot = 20), "Give one")
  expect_bad_input(control_sel(dependence = TRUE), "unsupported")
  expect_bad_input(control_sel(key = "id"), "unsupported")
  expect_bad_input(job_fit(control_outcome = control_inf()), "In `control_outcome`")
})

test_that("nonprob() has the arguments of nonprobsvy, in order", {
  expect_named(formals(nonprob), c(
    "data", "selection", "outcome", "target", "svydesign", "pop_totals", "pop_means", "pop_size", "method_selection",
    "method_outcome", "family_outcome", "subset", "strata", "case_weights", "na_action", "control_selection",
    "control_outcome", "control_inference", "start_selection", "start_outcome", "verbose", "se", "...",
    "pop_margins", "base_weights", "within", "questions"))
})

test_that("options that are NULL, infinite or a formula survive a second check", {
  control <- control_inf(quantiles = c(0.25, 0.5), total_error = "auto", benchmarks = ~ private + `a b`)
  expect_identical(do.call(control_inf, control), control)
  expect_identical(environment(control$benchmarks), environment())
  expect_true("~private + `a b`" %in% option_pairs(control))
  expect_identical(control_sel("raking", bounds = c(0.2, Inf))$bounds, c(0.2, Inf))
  expect_identical(control_out(lambda = 0.1, pmm_k_max = 30)[c("lambda", "lambda_min", "pmm_k_max")],
                   list(lambda = 0.1, lambda_min = 0.001, pmm_k_max = 30))
  expect_bad_input(control_inf(benchmarks = y ~ x), "one-sided formula")
  expect_bad_input(control_inf(quantiles = 50), "`quantiles`")
  expect_bad_input(control_sel(bounds = 5), "`bounds`")
})

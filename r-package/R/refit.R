# Solving a fit's problem again, from what the result holds.

control_names <- c("control_selection", "control_outcome", "control_inference")

# The arguments that no other field holds, since a saved result should not hold one twice.
kept_arguments <- function(arguments, problem, imputed) {
  design <- arguments$svydesign
  # Dropping y_hat_MI gives back most designs, but not one that had the column or keeps its variables elsewhere.
  restorable <- !imputed || (is.data.frame(design$variables) && !"y_hat_MI" %in% names(design$variables))
  arguments[setdiff(names(arguments), c(control_names, if (restorable) "svydesign", if (is.null(problem$rows)) "data"))]
}

fit_arguments <- function(object) {
  held <- object[setdiff(c("data", "svydesign"), names(object$arguments))]
  if (isTRUE(object$refit$imputed) && !is.null(held$svydesign)) held$svydesign$variables$y_hat_MI <- NULL
  c(object$arguments, object$control, held)
}

# The `seed` of a fit that depends on it, and the `formulas` with the caller's variables that they use.
refit_record <- function(arguments, seed, imputed) {
  random <- arguments$control_inference$vars_selection || !identical(arguments$method_outcome, "glm")
  formulas <- lapply(arguments[c("selection", "outcome", "target", "strata")], self_contained, names(arguments$data))
  list(seed = if (random) seed, imputed = imputed, formulas = formulas[lengths(formulas) > 0])
}

# A formula or a list of them, with copies of the variables and functions that it takes from outside packages.
# Anything else is NULL.
self_contained <- function(formula, columns) {
  if (is.list(formula)) return(lapply(formula, self_contained, columns))
  if (!inherits(formula, "formula")) return(NULL)
  names <- setdiff(all.names(formula, unique = TRUE), c(columns, "~", "+"))
  if (!length(names)) return(formula)
  env <- environment(formula)
  own <- function(value) !is.null(value) && !is.primitive(value) && !isNamespace(environment(value))
  found <- lapply(stats::setNames(nm = names), function(name) tryCatch(get0(name, env), error = function(e) NULL))
  `environment<-`(formula, list2env(Filter(own, found), parent = env))
}

# Returns the `problem`, `arguments` and `solution`, with variances or else with sets of replicate weights.
solve_again <- function(object, replicates = 0) {
  arguments <- fit_arguments(object)
  arguments[names(object$refit$formulas)] <- object$refit$formulas
  arguments[c("se", "verbose")] <- list(replicates == 0, FALSE)
  arguments$control_inference[c("total_error", "benchmarks", "quantiles")] <- NULL
  arguments[control_names] <- do.call(checked_controls, unname(arguments[control_names]))
  problem <- suppressWarnings(build_problem(arguments), classes = "nonprobj_warning")
  solution <- withCallingHandlers(
    solve_problem(problem, arguments, replicates = replicates, seed = object$refit$seed),
    nonprobj_warning = function(w) if (conditionMessage(w) %in% object$warnings$message) invokeRestart("muffleWarning"))
  same <- function(new, old) isTRUE(all.equal(new, old, tolerance = 1e-6, check.attributes = FALSE))
  if (!same(solution$propensities$weights, object$ipw_weights) ||
        (replicates == 0 && !same(solution$estimates$mean, object$output$mean))) {
    bad_input("Fitting again no longer gives this result: something that its formulas use has changed, or an ",
              "earlier version saved it. Use update(fit, se = TRUE) in its place.")
  }
  list(problem = problem, arguments = arguments, solution = solution)
}

with_variances <- function(object) {
  if (!isFALSE(object$arguments$se) || !nrow(object$output)) return(object)
  again <- solve_again(object)
  nonprob_result(again$solution, again$problem, again$arguments, object$call)
}

need_current <- function(object, what) {
  if (is.null(object$refit)) {
    bad_input("This result was saved by an earlier version of nonprobj, and has no ", what, ". Use update(fit) in ",
              "its place.")
  }
}

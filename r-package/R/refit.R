# Solving a fit's problem again, from what the result holds.

# The arguments that no other field holds, since a saved result should not hold one twice.
kept_arguments <- function(arguments, rows, imputed) {
  design <- arguments$svydesign
  # Dropping y_hat_MI gives back most designs, but not one that had the column or keeps its variables elsewhere.
  restorable <- !imputed || (is.data.frame(design$variables) && !"y_hat_MI" %in% names(design$variables))
  arguments[setdiff(names(arguments), c(control_names, if (restorable) "svydesign", if (is.null(rows)) "data"))]
}

fit_arguments <- function(object) {
  held <- object[setdiff(c("data", "svydesign"), names(object$arguments))]
  if (isTRUE(object$refit$imputed) && !is.null(held$svydesign)) held$svydesign$variables$y_hat_MI <- NULL
  c(object$arguments, object$control, held)
}

# The `seed` of a fit that depends on it, and the `formulas` with the caller's variables that they use.
refit_record <- function(arguments, seed, imputed) {
  control <- arguments$control_inference
  random <- control$vars_selection || control$var_method == "bootstrap" || !identical(arguments$method_outcome, "glm")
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

# The arguments of a fit, with variances. Without `extras` it leaves out total error and quantiles.
refit_arguments <- function(object, extras = FALSE) {
  arguments <- fit_arguments(object)
  arguments[names(object$refit$formulas)] <- object$refit$formulas
  arguments[c("se", "verbose")] <- list(!extras || arguments$se, FALSE)
  if (!extras) arguments$control_inference[c("total_error", "benchmarks", "quantiles")] <- NULL
  replace(arguments, control_names, do.call(checked_controls, unname(arguments[control_names])))
}

# Fits again, for the further results that `more` asks Java for. The warnings that the fit has are not repeated.
solve_again <- function(object, arguments, more = list()) {
  more$seed <- more$seed %||% object$refit$seed %||% draw_seed()
  same <- function(new, old) isTRUE(all.equal(new, old, tolerance = 1e-6, check.attributes = FALSE))
  # Replicate weights depend on the weights alone, and a fit without variances has no SE to compare.
  compared <- if (is.null(more$replicates)) names(Filter(Negate(anyNA), object$output))
  check <- function(solution) {
    overall <- lapply(solution$means[compared], `[`, seq_len(nrow(object$output)))
    if (!same(solution$propensities$weights, object$ipw_weights) || !same(overall, as.list(object$output[compared]))) {
      bad_input("Fitting again no longer gives this result: something that its formulas use has changed, or an ",
                "earlier version saved it. Use update(fit, se = TRUE) in its place.")
    }
  }
  # Without its benchmarks, a fit leaves their margins unused.
  solution <- suppressWarnings(solve_request("nonprob", arguments, more, solved = check),
                               classes = paste0("nonprobj_", c(object$warnings$code, "unused_margin")))
  check(solution)
  solution
}

with_variances <- function(object) {
  if (!isFALSE(object$arguments$se) || !nrow(object$output)) return(object)
  arguments <- refit_arguments(object)
  nonprob_result(solve_again(object, arguments), arguments, object$call)
}

need_current <- function(object, what) {
  if (is.null(object$refit)) {
    bad_input("This result was saved by an earlier version of nonprobj, and has no ", what, ". Use update(fit) in ",
              "its place.")
  }
}

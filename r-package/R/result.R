# From the engine's arrays to the result of nonprob().

# Raise it when a saved result would no longer work with the methods, and teach check_format() the old one.
format_version <- 1L

check_format <- function(object) {
  if (!identical(object$format_version, format_version)) {
    bad_input("This result was saved by another version of nonprobj, in format ", object$format_version %||% 0,
              "; this version reads format ", format_version, ". Update the package, or fit the model again.")
  }
  invisible(object)
}

# Java has no NA, and says NaN.
nan_as_na <- function(x) if (is.double(x) && anyNA(x)) replace(x, is.nan(x), NA) else x

frame_of <- function(columns, row_names = NULL) {
  frame <- list2DF(lapply(columns, nan_as_na))
  if (!is.null(row_names)) row.names(frame) <- row_names
  frame
}

nonprob_result <- function(solution, problem, arguments, call) {
  targets <- names(problem$targets)
  n <- nrow(problem$data)
  surveyed <- if (is.null(problem$survey)) 0L else nrow(problem$survey$data)
  weights <- problem$case_weights %||% rep(1, n)
  member <- rep(c(0, 1), c(surveyed, n))
  imputations <- if (length(solution$imputations)) stats::setNames(solution$imputations, targets)
  by_target <- function(make) if (length(imputations)) Map(make, imputations, problem$targets)
  residuals <- by_target(function(imputation, y) y - imputation$sample)
  selection <- if (!is.null(solution$propensities)) selection_fit(solution$propensities, member, weights, arguments)
  outcome <- if (length(imputations)) {
    Map(outcome_fit, imputations, problem$targets, residuals,
        MoreArgs = list(weights = weights, arguments = arguments, frame = problem$survey$data[problem$outcome_columns]))
  }
  controls <- c("control_selection", "control_outcome", "control_inference")
  structure(class = c("nonprobj", "nonprob"), list(
    call = call, data = problem$data, X = solution$X, y = problem$targets, R = member,
    ps_scores = selection$fitted_values, case_weights = weights, ipw_weights = selection$ipw_weights,
    control = arguments[controls],
    output = frame_of(solution$estimates[c("mean", "SE")], targets),
    SE = frame_of(solution$estimates[c("prob", "nonprob")], targets),
    confidence_interval = frame_of(solution$estimates[c("lower_bound", "upper_bound")], targets),
    nonprob_size = n, prob_size = if (surveyed > 0) sum(problem$survey$active),
    pop_size = solution$pop_size, pop_size_fixed = solution$pop_size_fixed == 1,
    pop_totals = known_totals(arguments, solution$pop_size), pop_means = arguments$pop_means,
    outcome = outcome, selection = selection, boot_sample = boot_matrix(solution$boot_sample, targets),
    svydesign = arguments$svydesign,
    ys_rand_pred = by_target(function(imputation, y) imputation$reference),
    ys_nons_pred = by_target(function(imputation, y) imputation$sample), ys_resid = residuals,
    estimator = solution$estimator, outcome_formula = arguments$outcome, selection_formula = arguments$selection,
    estimator_method = solution$method, naive = stats::setNames(solution$estimates$naive, targets),
    domains = domain_frame(solution$domains, targets, problem$domains$labels),
    diagnostics = diagnostics_list(solution$diagnostics), warnings = frame_of(solution$warnings),
    dropped = problem$dropped,
    # What update() needs beyond the fields above, which a saved result should not hold twice.
    arguments = arguments[setdiff(names(arguments), c(controls, "svydesign", if (is.null(problem$rows)) "data"))],
    format_version = format_version))
}

known_totals <- function(arguments, size) {
  given <- named_numbers(arguments$pop_totals %||% arguments$pop_means, "pop_totals")
  if (is.null(given)) return(NULL)
  totals <- stats::setNames(given$values * if (is.null(arguments$pop_totals)) size else 1, given$names)
  c(`(Intercept)` = size, totals[names(totals) != "(Intercept)"])
}

boot_matrix <- function(columns, targets) {
  if (length(columns)) do.call(cbind, stats::setNames(columns, targets))
}

domain_frame <- function(domains, targets, labels) {
  if (is.null(domains)) return(NULL)
  frame_of(c(list(target = rep(targets, each = length(labels)), domain = rep(labels, length(targets))),
             domains[c("mean", "SE", "lower_bound", "upper_bound", "naive", "nonprob_size", "prob_size")]))
}

diagnostics_list <- function(diagnostics) {
  lapply(diagnostics, function(part) if (is.list(part)) frame_of(part) else nan_as_na(part))
}

# An aliased column's coefficient is NA, and that of one left out by selection is zero.
is_estimated <- function(coefficients, kept) !is.na(coefficients) & (is.null(kept) | coefficients != 0)

# The fields that both kinds of model have.
model_fields <- function(model) {
  named <- function(values) stats::setNames(nan_as_na(values), model$names)
  list(coefficients = named(model$coefficients), std_err = named(model$std_err), converged = TRUE,
       rank = sum(is_estimated(model$coefficients, model$selection$kept)),
       lambda = model$selection$lambda, lambdas = model$selection$lambdas, cve = nan_as_na(model$selection$cve),
       kept = model$selection$kept)
}

selection_fit <- function(propensities, member, weights, arguments) {
  fields <- model_fields(propensities$model)
  surveyed <- !is.null(arguments$svydesign)
  scores <- if (surveyed) c(propensities$reference, propensities$sample) else propensities$sample
  log_likelihood <- propensities$model$log_likelihood %||% NA_real_
  c(fields, list(
    iterations = propensities$model$iterations, residuals = member - scores, fitted_values = scores,
    link = method_ps(arguments$method_selection),
    linear_predictors = stats::make.link(arguments$method_selection)$linkfun(scores),
    aic = 2 * (fields$rank - log_likelihood), ipw_weights = 1 / propensities$sample, case_weights = weights,
    pop_totals = arguments$pop_totals, formula = arguments$selection, df_residual = length(member) - fields$rank,
    log_likelihood = log_likelihood, method_selection = arguments$method_selection,
    method = if (surveyed) arguments$control_selection$est_method else "gee",
    gee_h_fun = if (surveyed) arguments$control_selection$gee_h_fun else 1))
}

# A regression has the fields of glm.fit(), with their meanings.
outcome_fit <- function(imputation, y, residuals, weights, arguments, frame = NULL) {
  common <- c(imputation[intersect(c("k", "k_curve", "model_weights"), names(imputation))],
              list(fitted.values = imputation$sample, y = y, prior.weights = weights, model_frame = frame,
                   method = arguments$method_outcome))
  model <- imputation[["model"]]
  if (is.null(model)) return(c(common, list(residuals = residuals)))
  fields <- model_fields(model)
  family <- family_object(arguments$family_outcome)
  used <- sum(weights > 0)
  c(fields, common, list(
    residuals = residuals / family$variance(imputation$sample), family = family,
    linear.predictors = family$linkfun(imputation$sample), deviance = model$deviance %||% NA_real_,
    null.deviance = model$null_deviance %||% NA_real_, dispersion = model$dispersion %||% NA_real_,
    aic = glm_aic(family, y, imputation$sample, weights, model$deviance %||% NA_real_) + 2 * fields$rank,
    iter = model$iterations, df.residual = used - fields$rank, df.null = used - ("(Intercept)" %in% model$names)))
}

# Less the penalty for the coefficients. Where y is 0 or 1 it is the deviance, which saves a slow pass.
glm_aic <- function(family, y, fitted, weights, deviance) {
  if (family$family == "binomial" && crossprod(y, 1 - y) == 0) return(deviance)
  if (min(weights) == 0) return(glm_aic(family, y[weights > 0], fitted[weights > 0], weights[weights > 0], deviance))
  suppressWarnings(family$aic(y, 1, fitted, weights, deviance))
}

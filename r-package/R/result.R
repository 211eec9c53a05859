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

checked_fit <- function(object) {
  if (!inherits(object, "nonprobj")) bad_input("`object` must be a result of nonprob(), not ", class_text(object), ".")
  check_format(object)
}

# Java has no NA, and says NaN.
nan_as_na <- function(x) if (is.double(x) && anyNA(x)) replace(x, is.nan(x), NA) else x

frame_of <- function(columns, row_names = NULL) {
  frame <- list2DF(lapply(columns, nan_as_na))
  if (!is.null(row_names)) row.names(frame) <- row_names
  frame
}

nonprob_result <- function(solution, arguments, call) {
  survey <- if (solution$one_survey) solution$surveys[[1]]
  solution <- blank_rows(solution, survey)
  rows <- solution[["rows"]] %||% if (!is.null(arguments$subset)) seq_len(nrow(arguments$data))
  data <- if (is.null(rows)) arguments$data else take_rows(arguments$data, rows)
  n <- nrow(data)
  weights <- solution$frequencies %||% solution$case_weights[rows %||% TRUE] %||% rep(1, n)
  member <- rep(c(0, 1), c(length(survey$active), n))
  overall <- lapply(solution$means, `[`, is.na(solution$means$domain))
  domains <- lapply(solution$means[domain_columns], `[`, !is.na(solution$means$domain))
  targets <- overall$target
  y <- stats::setNames(lapply(solution[["y"]], nan_as_na), targets)
  imputations <- if (length(solution$imputations)) stats::setNames(solution$imputations, targets)
  by_target <- function(make) if (length(imputations)) Map(make, imputations, y)
  residuals <- by_target(function(imputation, y) y - imputation$sample)
  selection <- if (!is.null(solution$propensities)) selection_fit(solution$propensities, member, weights, arguments)
  outcome <- if (length(imputations)) {
    read <- unlist(lapply(c(arguments$outcome), function(formula) free_names(formula[[3]])))
    frame <- survey$data[intersect(read, intersect(names(data), names(survey$data)))]
    Map(outcome_fit, imputations, y, residuals, is_level = overall$level >= 0,
        MoreArgs = list(weights = weights * (solution$base_weights %||% 1), arguments = arguments, frame = frame))
  }
  imputed <- solution$estimator == "mi" && !is.null(survey)
  design <- arguments$svydesign
  if (identical(class(design), "list") && length(design) == 1) design <- arguments$svydesign <- design[[1]]
  structure(class = c("nonprobj", "nonprob"), c(list(
    call = call, data = data, X = solution$matrix, y = y, R = member,
    ps_scores = selection$fitted_values, case_weights = weights, ipw_weights = selection$ipw_weights,
    control = arguments[control_names],
    output = frame_of(overall[c("mean", "SE")], targets),
    SE = frame_of(overall[c("prob", "nonprob")], targets),
    confidence_interval = frame_of(overall[c("lower_bound", "upper_bound")], targets),
    nonprob_size = n, prob_size = if (length(solution$surveys)) sum(unlist(lapply(solution$surveys, `[[`, "active"))),
    pop_size = solution$pop_size, pop_size_fixed = solution$pop_size_fixed == 1,
    pop_totals = known_totals(arguments, solution$pop_size), pop_means = arguments$pop_means,
    outcome = outcome, selection = selection, boot_sample = boot_matrix(solution$boot_sample, targets),
    svydesign = if (imputed) with_imputed(design, imputations[[length(imputations)]]$reference) else design,
    ys_rand_pred = by_target(function(imputation, y) imputation$reference),
    ys_nons_pred = by_target(function(imputation, y) imputation$sample), ys_resid = residuals,
    estimator = solution$estimator, outcome_formula = arguments$outcome, selection_formula = arguments$selection,
    estimator_method = solution$method, naive = stats::setNames(nan_as_na(overall$naive), targets),
    domains = if (length(domains$domain)) frame_of(domains),
    diagnostics = diagnostics_list(solution$diagnostics), warnings = frame_of(solution$warnings),
    dropped = c(stats::setNames(solution$dropped, c("subset", "missing")), zero_weight = solution$weightless),
    arguments = kept_arguments(arguments, rows, imputed),
    format_version = format_version),
    ipw_fields(solution, weights, arguments), optional_fields(solution, rows, arguments, imputed)))
}

# The engine saw stand-ins for the covariates of survey rows with weight zero, so their results mean nothing.
blank_rows <- function(solution, survey) {
  if (all(survey$active)) return(solution)
  rows <- which(!survey$active)
  if (!is.null(solution$matrix)) solution$matrix[rows, ] <- NA
  if (!is.null(solution$propensities)) solution$propensities$reference[rows] <- NA
  for (i in seq_along(solution$imputations)) solution$imputations[[i]]$reference[rows] <- NA
  solution
}

domain_columns <- c("target", "domain", "mean", "SE", "lower_bound", "upper_bound", "naive", "nonprob_size",
                    "prob_size")

ipw_fields <- function(solution, weights, arguments) {
  found <- if (solution$known_size == 1) {
    sources <- c("pop_size", "pop_totals", "pop_margins")
    list("ht", solution$pop_size, sources[lengths(arguments[sources]) > 0][1])
  } else {
    list("hajek", c(crossprod(weights, solution$propensities$weights)), "estimated IPW weights")
  }
  if (is.null(solution$propensities)) found <- vector("list", 3)
  c(stats::setNames(found, c("ipw_estimator", "ipw_denominator", "ipw_denominator_source")),
    list(boot_ipw_weights = do.call(rbind, unname(as.list(solution$boot_weights)))))
}

# Absent where they do not apply, as they are from a result that an earlier version saved.
optional_fields <- function(solution, rows, arguments, imputed) {
  levels <- lapply(solution$levels, `[[`, "levels")
  names(levels) <- vapply(solution$levels, `[[`, "", "variable")
  fields <- c(Filter(nrow, lapply(c(solution$tables, solution["holdout"]), frame_of)),
              list(levels = levels, pop_margins = solution$margins, rows = rows, covariance = solution$covariance,
                   intervals = solution$intervals, refit = refit_record(arguments, solution$seed, imputed),
                   base_weights = solution$base_weights))
  fields[lengths(fields) > 0]
}

known_totals <- function(arguments, size) {
  given <- named_numbers(arguments$pop_totals %||% arguments$pop_means, "pop_totals")
  if (is.null(given) || is.infinite(size)) return(arguments$pop_totals)
  totals <- stats::setNames(given$values * if (is.null(arguments$pop_totals)) size else 1, given$names)
  c(`(Intercept)` = size, totals[names(totals) != "(Intercept)"])
}

boot_matrix <- function(columns, targets) {
  if (length(columns)) do.call(cbind, stats::setNames(columns, targets))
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
  surveyed <- member[1] == 0
  raking <- arguments$control_selection$est_method == "raking" || is.null(arguments$selection)
  scores <- if (surveyed) c(propensities$reference, propensities$sample) else propensities$sample
  log_likelihood <- propensities$model$log_likelihood %||% NA_real_
  c(fields, list(
    iterations = propensities$model$iterations, residuals = member - scores, fitted_values = scores,
    link = if (!raking) method_ps(arguments$method_selection),
    linear_predictors = if (!raking) stats::make.link(arguments$method_selection)$linkfun(scores),
    aic = 2 * (fields$rank - log_likelihood), ipw_weights = propensities$weights, case_weights = weights,
    pop_totals = arguments$pop_totals, formula = arguments$selection, df_residual = length(member) - fields$rank,
    log_likelihood = log_likelihood, method_selection = arguments$method_selection,
    method = if (surveyed || raking) arguments$control_selection$est_method else "gee",
    gee_h_fun = if (surveyed) arguments$control_selection$gee_h_fun else 1))
}

# A regression has the fields of glm.fit(), with their meanings.
outcome_fit <- function(imputation, y, residuals, weights, arguments, frame = NULL, is_level = FALSE) {
  common <- c(imputation[intersect(c("k", "k_curve", "model_weights"), names(imputation))],
              list(fitted.values = imputation$sample, y = y, prior.weights = weights, model_frame = frame,
                   method = if (is.function(arguments$method_outcome)) "learner" else arguments$method_outcome),
              intercept_fields(imputation$intercepts))
  model <- imputation[["model"]]
  if (is.null(model)) return(c(common, list(residuals = residuals)))
  fields <- model_fields(model)
  family <- family_object(arguments$family_outcome)
  if (anyNA(y)) weights[is.na(y)] <- 0
  used <- sum(weights > 0)
  # A multilevel or a multinomial model has a likelihood of another form.
  plain <- is.null(imputation$intercepts) && !(is_level && family$family == "binomial")
  aic <- if (plain) glm_aic(family, y, imputation$sample, weights, model$deviance %||% NA_real_) else NA_real_
  c(fields, common, list(
    residuals = residuals / family$variance(imputation$sample), family = family,
    linear.predictors = family$linkfun(imputation$sample), deviance = model$deviance %||% NA_real_,
    null.deviance = model$null_deviance %||% NA_real_, dispersion = model$dispersion %||% NA_real_,
    aic = aic + 2 * fields$rank, iter = model$iterations, df.residual = used - fields$rank,
    df.null = used - ("(Intercept)" %in% model$names)))
}

intercept_fields <- function(intercepts) {
  if (is.null(intercepts)) return(NULL)
  names(intercepts) <- vapply(intercepts, `[[`, "", "term")
  list(sd = vapply(intercepts, `[[`, 0, "sd"),
       effects = lapply(intercepts, function(term) stats::setNames(term$effects, term$levels)))
}

# Less the penalty for the coefficients. Where y is 0 or 1 it is the deviance, which saves a slow pass.
glm_aic <- function(family, y, fitted, weights, deviance) {
  if (min(weights) == 0) return(glm_aic(family, y[weights > 0], fitted[weights > 0], weights[weights > 0], deviance))
  if (family$family == "binomial" && crossprod(y, 1 - y) == 0) return(deviance)
  suppressWarnings(family$aic(y, 1, fitted, weights, deviance))
}

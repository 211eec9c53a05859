#' Compare weighted totals of the sample with the reference's
#'
#' @param x A one-sided formula, such as `~ size - 1`. With a survey it may use variables outside the models.
#'   With known totals, its columns must be among them or follow from them.
#' @param object A result of [nonprob()] with a `selection` model.
#' @param dig The decimals of `balance`.
#' @return A list of named vectors: `nonprob_totals` under the inverse propensity and case weights,
#'   `prob_totals` from the survey or the known totals, and `balance`, the first minus the second.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, target = ~wage, svydesign = design)
#' check_balance(~ size - 1 + employees, fit)
#' @export
check_balance <- function(x, object, dig = 2) UseMethod("check_balance", object)

#' @rdname check_balance
#' @export
#' @rawNamespace S3method(nonprobsvy::check_balance, nonprobj)
check_balance.nonprobj <- function(x, object, dig = 2) {
  check_format(object)
  need_weights(object, "check_balance()")
  targets <- c(names(object$y), names(object$levels))
  x <- without_dot(as_formula(x, "x", 1, "~ size - 1", parent.frame()), object$data, targets, "x")
  model <- model_terms(x, object$data, "x")
  arguments <- fit_arguments(object)
  reference <- as_reference(arguments)
  check_comparisons(x[[2]], environment(x), c(list(object$data), survey_frames(reference)), "x")
  passing <- identical(match.fun(arguments$na_action), stats::na.pass)
  sample <- select_sample(object$data, model$variables, NULL, if (passing) stats::na.pass else stats::na.omit)
  if (sample$dropped[["missing"]] > 0) {
    bad_input("`x` is missing in ", sample$dropped[["missing"]], " of the rows that the fit used, so its totals ",
              "cannot be compared. Fill those values in.")
  }
  coded <- code_models(list(model), with_bands(sample, model$variables, reference$margins), reference, limited = FALSE)
  columns <- lapply(coded$matrices[[1]], function(part) stacked_matrix(list(list(part))))
  weights <- object$ipw_weights * object$case_weights
  totals <- answered_totals(columns$sample, weights)
  # Raked weights, and those without a population size, have a scale of their own.
  scaled <- identical(object$control$control_selection$est_method, "raking") || identical(arguments$pop_size, Inf) ||
    !is.finite(object$pop_size)
  known <- reference_totals(columns, coded$means, reference, object, if (scaled) sum(weights))
  list(nonprob_totals = totals, prob_totals = known, balance = round(totals - known, numbers(dig, "dig", TRUE)))
}

# A column with gaps counts as its mean among the rows that have it.
answered_totals <- function(x, weights) {
  if (!anyNA(x)) return(Matrix::colSums(x * weights))
  Matrix::colSums(x * weights, na.rm = TRUE) * sum(weights) / Matrix::colSums((!is.na(x)) * weights)
}

# Each column's total from the first source that has it, for a population of `size` or else of the source's own.
reference_totals <- function(columns, means, reference, object, size) {
  known <- c(`(Intercept)` = 1, means)
  if (!is.null(reference$totals)) known <- reference$totals / reference$totals[["(Intercept)"]]
  if (length(reference$surveys) && !reference$pooled) known <- numeric() # Even N is the survey's own.
  known <- known * (size %||% object$pop_size)
  if (!length(reference$surveys)) return(implied_totals(columns$sample, object$X, known))
  totals <- stats::setNames(known[colnames(columns$sample)], colnames(columns$sample))
  for (k in seq_along(reference$surveys)) {
    d <- reference$surveys[[k]]$weights
    if (!is.null(size)) d <- d * size / sum(d)
    x <- columns[[survey_part(k)]]
    totals[is.na(totals)] <- answered_totals(x[d != 0, , drop = FALSE], d[d != 0])[is.na(totals)]
  }
  totals
}

need_weights <- function(object, what) {
  if (is.null(object$ipw_weights)) {
    bad_input(what, " needs propensity weights, and mass imputation has none. Fit with `selection`.")
  }
}

# A baseline level has no total of its own, but is a sum of columns that have.
implied_totals <- function(columns, x, pop_totals) {
  totals <- stats::setNames(pop_totals[colnames(columns)], colnames(columns))
  if (!anyNA(totals)) return(totals)
  wanted <- as.matrix(columns[, is.na(totals), drop = FALSE])
  known <- cbind(`(Intercept)` = 1, as.matrix(x))
  complete <- stats::complete.cases(wanted, known)
  wanted <- wanted[complete, , drop = FALSE]
  known <- known[complete, , drop = FALSE]
  fit <- stats::lm.fit(known, wanted)
  unexplained <- colSums(as.matrix(fit$residuals)^2) > 1e-16 * colSums(wanted^2)
  if (any(unexplained)) {
    bad_input("The known totals do not give a total of ", quoted(colnames(wanted)[unexplained]),
              ". Use columns that have one.")
  }
  replace(totals, is.na(totals),
          colSums(as.matrix(fit$coefficients) * pop_totals[colnames(known)], na.rm = TRUE))
}

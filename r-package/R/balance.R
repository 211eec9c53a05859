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
  x <- without_dot(as_formula(x, "x", 1, "~ size - 1", parent.frame()), object$data, names(object$y), "x")
  model <- model_terms(x, object$data, "x")
  sample <- select_sample(object$data, model$variables, NULL, stats::na.omit)
  if (sample$dropped[["missing"]] > 0) {
    bad_input("`x` is missing in ", sample$dropped[["missing"]], " of the rows that the fit used, so its totals ",
              "cannot be compared. Fill those values in.")
  }
  survey <- if (!is.null(object$svydesign)) as_survey(object$svydesign)
  coded <- code_covariates(model$variables, sample, survey)
  columns <- function(values, data) stacked_matrix(list(list(model_blocks(model, values, nrow(data), limited = FALSE))))
  own <- columns(coded$sample, object$data)
  totals <- Matrix::colSums(own * (object$ipw_weights * object$case_weights))
  reference <- if (is.null(survey)) {
    implied_totals(own, object)
  } else {
    Matrix::colSums(columns(coded$survey, survey$data) * survey$weights)
  }
  list(nonprob_totals = totals, prob_totals = reference, balance = round(totals - reference, numbers(dig, "dig", TRUE)))
}

need_weights <- function(object, what) {
  if (is.null(object$ipw_weights)) {
    bad_input(what, " needs propensity weights, and mass imputation has none. Fit with `selection`.")
  }
}

# A baseline level has no total of its own, but is a sum of columns that have.
implied_totals <- function(columns, object) {
  totals <- stats::setNames(object$pop_totals[colnames(columns)], colnames(columns))
  if (!anyNA(totals)) return(totals)
  wanted <- as.matrix(columns[, is.na(totals), drop = FALSE])
  known <- cbind(`(Intercept)` = 1, as.matrix(object$X))
  fit <- stats::lm.fit(known, wanted)
  unexplained <- colSums(as.matrix(fit$residuals)^2) > 1e-16 * colSums(wanted^2)
  if (any(unexplained)) {
    bad_input("The known totals do not give a total of ", quoted(colnames(wanted)[unexplained]),
              ". Use columns that have one.")
  }
  replace(totals, is.na(totals),
          colSums(as.matrix(fit$coefficients) * object$pop_totals[colnames(known)], na.rm = TRUE))
}

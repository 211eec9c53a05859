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
  if (is.null(object$selection_formula)) bad_input("check_balance() needs a reference, and this fit has none.")
  if (length(object$pop_margins) > 3) {
    bad_input("check_balance() compares the whole sample, and here each group has margins of its own. Their balance ",
              "is in fit$diagnostics$balance.")
  }
  x <- as_formula(x, "x", 1, "~ size - 1", parent.frame())
  x <- without_dot(x, object$data, c(names(object$y), names(object$levels)), "x")
  surveys <- as_surveys(fit_arguments(object)$svydesign)
  weights <- object$ipw_weights * object$case_weights
  means <- held_means(x, object, weights, surveys) %||% coded_means(x, object, weights, surveys)
  # Raked weights, and those without a population size, have a scale of their own.
  scaled <- identical(object$control$control_selection$est_method, "raking") || !is.finite(object$pop_size)
  size <- if (length(surveys)) sum(surveys[[1]]$weights) else object$pop_size
  totals <- stats::setNames(means$sample * sum(weights), means$names)
  known <- stats::setNames(means$reference * if (scaled) sum(weights) else size, means$names)
  list(nonprob_totals = totals, prob_totals = known, balance = round(totals - known, numbers(dig, "dig", TRUE)))
}

# Columns that the result holds need no coding, so a saved one gives their means without Java. Otherwise NULL.
held_means <- function(x, object, weights, surveys) {
  if (!all(labels(checked_terms(x, "x")) %in% labels(stats::terms(object$selection_formula)))) return(NULL)
  names <- tryCatch(colnames(stats::model.matrix(x, object$data)), error = function(e) NA)
  if (!all(names %in% colnames(object$X)) || anyNA(object$X[, names])) return(NULL)
  means <- function(rows, w) Matrix::colSums(object$X[object$R == rows, names, drop = FALSE] * w) / sum(w)
  if (any(object$R == 0)) list(names = names, sample = means(1, weights), reference = means(0, surveys[[1]]$weights))
}

coded_means <- function(x, object, weights, surveys) {
  fitted <- refit_arguments(object)
  references <- c("pop_totals", "pop_means", "pop_size", "pop_margins", "na_action", "control_selection")
  arguments <- c(fitted[intersect(references, names(fitted))],
                 list(data = object$data, case_weights = weights, x = x,
                      # Known totals may give a column's through those of the model.
                      selection = if (is.null(fitted$pop_totals %||% fitted$pop_means)) ~1 else fitted$selection))
  suppressWarnings(solve_request("balance", arguments, surveys = surveys), classes = "nonprobj_warning")
}

need_weights <- function(object, what) {
  if (is.null(object$ipw_weights)) {
    bad_input(what, " needs propensity weights, and mass imputation has none. Fit with `selection`.")
  }
}

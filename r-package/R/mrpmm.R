#' Multiply robust imputation of item nonresponse
#'
#' Fills the gaps in one variable of a survey by predictive mean matching, and estimates its mean. Several
#' outcome models are fitted on the respondents and combined into one score, and each nonrespondent takes the
#' value of the respondent nearest on it. The estimate is consistent if any one model is right.
#'
#' The default variance is linearised. `control_inf(var_method = "bootstrap")` repeats the imputation for each
#' set of replicate weights of `rep_type`; a jackknife overstates the variance many times, and warns.
#'
#' @param outcome A list of formulas with the same column on their left, which is `NA` for nonrespondents.
#' @param svydesign The survey, from [survey::svydesign()] or [survey::svrepdesign()].
#' @param family_outcome `"gaussian"`, `"binomial"`, `"poisson"` or `"loess"`, recycled over `outcome`.
#' @param control_outcome,control_inference Options from [control_out()] and [control_inf()]. Note that
#'   `control_out()` on its own means five donors, whose mean is imputed.
#' @return A list of class `nonprobj_mrpmm`: the completed `data`, each row's `donor` (a row number, `NA` for
#'   respondents), the `model_weights`, and `output`, `confidence_interval`, `naive`, `boot_sample` and
#'   `warnings` as in [nonprob()]. It has `print()`, `summary()`, [extract()] and `confint()` methods.
#' @references Chen, S., Haziza, D. and Stubblefield, A. (2021).
#' @seealso [write_imputed()]
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_nonresponse)
#' fit <- mrpmm(list(wage ~ size + age, wage ~ region + log(employees) + private), design)
#' summary(fit)
#' head(cbind(fit$data, donor = fit$donor))
#' @export
mrpmm <- function(outcome, svydesign, family_outcome = "gaussian", control_outcome = control_out(k = 1),
                  control_inference = control_inf()) {
  if (missing(outcome) || missing(svydesign)) bad_input("mrpmm() needs `outcome` and `svydesign`.")
  outcome <- outcome_list(c(outcome), parent.frame())
  survey <- as_survey(svydesign)
  target <- imputed_column(outcome[[1]][[2]], survey$data)
  outcome <- without_dot(outcome, survey$data, target, "outcome")
  families <- recycled_families(family_outcome, length(outcome))
  control <- checked_controls(NULL, control_outcome, control_inference)[-1]
  found <- solve_request("mrpmm", c(list(outcome = outcome), control), list(families = families, seed = draw_seed()),
                         list(survey))
  donor <- found$donors
  survey$data[[target]] <- completed(survey$data[[target]], donor, found)
  structure(class = "nonprobj_mrpmm", list(
    call = named_call(match.call(), "mrpmm"), data = survey$data, donor = donor,
    model_weights = stats::setNames(nan_as_na(found$model_weights), vapply(outcome, deparse1, "")),
    output = frame_of(found[c("mean", "SE")], target),
    confidence_interval = frame_of(found[c("lower_bound", "upper_bound")], target),
    naive = stats::setNames(found$naive, target), respondents = found$respondents,
    boot_sample = if (length(found$replicates)) boot_matrix(list(nan_as_na(found$replicates)), target),
    levels = if (length(found$levels)) stats::setNames(list(found$levels), target),
    outcome_formula = outcome, family_outcome = families, control = control,
    warnings = frame_of(found$warnings), format_version = format_version))
}

imputed_column <- function(response, data) {
  if (!is.name(response)) {
    bad_input("The left side of `outcome` must be the one column to impute, not ", quoted(deparse1(response)), ".")
  }
  name <- as.character(response)
  if (!name %in% names(data)) unknown_column(name, names(data), "outcome", "`svydesign`")
  name
}

recycled_families <- function(families, count) {
  if (is.function(families) || inherits(families, "family")) families <- list(families)
  if (!length(families) || count %% length(families) != 0) {
    bad_input("`family_outcome` has ", length(families), " values for ", count, " models. Give one, or one for each.")
  }
  rep_len(vapply(families, family_name, "", c("gaussian", "binomial", "poisson", "loess"), USE.NAMES = FALSE), count)
}

# One donor's value keeps the column's type; a mean of several makes it numeric.
completed <- function(column, donor, found) {
  if (!found$copied) return(nan_as_na(found$values))
  gaps <- which(!is.na(donor))
  replace(column, gaps, column[donor[gaps]])
}

#' @export
print.nonprobj_mrpmm <- function(x, digits = 4, ...) {
  check_format(x)
  cat("Multiply robust predictive mean matching\n")
  item("target", row.names(x$output))
  item("models", length(x$model_weights))
  item("respondents", x$respondents)
  item("imputed", sum(!is.na(x$donor)))
  item("variance estimator", variance_text(x))
  print_estimates(x, digits)
  if (nrow(x$warnings)) item("warnings", nrow(x$warnings), "; see summary(fit)")
  invisible(x)
}

#' @export
summary.nonprobj_mrpmm <- function(object, ...) {
  check_format(object)
  models <- data.frame(model = names(object$model_weights), family = object$family_outcome,
                       weight = unname(object$model_weights))
  uses <- tabulate(object$donor)
  structure(c(object, list(models = models, donors = sum(uses > 0), most_uses = max(uses))),
            class = "nonprobj_mrpmm_summary")
}

#' @export
print.nonprobj_mrpmm_summary <- function(x, digits = 4, ...) {
  print.nonprobj_mrpmm(x, digits)
  item("donors", x$donors, ", each used at most ", x$most_uses, " times")
  print_table("Models", x$models, digits)
  print_warnings(x$warnings)
  invisible(x)
}

#' @export
#' @rawNamespace S3method(nonprobsvy::extract, nonprobj_mrpmm)
extract.nonprobj_mrpmm <- function(object, what = c("all", "mean", "se"), ...) {
  extract.nonprobj(object, choose_one(what, eval(formals()$what), "what"), ...)
}

#' @export
confint.nonprobj_mrpmm <- function(object, parm, level = NULL, ...) confint.nonprobj(object, parm, level)

#' @exportS3Method generics::tidy
tidy.nonprobj_mrpmm <- function(x, conf.level = NULL, ...) tidy.nonprobj(x, conf.level)

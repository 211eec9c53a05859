#' Estimates and other parts of a fit
#'
#' @param object A result of [nonprob()] or, for `extract()` and `confint()`, of [mrpmm()].
#' @param what Which columns, or `"domains"` for the domains of `nonprob(strata = )`.
#' @param parm The targets, by name or position; all by default.
#' @param level The confidence level; by default the fit's.
#' @param ... Unused.
#' @return
#' * `extract()`: a data frame with `target`, `mean`, `SE`, `lower_bound` and `upper_bound`, and `domain` for
#'   domains.
#' * `confint()`: a data frame with `target`, `lower_bound` and `upper_bound`.
#' * `coef()`: a list of the matrices `coef_sel` and `coef_out`, the second with a column for each target. A
#'   coefficient is `NA` for an aliased column, and zero for one that variable selection left out.
#' * `nobs()`: the sizes `prob` and `nonprob` of the two samples.
#' * `pop_size()`: the population size, which if unknown is the sum of the survey's weights.
#' * `weights()`: the inverse propensities, which do not include the case weights; `NULL` for mass imputation.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, outcome = wage ~ region + size + age,
#'                svydesign = design, strata = ~region)
#' extract(fit)
#' extract(fit, what = "domains")
#' confint(fit, level = 0.9)
#' coef(fit)$coef_sel
#' c(nobs(fit), population = pop_size(fit), weighted = sum(weights(fit)))
#' @export
extract <- function(object, what) UseMethod("extract")

#' @rdname extract
#' @export
#' @rawNamespace S3method(nonprobsvy::extract, nonprobj)
extract.nonprobj <- function(object, what = c("all", "mean", "se", "domains")) {
  check_format(object)
  what <- choose_one(what, eval(formals()$what), "what")
  if (what == "domains") {
    if (is.null(object$domains)) bad_input("This fit has no domains. Ask for them with nonprob(strata = ~ region).")
    return(object$domains[c("target", "domain", "mean", "SE", "lower_bound", "upper_bound")])
  }
  all <- list2DF(c(list(target = row.names(object$output)), object$output, object$confidence_interval))
  switch(what, all = all, mean = all[c("target", "mean")], se = all[c("target", "SE")])
}

#' @rdname extract
#' @export
confint.nonprobj <- function(object, parm, level = NULL, ...) {
  estimates <- extract.nonprobj(object)
  if (!missing(parm)) {
    rows <- match(parm, if (is.character(parm)) estimates$target else seq_along(estimates$target))
    if (anyNA(rows)) {
      bad_input("`parm` has ", quoted(parm[is.na(rows)]), ", and the targets are ", quoted(estimates$target), ".")
    }
    estimates <- frame_of(estimates[rows, ])
  }
  if (!is.null(level)) estimates <- at_level(estimates, level, "level")
  estimates[c("target", "lower_bound", "upper_bound")]
}

at_level <- function(estimates, level, name) {
  if (!is.numeric(level) || !isTRUE(level > 0 & level < 1)) {
    bad_input("`", name, "` must be one number between 0 and 1, such as 0.95.")
  }
  margin <- stats::qnorm((1 + level) / 2) * estimates$SE
  estimates$lower_bound <- estimates$mean - margin
  estimates$upper_bound <- estimates$mean + margin
  estimates
}

#' @rdname extract
#' @export
coef.nonprobj <- function(object, ...) {
  check_format(object)
  by_target <- lapply(object$outcome, `[[`, "coefficients")
  # After a joint fit on selected columns, the targets' models may have different columns.
  columns <- unique(unlist(lapply(by_target, names)))
  spread <- function(values) replace(stats::setNames(double(length(columns)), columns), names(values), values)
  list(coef_sel = if (!is.null(object$selection)) as.matrix(object$selection$coefficients),
       coef_out = if (length(columns)) do.call(cbind, lapply(by_target, spread)))
}

#' @rdname extract
#' @export
nobs.nonprobj <- function(object, ...) c(prob = object$prob_size %||% NA_integer_, nonprob = object$nonprob_size)

#' @rdname extract
#' @export
pop_size <- function(object) UseMethod("pop_size")

#' @rdname extract
#' @export
#' @rawNamespace S3method(nonprobsvy::pop_size, nonprobj)
pop_size.nonprobj <- function(object) object$pop_size

#' @rdname extract
#' @export
weights.nonprobj <- function(object, ...) object$ipw_weights

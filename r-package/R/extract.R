#' Estimates and other parts of a fit
#'
#' @param object A result of [nonprob()] or, for `extract()` and `confint()`, of [mrpmm()].
#' @param what Which columns of the means, or which other table.
#' @param parm The targets, by name or position; all by default.
#' @param level The confidence level; by default the fit's.
#' @param type `"ipw"` or `"final"`.
#' @param ... Unused.
#' @return
#' * `extract()`: a data frame with `target`, `mean`, `SE`, `lower_bound` and `upper_bound`. Where a target has two
#'   levels, the row names say which is counted. In the other tables, `domain` is `NA` for the whole population:
#'   * `"domains"`: the same for each `domain` of `nonprob(strata = )`.
#'   * `"totals"`: each `total`, overall and by domain. They need a finite population size.
#'   * `"quantiles"`: the `quantile` for each `p` of `control_inf(quantiles = )`.
#'   * `"total_error"`: under `control_inf(total_error = TRUE)`, intervals that count the likely bias, `bias_sd`.
#'   * `"holdout"`: behind those, each held-out level's `estimate` and `truth`, the `SE` of their difference, and
#'     the `spread` that the other variables leave.
#' * `confint()`: a data frame with `target`, `lower_bound` and `upper_bound`. After `se = FALSE` it fits again.
#' * `coef()`: a list of the matrices `coef_sel` and `coef_out`, the second with a column for each target. A
#'   coefficient is `NA` for an aliased column, and zero for one that variable selection left out.
#' * `nobs()`: the sizes `prob` and `nonprob` of the two samples.
#' * `pop_size()`: the population size, which if unknown is the sum of the survey's weights.
#' * `weights()`: the inverse propensities, which do not include the case weights; `NULL` for mass imputation.
#'   `weights(fit, "final")` is the weight to use: it includes them, and has a value for each row of the `data`
#'   given, `NA` where the row was dropped.
#'
#' `extract()`, `pop_size()` and [check_balance()] pass other objects on to the function of that name in
#' `nonprobsvy` or another attached package, such as `tidyr`. With `magrittr` attached later, write `what =`.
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
extract <- function(object, what, ...) UseMethod("extract")

# Why a fit lacks a table.
absent_tables <- c(
  domains = "no domains. Ask for them with nonprob(strata = ~ region).",
  totals = "no totals. They need a target and a finite population size: give `pop_size`, or margins as counts.",
  quantiles = "no quantiles. Ask for them with `control_inf(quantiles = 0.5)`.",
  total_error = "no total error. Ask for it with `control_inf(total_error = TRUE)`.",
  holdout = "no held-out errors. Ask for them with `control_inf(total_error = TRUE)`.")

#' @rdname extract
#' @export
#' @rawNamespace S3method(nonprobsvy::extract, nonprobj)
extract.nonprobj <- function(object, what = c("all", "mean", "se", "domains", "totals", "quantiles", "total_error",
                                              "holdout"), ...) {
  check_format(object)
  refuse_dots("extract", ...)
  what <- choose_one(what, eval(formals()$what), "what")
  if (what == "totals") need_current(object, "totals")
  if (what %in% names(absent_tables)) {
    table <- object[[what]] %||% bad_input("This fit has ", absent_tables[[what]])
    return(with_counted(if (what == "domains") table[domain_columns[1:6]] else table, object))
  }
  all <- with_counted(list2DF(c(list(target = row.names(object$output)), object$output, object$confidence_interval)),
                      object)
  switch(what, all = all, mean = all[c("target", "mean")], se = all[c("target", "SE")])
}

# By target of two levels, the one that is counted.
counted_levels <- function(object) vapply(object$levels[lengths(object$levels) == 2], `[`, "", 2)

# Those targets are named as the levels of others are, such as "view=Agree".
target_labels <- function(targets, object) {
  counted <- counted_levels(object)[targets]
  unname(ifelse(is.na(counted), targets, paste0(targets, "=", counted)))
}

# As contrasts name them.
estimate_names <- function(targets, domains) {
  if (is.null(domains)) targets else ifelse(is.na(domains), targets, paste0(targets, ":", domains))
}

with_counted <- function(table, object) {
  if (!any(table$target %in% names(counted_levels(object)))) return(table)
  `row.names<-`(table, make.unique(estimate_names(target_labels(table$target, object), table$domain)))
}

#' @rdname extract
#' @export
confint.nonprobj <- function(object, parm, level = NULL, ...) {
  estimates <- extract.nonprobj(object)
  rows <- seq_along(estimates$target)
  if (!missing(parm)) {
    rows <- match(parm, if (is.character(parm)) estimates$target else rows)
    if (anyNA(rows)) {
      bad_input("`parm` has ", quoted(parm[is.na(rows)]), ", and the targets are ", quoted(estimates$target), ".")
    }
  }
  object <- with_variances(object)
  estimates <- with_counted(frame_of(extract.nonprobj(object)[rows, ]), object)
  if (!is.null(level)) estimates <- at_level(object, estimates, rows, level, "level")
  estimates[c("target", "lower_bound", "upper_bound")]
}

# `rows` are the estimates' positions among the fit's means, overall and then by domain.
at_level <- function(object, estimates, rows, level, name) {
  if (!is.numeric(level) || !isTRUE(level > 0 & level < 1)) {
    bad_input("`", name, "` must be one number between 0 and 1, such as 0.95.")
  }
  margin <- stats::qnorm((1 + level) / 2) * estimates$SE
  bounds <- if (is.null(object$intervals)) {
    list(lower_bound = estimates$mean - margin, upper_bound = estimates$mean + margin)
  } else {
    run_task("intervals", c(object$intervals, list(rows = as.integer(rows), alpha = 1 - level)))
  }
  estimates[names(bounds)] <- lapply(bounds, nan_as_na)
  estimates
}

#' @rdname extract
#' @export
coef.nonprobj <- function(object, ...) {
  check_format(object)
  by_target <- Filter(length, lapply(object$outcome, `[[`, "coefficients"))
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
weights.nonprobj <- function(object, type = c("ipw", "final"), ...) {
  if (choose_one(type, eval(formals()$type), "type") == "ipw") return(object$ipw_weights)
  need_weights(check_format(object), "weights(fit, \"final\")")
  final <- object$ipw_weights * object$case_weights
  given <- object$arguments[["data"]]
  if (is.null(given)) return(final)
  need_current(object, "record of the rows that were dropped")
  # A `subset` of row numbers may take a row twice.
  replace(rep(NA_real_, nrow(given)), unique(object$rows), rowsum(final, object$rows, reorder = FALSE))
}

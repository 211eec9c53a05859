#' Tidy a fit
#'
#' Methods for the generics of the `generics` and `broom` packages. They take effect once either is loaded.
#'
#' @param x A result of [nonprob()], or for `tidy()` of [mrpmm()].
#' @param conf.level The confidence level; by default the fit's.
#' @param domains Whether to give the domains' estimates in place of the overall ones.
#' @param ... Unused.
#' @return `tidy()` gives a data frame with `term`, `estimate`, `std.error`, `conf.low` and `conf.high`, and
#'   `domain` for domains. `glance()` gives one row with the method, the sizes and the diagnostics.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, target = ~ wage + vacancies, svydesign = design)
#' if (requireNamespace("generics")) {
#'   print(generics::tidy(fit))
#'   print(generics::glance(fit))
#' }
#' @exportS3Method generics::tidy
tidy.nonprobj <- function(x, conf.level = NULL, domains = FALSE, ...) {
  estimates <- extract(x, if (check_flag(domains, "domains")) "domains" else "all")
  if (!is.null(conf.level)) {
    estimates <- at_level(x, estimates, seq_len(nrow(estimates)) + domains * nrow(x$output), conf.level, "conf.level")
  }
  tidy_names <- c(target = "term", domain = "domain", mean = "estimate", SE = "std.error",
                  lower_bound = "conf.low", upper_bound = "conf.high")
  stats::setNames(estimates, tidy_names[names(estimates)])
}

#' @rdname tidy.nonprobj
#' @exportS3Method generics::glance
glance.nonprobj <- function(x, ...) {
  check_format(x)
  data.frame(estimator = x$estimator, method = x$estimator_method,
             var_method = if (all(is.na(x$output$SE))) NA_character_ else x$control$control_inference$var_method,
             nobs = x$nonprob_size, prob_size = nobs(x)[["prob"]], x[c("pop_size", "pop_size_fixed")],
             x$diagnostics[c("effective_size", "largest_weight", "uncovered_share")], warnings = nrow(x$warnings))
}

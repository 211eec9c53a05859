#' Print and summarise a fit
#'
#' `print()` shows the method and, for up to five targets, the naive and the corrected estimates. `summary()`
#' adds the sizes, the distributions of weights, propensities, predictions and residuals, and the diagnostics.
#' It repeats the warning for each diagnostic that is bad.
#'
#' The `diagnostics` of a fit and of its summary are a list. A figure that does not apply is `NA`.
#' * `effective_size`: Kish's effective size of the weighted sample.
#' * `largest_weight`, `largest_weight_share`: the largest inverse propensity, and its share of all weight.
#' * `uncovered_share`: the share of the population whose propensity is below every sampled unit's. For mass
#'   imputation, the largest share that lies beyond the sample's range in any one column.
#' * `balance`: each column's mean in the sample, weighted and in the reference, and the standardised
#'   differences `before` and `after` weighting.
#' * `warnings`: the figures that are bad, in words.
#'
#' @param x,object A result of [nonprob()], or its summary.
#' @param digits The decimals of the estimates. Small values get more.
#' @param ... Unused.
#' @return `summary()` returns a list of class `nonprob_summary`.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size + age, target = ~wage, svydesign = design)
#' summary(fit)
#' @export
summary.nonprobj <- function(object, ...) {
  check_format(object)
  bad <- object$diagnostics$warnings
  for (i in seq_len(nrow(bad))) warn(bad$code[i], bad$message[i])
  spread <- function(values) if (length(values)) summary(values[!is.na(values)])
  kept_columns <- function(fit) names(which(is_estimated(fit[["coefficients"]], fit$kept)))
  structure(class = c("nonprobj_summary", "nonprob_summary"), c(
    object[c("call", "estimator", "control")],
    list(ipw_weights = spread(object$ipw_weights),
         ipw_weights_total = if (length(object$ipw_weights)) sum(object$ipw_weights * object$case_weights),
         ps_scores_nonprob = spread(object$ps_scores[object$R == 1]),
         ps_scores_prob = spread(object$ps_scores[object$R == 0]),
         case_weights = spread(object$case_weights)),
    object[c("output", "SE", "confidence_interval", "nonprob_size", "prob_size", "pop_size", "pop_size_fixed")],
    list(no_prob = is.null(object$svydesign)),
    object[c("outcome", "selection", "estimator_method", "selection_formula", "outcome_formula")],
    list(vars_selection = kept_columns(object$selection),
         vars_outcome = if (length(object$outcome)) lapply(object$outcome, kept_columns)),
    object[c("ys_rand_pred", "ys_nons_pred", "ys_resid", "pop_means", "naive", "domains", "diagnostics", "warnings",
             "dropped")]))
}

#' @rdname summary.nonprobj
#' @export
print.nonprobj <- function(x, digits = 4, ...) {
  check_format(x)
  cat("A nonprob object\n")
  print_method(x, is.null(x$svydesign))
  print_estimates(x, digits)
  if (!is.null(x$domains)) {
    item("domains", length(unique(x$domains$domain)), "; see extract(fit, \"domains\")")
  }
  if (nrow(x$warnings)) item("warnings", nrow(x$warnings), "; see summary(fit)")
  invisible(x)
}

item <- function(name, ..., indent = " ") cat(indent, "- ", name, ": ", ..., "\n", sep = "")

# At least `digits` decimals, and more where that would hide the size of `scale`.
decimals <- function(value, digits, scale = value) {
  needed <- ifelse(is.finite(scale) & scale != 0, 1 - floor(log10(abs(scale))), 0)
  sprintf("%.*f", as.integer(pmin(pmax(digits, needed), 15)), value)
}

percent <- function(share) paste0(format(100 * share, digits = 2, scientific = FALSE), "%")

finest <- function(estimates) pmin(abs(estimates$mean), estimates$SE, na.rm = TRUE)

estimate_text <- function(estimates, digits) {
  number <- function(value) decimals(value, digits, finest(estimates))
  paste0(number(estimates$mean), ifelse(is.na(estimates$SE), "", paste0(
    " (se=", number(estimates$SE), ", ci=(", number(estimates$lower_bound), ", ", number(estimates$upper_bound), "))")))
}

variance_text <- function(x) {
  control <- x$control$control_inference
  if (all(is.na(x$output$SE))) return("none")
  paste0(control$var_method, if (control$alpha != 0.05) paste0(", with ", 100 * (1 - control$alpha), "% intervals"))
}

print_method <- function(x, no_survey) {
  kinds <- c(ipw = "inverse probability weighting", mi = "mass imputation", dr = "doubly robust")
  item("estimator type", kinds[[x$estimator]])
  item("method", x$estimator_method)
  item("auxiliary variables source",
       if (!no_survey) "survey" else if (is.null(x$pop_means)) "population totals" else "population means")
  item("vars selection", tolower(x$control$control_inference$vars_selection))
  item("variance estimator", variance_text(x))
  item("population size fixed", tolower(x$pop_size_fixed))
  if (any(x$dropped > 0)) {
    item("rows dropped", toString(paste(x$dropped, c("by subset", "for missing values"))[x$dropped > 0]))
  }
}

print_estimates <- function(x, digits, most = 5) {
  targets <- row.names(x$output)
  lines <- list(`naive (uncorrected) estimator` = decimals(x$naive, digits, finest(x$output)),
                `selected estimator` = estimate_text(c(x$output, x$confidence_interval), digits))
  for (name in names(lines)) {
    if (length(targets) == 1) {
      item(name, lines[[name]])
    } else {
      cat(" - ", name, "s:\n", sep = "")
      for (i in seq_len(min(most, length(targets)))) {
        item(paste("variable", targets[i]), lines[[name]][i], indent = "   ")
      }
    }
  }
  if (length(targets) > most) item("more targets", length(targets) - most, "; see extract(fit)")
}

#' @rdname summary.nonprobj
#' @export
print.nonprobj_summary <- function(x, digits = 4, ...) {
  cat("A nonprob_summary object\n")
  item("call", short_call(x$call))
  print_method(x, x$no_prob)
  item("nonprob sample size", x$nonprob_size, " (", percent(x$nonprob_size / x$pop_size), " of the population)")
  if (!x$no_prob) item("prob sample size", x$prob_size, " (", percent(x$prob_size / x$pop_size), ")")
  item("population size", sprintf("%.0f", x$pop_size))
  if (!is.null(x$ipw_weights)) item("sum of IPW weights", sprintf("%.0f", x$ipw_weights_total))
  print_estimates(x, digits, most = Inf)
  print_kept(x)
  print_distributions(x)
  if (!is.null(x$domains)) print_table("Domains", x$domains[1:7], digits + 1)
  print_diagnostics(x$diagnostics)
  print_warnings(x$warnings)
  invisible(x)
}

# A call from do.call() holds whole data sets.
short_call <- function(call) {
  bulky <- vapply(call, function(value) !is.language(value) && (is.recursive(value) || length(value) > 5), TRUE)
  call[bulky] <- list(quote(...))
  paste(trimws(deparse(call, width.cutoff = 500, nlines = 5)), collapse = " ")
}

print_kept <- function(x) {
  fits <- c(list(selection = x$selection), x$outcome)
  for (i in which(vapply(fits, function(fit) !is.null(fit$kept), TRUE))) {
    item(paste("columns kept for", names(fits)[i]), listed(fits[[i]]$kept, 20), " (lambda ",
         format(fits[[i]][["lambda"]], digits = 3), ")")
  }
}

print_distributions <- function(x) {
  by_target <- function(values, what) if (length(values)) stats::setNames(values, paste0(names(values), ": ", what))
  predictions <- c(by_target(x$ys_nons_pred, "predictions, sample"),
                   by_target(x$ys_rand_pred, "predictions, reference"),
                   by_target(x$ys_resid, "residuals"))
  rows <- c(list(`IPW weights` = x$ipw_weights, `propensities, sample` = x$ps_scores_nonprob,
                 `propensities, survey` = x$ps_scores_prob), lapply(predictions, summary))
  table <- t(vapply(Filter(length, rows), function(row) format(zapsmall(as.vector(row)[1:6], 5), digits = 3),
                    character(6)))
  colnames(table) <- c("min", "25%", "median", "mean", "75%", "max")
  cat("\nDistributions\n")
  print(table, quote = FALSE, right = TRUE)
}

print_table <- function(title, table, digits) {
  cat("\n", title, "\n", sep = "")
  print(table, digits = digits, row.names = FALSE)
}

print_diagnostics <- function(diagnostics, most = 10) {
  cat("\nDiagnostics\n")
  if (!is.na(diagnostics$effective_size)) item("effective sample size", sprintf("%.0f", diagnostics$effective_size))
  if (!is.na(diagnostics$largest_weight)) {
    item("largest weight", format(diagnostics$largest_weight, digits = 4), " (",
         percent(diagnostics$largest_weight_share), " of all weight)")
  }
  if (!is.na(diagnostics$uncovered_share)) {
    item("population beyond the sample's range", percent(diagnostics$uncovered_share))
  }
  balance <- worst_balance(diagnostics$balance, most)
  if (!nrow(balance)) return()
  for (name in c("before", "after")) balance[[name]] <- round(balance[[name]], 3)
  columns <- nrow(diagnostics$balance)
  print_table(paste0("Means and standardised differences", if (columns > most) paste(": the largest of", columns)),
              Filter(function(column) !all(is.na(column)), balance), 3)
}

worst_balance <- function(balance, most) {
  size <- pmax(abs(balance$before), abs(balance$after), na.rm = TRUE)
  balance[utils::head(order(-size), most), ]
}

print_warnings <- function(warnings) {
  if (!nrow(warnings)) return()
  cat("\nWarnings\n")
  writeLines(strwrap(paste("-", warnings$message), indent = 1, exdent = 3))
}

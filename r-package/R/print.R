#' Print and summarise a fit
#'
#' `print()` shows the method and, for up to five targets, the naive and the corrected estimates with any interval
#' of total error. `summary()` adds the sizes, the SDs of random intercepts, the distributions of weights,
#' propensities, predictions and residuals, and the diagnostics.
#' It repeats the warning for each diagnostic that is bad.
#'
#' The `diagnostics` of a fit and of its summary are a list. A figure that does not apply is `NA`.
#' * `effective_size`: Kish's effective size of the weighted sample.
#' * `largest_weight`, `largest_weight_share`: the largest inverse propensity, and its share of all weight.
#' * `uncovered_share`: the share of the population whose propensity is below every sampled unit's. For mass
#'   imputation, the largest share that lies beyond the sample's range in any one column.
#' * `balance`: each column's mean in the sample, weighted and in the reference, and the standardised
#'   differences `before` and `after` weighting.
#' * `distributions`: each covariate's shares, baseline levels included, or its mean: in the `sample`, `weighted`,
#'   and in the `reference`.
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
             "dropped")],
    object[intersect(c("levels", "pop_margins", "quantiles", "total_error", "holdout"), names(object))]))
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
  as_given <- x$estimator == "ipw" && is.null(x$selection_formula)
  item("estimator type", if (as_given) "already weighted" else kinds[[x$estimator]])
  item("method", x$estimator_method)
  known <- if (!is.null(x$pop_margins)) "margins" else if (!is.null(x$pop_means)) "means" else if (no_survey) "totals"
  item("auxiliary variables source",
       if (as_given) "none"
       else paste(c(if (!no_survey) "survey", sprintf("population %s", known)), collapse = " and "))
  item("vars selection", tolower(x$control$control_inference$vars_selection))
  item("variance estimator", variance_text(x))
  item("population size fixed", tolower(x$pop_size_fixed))
  if (any(x$dropped > 0)) {
    why <- c(subset = "by subset", missing = "for missing values", zero_weight = "for a base weight of zero")
    item("rows dropped", toString(paste(x$dropped, why[names(x$dropped)])[x$dropped > 0]))
  }
}

print_estimates <- function(x, digits, most = 5) {
  targets <- row.names(x$output)
  if (!length(targets)) return(item("targets", "none; see weights(fit, \"final\")"))
  # The levels of one variable stand or go together.
  variables <- targets
  for (name in names(x$levels)) variables[targets %in% paste0(name, "=", x$levels[[name]])] <- name
  shown <- which(match(variables, unique(variables)) <= most & seq_along(targets) <= 4 * most)
  counted <- counted_levels(x)
  for (name in intersect(targets[shown], names(counted))) item(paste("level counted for", name), counted[[name]])
  number <- function(value) decimals(value[seq_along(targets)], digits, finest(x$output))
  wide <- x$total_error
  lines <- list(`naive (uncorrected) estimator` = number(x$naive),
                `selected estimator` = estimate_text(c(x$output, x$confidence_interval), digits))
  if (!is.null(wide)) {
    lines$`total error interval` <- paste0("(", number(wide$lower_bound), ", ", number(wide$upper_bound), "), bias sd=",
                                           number(wide$bias_sd))
  }
  for (name in names(lines)) {
    if (length(targets) == 1) {
      item(name, lines[[name]])
    } else {
      cat(" - ", name, "s:\n", sep = "")
      for (i in shown) item(paste("variable", targets[i]), lines[[name]][i], indent = "   ")
    }
  }
  if (length(targets) > length(shown)) item("more targets", length(targets) - length(shown), "; see extract(fit)")
  if (!is.null(wide)) cat(" - ", total_error_premise, "\n", sep = "")
}

total_error_premise <- "Total error assumes that the targets are about as biased as the held-out variables."

#' @rdname summary.nonprobj
#' @export
print.nonprobj_summary <- function(x, digits = 4, ...) {
  cat("A nonprob_summary object\n")
  item("call", short_call(x$call))
  print_method(x, x$no_prob)
  print_sizes(x)
  print_estimates(x, digits, most = Inf)
  if (is.null(x$total_error) && !all(is.na(x$output$SE)) && length(c(x$selection_formula, x$outcome_formula))) {
    cat(" - The interval counts sampling error alone; control_inf(total_error = TRUE) adds the likely bias.\n")
  }
  print_kept(x)
  for (target in names(x$outcome)) {
    sd <- x$outcome[[target]][["sd"]]
    if (length(sd)) item(paste("SD of random intercepts for", target), toString(paste(names(sd), decimals(sd, digits))))
  }
  print_distributions(x)
  if (!is.null(x$domains)) print_table("Domains", domain_rows(x), digits + 1)
  if (!is.null(x$quantiles)) print_table("Quantiles", x$quantiles, digits + 1)
  if (!is.null(x$holdout)) print_table("Held-out errors", x$holdout[1:5], 3)
  print_diagnostics(x$diagnostics)
  print_warnings(x$warnings)
  invisible(x)
}

print_sizes <- function(x) {
  finite <- is.finite(x$pop_size)
  item("nonprob sample size", x$nonprob_size,
       if (finite) paste0(" (", percent(x$nonprob_size / x$pop_size), " of the population)"))
  if (!x$no_prob) {
    item("prob sample size", x$prob_size, if (finite) paste0(" (", percent(x$prob_size / x$pop_size), ")"))
  }
  item("population size", if (finite) sprintf("%.0f", x$pop_size) else "none; only proportions count")
  if (!is.null(x$ipw_weights)) item("sum of IPW weights", sprintf("%.0f", x$ipw_weights_total))
}

domain_rows <- function(x) {
  rows <- x$domains[1:7]
  rows$target <- target_labels(rows$target, x)
  if (is.null(x$total_error)) return(rows)
  wide <- x$total_error[-seq_len(nrow(x$output)), ]
  cbind(rows, total_lower = wide$lower_bound, total_upper = wide$upper_bound)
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
  # Without a population size the propensities have no scale.
  scores <- list(`propensities, sample` = x$ps_scores_nonprob, `propensities, survey` = x$ps_scores_prob)
  rows <- c(list(`IPW weights` = x$ipw_weights), if (is.finite(x$pop_size)) scores, lapply(predictions, summary))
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
  if (isTRUE(diagnostics$design_effect > 0)) item("design effect (Kish)", sprintf("%.2f", diagnostics$design_effect))
  if (!is.na(diagnostics$largest_weight)) {
    item("largest weight", format(diagnostics$largest_weight, digits = 4), " (",
         percent(diagnostics$largest_weight_share), " of all weight)")
  }
  if (!is.na(diagnostics$uncovered_share)) {
    item("population beyond the sample's range", percent(diagnostics$uncovered_share))
  }
  shares <- diagnostics$distributions
  if (NROW(shares)) {
    title <- paste0("Shares and means", if (nrow(shares) > 4 * most) paste(": the first of", nrow(shares)))
    for (name in c("sample", "weighted", "reference")) shares[[name]] <- round_text(shares[[name]])
    print_table(title, filled_columns(utils::head(shares, 4 * most)), 3)
  }
  balance <- worst_balance(diagnostics$balance, most)
  if (!nrow(balance)) return()
  for (name in c("before", "after")) balance[[name]] <- round(balance[[name]], 3)
  columns <- nrow(diagnostics$balance)
  print_table(paste0("Means and standardised differences", if (columns > most) paste(": the largest of", columns)),
              filled_columns(balance), 3)
}

round_text <- function(values) replace(decimals(values, 3), is.na(values), NA)

filled_columns <- function(table) Filter(function(column) !all(is.na(column)), table)

worst_balance <- function(balance, most) {
  size <- pmax(abs(balance$before), abs(balance$after), na.rm = TRUE)
  balance[utils::head(order(-size), most), ]
}

print_warnings <- function(warnings) {
  if (!nrow(warnings)) return()
  cat("\nWarnings\n")
  writeLines(strwrap(paste("-", warnings$message), indent = 1, exdent = 3))
}

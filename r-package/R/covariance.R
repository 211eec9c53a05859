#' Covariances and contrasts of a fit's estimates
#'
#' An estimate is named as its target, such as `party=Green`, and in a domain as `target:domain`. Covariances are
#' kept for up to 500 estimates, and for domains and totals between at most 32 targets and levels. Past that, those
#' of means are kept within each target or level, where `svycontrast()` still works. Multilevel models have none
#' between targets. After `se = FALSE`, both functions fit again.
#'
#' @param object,stat A result of [nonprob()].
#' @param what `"mean"`, `"domains"` or `"totals"`: the rows of that table of [extract()]. A contrast of means may
#'   name both overall and domain estimates.
#' @param contrasts As in [survey::svycontrast()]: a named vector of coefficients, an expression such as
#'   `quote(a / b)`, or a list of one kind. Put names with `=` or `:` in backticks.
#' @param add Whether to return the estimates as well. `what` may stand in its place.
#' @param ... Must be empty.
#' @return `vcov()` gives a matrix, with `NA` for an empty domain. `svycontrast()` gives a statistic of the survey
#'   package, whose `confint()` is the normal one.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, target = ~ wage + vacancies, svydesign = design,
#'                strata = ~region)
#' vcov(fit)
#' svycontrast(fit, list(gap = c(`wage:north` = 1, `wage:south` = -1)), what = "domains")
#' svycontrast(fit, quote(wage / vacancies))
#' @export
vcov.nonprobj <- function(object, what = c("mean", "domains", "totals"), ...) {
  estimates <- estimate_set(object, choose_one(what, eval(formals()$what), "what"))
  covariance_matrix(estimates, estimates$rows)
}

#' @rdname vcov.nonprobj
#' @method svycontrast nonprobj
#' @export
svycontrast.nonprobj <- function(stat, contrasts, add = FALSE, what = c("mean", "domains", "totals"), ...) {
  refuse_dots("svycontrast.nonprobj", ...)
  if (is.character(add) && missing(what)) return(svycontrast.nonprobj(stat, contrasts, what = add))
  estimates <- estimate_set(stat, choose_one(what, eval(formals()$what), "what"))
  contrasts <- named_contrasts(contrasts, estimates$names[estimates$rows])
  used <- unlist(lapply(contrasts, if (is.language(contrasts[[1]])) all.vars else names))
  rows <- vapply(unique(used), estimate_row, 0L, estimates)
  rows <- union(if (check_flag(add, "add")) estimates$rows, rows)
  values <- structure(estimates$values[rows], names = estimates$names[rows], var = covariance_matrix(estimates, rows),
                      statistic = "mean", class = "svystat")
  found <- tryCatch(survey::svycontrast(values, contrasts, add = add), error = function(e) {
    bad_input("`contrasts` fails: ", conditionMessage(e))
  })
  if (!all(is.finite(stats::coef(found)))) {
    bad_input("`contrasts` is not finite at the estimates. Look for an empty domain, or a division by zero.")
  }
  found
}

# All the means or all the totals, their kept `pairs`, and the `rows` that `what` asks for.
estimate_set <- function(object, what) {
  need_current(check_format(object), "covariances")
  if (!nrow(object$output)) bad_input("This fit has no target, so there are no estimates. Add `target`.")
  asked <- extract(object, what)
  object <- with_variances(object)
  table <- if (what == "totals") object$totals else means_table(object)
  list(names = estimate_names(table$target, table$domain), values = table$total %||% table$mean, errors = table$SE,
       pairs = object$covariance[[if (what == "totals") "totals" else "mean"]], rule = object$covariance$rule,
       rows = seq_len(nrow(asked)) + (what == "domains") * nrow(object$output))
}

means_table <- function(object) {
  overall <- list(target = row.names(object$output), domain = rep(NA, nrow(object$output)), mean = object$output$mean,
                  SE = object$output$SE)
  Map(c, overall, as.list(object$domains)[names(overall)])
}

covariance_matrix <- function(estimates, rows) {
  first <- match(estimates$pairs$first, rows)
  second <- match(estimates$pairs$second, rows)
  kept <- !is.na(first + second)
  if (sum(kept) < choose(sum(!is.na(estimates$errors[rows])), 2)) {
    bad_input("This fit lacks some of those covariances. ", estimates$rule)
  }
  covariance <- matrix(NA_real_, length(rows), length(rows), dimnames = rep(list(estimates$names[rows]), 2))
  diag(covariance) <- estimates$errors[rows]^2
  covariance[cbind(c(first[kept], second[kept]), c(second[kept], first[kept]))] <- estimates$pairs$value[kept]
  covariance
}

# A list of expressions, or of vectors with names. One without names has a coefficient for each of `names`.
named_contrasts <- function(contrasts, names) {
  if (!is.list(contrasts)) contrasts <- list(contrast = contrasts)
  if (length(contrasts) && all(vapply(contrasts, function(each) is.language(each) && length(all.vars(each)), TRUE))) {
    return(contrasts)
  }
  if (!length(contrasts) || !all(vapply(contrasts, function(each) is.numeric(each) && !anyNA(each), TRUE))) {
    bad_input("`contrasts` must be named coefficients such as c(a = 1, b = -1), an expression in the estimates such ",
              "as quote(a / b), or a list of one kind.")
  }
  lapply(contrasts, function(contrast) {
    if (is.null(names(contrast))) {
      if (length(contrast) != length(names)) {
        bad_input("A contrast without names needs ", length(names), " coefficients, for ", quoted(names), ".")
      }
      names(contrast) <- names
    }
    twice <- anyDuplicated(names(contrast))
    if (twice) bad_input("`contrasts` names ", quoted(names(contrast)[twice]), " twice.")
    if (any(contrast != 0)) contrast[contrast != 0] else contrast
  })
}

estimate_row <- function(name, estimates) {
  row <- which(estimates$names == name)
  if (!length(row)) {
    bad_input("`contrasts` uses ", quoted(name), ", which is no estimate.", suggestion(name, estimates$names),
              " Names with = or : go in backticks.")
  }
  if (length(row) > 1) bad_input("Two estimates are named ", quoted(name), ". Rename a target or a level.")
  if (is.na(estimates$values[row])) bad_input("`contrasts` uses ", quoted(name), ", a domain without an estimate.")
  row
}

#' Covariances and contrasts of a fit's estimates
#'
#' An estimate is named as its target, such as `party=Green`, and in a domain as `target:domain`. A small fit
#' keeps all its covariances. A large one, or one with `se = FALSE`, is fitted again from its own data for those that
#' are asked for, whose targets times domains may come to 5,000. Multilevel models have none between targets.
#'
#' @param object,stat A result of [nonprob()].
#' @param what `"mean"`, `"domains"` or `"totals"`: the rows of that table of [extract()]. A contrast of means may
#'   name both overall and domain estimates.
#' @param contrasts As in [survey::svycontrast()]: a named vector of coefficients, an expression such as
#'   `quote(a / b)`, or a list of one kind. Put names with `=` or `:` in backticks.
#' @param add Whether to return the estimates as well. `what` may stand in its place.
#' @param ... Must be empty.
#' @return `vcov()` gives a matrix, with `NA` for an empty domain. `svycontrast()` gives a statistic of the survey
#'   package, whose `confint()` follows the fit's `interval`.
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
  covariances(estimates, estimates$rows)$total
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
  covariance <- covariances(estimates, rows)
  contrasted <- function(var) {
    values <- structure(estimates$values[rows], names = estimates$names[rows], var = var, statistic = "mean",
                        class = "svystat")
    tryCatch(survey::svycontrast(values, contrasts, add = add), error = function(e) {
      bad_input("`contrasts` fails: ", conditionMessage(e))
    })
  }
  found <- contrasted(covariance$total)
  if (!all(is.finite(stats::coef(found)))) {
    bad_input("`contrasts` is not finite at the estimates. Look for an empty domain, or a division by zero.")
  }
  if (is.null(estimates$fit$intervals)) return(found)
  survey <- if (anyNA(covariance$survey)) NA_real_ else diag(as.matrix(stats::vcov(contrasted(covariance$survey))))
  structure(found, class = c("nonprobj_contrast", class(found)),
            intervals = list(freedom = estimates$fit$intervals$freedom, survey = rep_len(survey, length(found))))
}

#' @export
coef.nonprobj_contrast <- function(object, ...) `attr<-`(NextMethod(), "intervals", NULL)

#' @export
confint.nonprobj_contrast <- function(object, parm, level = 0.95, df = NULL, ...) {
  bounds <- NextMethod(df = df %||% Inf)
  if (!is.null(df)) return(bounds)
  values <- stats::coef(object)
  rows <- stats::setNames(seq_along(values), names(values))[if (missing(parm)) TRUE else parm]
  bounds[] <- unlist(run_task("intervals", c(attr(object, "intervals"), list(
    mean = as.double(values), variance = diag(as.matrix(stats::vcov(object))), rows = rows, alpha = 1 - level))))
  bounds
}

# All the means or all the totals of a `fit` with variances, and the `rows` that `what` asks for.
estimate_set <- function(object, what) {
  need_current(check_format(object), "covariances")
  if (!nrow(object$output)) bad_input("This fit has no target, so there are no estimates. Add `target`.")
  asked <- extract(object, what)
  object <- with_variances(object)
  table <- if (what == "totals") object$totals else means_table(object)
  list(names = estimate_names(table$target, table$domain), values = table$total %||% table$mean, errors = table$SE,
       fit = object, estimand = if (what == "totals") "total" else "mean",
       rows = seq_len(nrow(asked)) + (what == "domains") * nrow(object$output))
}

means_table <- function(object) {
  overall <- list(target = row.names(object$output), domain = rep(NA, nrow(object$output)), mean = object$output$mean,
                  SE = object$output$SE)
  Map(c, overall, as.list(object$domains)[names(overall)])
}

# The `total` covariances of some rows, and their part from the `survey` where the intervals depend on it.
covariances <- function(estimates, rows) {
  fit <- estimates$fit
  complete <- function(pairs) {
    sum(pairs$first %in% rows & pairs$second %in% rows) == choose(sum(!is.na(estimates$errors[rows])), 2)
  }
  pairs <- fit$covariance[[if (estimates$estimand == "total") "totals" else "mean"]]
  own_survey <- fit$intervals[[if (estimates$estimand == "total") "totals_survey" else "survey"]]
  if (!complete(pairs)) {
    asked <- list(estimand = estimates$estimand, rows = as.integer(rows))
    pairs <- solve_again(fit, refit_arguments(fit), list(covarying = asked))$covarying
  }
  if (!complete(pairs)) {
    bad_input("This fit lacks some of those covariances: multilevel models have none between targets. Ask for the ",
              "domains of one target.")
  }
  places <- cbind(match(pairs$first, rows), match(pairs$second, rows))
  kept <- !is.na(rowSums(places))
  spread <- function(own, values) {
    found <- matrix(NA_real_, length(rows), length(rows), dimnames = rep(list(estimates$names[rows]), 2))
    diag(found) <- own[rows] %||% NA
    replace(found, rbind(places[kept, , drop = FALSE], places[kept, 2:1, drop = FALSE]), values[kept] %||% NA)
  }
  list(total = spread(estimates$errors^2, pairs$value), survey = spread(own_survey, pairs$survey))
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

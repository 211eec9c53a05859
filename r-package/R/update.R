#' Fit again with some arguments changed
#'
#' The other arguments keep the values that they had, so the refit works inside or outside the function that
#' made the fit, and on a saved one. With new `data`, the expressions given for `subset` and the weights are
#' evaluated again.
#'
#' @param object A result of [nonprob()].
#' @param ... Named arguments of [nonprob()]. `NULL` restores a default, and in a formula `.` stands for the old
#'   one's side.
#' @param evaluate Whether to fit, or only return the new call.
#' @return A result of [nonprob()].
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, outcome = wage ~ size, svydesign = design)
#' extract(update(fit, outcome = . ~ . + age, selection = ~ size + region))
#' @method update nonprobj
#' @export
update.nonprobj <- function(object, ..., evaluate = TRUE) {
  check_format(object)
  caller <- parent.frame()
  changes <- as.list(substitute(list(...)))[-1]
  if (length(changes) && (is.null(names(changes)) || !all(nzchar(names(changes))))) {
    bad_input("Name each argument to change, as in update(fit, outcome = y ~ region).")
  }
  arguments <- fit_arguments(object)
  call <- object$call
  for (i in seq_along(changes)) {
    name <- names(changes)[i]
    call[name] <- changes[i]
    if (name %in% by_row) next
    grouping <- name %in% c("strata", "within")
    value <- if (grouping) strata_argument(changes[[i]], function() ...elt(i), arguments$data) else ...elt(i)
    arguments[name] <- list(revised(arguments[[name]], value))
    if (inherits(arguments[[name]], "formula")) call[[name]] <- arguments[[name]]
  }
  call <- call[!vapply(call, is.null, TRUE)]
  if (!evaluate) return(call)
  for (name in intersect(by_row, c(names(changes), if ("data" %in% names(changes)) names(call)))) {
    i <- match(name, names(changes))
    promise <- function() if (is.na(i)) eval(call[[name]], caller) else ...elt(i)
    arguments[name] <- list(row_argument(call[[name]], promise, as_sample(arguments$data), caller, name))
  }
  fit <- do.call(nonprob, Filter(Negate(is.null), arguments), envir = caller)
  fit$call <- call
  fit
}

by_row <- c("subset", "case_weights", "base_weights")

revised <- function(old, new) {
  dotted <- inherits(old, "formula") && inherits(new, "formula") && "." %in% all.vars(new)
  if (dotted) stats::update.formula(old, new) else new
}

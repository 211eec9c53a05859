#' Crosstabs, the workbook and the report
#'
#' These are the tables and files of the command line, from the same code. The targets are the questions, each
#' formula of `strata` is a breakdown, and a column's `label` attribute is its title. Each function fits the
#' model again from the data that the result holds, so it takes as long as the fit did.
#'
#' @param object A result of [nonprob()].
#' @param file The file to write. It is written whole or not at all.
#' @return `crosstabs()` gives an object that prints as the toplines and crosstabs. Its `as.data.frame()` has a row
#'   for each answer in the whole population and in each group, with the columns
#'   `question`, `title`, `answer`, `breakdown`, `group`, `estimate`, `SE`, `lower_bound`, `upper_bound`,
#'   `total_lower`, `total_upper`, `unweighted`, `base`, `effective_base` and `marks`.
#'
#'   `write_tables()` writes an Excel workbook and `write_report()` a web page. Both return `object` invisibly.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, target = ~ single_shift + wage, svydesign = design,
#'                strata = list(~size, ~region))
#' crosstabs(fit)
#' head(as.data.frame(crosstabs(fit)))
#' write_tables(fit, tempfile(fileext = ".xlsx"))
#' write_report(fit, tempfile(fileext = ".html"))
#' @export
crosstabs <- function(object) {
  if (!nrow(checked_fit(object)$output)) bad_input("This fit has no target, so there are no tables. Add `target`.")
  found <- reported(object)
  cells <- lapply(found$cells, function(column) as.vector(received_column(column)))
  structure(list(text = found$text, cells = list2DF(cells)), class = "nonprobj_crosstabs")
}

#' @rdname crosstabs
#' @export
write_tables <- function(object, file) {
  reported(object, workbook = output_path(file))
  invisible(object)
}

#' @rdname crosstabs
#' @export
write_report <- function(object, file) {
  reported(object, page = output_path(file))
  invisible(object)
}

#' @export
print.nonprobj_crosstabs <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

#' @export
as.data.frame.nonprobj_crosstabs <- function(x, ...) as.data.frame(x$cells, ...)

reported <- function(object, ...) {
  report <- list(..., call = short_call(checked_fit(object)$call), warnings = object$warnings$message)
  solve_again(object, refit_arguments(object, extras = TRUE), list(report = report))
}

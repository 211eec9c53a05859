#' Crosstabs, the workbook and the report
#'
#' These are the tables and files of the command line, from the same code. The targets are the questions, each
#' formula of `strata` is a breakdown, and a column's `label` attribute is its title. Each function fits the
#' model again from the data that the result holds, so it takes as long as the fit did.
#'
#' @param object A result of [nonprob()].
#' @param file The file to write. It is written whole or not at all.
#' @param least_base The fewest respondents to a question in a column whose figures are shown. Below it the printed
#'   tables, the workbook and the page have an `x` for the figure, its intervals and its margin of error. `NULL` is
#'   the default of 10, or 0 with random intercepts, and 0 shows every figure.
#' @param holm `TRUE` corrects the letters and the plus and minus marks by Holm's method, over the comparisons of one
#'   answer within one breakdown. `NULL` is the default, no correction.
#' @return `crosstabs()` gives an object that prints as the toplines and crosstabs. Its `as.data.frame()` has a row
#'   for each answer in the whole population and in each group, with the columns
#'   `question`, `title`, `answer`, `breakdown`, `group`, `estimate`, `SE`, `lower_bound`, `upper_bound`,
#'   `total_lower`, `total_upper`, `unweighted`, `base`, `effective_base`, `marks`, `hidden` and `weighted_base`. A
#'   hidden figure keeps its numbers there. The weighted base is on the scale where the sample's weights add up to
#'   its number of respondents, and is `NA` for an estimator without weights.
#'
#'   `write_tables()` writes an Excel workbook and `write_report()` a web page. Both return `object` invisibly.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, target = ~ single_shift + wage, svydesign = design,
#'                strata = list(~size, ~region))
#' crosstabs(fit)
#' crosstabs(fit, least_base = 50, holm = TRUE)
#' head(as.data.frame(crosstabs(fit)))
#' write_tables(fit, tempfile(fileext = ".xlsx"))
#' write_report(fit, tempfile(fileext = ".html"))
#' @export
crosstabs <- function(object, least_base = NULL, holm = NULL) {
  if (!nrow(checked_fit(object)$output)) bad_input("This fit has no target, so there are no tables. Add `target`.")
  found <- reported(object, least_base, holm)
  cells <- lapply(found$cells, function(column) as.vector(received_column(column)))
  structure(list(text = found$text, cells = list2DF(cells)), class = "nonprobj_crosstabs")
}

#' @rdname crosstabs
#' @export
write_tables <- function(object, file, least_base = NULL, holm = NULL) {
  reported(object, least_base, holm, workbook = output_path(file))
  invisible(object)
}

#' @rdname crosstabs
#' @export
write_report <- function(object, file, least_base = NULL, holm = NULL) {
  reported(object, least_base, holm, page = output_path(file))
  invisible(object)
}

#' @export
print.nonprobj_crosstabs <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

#' @export
as.data.frame.nonprobj_crosstabs <- function(x, ...) as.data.frame(x$cells, ...)

reported <- function(object, least_base, holm, ...) {
  report <- list(..., call = short_call(checked_fit(object)$call), warnings = object$warnings$message,
                 codes = object$warnings$code)
  given <- Filter(Negate(is.null), list(least_base = least_base, holm = holm))
  if (length(given)) report$options <- option_pairs(given)
  solve_again(object, refit_arguments(object, extras = TRUE), list(report = report))
}

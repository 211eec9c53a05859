#' Write weights or imputed values to a CSV file
#'
#' `write_weights()` writes the rows of the sample that the fit used, with the new columns `propensity`, its
#' inverse `ipw_weight`, and `weight`, the one to use: `ipw_weight` times the case weight. `write_imputed()` writes
#' the survey's rows with a column `<target>_imputed` for each target, or for [mrpmm()] the completed data with a
#' column `donor`. A new column whose name is taken gets a suffix, as in `weight.1`.
#'
#' The file is in UTF-8, compressed if its name ends in `.gz`, and written whole or not at all. A missing value is
#' an empty cell. Text that a spreadsheet would run as a formula gets a leading apostrophe.
#'
#' @param object A result of [nonprob()], or for `write_imputed()` of [mrpmm()].
#' @param file The file's path.
#' @return The data frame that was written, invisibly.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, outcome = wage ~ size + age, svydesign = design)
#' file <- tempfile(fileext = ".csv")
#' write_weights(fit, file)
#' readLines(file, 2)
#' write_imputed(fit, file)
#' readLines(file, 2)
#' @export
write_weights <- function(object, file) {
  need_weights(checked_fit(object), "write_weights()")
  write_csv(object$data, list(propensity = object$ps_scores[object$R == 1], ipw_weight = object$ipw_weights,
                              weight = object$ipw_weights * object$case_weights), file)
}

#' @rdname write_weights
#' @export
write_imputed <- function(object, file) {
  if (inherits(object, "nonprobj_mrpmm")) return(write_csv(check_format(object)$data, object["donor"], file))
  if (!inherits(object, "nonprobj") || is.null(object$ys_rand_pred) || !any(object$R == 0)) {
    bad_input("`object` has no imputed values. They come from nonprob() with `outcome` and `svydesign`, or mrpmm().")
  }
  imputed <- check_format(object)$ys_rand_pred
  rows <- as_survey(fit_arguments(object)$svydesign)$data
  write_csv(rows, stats::setNames(imputed, paste0(names(imputed), "_imputed")), file)
}

output_path <- function(file) {
  if (!is.character(file) || length(file) != 1 || is.na(file) || dir.exists(file)) {
    bad_input("`file` must be the path of one file.")
  }
  # Java keeps the directory that it started in, whatever setwd() has done since.
  path <- file.path(normalizePath(dirname(file), mustWork = FALSE), basename(file))
  if (!dir.exists(dirname(path))) bad_input("Cannot write ", quoted(file), ": its folder does not exist.")
  path
}

write_csv <- function(data, added, file) {
  path <- output_path(file)
  data[utils::tail(make.unique(c(names(data), names(added))), length(added))] <- added
  nested <- vapply(data, function(column) is.list(column) || NCOL(column) > 1, TRUE)
  if (any(nested)) bad_input("The column ", quoted(names(data)[nested]), " fits in no CSV cell. Drop it and refit.")
  run_task("csv", list(file = path, names = names(data), rows = nrow(data), columns = lapply(unname(data), csv_column)))
  invisible(data)
}

csv_column <- function(values) {
  # A double cannot hold every 64-bit identifier.
  values <- if (inherits(values, "integer64")) bit64::as.character.integer64(values) else plain_values(values)
  if (is.numeric(values)) return(list(numbers = as.double(values)))
  text <- as.character(values)
  levels <- unique(text[!is.na(text)])
  list(levels = levels, codes = match(text, levels, 0L))
}

#' Write the sample's file back with its weights
#'
#' Copies the file that the fit's `data` came from, and adds the column `weight`, which is missing in the rows that
#' the fit did not use. If the file has that name already, the new columns end in `_2`.
#'
#' The end of `file` chooses the format: `.sav` for SPSS, `.xlsx` for a workbook, and otherwise CSV. An SPSS file
#' from an SPSS file keeps its codes, labels, missing values and multiple-response sets, and a workbook from a
#' workbook keeps its formats, formulas and other sheets. The copy is written whole or not at all.
#'
#' `data` must have the rows of `from` in their order, so leave rows out with `subset` and not beforehand. The
#' columns that both have are compared, and a column may differ only as recoded categories do.
#'
#' @param object A result of [nonprob()] with weights.
#' @param from The path of a CSV, Excel, SPSS or Stata file.
#' @param file The path of the copy, which cannot be `from`.
#' @param replicates The number of replicate weights to add, as `rep1` onwards. They are those of
#'   [as.svrepdesign.nonprobj()].
#' @param sheet A workbook's sheet, by name or number, if it has several.
#' @param encoding The code page of `from`, such as `"windows-1250"`, if it is not detected.
#' @param skip The number of lines above the header, if it is not detected.
#' @return The replicates' scales, for `rscales` of [survey::svrepdesign()], invisibly.
#' @examples
#' from <- tempfile(fileext = ".csv")
#' write.csv(job_panel, from, row.names = FALSE)
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size, svydesign = design)
#' write_weighted(fit, from, tempfile(fileext = ".sav"))
#' @export
write_weighted <- function(object, from, file, replicates = 0, sheet = NULL, encoding = NULL, skip = NULL) {
  need_weights(checked_fit(object), "write_weighted()")
  inputs <- c(file_to_copy(from, sheet, encoding, skip), list(file = output_path(file)))
  added <- list(stats::weights(object, "final"))
  design <- if (!is_one(replicates, is.numeric) || replicates != 0) as.svrepdesign(object, replicates = replicates)
  rows <- object$rows %||% seq_along(added[[1]])
  for (r in seq_along(design$rscales)) {
    added[[r + 1]] <- replace(added[[1]], unique(rows), rowsum(design$repweights[, r], rows, reorder = FALSE))
  }
  data <- object$arguments[["data"]] %||% object$data
  run_task("weighted", c(inputs, list(weights = added, data = comparable_frame(data))))
  invisible(as.double(design$rscales))
}

is_one <- function(value, is_kind) is_kind(value) && length(value) == 1 && !is.na(value)

file_to_copy <- function(from, sheet, encoding, skip) {
  if (!is_one(from, is.character)) bad_input("`from` must be the path of the file that `data` came from.")
  if (!is.null(sheet) && !is_one(sheet, is.atomic)) bad_input("`sheet` must be one name or number.")
  if (!is.null(encoding) && !is_one(encoding, is.character)) bad_input("`encoding` must be one name.")
  if (!is.null(skip) && !(is_one(skip, is.numeric) && abs(skip) < 1e9 && skip == round(skip))) {
    bad_input("`skip` must be one whole number.")
  }
  list(from = normalizePath(from, mustWork = FALSE), sheet = if (!is.null(sheet)) as.character(sheet),
       encoding = encoding, skip = if (!is.null(skip)) as.integer(skip))
}

# The columns that a file would spell as R does. Times are not among them, since they depend on the zone.
comparable_frame <- function(data) {
  plain <- function(column) {
    is.null(dim(column)) && is.atomic(column) && !inherits(column, c("POSIXt", "difftime"))
  }
  columns <- Filter(plain, as.list(data)[!duplicated(names(data))])
  list(rows = nrow(data), names = names(columns),
       columns = unname(Map(function(column, name) c(csv_column(column), name = name), columns, names(columns))))
}

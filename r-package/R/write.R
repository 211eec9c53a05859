#' Write weights or imputed values to a CSV file
#'
#' `write_weights()` writes the rows of the sample that the fit used, with the new columns `propensity` and
#' `ipw_weight`, which is the case weight over the propensity. `write_imputed()` writes the survey's rows with
#' a column `<target>_imputed` for each target, or for [mrpmm()] the completed data with a column `donor`.
#'
#' The file is in UTF-8 and is written whole or not at all. Text that a spreadsheet would run as a formula gets
#' a leading apostrophe.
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
  if (!inherits(object, "nonprobj")) bad_input("`object` must be a result of nonprob(), not ", class_text(object), ".")
  need_weights(check_format(object), "write_weights()")
  write_csv(object$data, list(propensity = object$ps_scores[object$R == 1],
                              ipw_weight = object$ipw_weights * object$case_weights), file)
}

#' @rdname write_weights
#' @export
write_imputed <- function(object, file) {
  if (inherits(object, "nonprobj_mrpmm")) return(write_csv(check_format(object)$data, object["donor"], file))
  if (!inherits(object, "nonprobj") || is.null(object$ys_rand_pred) || is.null(object$svydesign)) {
    bad_input("`object` has no imputed values. They come from nonprob() with `outcome` and `svydesign`, or mrpmm().")
  }
  imputed <- check_format(object)$ys_rand_pred
  write_csv(as_survey(object$svydesign)$data, stats::setNames(imputed, paste0(names(imputed), "_imputed")), file)
}

write_csv <- function(data, added, file) {
  if (!is.character(file) || length(file) != 1 || is.na(file) || dir.exists(file)) {
    bad_input("`file` must be the path of one file.")
  }
  data[utils::tail(make.unique(c(names(data), names(added))), length(added))] <- added
  nested <- vapply(data, function(column) is.list(column) || NCOL(column) > 1, TRUE)
  if (any(nested)) bad_input("The column ", quoted(names(data)[nested]), " fits in no CSV cell. Drop it and refit.")
  lines <- c(paste(csv_cells(names(data)), collapse = ","),
             do.call(paste, c(unname(lapply(data, csv_cells)), sep = ",")))
  partial <- tempfile(".nonprobj", dirname(file))
  on.exit(unlink(partial))
  refuse <- function(e) bad_input("Cannot write ", quoted(file), ": ", sub(".*: ", "", conditionMessage(e)), ".")
  failure <- tryCatch({
    writeLines(lines, partial, useBytes = TRUE)
    file.rename(partial, file)
  }, warning = identity, error = identity)
  if (inherits(failure, "condition")) refuse(failure)
  invisible(data)
}

csv_cells <- function(values) {
  values <- plain_values(values)
  cells <- if (is.double(values) && !is.object(values)) exact_text(values) else enc2utf8(as.character(values))
  if (is.character(values) || is.factor(values)) {
    runs <- grepl("^[-=+@\t\r]", cells) & is.na(suppressWarnings(as.double(cells)))
    cells <- paste0("\"", ifelse(runs, "'", ""), gsub("\"", "\"\"", cells, fixed = TRUE), "\"")
  }
  replace(cells, is.na(values), "")
}

# The shorter of two spellings that reads back as the same number.
exact_text <- function(values) {
  text <- sprintf("%.15g", values)
  inexact <- which(suppressWarnings(as.double(text)) != values)
  replace(text, inexact, sprintf("%.17g", values[inexact]))
}

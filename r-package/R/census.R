#' A census or a register as the reference
#'
#' Declares rows that are the whole population, or counts of it, as a design without sampling variance. It serves
#' as `svydesign` in [nonprob()], and in the functions of the survey package.
#'
#' @param cells A data frame with a row for each cell of the population, or for each unit.
#' @param counts The column with each cell's number of units, as in `~n`. Without it, each row is one unit.
#' @return A survey design.
#' @examples
#' cells <- aggregate(weight ~ region + size, job_survey, sum)
#' nonprob(job_panel, outcome = wage ~ region + size, svydesign = svycensus(cells, counts = ~weight))
#' @export
svycensus <- function(cells, counts = NULL) {
  if (missing(cells) || !is.data.frame(cells) || nrow(cells) < 2) {
    bad_input("`cells` must be a data frame with two or more rows. For a table, use as.data.frame().")
  }
  cells <- as.data.frame(cells)
  rows <- nrow(cells)
  weights <- if (is.null(counts)) rep(1, rows) else cell_counts(counts, cells, parent.frame())
  # A sample of all of its population has no variance, in a subset too.
  design <- survey::svydesign(~1, weights = weights, fpc = rep(rows, rows), data = cells, check.strata = FALSE)
  design$call <- named_call(match.call(), "svycensus")
  class(design) <- c("nonprobj_census", class(design))
  design
}

cell_counts <- function(counts, cells, env) {
  if (is.character(counts) && length(counts) == 1 && counts %in% names(cells)) {
    counts <- stats::as.formula(call("~", as.name(counts)), env)
  }
  if (!inherits(counts, "formula") || length(counts) != 2) {
    bad_input("`counts` must name the column of counts, as in ~n.")
  }
  if (is.call(counts[[2]]) && identical(counts[[2]][[1]], quote(`+`))) {
    bad_input("`counts` must name one column. For a sum, write ~I(a + b).")
  }
  absent <- setdiff(all.vars(counts), names(cells))
  if (length(absent)) {
    bad_input("`counts` names ", quoted(absent[1]), ", which is not a column of `cells`.",
              suggestion(absent[1], names(cells)))
  }
  label <- quoted(deparse1(counts[[2]]))
  values <- plain_values(eval(counts[[2]], cells, environment(counts)))
  if (!is.numeric(values) || length(values) != nrow(cells)) {
    bad_input("`counts` must be a number for each row of `cells`, and ", label, " is not.")
  }
  wrong <- which(!is.finite(values) | values < 0)
  if (length(wrong)) {
    bad_input("The count ", label, " is missing, infinite or negative in ", rows_text(wrong),
              " of `cells`. Correct it; an empty cell counts 0.")
  }
  if (!any(values > 0)) bad_input("The count ", label, " is 0 in every row of `cells`. Check the column.")
  as.double(values)
}

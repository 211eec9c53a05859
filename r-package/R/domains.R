# The forms that `strata` may take.

# The column that holds a vector given as `strata`.
strata_column <- "(strata)"

# `strata` as a list of formulas, or the vector that it is.
as_strata <- function(strata, data, env) {
  if (is.null(strata)) return(NULL)
  if (is.atomic(strata) && length(strata) == nrow(data) && length(strata) > 1) return(strata)
  if (is.list(strata)) {
    lapply(strata, as_formula, "strata", 1, "~ region, or a list of them", env)
  } else {
    as_formula(strata, "strata", 1, "~ region", env)
  }
}

# `within` as a formula. Names of columns will do.
as_within <- function(within) {
  if (is.character(within) && length(within) && !any(grepl("~", within, fixed = TRUE))) {
    within <- stats::reformulate(vapply(within, function(name) deparse1(as.name(name), backtick = TRUE), ""))
  }
  if (!is.null(within)) `environment<-`(as_formula(within, "within", 1, "~ wave", baseenv()), baseenv())
}

# A vector says nothing of the survey's rows, unless it is a column that both samples have.
vector_strata <- function(strata, data, surveys, weighting_only) {
  column <- names(data)[vapply(data, identical, TRUE, strata)]
  if (!weighting_only && !(length(column) == 1 && column %in% names(surveys[1][[1]]$data))) {
    warn("unused_strata", "`strata` was ignored: with `outcome`, the survey's rows need their domains too. Make it ",
         "a column of both samples, and write `strata = ~column`.")
    return(NULL)
  }
  stats::as.formula(call("~", as.name(if (length(column) == 1) column else strata_column)), baseenv())
}

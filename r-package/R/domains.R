# Groups of rows in both samples: the domains of `strata`, and the levels of random intercepts.

most_domains <- 10000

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

# A vector says nothing of the survey's rows, unless it is a column that both samples have.
vector_strata <- function(strata, data, survey, weighting_only) {
  column <- names(data)[vapply(data, identical, TRUE, strata)]
  if (!weighting_only && !(length(column) == 1 && column %in% names(survey$data))) {
    warn("unused_strata", "`strata` was ignored: with `outcome`, the survey's rows need their domains too. Make it ",
         "a column of both samples, and write `strata = ~column`.")
    return(NULL)
  }
  stats::as.formula(call("~", as.name(if (length(column) == 1) column else strata_column)), baseenv())
}

# Each breakdown's variables.
strata_variables <- function(strata, data) {
  breakdowns <- lapply(unname(c(strata)), function(formula) model_terms(formula, data, "strata")$variables)
  if (!all(lengths(breakdowns))) bad_input("`strata` names no variable. Write it as ~ region, or leave it out.")
  names <- vapply(breakdowns, grouping_name, "")
  if (anyDuplicated(names)) bad_input("`strata` names ", quoted(names[anyDuplicated(names)]), " twice.")
  breakdowns
}

grouping_name <- function(variables) {
  names <- vapply(variables, function(variable) plain_label(variable$expr), "")
  paste(replace(names, names == strata_column, "strata"), collapse = ":")
}

domain_codes <- function(variables, sample, survey, weighting_only) {
  # Weighting averages over the sample alone, so the survey need not know the domains.
  if (weighting_only && !all(columns_of(variables) %in% names(survey$data))) survey <- NULL
  group_codes(variables, sample, survey, most_domains)
}

intercept_codes <- function(variables, sample, survey) {
  groups <- group_codes(variables, sample, survey)
  gaps <- list(sample$rows[groups$sample == 0], which(groups$survey == 0 & survey$active))
  for (i in which(lengths(gaps) > 0)) {
    bad_input("The group of (1 | ", groups$name, ") is missing in ", rows_text(gaps[[i]]), " of ",
              c("`data`", survey_name(survey))[i], ". Fill it in, or give those rows a level of their own.")
  }
  groups
}

# The combinations of the variables that occur in either sample. Code 0 is none.
group_codes <- function(variables, sample, survey, most = Inf) {
  limited <- function(group) {
    if (nlevels(group) <= most) return(group)
    bad_input("`strata` makes at least ", nlevels(group), " domains, and the limit is ", most, ". Use coarser ones.")
  }
  groups <- lapply(variables, function(variable) limited(joint_levels(variable, sample, survey)))
  group <- Reduce(function(outer, inner) limited(crossed(outer, inner)), groups)
  codes <- zero_for_na(as.integer(group))
  own <- nrow(sample$data)
  list(name = grouping_name(variables), labels = levels(group),
       sample = if (is.null(survey)) codes else codes[seq_len(own)],
       survey = if (!is.null(survey)) codes[own + seq_along(survey$active)])
}

zero_for_na <- function(codes) if (anyNA(codes)) replace(codes, is.na(codes), 0L) else codes

# One factor for the rows of the sample and then of the survey.
joint_levels <- function(variable, sample, survey) {
  own <- sample$values[[variable$label]]
  if (NCOL(own) > 1) bad_input(quoted(variable$label), " in `", variable$argument, "` has several columns. Name one.")
  if (is.null(survey)) return(as_category(own))
  other <- survey_values(variable, sample, survey)
  is.na(other) <- !survey$active
  mine <- as_category(own)
  theirs <- as_category(other)
  near <- near_level(setdiff(levels(theirs), levels(mine)), setdiff(levels(mine), levels(theirs)), "`data`")
  if (!is.null(near)) bad_input("In ", quoted(variable$label), " of ", survey_name(survey), ", ", near)
  if (!is.factor(own) && !is.factor(other)) return(as_category(c(own, other)))
  levels <- union(levels(own) %||% levels(mine), levels(other) %||% levels(theirs))
  levels <- levels[levels %in% c(levels(mine), levels(theirs))]
  structure(c(match(levels(mine), levels)[mine], match(levels(theirs), levels)[theirs]), levels = levels,
            class = "factor")
}

# interaction() would label every combination first, and merge those whose labels are alike.
crossed <- function(outer, inner) {
  cell <- as.double(outer) * nlevels(inner) + as.integer(inner)
  cells <- sort(unique(cell))
  first <- match(cells, cell)
  structure(match(cell, cells), levels = make.unique(paste(outer[first], inner[first], sep = ":")), class = "factor")
}

# One coding of each covariate for both samples: doubles, a matrix, or a factor with the sample's levels.

is_category <- function(value) is.factor(value) || is.character(value) || is.logical(value)

as_numbers <- function(value) {
  if (!is.matrix(value)) return(as.double(value))
  matrix(as.double(value), nrow(value), dimnames = list(NULL, colnames(value)))
}

code_sample <- function(value, label) {
  if (!is_category(value) || NCOL(value) > 1) return(as_numbers(value))
  if (is.logical(value)) return(structure(as.vector(value) + 1L, levels = c("FALSE", "TRUE"), class = "factor"))
  if (is.character(value)) return(factor(as.vector(value)))
  used <- tabulate(value, nlevels(value)) > 0
  if (all(used)) return(value)
  contrasts <- attr(value, "contrasts")
  if (!is.null(contrasts) && !is.character(contrasts)) {
    bad_input(quoted(label), " has its own contrasts and the unused levels ", quoted(levels(value)[!used]),
              ". Drop those levels before setting the contrasts.")
  }
  structure(cumsum(used)[as.integer(value)], levels = levels(value)[used], contrasts = contrasts,
            class = c(if (is.ordered(value)) "ordered", "factor"))
}

# The survey's values of a variable in the sample's coding. Rows that are not `active` have weight zero,
# and may hold anything.
code_survey <- function(value, coded, label, active, sample_name) {
  if (!is.factor(coded)) {
    value <- as_numbers(value)
    value[rep_len(!active, length(value))] <- 0
    check_finite(value, label, "`svydesign`", seq_along(active))
    return(value)
  }
  codes <- if (is.factor(value)) {
    match(levels(value), levels(coded))[as.integer(value)]
  } else {
    match(as.character(value), levels(coded))
  }
  codes[!active] <- 1L
  unseen <- is.na(codes) | (active & (tabulate(coded, nlevels(coded)) == 0)[codes])
  if (any(unseen)) {
    bad_input(quoted(label), " has the level ", quoted(unique(as.character(value[unseen]))), " in `svydesign` ",
              "and not in ", sample_name, ", so nobody can represent those units. Merge it with another level, or ",
              "leave those units out with subset() on the design.")
  }
  attributes(codes) <- attributes(coded)[intersect(c("levels", "class", "contrasts"), names(attributes(coded)))]
  codes
}

check_same_kind <- function(survey, sample, label) {
  kind <- function(value) {
    if (NCOL(value) > 1) return(paste(NCOL(value), "columns"))
    if (is_category(value)) "a category" else if (inherits(value, "POSIXt")) "a time" else "a number"
  }
  if (kind(survey) != kind(sample)) {
    bad_input(quoted(label), " is ", kind(sample), " in `data` and ", kind(survey),
              " in `svydesign`. Give it one type.")
  }
}

check_survey_gaps <- function(value, label, active) {
  gaps <- if (anyNA(value)) which(active & !stats::complete.cases(unclass(value)))
  if (length(gaps)) {
    bad_input(quoted(label), " is missing in ", rows_text(gaps), " of `svydesign`. Dropping them would change ",
              "the population: impute the values, or leave the rows out yourself with subset() on the design.")
  }
}

# No finite coefficient gives a level its propensity when the survey has nobody in it.
check_levels_surveyed <- function(sample, survey, active) {
  for (label in names(Filter(is.factor, sample))) {
    levels <- levels(sample[[label]])
    absent <- tabulate(sample[[label]], length(levels)) > 0 &
      tabulate(unclass(survey[[label]])[active], length(levels)) == 0
    if (any(absent)) {
      bad_input(quoted(label), " has the level ", quoted(levels[absent]), " in `data` and not in `svydesign`, ",
                "so `selection` has no finite fit. Merge it with another level, or drop those rows with ",
                "`subset`.")
    }
  }
}

# Codes the variables on the sample, and on the survey where there is one.
code_covariates <- function(variables, sample, survey) {
  coded <- Map(code_sample, sample$values[names(variables)], names(variables))
  if (is.null(survey)) return(list(sample = coded))
  other <- lapply(variables, function(variable) {
    code_survey(survey_values(variable, sample, survey), coded[[variable$label]], variable$label, survey$active,
                sample$name %||% "`data`")
  })
  list(sample = coded, survey = other)
}

survey_values <- function(variable, sample, survey) {
  own <- sample$values[[variable$label]]
  value <- evaluate(with_basis_of(variable, sample$data, own), survey$data, "`svydesign`")
  check_survey_gaps(value, variable$label, survey$active)
  check_same_kind(value, own, variable$label)
  value
}

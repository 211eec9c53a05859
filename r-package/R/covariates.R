# One coding of each covariate for both samples: doubles, a matrix, or a factor with the sample's levels.

is_category <- function(value) is.factor(value) || is.character(value) || is.logical(value)

as_numbers <- function(value) {
  if (!is.matrix(value)) return(as.double(value))
  matrix(as.double(value), nrow(value), dimnames = list(NULL, colnames(value)))
}

# A factor of the levels that occur. factor() would turn every number into text first.
as_category <- function(value) {
  if (!is.factor(value)) {
    distinct <- unique(value)
    return(factor(distinct)[match(value, distinct)])
  }
  used <- tabulate(value, nlevels(value)) > 0
  if (all(used)) return(value)
  structure(cumsum(used)[value], levels = levels(value)[used], class = c(if (is.ordered(value)) "ordered", "factor"))
}

coding_of <- function(value) attributes(value)[names(attributes(value)) %in% c("levels", "class", "contrasts")]

code_sample <- function(value, label) {
  if (!is_category(value) || NCOL(value) > 1) return(as_numbers(value))
  if (is.logical(value)) return(structure(as.vector(value) + 1L, levels = c("FALSE", "TRUE"), class = "factor"))
  if (is.character(value)) {
    # Counted first, as sorting an identifier takes long.
    value <- as.vector(value)
    distinct <- unique(value)
    refuse_identifier(label, length(distinct), length(value))
    levels <- distinct[order(distinct, na.last = NA, method = "shell")]
    return(`attributes<-`(match(value, levels), list(levels = levels, class = "factor")))
  }
  coded <- as_category(value)
  refuse_identifier(label, nlevels(coded), length(value))
  if (nlevels(coded) == nlevels(value)) return(value)
  contrasts <- attr(value, "contrasts")
  if (!is.null(contrasts) && !is.character(contrasts)) {
    bad_input(quoted(label), " has its own contrasts and the unused levels ",
              quoted(setdiff(levels(value), levels(coded))), ". Drop those levels before setting the contrasts.")
  }
  structure(coded, contrasts = contrasts)
}

survey_name <- function(survey) survey$name %||% "`svydesign`"

# The survey's values of a variable in the sample's coding. Rows that are not `active` have weight zero,
# and may hold anything.
code_survey <- function(variable, coded, sample, survey) {
  value <- survey_values(variable, sample, survey)
  active <- survey$active
  if (!is.factor(coded)) {
    value <- as_numbers(value)
    if (!all(active)) value[rep_len(!active, length(value))] <- 0
    check_finite(value, variable$label, survey_name(survey), seq_along(active), isTRUE(sample$gaps))
    return(value)
  }
  known <- levels(coded)
  codes <- if (is.factor(value)) match(levels(value), known)[value] else match(as.character(value), known)
  if (is.logical(sample$values[[variable$label]])) {
    # Both of its levels are kept, whether or not they occur.
    present <- tabulate(coded, 2) > 0
    codes[which(!present[codes])] <- NA
    known <- known[present]
  }
  if (!all(active)) codes[!active] <- 1L
  unseen <- if (anyNA(codes)) unique(as.character(value[is.na(codes) & !is.na(value)]))
  if (length(unseen)) {
    own <- sample$name %||% "`data`"
    bad_input(quoted(variable$label), " has the level ", quoted(unseen), " in ", survey_name(survey), " and not in ",
              own, ", so nobody can represent those units. ",
              near_level(unseen, known, own) %||%
                paste0("Its levels in ", own, " are ", quoted(known), ". Merge it with one of them, or leave those ",
                       "units out with subset() on the design."))
  }
  `attributes<-`(codes, coding_of(coded))
}

# What a survey holds of a variable that it does not supply.
all_missing <- function(coded, rows) {
  if (is.matrix(coded)) return(coded[rep(NA_integer_, rows), , drop = FALSE])
  if (is.factor(coded)) `attributes<-`(rep(NA_integer_, rows), coding_of(coded)) else rep(NA_real_, rows)
}

check_same_kind <- function(survey, sample, label, where) {
  kind <- function(value) {
    if (NCOL(value) > 1) return(paste(NCOL(value), "columns"))
    if (is_category(value)) "a category" else if (inherits(value, "POSIXt")) "a time" else "a number"
  }
  if (kind(survey) != kind(sample)) {
    bad_input(quoted(label), " is ", kind(sample), " in `data` and ", kind(survey), " in ", where,
              ". Give it one type.")
  }
}

check_survey_gaps <- function(value, label, survey, passing = FALSE, advice = NULL) {
  gaps <- if (has_gaps(value)) which(survey$active & !stats::complete.cases(unclass(value)))
  if (length(gaps) == sum(survey$active)) {
    bad_input(quoted(label), " is missing in every row of ", survey_name(survey), ". Fill it in, or leave it out.")
  }
  if (length(gaps) && !passing) {
    bad_input(quoted(label), " is missing in ", rows_text(gaps), " of ", survey_name(survey), ". Dropping them would ",
              "change the population: ", advice, "impute the values, or leave the rows out yourself with subset() ",
              "on the design.")
  }
}

# No finite coefficient gives a level its propensity when the survey has nobody in it.
check_levels_surveyed <- function(sample, other, survey) {
  for (label in names(Filter(is.factor, sample))) {
    levels <- levels(sample[[label]])
    absent <- tabulate(unclass(other[[label]])[survey$active], length(levels)) == 0
    if (any(absent)) absent <- absent & tabulate(sample[[label]], length(levels)) > 0
    if (any(absent)) {
      bad_input(quoted(label), " has the level ", quoted(levels[absent]), " in `data` and not in ", survey_name(survey),
                ", so `selection` has no finite fit. ",
                near_level(levels[absent], levels[!absent], survey_name(survey)) %||%
                  "Merge it with another level, or drop those rows with `subset`.")
    }
  }
}

# Codes the variables on the sample, and on the survey where there is one.
code_covariates <- function(variables, sample, survey) {
  coded <- Map(code_sample, sample$values[names(variables)], names(variables))
  list(sample = coded, survey = if (!is.null(survey)) Map(code_survey, variables, coded, list(sample), list(survey)))
}

survey_values <- function(variable, sample, survey) {
  own <- sample$values[[variable$label]]
  value <- evaluate_despite_gaps(with_basis_of(variable, sample$data, own), survey$data, survey_name(survey))
  if (variable$label %in% sample$banded) {
    value <- banded(survey$data, variable$columns, sample$margins, survey_name(survey), survey$active)
  }
  check_survey_gaps(value, variable$label, survey, isTRUE(sample$gaps), "keep them with `na_action = na.pass`, ")
  check_same_kind(value, own, variable$label, survey_name(survey))
  value
}

# What is known of the population, and the models' matrices in each sample.

# The `surveys`, the known `totals` by column, the `margins`, and whether these are `pooled`, each term coming from
# the first that has it. Pooled sources act as totals, so there is a `survey` only where one is the whole reference.
as_reference <- function(arguments) {
  designs <- arguments$svydesign
  if (!identical(class(designs), "list")) designs <- if (!is.null(designs)) list(designs)
  surveys <- lapply(unname(designs), as_survey)
  for (i in seq_along(surveys)[length(surveys) > 1]) surveys[[i]]$name <- paste("survey", i, "of `svydesign`")
  margins <- as_margins(arguments$pop_margins, arguments$data)
  if (!is.null(margins) && !is.null(arguments$pop_totals %||% arguments$pop_means)) {
    bad_input("Give `pop_margins` without `pop_totals` and `pop_means`. In it, a number without a level is a mean.")
  }
  raking <- !is.null(arguments$selection) && identical(arguments$control_selection$est_method, "raking")
  if (!raking && length(surveys) + (!is.null(margins)) > 1) {
    bad_input("Only raking combines several references. Give one survey or `pop_margins` alone, or set ",
              "`control_sel(est_method = \"raking\")`.")
  }
  # Beside a survey only raking reads totals, and the engine says so.
  totals <- if (raking || !length(surveys)) given_totals(arguments)
  pooled <- raking && length(surveys) + (!is.null(margins %||% totals)) > 1
  list(surveys = surveys, survey = if (!pooled) surveys[1][[1]], totals = totals, margins = margins, pooled = pooled)
}

survey_frames <- function(reference) lapply(reference$surveys, `[[`, "data")

survey_part <- function(number) sub("^survey1$", "survey", sprintf("survey%d", number))

# With the population size as "(Intercept)", which for means is 1. The engine says what is wrong with them.
given_totals <- function(arguments) {
  counted <- !is.null(arguments$pop_totals)
  given <- named_numbers(arguments$pop_totals %||% arguments$pop_means, if (counted) "pop_totals" else "pop_means")
  if (is.null(given)) return(NULL)
  totals <- stats::setNames(given$values, given$names)
  size <- c(totals[names(totals) == "(Intercept)"], if (counted) numbers(arguments$pop_size, "pop_size") else 1)[1]
  totals <- c(`(Intercept)` = unname(size), totals[names(totals) != "(Intercept)"])
  if (all(is.finite(totals)) && size > 0) totals
}

# Returns the coded variables of the `sample` and of the `surveys`, the `means` from margins, and each model's
# `matrices`: those named "survey" and "sample", then "survey2" and so on. `limited` is as in model_blocks().
code_models <- function(models, sample, reference, limited = TRUE) {
  own <- code_covariates(model_variables(models), sample, NULL)$sample
  surveys <- reference$surveys
  in_surveys <- function(sources) {
    Map(code_source, seq_along(surveys), surveys,
        MoreArgs = list(models = models, sources = sources, own = own, sample = sample))
  }
  # A single survey comes before the matrices, since it explains why a factor has one level.
  if (!reference$pooled) others <- in_surveys(lapply(models, function(model) rep(1L, ncol(model$pattern))))
  if (!is.null(reference$totals)) check_levels_totalled(sample, own, reference$totals)
  blocks <- lapply(models, model_blocks, own, nrow(sample$data), limited)
  means <- if (!is.null(reference$margins)) margin_means(models, blocks, sample, reference$margins, !length(surveys))
  if (reference$pooled) {
    others <- in_surveys(Map(term_sources, models, blocks, list(names(c(means, reference$totals))), list(reference)))
  }
  matrices <- Map(function(model, own) {
    surveyed <- Map(function(values, survey) model_blocks(model, values, length(survey$active), FALSE), others, surveys)
    names(surveyed) <- survey_part(seq_along(surveyed))
    c(surveyed[seq_along(surveyed) == 1], list(sample = own), surveyed[-1])
  }, models, blocks)
  list(sample = own, surveys = others, means = means, matrices = matrices)
}

term_blocks <- function(model, matrix) matrix$blocks[seq_len(ncol(model$pattern)) + model$intercept]

# For each term, 0 if its columns are `known`, and else the number of the first survey that has all its variables.
term_sources <- function(model, matrix, known, reference) {
  frames <- survey_frames(reference)
  as.integer(Map(function(variables, block, label) {
    if (all(block$names %in% known)) return(0L)
    columns <- columns_of(variables)
    found <- Position(function(frame) all(columns %in% names(frame)), frames)
    if (is.na(found)) {
      bad_input("`", model$argument, "` has ", quoted(label), ", and no reference has ",
                if (length(columns) > 1) "all of ", quoted(columns), ". Add a margin or a survey that has, or drop ",
                "the term.")
    }
    found
  }, term_variables(model), term_blocks(model, matrix), as.character(colnames(model$pattern))))
}

# A survey's values of the variables: checked for the terms that it supplies, and missing for the others.
code_source <- function(number, survey, models, sources, own, sample) {
  supplied <- Map(function(model, source) {
    model$variables[rowSums(model$pattern[, source == number, drop = FALSE]) > 0]
  }, models, sources)
  variables <- distinct_variables(supplied)
  check_labels_agree(variables, sample, survey)
  values <- lapply(stats::setNames(nm = as.character(names(own))), function(label) {
    variable <- variables[[label]]
    if (is.null(variable)) return(all_missing(own[[label]], length(survey$active)))
    code_survey(variable, own[[label]], sample, survey)
  })
  if (models[[1]]$argument == "selection") check_levels_surveyed(own[names(supplied[[1]])], values, survey)
  values
}

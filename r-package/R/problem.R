# From nonprob()'s arguments to the engine's numeric problem.

build_problem <- function(arguments) {
  data <- arguments$data
  outcomes <- unname(c(arguments$outcome))
  named_by <- if (length(outcomes)) outcomes[[1]] else arguments$target
  targets <- summed_variables(named_by[[2]], environment(named_by), data,
                              if (length(outcomes)) "outcome" else "target")
  selection <- if (!is.null(arguments$selection)) model_terms(arguments$selection, data, "selection")
  models <- c(if (!is.null(selection)) list(selection), lapply(outcomes, model_terms, data, "outcome"))
  covariates <- model_variables(models)
  survey <- if (!is.null(arguments$svydesign)) as_survey(arguments$svydesign)
  strata <- if (!is.null(arguments$strata)) model_terms(arguments$strata, data, "strata")$variables
  sample <- select_sample(data, distinct_variables(list(targets, covariates, strata)), arguments$subset,
                          arguments$na_action)
  coded <- code_covariates(covariates, sample, survey)
  if (!is.null(selection) && !is.null(survey)) {
    check_levels_surveyed(coded$sample[names(selection$variables)], coded$survey, survey$active)
  }
  # Models with the same terms cross the bridge once.
  shapes <- lapply(models, `[`, c("pattern", "intercept"))
  first <- vapply(shapes, function(shape) Position(function(other) identical(other, shape), shapes), 0L)
  matrices <- lapply(models[unique(first)], function(model) {
    c(if (!is.null(survey)) list(survey = model_blocks(model, coded$survey, nrow(survey$data))),
      list(sample = model_blocks(model, coded$sample, nrow(sample$data))))
  })
  keys <- as.character(match(first, unique(first)))
  list(targets = Map(target_values, sample$values[names(targets)], names(targets)),
       case_weights = sample_weights(arguments$case_weights, data, sample$rows),
       matrices = numbered(matrices), selection = if (!is.null(selection)) keys[1],
       outcomes = utils::tail(keys, length(outcomes)),
       outcome_columns = columns_of(model_variables(utils::tail(models, length(outcomes)))),
       domains = if (!is.null(arguments$strata)) domain_codes(strata, sample, survey, !length(outcomes)),
       survey = survey, data = sample$data, dropped = sample$dropped,
       rows = if (!is.null(arguments$subset) || any(sample$dropped > 0)) sample$rows)
}

distinct_variables <- function(lists) {
  variables <- do.call(c, lists)
  variables[!duplicated(names(variables))]
}

model_variables <- function(models) distinct_variables(lapply(models, `[[`, "variables"))

columns_of <- function(variables) unique(as.character(unlist(lapply(variables, `[[`, "columns"))))

# `meanwhile` runs while Java does, and its value comes back as `X`.
solve_problem <- function(problem, arguments, meanwhile = function() NULL) {
  inputs <- c(
    problem[c("case_weights", "rows", "selection", "outcomes", "domains", "keep_neighbours", "nn_matches")],
    arguments[c("method_selection", "method_outcome", "family_outcome")],
    lapply(arguments[c("control_selection", "control_outcome", "control_inference")], option_pairs),
    list(targets = numbered(Map(list, name = names(problem$targets), values = problem$targets)),
         design = problem$survey$parts,
         pop_totals = named_numbers(arguments$pop_totals, "pop_totals"),
         pop_means = named_numbers(arguments$pop_means, "pop_means"),
         pop_size = numbers(arguments$pop_size, "pop_size", single = TRUE),
         start_selection = numbers(arguments$start_selection, "start_selection"),
         start_outcome = numbers(arguments$start_outcome, "start_outcome"),
         se = check_flag(arguments$se, "se"), verbose = check_flag(arguments$verbose, "verbose"),
         seed = draw_seed()))
  with_job(function(job) {
    put(job, inputs[!is.na(names(inputs))])
    for (key in names(problem$matrices)) {
      parts <- problem$matrices[[key]]
      for (part in names(parts)) put_matrix(job, paste0(key, "/", part), parts[[part]])
    }
    start_task(job, "nonprob")
    x <- meanwhile()
    solution <- c(finish_task(job, problem$survey$variance, arguments$verbose), list(X = x))
    if (all(problem$survey$active)) solution else blank_rows(solution, which(!problem$survey$active))
  })
}

# The engine saw stand-ins for the covariates of survey rows with weight zero, so their results mean nothing.
blank_rows <- function(solution, rows) {
  if (!is.null(solution$X)) solution$X[rows, ] <- NA
  if (!is.null(solution$propensities)) solution$propensities$reference[rows] <- NA
  for (i in seq_along(solution$imputations)) solution$imputations[[i]]$reference[rows] <- NA
  solution
}

numbers <- function(value, name, single = FALSE) {
  if (is.null(value)) return(NULL)
  if (!is.numeric(value) || anyNA(value) || (single && length(value) != 1)) {
    bad_input("`", name, "` must be ", if (single) "one number." else "numbers, none of them missing.")
  }
  as.double(value)
}

named_numbers <- function(value, name) {
  if (is.null(value)) return(NULL)
  value <- if (is.list(value)) unlist(value) else drop(value)
  names <- names(value)
  if (!is.numeric(value) || is.null(names) || anyNA(names) || !all(nzchar(names))) {
    bad_input("`", name, "` must be numbers named as the columns of the model matrix, as from ",
              if (name == "pop_totals") "colSums" else "colMeans", "(model.matrix(~ region + size, population)).")
  }
  if (anyDuplicated(names)) bad_input("`", name, "` names ", quoted(names[anyDuplicated(names)]), " twice.")
  list(names = names, values = as.double(value))
}

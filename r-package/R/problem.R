# From nonprob()'s arguments to the engine's numeric problem.

# Beside what crosses the bridge, the problem has what the result needs:
#   targets, levels      by target, its numbers or its positions from 0, and the levels if it has any
#   breakdowns, groups   for `strata` and for each outcome's random intercepts, lists from group_codes()
#   survey, surveys      the survey whose rows the models have, which pooled references lack; and all surveys
#   margins, known       the margins as a data frame; and `pop_totals`, `pop_means` and `pop_size` as the engine
#                        gets them, margins being means of the models' columns
#   rows                 the used rows' positions in `data`, or NULL for all
#   warnings             those raised so far
build_problem <- function(arguments) {
  with_warnings({
    reference <- as_reference(arguments)
    given <- given_variables(arguments, reference)
    sample <- checked_sample(given, arguments, reference)
    targets <- Map(code_target, sample$values[names(given$targets)], names(given$targets))
    sample <- with_bands(sample, c(given$roles$covariates, given$roles$groups), reference$margins)
    warn_of_labelled_numbers(distinct_variables(unname(given$roles[1:2])), sample, names(given$targets))
    coded <- coded_models(given, arguments, sample, reference)
    c(list(targets = lapply(targets, `[[`, "values"), levels = lapply(targets, `[[`, "levels"),
           case_weights = sample_weights(arguments$case_weights, arguments$data, sample$rows),
           data = `[[<-`(sample$data, strata_column, value = NULL), dropped = sample$dropped, gaps = sample$gaps,
           rows = if (!is.null(arguments$subset) || any(sample$dropped > 0)) sample$rows,
           survey = reference$survey, surveys = reference$surveys,
           margins = reference$margins),
      coded)
  })
}

# Adds to a list the `warnings` that its making raised.
with_warnings <- function(code) {
  raised <- list(code = character(), message = character())
  value <- withCallingHandlers(code, nonprobj_warning = function(w) {
    if (conditionMessage(w) %in% raised$message) invokeRestart("muffleWarning")
    raised <<- joined_warnings(raised, list(code = sub("^nonprobj_", "", class(w)[1]), message = conditionMessage(w)))
  })
  c(value, list(warnings = raised))
}

signal_warnings <- function(found) for (i in seq_along(found$code)) warn(found$code[i], found$message[i])

joined_warnings <- function(first, second) {
  list(code = c(first$code, second$code), message = c(first$message, second$message))
}

# The formulas' `targets`, `models` (the selection model first) and `strata`, their variables by their `roles`, and
# the `data` that they read.
given_variables <- function(arguments, reference) {
  data <- arguments$data
  outcomes <- unname(c(arguments$outcome))
  named_by <- target_formula(arguments)
  targets <- if (!is.null(named_by)) {
    summed_variables(named_by[[2]], environment(named_by), data, if (length(outcomes)) "outcome" else "target")
  }
  if (!is.null(arguments$target) && !setequal(summands(arguments$target[[2]]), summands(named_by[[2]]))) {
    warn("target_ignored", "`target` was ignored, since the left side of `outcome` names the targets. Add yours ",
         "there, as in y1 + y2 ~ x.")
  }
  selection <- if (!is.null(arguments$selection)) list(model_terms(arguments$selection, data, "selection"))
  outcomes <- lapply(outcomes, model_terms, data, "outcome", random = TRUE)
  if (is.function(arguments$method_outcome)) check_learner(arguments$method_outcome, outcomes, reference$survey)
  strata <- arguments$strata
  if (!is.null(strata) && is.atomic(strata)) {
    strata <- vector_strata(strata, data, reference$survey, !length(outcomes))
    if (strata_column %in% all.vars(strata)) data[[strata_column]] <- arguments$strata
  }
  models <- c(selection, outcomes)
  strata <- strata_variables(strata, data)
  list(data = data, targets = targets, models = models, outcomes = outcomes, strata = strata,
       roles = list(targets = targets, covariates = model_variables(models),
                    groups = distinct_variables(c(strata, list(group_variables(models))))))
}

checked_sample <- function(given, arguments, reference) {
  variables <- distinct_variables(unname(given$roles))
  frames <- c(list(given$data), survey_frames(reference))
  for (variable in variables) check_comparisons(variable$expr, variable$env, frames, variable$argument)
  sample <- select_sample(given$data, variables, arguments$subset, arguments$na_action, lapply(given$roles, names))
  if (!is.null(reference$survey)) check_labels_agree(given$roles$groups, sample, reference$survey)
  sample
}

coded_models <- function(given, arguments, sample, reference) {
  models <- given$models
  outcomes <- given$outcomes
  survey <- reference$survey
  # Models with the same terms cross the bridge once.
  shapes <- lapply(models, `[`, c("pattern", "intercept"))
  first <- vapply(shapes, function(shape) Position(function(other) identical(other, shape), shapes), 0L)
  keys <- as.character(match(first, unique(first)))
  coded <- code_models(models[unique(first)], sample, reference)
  matrices <- numbered(coded$matrices)
  auxiliaries <- auxiliary_models(arguments$control_inference, models, matrices[[1]]$sample, sample, reference)
  used <- c(columns_of(given$roles$covariates), all.vars(arguments$control_inference$benchmarks), names(coded$means))
  list(matrices = matrices, selection = if (length(models) > length(outcomes)) keys[1],
       outcomes = keys[length(models) - length(outcomes) + seq_along(outcomes)],
       outcome_columns = columns_of(c(model_variables(outcomes), group_variables(outcomes))),
       groups = lapply(outcomes, function(model) lapply(model$groups, intercept_codes, sample, survey)),
       breakdowns = lapply(given$strata, domain_codes, sample, survey, !length(outcomes)),
       learner_frame = if (is.function(arguments$method_outcome)) learner_frame(outcomes[[1]], coded, sample, survey),
       auxiliaries = auxiliaries,
       known = known_values(arguments, reference, c(list(coded$means), lapply(auxiliaries, `[[`, "known")),
                            nrow(sample$data), used),
       screened = screened_columns(given$targets, given$roles$covariates, sample, reference$surveys, matrices))
}

# `found` are the known values of each model's columns, which the engine matches by name.
known_values <- function(arguments, reference, found, rows, used) {
  known <- arguments[intersect(c("pop_totals", "pop_means", "pop_size"), names(arguments))]
  if (is.null(reference$margins %||% reference$totals)) return(known)
  values <- c(reference$totals, unlist(found))
  clash <- abs(values - values[names(values)]) > 1e-9 * max(abs(values), 0)
  if (any(clash)) {
    bad_input("Two different columns are named ", quoted(unique(names(values)[clash])), ". Rename the levels of that ",
              "factor, or use treatment contrasts.")
  }
  values <- values[!duplicated(names(values))]
  if (is.null(reference$margins)) {
    return(replace(known, if (is.null(known$pop_totals)) "pop_means" else "pop_totals", list(values)))
  }
  list(pop_means = c(`(Intercept)` = 1, values), pop_size = margin_size(reference, arguments$pop_size, rows, used))
}

distinct_variables <- function(lists) {
  variables <- do.call(c, lists)
  if (length(lists) > 1) variables[!duplicated(names(variables))] else variables
}

model_variables <- function(models) distinct_variables(lapply(models, `[[`, "variables"))

group_variables <- function(models) distinct_variables(do.call(c, lapply(models, `[[`, "groups")) %||% list())

columns_of <- function(variables) unique(as.character(unlist(lapply(variables, `[[`, "columns"))))

# The result's `X`, of the survey and the sample.
result_matrix <- function(problem) {
  stacked_matrix(lapply(problem$matrices, function(parts) parts[c(if (!is.null(problem$survey)) "survey", "sample")]))
}

# `meanwhile` runs while Java does, and its value comes back as `X`. `replicates` sets of weights are made as well.
solve_problem <- function(problem, arguments, meanwhile = function() NULL, replicates = 0, seed = NULL) {
  surveys <- problem$surveys %||% Filter(length, list(problem[["survey"]]))
  inputs <- c(problem_inputs(problem, surveys), setting_inputs(arguments), known_inputs(problem$known %||% arguments),
              list(replicates = as.integer(replicates), seed = seed %||% draw_seed()))
  answer <- stats::setNames(lapply(surveys, `[[`, "variance"), sprintf("variance%d", seq_along(surveys)))
  screened <- NULL
  answer$warnings <- function(found) {
    screened <<- found
    signal_warnings(found)
  }
  if (inputs$learner) {
    answer$learner <- fold_answer(arguments$method_outcome, problem$learner_frame, inputs$size, inputs$seed[1])
  }
  auxiliaries <- lapply(problem$auxiliaries, `[[`, "matrices")
  matrices <- c(problem$matrices, stats::setNames(auxiliaries, sprintf("auxiliary%d", seq_along(auxiliaries))))
  with_job(function(job) {
    put(job, inputs)
    for (key in names(matrices)) {
      parts <- matrices[[key]]
      for (part in names(parts)) put_matrix(job, paste0(key, "/", part), parts[[part]])
    }
    start_task(job, "nonprob")
    x <- meanwhile()
    solution <- c(finish_task(job, verbose = arguments$verbose, answer = answer), list(X = x, seed = inputs$seed))
    solution$warnings <- Reduce(joined_warnings, list(problem$warnings, screened, solution$warnings))
    if (all(problem$survey$active)) solution else blank_rows(solution, which(!problem$survey$active))
  })
}

problem_inputs <- function(problem, surveys) {
  targets <- lapply(names(problem$targets), function(name) {
    list(name = name, values = problem$targets[[name]], levels = problem$levels[[name]])
  })
  c(problem[names(problem) %in% c("case_weights", "rows", "selection", "outcomes", "gaps", "keep_neighbours",
                                  "nn_matches")],
    list(size = as.integer(problem$matrices[[1]]$sample$rows), targets = numbered(targets),
         designs = numbered(lapply(surveys, `[[`, "parts")), breakdowns = numbered(as.list(problem$breakdowns)),
         groups = numbered(lapply(problem$groups, numbered)), screened = numbered(as.list(problem$screened)),
         auxiliaries = numbered(lapply(problem$auxiliaries, `[`, c("name", "columns")))))
}

setting_inputs <- function(arguments) {
  learner <- is.function(arguments$method_outcome)
  c(arguments[c("method_selection", "family_outcome")],
    lapply(arguments[c("control_selection", "control_outcome", "control_inference")], option_pairs),
    list(method_outcome = if (learner) "glm" else arguments$method_outcome, learner = learner,
         start_selection = numbers(arguments$start_selection, "start_selection"),
         start_outcome = numbers(arguments$start_outcome, "start_outcome"),
         se = check_flag(arguments$se, "se"), verbose = check_flag(arguments$verbose, "verbose")))
}

known_inputs <- function(known) {
  list(pop_totals = named_numbers(known$pop_totals, "pop_totals"),
       pop_means = named_numbers(known$pop_means, "pop_means"),
       pop_size = numbers(known$pop_size, "pop_size", single = TRUE))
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

# From a function's arguments to the request that Java codes and solves.

control_names <- c("control_selection", "control_outcome", "control_inference")
formula_names <- c("outcome", "target", "selection", "within", "x")

# Returns Java's results, with the `surveys`, the `margins` and every warning. `more` are further inputs.
# Without `data`, the one survey is the sample. `solved` sees the results before a report is made of them.
solve_request <- function(task, arguments, more = list(), surveys = as_surveys(arguments$svydesign), solved = NULL) {
  with_warnings({
    data <- arguments$data
    strata <- arguments$strata
    if (!is.null(strata) && is.atomic(strata)) {
      strata <- vector_strata(strata, data, surveys, is.null(arguments$outcome))
      if (strata_column %in% all.vars(strata)) data[[strata_column]] <- structure(arguments$strata, label = "strata")
    }
    frames <- lapply(surveys, `[[`, "data")
    places <- if (length(frames) == 1) "`svydesign`" else sprintf("survey %d of `svydesign`", seq_along(frames))
    host <- new_host(c(list(data %||% frames[[1]]), frames), c(if (is.null(data)) places else "`data`", places))
    formulas <- Filter(length, c(arguments[intersect(formula_names, names(arguments))],
                                 list(strata = strata, benchmarks = used_benchmarks(arguments$control_inference))))
    margins <- as_margins(arguments$pop_margins, data, all.vars(arguments$within))
    host$frames <- c(host$frames, unsampled_levels(margins, data, formulas))
    inputs <- c(Map(sent_formulas, formulas, names(formulas), list(host)), more, setting_inputs(arguments),
                row_inputs(arguments), list(pop_margins = sent_margins(margins)))
    questions <- arguments$questions
    inputs$questions <- if (!is.null(questions)) sent_frame(questions, "`questions`", host, names(questions))
    inputs$variables <- lapply(unname(host$variables), sent_variable)
    inputs$data <- if (!is.null(data)) sent_frame(data, "`data`", host, named_in(questions, data))
    inputs$surveys <- Map(function(survey, place) {
      c(survey$parts, list(data = sent_frame(survey$data, place, host, named_in(questions, survey$data, "base"))))
    }, surveys, places)
    answers <- c(stats::setNames(lapply(surveys, `[[`, "variance"), sprintf("variance%d", seq_along(surveys))),
                 list(variable = function(question) variable_answer(question, host),
                      contrasts = function(question) contrasts_answer(question, host),
                      solved = solved,
                      learner = function(question) fold_answer(question, arguments$method_outcome, more$seed[1])))
    found <- run_task(task, inputs, answers, isTRUE(arguments$verbose), meanwhile = list(matrix = stacked_matrix))
    c(found, list(surveys = surveys, margins = margins, seed = more$seed, case_weights = inputs$case_weights))
  })
}

used_benchmarks <- function(control) if (!isFALSE(control$total_error)) control$benchmarks

# Adds to a list the `warnings` that its making raised, each once.
with_warnings <- function(code) {
  raised <- list(code = character(), message = character())
  value <- withCallingHandlers(code, nonprobj_warning = function(w) {
    if (conditionMessage(w) %in% raised$message) invokeRestart("muffleWarning")
    raised <<- Map(c, raised, list(sub("^nonprobj_", "", class(w)[1]), conditionMessage(w)))
  })
  replace(value, "warnings", list(raised))
}

setting_inputs <- function(arguments) {
  learner <- is.function(arguments$method_outcome)
  flag <- function(name) if (name %in% names(arguments)) check_flag(arguments[[name]], name)
  options <- c(method_selection = arguments$method_selection, family_outcome = arguments$family_outcome,
               method_outcome = if (!learner) arguments$method_outcome, na_action = na_action_name(arguments$na_action),
               se = flag("se"), verbose = flag("verbose"))
  c(lapply(arguments[intersect(control_names, names(arguments))], option_pairs),
    list(options = as.character(rbind(names(options), options)), learner = if (learner) TRUE,
         start_selection = numbers(arguments$start_selection, "start_selection"),
         start_outcome = numbers(arguments$start_outcome, "start_outcome"),
         pop_totals = named_numbers(arguments$pop_totals, "pop_totals"),
         pop_means = named_numbers(arguments$pop_means, "pop_means"),
         pop_size = numbers(arguments$pop_size, "pop_size", single = TRUE)))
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

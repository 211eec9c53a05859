# The variables whose known distribution measures total error.

# A list of each one's `name`, its own `matrices` with every level, what is `known` of their columns, and the
# model's `columns` that depend on it. `blocks` is the matrix of the first of the `models`.
auxiliary_models <- function(control, models, blocks, sample, reference) {
  if (is.null(control$total_error) || isFALSE(control$total_error)) return(NULL)
  if (!is.null(control$benchmarks)) return(benchmark_models(control$benchmarks, models, sample, reference))
  if (isTRUE(control$total_error)) return(covariate_models(models[[1]], blocks, sample, reference))
  tryCatch(covariate_models(models[[1]], blocks, sample, reference), nonprobj_bad_input = function(e) {
    warn("no_total_error", "Total error was left out. ", conditionMessage(e))
    NULL
  })
}

covariate_models <- function(model, blocks, sample, reference) {
  terms <- term_blocks(model, blocks)
  lapply(columns_of(model$variables), function(column) {
    users <- Filter(function(variable) column %in% variable$columns, model$variables)
    sole <- if (length(users) == 1 && length(users[[1]]$columns) == 1) users[[1]]
    # Without a survey, the totals know the column only in the model's form.
    as_used <- !is.null(sole) && (is_category(sample$values[[sole$label]]) || !length(reference$surveys))
    variable <- if (as_used) sole else column_variable(column, users[[1]]$argument)
    depends <- colSums(model$pattern[names(users), , drop = FALSE]) > 0
    c(list(name = column, columns = unlist(lapply(terms[depends], `[[`, "names"))),
      own_model(variable, sample, reference))
  })
}

benchmark_models <- function(formula, models, sample, reference) {
  variables <- model_terms(formula, sample$data, "benchmarks")$variables
  modelled <- columns_of(c(model_variables(models), group_variables(models)))
  lapply(unname(variables), function(variable) {
    if (any(variable$columns %in% modelled)) {
      bad_input("The benchmark ", quoted(variable$label), " is in a model, so its error says nothing of the bias. ",
                "Remove it from `benchmarks` or from the model.")
    }
    check_comparisons(variable$expr, variable$env, c(list(sample$data), survey_frames(reference)), "benchmarks")
    sample$values[[variable$label]] <- evaluate_despite_gaps(variable, sample$data)
    if (!sample$gaps && has_gaps(sample$values[[variable$label]])) {
      bad_input("The benchmark ", quoted(variable$label), " has missing values in `data`. Keep them with ",
                "`na_action = na.pass`, or fill them in.")
    }
    sample <- with_bands(sample, list(variable), reference$margins)
    warn_of_labelled_numbers(list(variable), sample, NULL)
    c(list(name = plain_label(variable$expr), columns = character()), own_model(variable, sample, reference))
  })
}

column_variable <- function(column, argument) {
  list(expr = as.name(column), label = deparse(as.name(column), backtick = TRUE), env = baseenv(), columns = column,
       argument = argument)
}

# The model ~ 0 + variable.
own_model <- function(variable, sample, reference) {
  label <- variable$label
  if (is.null(sample$values[[label]])) {
    sample$values[[label]] <- evaluate_despite_gaps(variable, sample$data)
    sample <- with_bands(sample, list(variable), reference$margins)
  }
  model <- list(argument = variable$argument, intercept = FALSE, variables = stats::setNames(list(variable), label),
                pattern = matrix(1L, dimnames = list(label, label)))
  if (!is.null(reference$totals)) {
    reference$totals <- with_level_totals(code_sample(sample$values[[label]], label), label, reference$totals)
  }
  coded <- code_models(list(model), sample, reference)
  columns <- coded$matrices[[1]]$sample$names
  known <- c(coded$means, reference$totals)
  if (!length(reference$surveys) && length(known) && !all(columns %in% names(known))) {
    bad_input("Total error needs the totals of ", quoted(setdiff(columns, names(known))), ", which the reference ",
              "lacks. Add them, or choose other `benchmarks`.")
  }
  list(matrices = coded$matrices[[1]], known = known[intersect(columns, names(known))])
}

# The totals of a factor's levels follow from N and those of its contrasts.
with_level_totals <- function(value, label, totals) {
  if (nlevels(value) < 2) return(totals)
  contrasted <- totals[c("(Intercept)", paste0(label, column_suffixes(value, 1)))]
  if (anyNA(contrasted)) return(totals)
  replace(totals, paste0(label, levels(value)), solve(t(cbind(1, stats::contrasts(value))), contrasted))
}

# The raw numeric columns in which Java looks for missing-value codes, and for codes that differ between samples.

# For each, its `name`, and its values in the `sample` and the `survey` or where the job has them already.
screened_columns <- function(targets, covariates, sample, surveys, matrices = NULL) {
  variables <- distinct_variables(list(targets, covariates))
  reads <- lapply(variables, function(variable) {
    variable$columns[variable$columns %in% free_names(variable$expr, makes_levels)]
  })
  users <- split(rep(names(variables), lengths(reads)), factor(unlist(reads), unique(unlist(reads))))
  numeric <- vapply(.subset(sample$data, names(users)), function(x) is.numeric(x) && !is.matrix(x), TRUE)
  unname(Map(function(column, labels) {
    target <- match(column, names(targets))
    own <- if (!is.na(target)) list(target = target) else sent_column(column, matrices, "sample")
    used <- labels %in% names(covariates)
    k <- if (any(used)) Position(function(survey) column %in% names(survey$data), surveys) else NA
    list(name = column, sample = own %||% list(values = answered_values(column, labels, sample)),
         survey = if (!is.na(k)) survey_column(column, surveys[[k]], matrices, survey_part(k)))
  }, names(users)[numeric], users[numeric]))
}

sent_column <- function(column, matrices, part) {
  label <- deparse(as.name(column), backtick = TRUE)
  for (key in names(matrices)) {
    for (block in matrices[[key]][[part]]$blocks) {
      if (block$kind == "numeric" && block$names == label) return(list(matrix = paste0(key, "/", part), column = label))
    }
  }
  NULL
}

# A code that the terms turn into NA does no harm.
answered_values <- function(column, labels, sample) {
  values <- as.double(plain_values(sample$data[[column]]))
  if (!isTRUE(sample$gaps)) return(values)
  replace(values, !Reduce(`|`, lapply(sample$values[labels], function(v) stats::complete.cases(unclass(v)))), NA)
}

survey_column <- function(column, survey, matrices, part) {
  if (!is.numeric(survey$data[[column]])) return(NULL)
  sent <- if (all(survey$active)) sent_column(column, matrices, part)
  c(list(place = survey$name %||% "the survey"),
    sent %||% list(values = as.double(plain_values(survey$data[[column]]))[survey$active]))
}

# A variable is one expression of a formula, such as `age` or `poly(age, 2)`. R evaluates it when Java asks.

# The name of the function that an expression calls, without its package; otherwise "".
called <- function(expr) {
  fun <- if (is.call(expr)) expr[[1]]
  if (is.call(fun) && identical(fun[[1]], quote(`::`))) fun <- fun[[3]]
  if (is.name(fun)) as.character(fun) else ""
}

# The names that an expression looks up outside calls of `except`, which in `frame$name` is the first alone.
free_names <- function(expr, except = NULL) {
  if (!is.call(expr)) return(all.vars(expr))
  if (called(expr) %in% except) return(character())
  parts <- if (identical(expr[[1]], quote(`$`))) list(expr[[2]]) else as.list(expr)[-1]
  unique(as.character(unlist(lapply(parts, free_names, except))))
}

# A variable must come from the data, since one from the workspace has no twin in the survey.
new_variable <- function(expr, label, env, data, argument, where) {
  names <- free_names(expr)
  columns <- names[names %in% names(data)]
  if (called(expr) %in% c("$", "[[")) {
    bad_input("`", argument, "` has ", quoted(label), ". Name the column alone, without its data frame.")
  }
  if (!length(columns)) {
    if (!length(names)) bad_input("`", argument, "` has ", quoted(label), ", which uses no column.")
    unknown_column(names[1], names(data), argument, where)
  }
  repeated <- if (anyDuplicated(names(data))) intersect(columns, names(data)[duplicated(names(data))])
  if (length(repeated)) bad_input("Several columns are named ", quoted(repeated), ". Rename all but one.")
  list(expr = expr, label = label, env = env, columns = columns, argument = argument)
}

# A variable of a request, which compares labelled columns by their rule.
hosted_variable <- function(expr, label, env, argument, host) {
  variable <- new_variable(expr, label, env, host$frames[[1]], argument, host$places[1])
  check_comparisons(expr, env, host$frames, argument)
  if (is.name(expr)) return(variable)
  variable$env <- with_labels(env, variable$columns, host$frames)
  has_labels <- function(column) is.null(column) || is_labelled(column)
  labelled <- Filter(function(name) all(vapply(host$frames, function(frame) has_labels(frame[[name]]), TRUE)),
                     variable$columns)
  variable$on_codes <- without_label_tests(expr, labelled)
  c(variable, membership_words(variable, host))
}

unknown_column <- function(name, offered, argument, where) {
  bad_input("`", argument, "` uses ", quoted(name), ", which is not a column of ", where, ".",
            suggestion(name, offered))
}

evaluate <- function(variable, data, where) {
  absent <- setdiff(variable$columns, names(data))
  if (length(absent)) unknown_column(absent[1], names(data), variable$argument, where)
  value <- tryCatch(eval(variable$expr, used_columns(data, variable$columns), variable$env), error = function(e) {
    others <- setdiff(free_names(variable$expr), variable$columns)
    unknown <- others[!vapply(others, exists, TRUE, variable$env)]
    if (length(unknown)) unknown_column(unknown[1], variable$offered, variable$argument, where)
    bad_input(quoted(variable$label), " in `", variable$argument, "` fails on ", where, ": ", conditionMessage(e))
  })
  if (!is_sendable(value) || NROW(value) != nrow(data)) {
    bad_input(quoted(variable$label), " in `", variable$argument, "` must give a number, a category or ",
              "TRUE or FALSE for each of the ", nrow(data), " rows of ", where, ".")
  }
  plain_values(value)
}

# poly() refuses NA, so a variable that fails is computed where its columns are complete, and is missing elsewhere.
evaluate_despite_gaps <- function(variable, data, where) {
  tryCatch(evaluate(variable, data, where), nonprobj_bad_input = function(e) {
    complete <- if (all(variable$columns %in% names(data))) complete_in(data, variable$columns)
    if (all(complete)) stop(e)
    if (!any(complete)) return(rep(NA_real_, nrow(data)))
    value <- evaluate(variable, take_rows(data[variable$columns], which(complete)), where)
    rows <- replace(cumsum(complete), !complete, NA)
    if (!is.matrix(value)) return(value[rows])
    # The attributes hold the basis.
    spread <- unclass(value)[rows, , drop = FALSE]
    `attributes<-`(spread, utils::modifyList(attributes(value), attributes(spread)))
  })
}

complete_in <- function(data, columns) {
  do.call(stats::complete.cases, unname(lapply(.subset(data, columns), function(v) unclass(plain_values(v)))))
}

# Rewrites a variable so that the survey gets the sample's basis: poly(), ns() and scale() keep their
# coefficients at any depth, and a summary such as mean(x) becomes its value in the sample.
with_basis_of <- function(variable, data, value) {
  if (anyNA(value)) {
    answered <- which(stats::complete.cases(unclass(value)))
    data <- take_rows(data[variable$columns], answered)
    value <- evaluate(variable, data, "`data`")
  }
  columns <- used_columns(data, variable$columns)
  in_sample <- function(expr) tryCatch(suppressWarnings(eval(expr, columns, variable$env)), error = function(e) NULL)
  freeze_arguments <- function(call) {
    # A factor counts as its levels' numbers as an index, too.
    at <- 2 + (called(call) == "[")
    numbered <- if (called(call) %in% c(makes_numbers, "[") && length(call) >= at) in_sample(call[[at]])
    for (i in seq_along(call)[-1]) if (is.call(call[[i]])) call[i] <- list(freeze(call[[i]]))
    if (is.factor(numbered)) call[[at]] <- as.call(list(on_levels, call[[at]], levels(numbered)))
    call
  }
  freeze <- function(call) {
    if (!any(free_names(call) %in% variable$columns) || identical(call[[1]], quote(`function`))) return(call)
    part <- in_sample(call)
    if (is.null(part) || is.language(part)) return(call)
    if (NROW(part) != nrow(data)) part else predict_call(part, freeze_arguments(call))
  }
  variable$expr <- predict_call(value, freeze_arguments(variable$expr))
  warn_unless_rowwise(variable, data, value)
  variable
}

predict_call <- function(value, call) {
  if (deparse1(call[[1]]) %in% c("scale", "base::scale")) {
    return(as.call(list(call[[1]], match.call(scale, call)$x, center = attr(value, "scaled:center") %||% FALSE,
                        scale = attr(value, "scaled:scale") %||% FALSE)))
  }
  stats::makepredictcall(value, call)
}

# A level's number is its place among the sample's levels, in the survey too, which may list more after them.
on_levels <- function(value, levels) {
  if (identical(levels(value)[seq_along(levels)], levels)) return(value)
  unknown <- setdiff(as.character(value), c(levels, NA))
  if (length(unknown)) stop("the sample lacks the level ", quoted(unknown), ", so it has no number. Merge it.")
  factor(value, levels)
}

# rank(x) and its like have no basis to carry over. They show by changing when rows are left out.
warn_unless_rowwise <- function(variable, data, value) {
  rows <- unique(round(seq(1, nrow(data), length.out = min(20, nrow(data) %/% 2))))
  again <- tryCatch(suppressWarnings(evaluate(variable, take_rows(data[variable$columns], rows), "")),
                    error = function(e) NULL)
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  before <- if (is.matrix(value)) unclass(value)[rows, ] else value[rows]
  if (!is.null(again) && !isTRUE(all.equal(plain(again), plain(before)))) {
    warn("sample_dependent_term", quoted(variable$label), " depends on the other rows of its sample, so it ",
         "may mean something else in the survey. Compute it as a column of both data sets by one rule.")
  }
}

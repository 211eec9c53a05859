# From formulas to variables. A variable is one expression of a formula, such as `age` or `poly(age, 2)`.

as_formula <- function(x, name, sides, example, env) {
  if (is.character(x) && length(x) == 1) x <- tryCatch(stats::as.formula(x, env), error = function(e) x)
  if (!inherits(x, "formula") || length(x) != sides + 1) {
    bad_input("`", name, "` must be a ", c("one", "two")[sides], "-sided formula, such as ", example, ".")
  }
  x
}

right_side <- function(formula) if (length(formula) == 3) formula[-2] else formula

summands <- function(expr) {
  if (is.call(expr) && identical(expr[[1]], quote(`+`))) return(do.call(c, lapply(expr[-1], summands)))
  if (is.call(expr) && identical(expr[[1]], quote(`(`))) return(summands(expr[[2]]))
  list(expr)
}

# The variables that `y1 + y2` names, by label.
summed_variables <- function(expr, env, data, argument) {
  parts <- summands(expr)
  labels <- vapply(parts, plain_label, "")
  if (anyDuplicated(labels)) {
    bad_input("`", argument, "` names ", quoted(labels[anyDuplicated(labels)]), " twice.")
  }
  stats::setNames(Map(new_variable, parts, labels, list(env), list(data), argument), labels)
}

plain_label <- function(expr) if (is.name(expr)) as.character(expr) else deparse1(expr)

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

checked_terms <- function(formula, argument, data = NULL) {
  tryCatch(stats::terms(right_side(formula), data = data), error = function(e) {
    bad_input("`", argument, "` is not a model formula: ", conditionMessage(e))
  })
}

# Writes out `.` as the columns that are not `taken`, in a formula or a list of them.
without_dot <- function(formula, data, taken, argument) {
  if (is.list(formula)) return(lapply(formula, without_dot, data, taken, argument))
  if ("." %in% all.vars(right_side(formula))) {
    others <- data[0, setdiff(names(data), taken), drop = FALSE]
    formula[[length(formula)]] <- checked_terms(formula, argument, others)[[2]]
  }
  formula
}

# A model's fixed terms and their variables, and where `random` allows, the variables of each random intercept.
model_terms <- function(formula, data, argument, where = "`data`", random = FALSE) {
  terms <- checked_terms(formula, argument)
  if (!is.null(attr(terms, "offset"))) {
    bad_input("`", argument, "` has an offset(), which is not supported. Use the variable as a term.")
  }
  pattern <- attr(terms, "factors")
  if (!length(pattern)) pattern <- matrix(0L, 0, 0)
  env <- environment(formula)
  exprs <- as.list(attr(terms, "variables"))[seq_len(nrow(pattern)) + 1]
  used <- rowSums(pattern) > 0
  bars <- used & vapply(exprs, is_random_term, TRUE, data, env)
  groups <- NULL
  if (any(bars)) {
    barred <- colSums(pattern[bars, , drop = FALSE]) > 0
    check_random_terms(exprs[bars], colnames(pattern)[barred & attr(terms, "order") > 1], argument, random)
    groups <- do.call(c, lapply(exprs[bars], intercept_variables, env, data, argument))
    groups <- groups[!duplicated(lapply(groups, function(group) sort(names(group))))]
    pattern <- pattern[, !barred, drop = FALSE]
  }
  if (!ncol(pattern) && !attr(terms, "intercept")) bad_input("`", argument, "` has no terms.")
  used <- used & !bars
  labels <- as.character(rownames(pattern)[used])
  variables <- Map(new_variable, exprs[used], labels, list(env), list(data), argument, where)
  list(argument = argument, intercept = attr(terms, "intercept") == 1, pattern = pattern[used, , drop = FALSE],
       variables = stats::setNames(variables, labels), groups = groups)
}

# Between two conditions the bar means "or".
is_random_term <- function(expr, data, env) {
  if (!called(expr) %in% c("|", "||")) return(FALSE)
  is_condition <- function(side) is.logical(tryCatch(suppressWarnings(eval(side, data, env)), error = function(e) NULL))
  !(is_condition(expr[[2]]) && is_condition(expr[[3]]))
}

check_random_terms <- function(exprs, interactions, argument, allowed) {
  if (!allowed) {
    bad_input("`", argument, "` has the random term (", deparse1(exprs[[1]]), "), which only the `outcome` of ",
              "nonprob() can have. Use the group as a plain term, or write I(a | b) for \"or\".")
  }
  slopes <- c(vapply(Filter(function(expr) !identical(expr[[2]], 1), exprs), deparse1, ""), interactions)
  if (length(slopes)) {
    bad_input("`", argument, "` has (", slopes[1], "), and random slopes are not supported. Write a random ",
              "intercept as + (1 | group) or + (1 | a:b), or I(a | b) for \"or\".")
  }
}

# (1 | a / b) has two intercepts, a and a:b.
intercept_variables <- function(expr, env, data, argument) {
  model <- model_terms(stats::as.formula(call("~", expr[[3]]), env), data, argument)
  if (!length(model$variables)) bad_input("`", argument, "` has (", deparse1(expr), "), which names no group.")
  term_variables(model)
}

term_variables <- function(model) {
  lapply(seq_len(ncol(model$pattern)), function(j) model$variables[model$pattern[, j] > 0])
}

# A variable must come from the data, since one from the workspace has no twin in the survey.
new_variable <- function(expr, label, env, data, argument, where = "`data`") {
  env <- env %||% globalenv()
  names <- free_names(expr)
  columns <- names[names %in% names(data)]
  if (called(expr) %in% c("$", "[[")) {
    bad_input("`", argument, "` has ", quoted(label), ". Name the column alone, without its data frame.")
  }
  if (!length(columns)) {
    if (!length(names)) bad_input("`", argument, "` has ", quoted(label), ", which uses no column.")
    unknown_column(names[1], data, argument, where)
  }
  repeated <- if (anyDuplicated(names(data))) intersect(columns, names(data)[duplicated(names(data))])
  if (length(repeated)) bad_input("Several columns are named ", quoted(repeated), ". Rename all but one.")
  list(expr = expr, label = label, env = env, columns = columns, argument = argument)
}

unknown_column <- function(name, data, argument, where) {
  bad_input("`", argument, "` uses ", quoted(name), ", which is not a column of ", where, ".",
            suggestion(name, names(data)))
}

evaluate <- function(variable, data, where) {
  absent <- variable$columns[!variable$columns %in% names(data)]
  if (length(absent)) unknown_column(absent[1], data, variable$argument, where)
  value <- if (is.name(variable$expr)) .subset2(data, variable$columns) else evaluate_call(variable, data, where)
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  if (!typeof(value) %in% c("logical", "integer", "double", "character") || NROW(value) != nrow(data)) {
    bad_input(quoted(variable$label), " in `", variable$argument, "` must give a number, a category or ",
              "TRUE or FALSE for each of the ", nrow(data), " rows of ", where, ".")
  }
  plain_values(value)
}

evaluate_call <- function(variable, data, where) {
  tryCatch(eval(variable$expr, used_columns(data, variable$columns), variable$env), error = function(e) {
    others <- setdiff(free_names(variable$expr), variable$columns)
    unknown <- others[!vapply(others, exists, TRUE, variable$env)]
    if (length(unknown)) unknown_column(unknown[1], data, variable$argument, where)
    bad_input(quoted(variable$label), " in `", variable$argument, "` fails on ", where, ": ",
              conditionMessage(e))
  })
}

# poly() refuses NA, so a variable that fails is computed where its columns are complete, and is missing elsewhere.
evaluate_despite_gaps <- function(variable, data, where = "`data`") {
  if (is.name(variable$expr)) return(evaluate(variable, data, where))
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
  if (!is.call(variable$expr)) return(variable)
  if (has_gaps(value)) {
    answered <- which(stats::complete.cases(unclass(value)))
    data <- take_rows(data[variable$columns], answered)
    value <- evaluate(variable, data, "`data`")
  }
  columns <- used_columns(data, variable$columns)
  freeze_arguments <- function(call) {
    for (i in seq_along(call)[-1]) if (is.call(call[[i]])) call[i] <- list(freeze(call[[i]]))
    call
  }
  freeze <- function(call) {
    if (!any(free_names(call) %in% variable$columns) || identical(call[[1]], quote(`function`))) return(call)
    part <- tryCatch(suppressWarnings(eval(call, columns, variable$env)), error = function(e) NULL)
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

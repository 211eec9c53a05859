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
  labels <- vapply(parts, function(part) if (is.name(part)) as.character(part) else deparse1(part), "")
  if (anyDuplicated(labels)) {
    bad_input("`", argument, "` names ", quoted(labels[anyDuplicated(labels)]), " twice.")
  }
  stats::setNames(Map(new_variable, parts, labels, list(env), list(data), argument), labels)
}

# The names that an expression looks up, which in `frame$name` is the first alone.
free_names <- function(expr) {
  if (!is.call(expr)) return(all.vars(expr))
  parts <- if (identical(expr[[1]], quote(`$`))) list(expr[[2]]) else as.list(expr)[-1]
  unique(as.character(unlist(lapply(parts, free_names))))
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

# A model's terms, and the variables that they use.
model_terms <- function(formula, data, argument, where = "`data`") {
  terms <- checked_terms(formula, argument)
  if (!is.null(attr(terms, "offset"))) {
    bad_input("`", argument, "` has an offset(), which is not supported. Use the variable as a term.")
  }
  pattern <- attr(terms, "factors")
  if (!length(pattern)) pattern <- matrix(0L, 0, 0)
  if (!ncol(pattern) && !attr(terms, "intercept")) bad_input("`", argument, "` has no terms.")
  used <- which(rowSums(pattern) > 0)
  variables <- Map(new_variable, as.list(attr(terms, "variables"))[used + 1], names(used),
                   list(environment(formula)), list(data), argument, where)
  list(argument = argument, intercept = attr(terms, "intercept") == 1,
       pattern = pattern[used, , drop = FALSE], variables = stats::setNames(variables, names(used)))
}

# A variable must come from the data, since one from the workspace has no twin in the survey.
new_variable <- function(expr, label, env, data, argument, where = "`data`") {
  env <- env %||% globalenv()
  names <- free_names(expr)
  columns <- intersect(names, names(data))
  if (is.call(expr) && deparse1(expr[[1]]) %in% c("$", "[[")) {
    bad_input("`", argument, "` has ", quoted(label), ". Name the column alone, without its data frame.")
  }
  if (!length(columns)) {
    if (!length(names)) bad_input("`", argument, "` has ", quoted(label), ", which uses no column.")
    unknown_column(names[1], data, argument, where)
  }
  repeated <- intersect(columns, names(data)[duplicated(names(data))])
  if (length(repeated)) bad_input("Several columns are named ", quoted(repeated), ". Rename all but one.")
  list(expr = expr, label = label, env = env, columns = columns, argument = argument)
}

unknown_column <- function(name, data, argument, where) {
  bad_input("`", argument, "` uses ", quoted(name), ", which is not a column of ", where, ".",
            suggestion(name, names(data)))
}

evaluate <- function(variable, data, where) {
  absent <- setdiff(variable$columns, names(data))
  if (length(absent)) unknown_column(absent[1], data, variable$argument, where)
  value <- tryCatch(eval(variable$expr, as.list(data)[variable$columns], variable$env), error = function(e) {
    others <- setdiff(free_names(variable$expr), variable$columns)
    unknown <- others[!vapply(others, exists, TRUE, variable$env)]
    if (length(unknown)) unknown_column(unknown[1], data, variable$argument, where)
    bad_input(quoted(variable$label), " in `", variable$argument, "` fails on ", where, ": ",
              conditionMessage(e))
  })
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  if (!typeof(value) %in% c("logical", "integer", "double", "character") || NROW(value) != nrow(data)) {
    bad_input(quoted(variable$label), " in `", variable$argument, "` must give a number, a category or ",
              "TRUE or FALSE for each of the ", nrow(data), " rows of ", where, ".")
  }
  plain_values(value)
}

# Labelled columns count as their codes, as in lm(), and SPSS's own missing values as NA.
plain_values <- function(value) {
  # Without their package, the bits of 64-bit integers would be read as doubles.
  if (inherits(value, "integer64")) return(bit64::as.double.integer64(value))
  if (!inherits(value, "haven_labelled")) return(value)
  codes <- as.vector(unclass(value))
  range <- attr(value, "na_range")
  codes[codes %in% attr(value, "na_values")] <- NA
  if (!is.null(range)) codes[which(codes >= range[1] & codes <= range[2])] <- NA
  codes
}

# Rewrites a variable so that the survey gets the sample's basis: poly(), ns() and scale() keep their
# coefficients at any depth, and a summary such as mean(x) becomes its value in the sample.
with_basis_of <- function(variable, data, value) {
  columns <- as.list(data)[variable$columns]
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
  if (is.call(variable$expr)) {
    variable$expr <- predict_call(value, freeze_arguments(variable$expr))
    warn_unless_rowwise(variable, data, value)
  }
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
  again <- tryCatch(suppressWarnings(evaluate(variable, data[rows, variable$columns, drop = FALSE], "")),
                    error = function(e) NULL)
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  before <- if (is.matrix(value)) unclass(value)[rows, ] else value[rows]
  if (!is.null(again) && !isTRUE(all.equal(plain(again), plain(before)))) {
    warn("sample_dependent_term", quoted(variable$label), " depends on the other rows of its sample, so it ",
         "may mean something else in the survey. Compute it as a column of both data sets by one rule.")
  }
}

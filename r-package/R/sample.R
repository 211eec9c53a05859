# The non-probability sample, and the arguments that have a value for each of its rows.

as_sample <- function(data) {
  if (inherits(data, c("survey.design", "svyrep.design"))) {
    bad_input("`data` is a survey design. Pass the non-probability sample as `data`, and the design as ",
              "`svydesign`.")
  }
  if (is.matrix(data) || identical(class(data), "list")) data <- as.data.frame(data, optional = TRUE)
  if (!is.data.frame(data)) bad_input("`data` must be a data frame, not ", class_text(data), ".")
  if (!nrow(data)) bad_input("`data` has no rows.")
  plain_frame(data)
}

# Tibbles and data tables index in their own ways.
plain_frame <- function(data) if (identical(class(data), "data.frame")) data else as.data.frame(data)

# `subset` and the weights may be a vector, an expression in the columns, or a one-sided formula.
# `promise` gives the argument's ordinary value, which is right wherever it uses no column.
row_argument <- function(expr, promise, data, env, name) {
  if (is.null(expr)) return(NULL)
  in_data <- function(expr, env) {
    check_comparisons(expr, env, list(data), name)
    columns <- used_columns(data, intersect(all.vars(expr), names(data)))
    env <- with_labels(env, names(columns), list(data))
    value <- tryCatch(eval(expr, columns, env), error = function(e) {
      unknown <- Filter(function(v) !v %in% names(data) && !exists(v, env), free_names(expr))
      if (length(unknown)) unknown_column(unknown[1], names(data), name, "`data`")
      bad_input("`", name, "` fails: ", conditionMessage(e))
    })
    if (name == "subset" && is.logical(value)) attr(value, "doubts") <- subset_doubts(expr, value, columns, env)
    value
  }
  uses_columns <- any(free_names(expr) %in% names(data))
  value <- if (uses_columns) in_data(expr, env) else tryCatch(promise(), error = function(e) in_data(expr, env))
  if (uses_columns && is.name(expr)) refuse_namesake(as.character(expr), value, env, name)
  if (inherits(value, "formula")) value <- in_data(right_side(value)[[2]], environment(value))
  plain_values(value)
}

# lm() would take the column, and nonprobsvy the variable.
refuse_namesake <- function(symbol, column, env, name) {
  other <- get0(symbol, env)
  if (is.atomic(other) && length(other) == length(column) &&
        !isTRUE(all(plain_values(other) == plain_values(column), na.rm = TRUE))) {
    bad_input("`", name, " = ", symbol, "` could mean the column or your variable of that name, and they ",
              "differ. Write ~", symbol, " for the column, or rename the variable.")
  }
}

row_inputs <- function(arguments) {
  for (doubt in attr(arguments$subset, "doubts")) warn("gaps_as_no", doubt)
  list(subset = if (!is.null(arguments$subset)) subset_rows(arguments$subset, nrow(arguments$data)),
       case_weights = sample_weights(arguments$case_weights, arguments$data),
       base_weights = sample_weights(arguments$base_weights, arguments$data, "base_weights"))
}

subset_rows <- function(subset, n) {
  if (is.logical(subset) && length(subset) == n) return(which(subset))
  positions <- is.numeric(subset) && !anyNA(subset) && all(abs(subset) <= n & subset == round(subset))
  if (!positions || !(all(subset > 0) || all(subset < 0))) {
    bad_input("`subset` must be TRUE or FALSE for each of the ", n, " rows of `data`, or row numbers.")
  }
  seq_len(n)[subset]
}

sample_weights <- function(weights, data, name = "case_weights") {
  if (is.null(weights)) return(NULL)
  if (is.character(weights) && length(weights) == 1) {
    weights <- data[[weights]] %||% unknown_column(weights, names(data), name, "`data`")
  }
  if (!is.numeric(weights) || length(weights) != nrow(data)) {
    bad_input("`", name, "` must be a number for each of the ", nrow(data), " rows of the sample.")
  }
  as.double(plain_values(weights))
}

# Any function but na.pass either drops a row with a gap or refuses it.
na_action_name <- function(na_action) {
  if (is.null(na_action) || identical(na_action, stats::na.omit)) return("na.omit")
  na_action <- tryCatch(match.fun(na_action), error = function(e) {
    bad_input("`na_action` must be a function such as na.omit, na.pass or na.fail.")
  })
  if (identical(na_action, stats::na.pass)) return("na.pass")
  left <- tryCatch(nrow(na_action(data.frame(x = c(0, NA)))), error = function(e) NULL)
  if (identical(left, 1L)) "na.omit" else "na.fail"
}

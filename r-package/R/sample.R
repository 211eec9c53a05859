# The rows of the non-probability sample that a fit uses, with their variables and case weights.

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

# `subset` and `case_weights` may be a vector, an expression in the columns, or a one-sided formula.
# `promise` gives the argument's ordinary value, which is right wherever it uses no column.
row_argument <- function(expr, promise, data, env, name) {
  if (is.null(expr)) return(NULL)
  in_data <- function(expr, env) {
    check_comparisons(expr, env, list(data), name)
    tryCatch(eval(expr, used_columns(data, intersect(all.vars(expr), names(data))), env), error = function(e) {
      unknown <- Filter(function(v) !v %in% names(data) && !exists(v, env), free_names(expr))
      if (length(unknown)) unknown_column(unknown[1], data, name, "`data`")
      bad_input("`", name, "` fails: ", conditionMessage(e))
    })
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

subset_rows <- function(subset, n) {
  if (is.null(subset)) return(seq_len(n))
  if (is.logical(subset) && length(subset) == n) return(which(subset))
  positions <- is.numeric(subset) && !anyNA(subset) && all(abs(subset) <= n & subset == round(subset))
  if (!positions || !(all(subset > 0) || all(subset < 0))) {
    bad_input("`subset` must be TRUE or FALSE for each of the ", n, " rows of `data`, or row numbers.")
  }
  seq_len(n)[subset]
}

# Returns the used `data`, their `rows` in the original, the `values` of the variables, what went, and whether
# `gaps` stay. `roles` has the labels of the `targets`, `covariates` and `groups`, for the warning on what went.
select_sample <- function(data, variables, subset, na_action, roles = NULL) {
  na_action <- tryCatch(match.fun(na_action), error = function(e) {
    bad_input("`na_action` must be a function such as na.omit, na.pass or na.fail.")
  })
  passing <- identical(na_action, stats::na.pass)
  total <- nrow(data)
  rows <- subset_rows(subset, total)
  if (!length(rows)) bad_input("`subset` leaves no rows of `data`.")
  if (!is.null(subset)) data <- take_rows(data, rows)
  dropped <- c(subset = max(0L, total - length(rows)), missing = 0L)
  values <- lapply(variables, evaluate_despite_gaps, data)
  suspects <- names(Filter(is_suspect, values))
  gaps <- lapply(Filter(has_gaps, values[suspects]), function(v) !stats::complete.cases(unclass(v)))
  if (passing) {
    empty <- names(Filter(all, gaps))
    if (length(empty)) bad_input(quoted(empty), " is missing in every row of `data`. Fill it in, or leave it out.")
  } else if (length(gaps)) {
    kept <- complete_rows(gaps, na_action, rows)
    if (!is.null(roles)) warn_of_dropped_rows(gaps, roles)
    dropped[["missing"]] <- length(rows) - length(kept)
    rows <- rows[kept]
    data <- take_rows(data, kept)
    # Again, so that poly() and scale() learn from the rows that stay.
    values <- lapply(variables, evaluate, data, "`data`")
    suspects <- names(values)
  }
  for (label in suspects) check_finite(values[[label]], label, "`data`", rows, passing)
  list(data = data, rows = rows, values = values, dropped = dropped, gaps = passing)
}

# anyNA() on a factor would build all of is.na().
has_gaps <- function(value) anyNA(unclass(value))

# Whether a value may be missing or infinite. The sum is one pass that allocates nothing.
is_suspect <- function(value) if (is.double(value)) !is.finite(sum(unclass(value))) else has_gaps(value)

# `[` drops the labels of a labelled column unless haven is loaded.
take_rows <- function(data, rows) {
  taken <- data[rows, , drop = FALSE]
  for (j in which(vapply(data, is_labelled, TRUE))) {
    attributes(taken[[j]]) <- attributes(unname(data[[j]]))
  }
  taken
}

complete_rows <- function(gaps, na_action, rows) {
  complete <- which(!Reduce(`|`, gaps))
  marks <- list2DF(lapply(gaps, function(gap) ifelse(gap, NA, 0)))
  left <- tryCatch(nrow(na_action(marks)), error = function(e) NULL)
  if (!identical(left, length(complete))) {
    bad_input(quoted(names(gaps)[1]), " is missing in ", rows_text(rows[gaps[[1]]]), " of `data`. Fill it in, ",
              "drop such rows with `na_action = na.omit`, or keep them with `na_action = na.pass`.")
  }
  if (!length(complete)) {
    bad_input("No row of `data` is left: each has a missing value in ", quoted(names(gaps)), ". With ",
              "`na_action = na.pass`, each target uses the rows that answered it.")
  }
  complete
}

# A row that lacks one variable is lost to every estimate.
warn_of_dropped_rows <- function(gaps, roles) {
  of <- function(labels) gaps[intersect(labels, names(gaps))]
  unusable <- Reduce(`|`, of(roles$covariates), FALSE)
  unanswered <- length(roles$targets) > 0 && all(roles$targets %in% names(gaps))
  if (unanswered) unanswered <- Reduce(`&`, of(roles$targets))
  costly <- Filter(function(gap) any(gap & !unusable & !unanswered), of(c(roles$targets, roles$groups)))
  if (mean(unusable) > 0.1) costly <- c(of(roles$covariates), costly)
  if (length(costly)) {
    counts <- sort(vapply(costly, sum, 0L), decreasing = TRUE)
    warn("rows_dropped", "`na_action` dropped ", sum(Reduce(`|`, gaps)), " of the ", length(gaps[[1]]), " rows of ",
         "`data` from every estimate, for missing values in ", listed(paste0("'", names(counts), "' (", counts, ")")),
         ". Keep them with `na_action = na.pass`.")
  }
}

# With `gaps`, only infinite values are refused.
check_finite <- function(value, label, where, rows, gaps = FALSE) {
  if (!is_suspect(value)) return(invisible())
  bad <- which(rowSums(as.matrix(is.infinite(unclass(value)) | (!gaps & is.na(unclass(value))))) > 0)
  if (length(bad)) {
    bad_input(quoted(label), " is missing or infinite in ", rows_text(rows[bad]), " of ", where,
              ". Correct those values, or change the term.")
  }
}

sample_weights <- function(weights, data, rows, name = "case_weights") {
  if (is.null(weights)) return(NULL)
  if (is.character(weights) && length(weights) == 1) {
    weights <- data[[weights]] %||% unknown_column(weights, data, name, "`data`")
  }
  if (!is.numeric(weights) || length(weights) != nrow(data)) {
    bad_input("`", name, "` must be a number for each of the ", nrow(data), " rows of the sample.")
  }
  weights <- as.double(plain_values(weights))[rows]
  bad <- which(!is.finite(weights) | weights < 0)
  if (length(bad)) {
    bad_input("`", name, "` is missing, infinite or negative in ", rows_text(rows[bad]),
              ". Each must be a number of zero or more.")
  }
  weights
}

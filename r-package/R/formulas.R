# Formulas as Java reads them: R finds their terms, and a word such as v1 stands for each variable.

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

# What R keeps while Java codes a request: the `frames` of the sample and of each survey, the formulas' `variables`,
# the factors' `contrasts`, and the `evaluations` that a survey may take its basis from.
new_host <- function(frames, places) {
  list2env(list(frames = frames, places = places, variables = list(), contrasts = list(), evaluations = list()))
}

variable_word <- function(expr, label, env, argument, host) {
  key <- deparse1(expr, backtick = TRUE)
  if (is.null(host$variables[[key]])) {
    variable <- hosted_variable(expr, label, env, argument, host)
    host$variables[[key]] <- variable
  }
  paste0("v", match(key, names(host$variables)))
}

# A date is a number in a term, but a group goes by its text.
group_word <- function(expr, label, env, argument, host) {
  columns <- .subset(host$frames[[1]], intersect(free_names(expr), names(host$frames[[1]])))
  dated <- any(vapply(columns, inherits, TRUE, c("Date", "POSIXt")))
  variable_word(if (dated) call("factor", expr) else expr, deparse1(expr), env, argument, host)
}

# The text of a formula, or of each in a list. In that of targets, + separates them.
sent_formulas <- function(formulas, argument, host) {
  vapply(unname(c(formulas)), function(formula) {
    env <- environment(formula) %||% globalenv()
    if (argument != "target" && length(formula) == 2) return(paste("~", terms_text(formula, argument, host)))
    words <- vapply(summands(formula[[2]]), function(y) variable_word(y, deparse1(y), env, argument, host), "")
    sum <- paste(words, collapse = " + ")
    if (length(formula) == 2) paste("~", sum) else paste(sum, "~", terms_text(formula, argument, host))
  }, "")
}

terms_text <- function(formula, argument, host) {
  found <- term_words(formula, argument, host)
  # Taking the variables out first fixes their order, which the columns of interactions follow.
  paste(c(found$intercept, if (any(grepl(":", found$terms))) paste("-", found$variables), sprintf("+ %s", found$terms)),
        collapse = " ")
}

term_words <- function(formula, argument, host, grouping = argument %in% c("strata", "within")) {
  terms <- checked_terms(formula, argument)
  if (!is.null(attr(terms, "offset"))) {
    bad_input("`", argument, "` has an offset(), which is not supported. Use the variable as a term.")
  }
  pattern <- attr(terms, "factors")
  if (!length(pattern)) return(list(intercept = attr(terms, "intercept")))
  used <- which(rowSums(pattern) > 0)
  env <- environment(formula) %||% globalenv()
  words <- unlist(Map(function(expr, label) {
    word <- if (grouping) group_word else variable_word
    if (is_random_term(expr, host$frames[[1]], env)) word <- random_term_text
    word(expr, label, env, argument, host)
  }, as.list(attr(terms, "variables"))[used + 1], rownames(pattern)[used]))
  list(intercept = attr(terms, "intercept"), variables = words,
       terms = apply(pattern[used, , drop = FALSE] > 0, 2, function(has) paste(words[has], collapse = ":")))
}

# Between two conditions the bar means "or".
is_random_term <- function(expr, data, env) {
  if (!called(expr) %in% c("|", "||")) return(FALSE)
  env <- with_labels(env, intersect(free_names(expr), names(data)), list(data))
  is_condition <- function(side) is.logical(tryCatch(suppressWarnings(eval(side, data, env)), error = function(e) NULL))
  !(is_condition(expr[[2]]) && is_condition(expr[[3]]))
}

# (1 | a / b) has two intercepts, a and a:b. Java refuses a slope by its name.
random_term_text <- function(expr, label, env, argument, host) {
  groups <- term_words(stats::as.formula(call("~", expr[[3]]), env), argument, host, TRUE)$terms
  if (!length(groups)) bad_input("`", argument, "` has (", label, "), which names no group.")
  slope <- if (identical(expr[[2]], 1)) 1 else variable_word(call("(", expr), deparse1(expr[[2]]), env, argument, host)
  paste0("(", paste0("(", slope, " | ", groups, ")", collapse = " + "), ")")
}

columns_of <- function(variables) unique(as.character(unlist(lapply(variables, `[[`, "columns"))))

reads_labels <- c("as_factor", "to_factor", "to_character", "as_label", "is.na")
makes_categories <- c(reads_labels, "factor", "as.factor", "ordered", "as.character", "==", "!=", "%in%")
makes_numbers <- c("as.numeric", "as.double", "as.integer", "unclass", "zap_labels")

# What Java's checks need to know of an expression. `uses` are constants of its Expr.Use.
sent_variable <- function(variable) {
  if (is.name(variable$expr)) return(variable["columns"])
  outside <- function(functions) variable$columns %in% free_names(variable$on_codes, functions)
  texts <- function(expr) if (is.call(expr)) unlist(lapply(as.list(expr)[-1], texts)) else if (is.character(expr)) expr
  depth <- outside(reads_labels) + outside(makes_categories) + outside(c(makes_categories, makes_numbers, orderings))
  c(variable[intersect(c("label", "columns", "tests", "keeping_gaps"), names(variable))],
    list(uses = c("LABELS", "CATEGORIES", "SCALE", "NUMBER")[depth + 1], quoted = texts(variable$expr)))
}

# Java's question: a variable on some rows of a frame, perhaps with the basis of an earlier evaluation.
variable_answer <- function(question, host) {
  variable <- host$variables[[question$variable]]
  data <- host$frames[[question$source]]
  variable$offered <- names(data)
  if (all(variable$columns %in% names(data))) data <- data[variable$columns]
  if (!is.null(question$rows)) data <- take_rows(data, question$rows)
  for (column in question$recoded) {
    value <- received_column(column)
    if (identical(column$labelled, 1L)) attributes(value) <- attributes(data[[column$name]])
    data[[column$name]] <- value
  }
  if (question$basis > 0) variable <- do.call(with_basis_of, c(list(variable), host$evaluations[[question$basis]]))
  value <- if (isTRUE(variable$optional)) {
    tryCatch(suppressWarnings(evaluate_despite_gaps(variable, data, "")), error = function(e) numeric(nrow(data)))
  } else {
    evaluate_despite_gaps(variable, data, host$places[question$source])
  }
  host$evaluations[[question$number]] <- list(data = data, value = value)
  sent_column(value, host)
}

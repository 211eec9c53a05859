# %in% and its kin give an answer for a gap, where == gives a gap.

is_membership <- function(expr, columns) {
  called(expr) %in% c("%in%", kin_of_in) && length(expr) == 3 &&
    any(free_names(expr[[2]]) %in% columns)
}

# The positions of the calls among an expression's arguments. Those of a function that it defines are not its own.
inner_calls <- function(expr) {
  if (is.call(expr) && called(expr) != "function") which(vapply(as.list(expr)[-1], is.call, TRUE)) + 1
}

memberships <- function(expr, columns) {
  c(if (is_membership(expr, columns)) list(expr),
    unlist(lapply(inner_calls(expr), function(i) memberships(expr[[i]], columns)), recursive = FALSE))
}

# The same expression, in which they keep a gap unless NA is among their values.
keeping_gaps <- function(expr, columns) {
  kept <- expr
  for (i in inner_calls(expr)) kept[[i]] <- keeping_gaps(expr[[i]], columns)
  if (!is_membership(expr, columns)) return(kept)
  bquote(ifelse(is.na(.(expr[[2]])) & !anyNA(.(expr[[3]])), NA, .(kept)))
}

# Java compares a variable with its twin on the rows in use. This adds the twin and the operands to the host's
# variables, and returns the words that stand for them.
membership_words <- function(variable, host) {
  tests <- memberships(variable$expr, variable$columns)
  if (!length(tests)) return(NULL)
  word <- function(expr) {
    key <- paste("#", deparse1(expr, backtick = TRUE))
    columns <- intersect(variable$columns, free_names(expr))
    host$variables[[key]] <- replace(variable, c("expr", "label", "columns", "optional"),
                                     list(expr, deparse1(expr, backtick = TRUE), columns, TRUE))
    paste0("v", match(key, names(host$variables)))
  }
  list(keeping_gaps = word(keeping_gaps(variable$expr, variable$columns)),
       tests = lapply(tests, function(test) list(operand = word(test[[2]]), text = deparse1(test))))
}

# The warnings for the rows that a `subset` keeps only because of such an answer.
subset_doubts <- function(expr, value, columns, env) {
  tests <- memberships(expr, names(columns))
  if (!length(tests)) return(NULL)
  gaps <- function(part) {
    found <- attempt(is.na(eval(part, columns, env)))
    if (length(found) == length(value)) found else FALSE
  }
  hidden <- value & gaps(keeping_gaps(expr, names(columns)))
  unlist(lapply(unique(lapply(tests, `[[`, 2)), function(operand) {
    rows <- sum(hidden & gaps(operand), na.rm = TRUE)
    text <- deparse1(operand, backtick = TRUE)
    if (rows > 0) {
      paste0("`subset` keeps ", rows, if (rows == 1) " row" else " rows", " of `data` without a value of ",
             quoted(text), ", because %in% counts a gap as no. Add & !is.na(", text, ") to leave them out, or | is.na(",
             text, ") to keep them.")
    }
  }))
}

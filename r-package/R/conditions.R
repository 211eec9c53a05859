# Messages follow the engine's: options in backticks, users' names in single quotes.

abort <- function(class, ...) {
  stop(errorCondition(paste0(...), class = c(paste0("nonprobj_", class), "nonprobj_error")))
}

bad_input <- function(...) abort("bad_input", ...)

warn <- function(code, ...) {
  warning(warningCondition(paste0(...), class = c(paste0("nonprobj_", code), "nonprobj_warning")))
}

quoted <- function(names, most = 8) listed(paste0("'", names, "'"), most)

listed <- function(items, most = 8) {
  paste0(toString(utils::head(items, most)),
         if (length(items) > most) paste(" and", length(items) - most, "more"))
}

rows_text <- function(rows) paste(if (length(rows) == 1) "row" else "rows", listed(rows, 5))

class_text <- function(x) paste("an object of class", quoted(class(x)[1]))

suggestion <- function(unknown, known) {
  distance <- drop(utils::adist(unknown, known, ignore.case = TRUE))
  distance <- distance - 0.5 * (nchar(known) == nchar(unknown)) # Prefers two letters swapped.
  near <- c(known[distance == min(distance, Inf) & distance <= max(2, nchar(unknown) %/% 3)],
            if (nchar(unknown) > 3) known[grepl(unknown, known, fixed = TRUE)])
  if (length(near)) {
    paste0(" Did you mean ", quoted(near[1]), "?")
  } else {
    paste0(" Choose from ", quoted(known), ".")
  }
}

# `fun` names the function whose `...` must be empty.
refuse_dots <- function(fun, ...) {
  if (...length() == 0) return(invisible())
  name <- c(names(substitute(list(...)))[-1], "")[1]
  if (!nzchar(name)) bad_input(fun, "() got more arguments than it has. Name each one.")
  bad_input(fun, "() has no argument ", quoted(name), ".",
            suggestion(name, setdiff(names(formals(fun)), "...")))
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) bad_input("`", name, "` must be TRUE or FALSE.")
  value
}

# As match.arg(), with a classed error that names the argument.
choose_one <- function(value, choices, name) {
  if (is.null(value) || identical(value, choices)) return(choices[1])
  found <- if (is.character(value) && length(value) == 1) pmatch(value, choices) else NA
  if (is.na(found)) {
    bad_input("`", name, "` must be one of ", toString(choices), ", not ",
              if (is.character(value)) quoted(value) else class_text(value), ".")
  }
  choices[found]
}

`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x

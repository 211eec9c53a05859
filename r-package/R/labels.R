# The one rule for a labelled column: a number is compared with its code, and text with a label.

# The codes of a column's answers, named as a file's reader names them: codes that share a label stay apart.
answer_labels <- function(column) {
  labels <- declared_labels(column)
  if (!length(labels)) return(NULL)
  text <- trimws(names(labels))
  shared <- text %in% text[duplicated(text)]
  stats::setNames(labels, ifelse(shared, paste0(text, " (", labels, ")"), text))
}

# The labels of a column of the sample, or else those that its bare codes take from a survey.
shared_labels <- function(name, frames) {
  own <- frames[[1]][[name]]
  if (is_labelled(own) || !is.numeric(own)) return(answer_labels(own))
  Find(length, lapply(frames, function(frame) answer_labels(frame[[name]])))
}

is_text <- function(value) !is_labelled(value) && (is.character(value) || is.factor(value))

as_codes <- function(value, labels) {
  if (!is_text(value)) return(plain_values(value))
  text <- as.character(value)
  codes <- unname(labels)[match(text, names(labels))]
  bare <- is.na(codes)
  codes[bare] <- if (is.numeric(labels)) suppressWarnings(as.double(text[bare])) else text[bare]
  unknown <- text[is.na(codes) & !is.na(text)]
  if (length(unknown)) stop("no code has the label ", quoted(unknown[1]), ".", suggestion(unknown[1], names(labels)))
  codes
}

# A code without a label stands for itself.
as_labels <- function(value, labels) {
  text <- as.character(plain_values(value))
  at <- match(if (is_text(value)) text else plain_values(value), labels)
  if (is_text(value)) at[text %in% names(labels)] <- NA
  replace(text, !is.na(at), names(labels)[at[!is.na(at)]])
}

equalities <- c("==", "!=", "%in%")
orderings <- c("<", "<=", ">", ">=")
kin_of_in <- c("%nin%", "%notin%", "is.element")

# An environment in which expressions on these columns follow the rule. `frames` are the sample and the surveys.
with_labels <- function(env, columns, frames) {
  books <- Filter(length, lapply(stats::setNames(nm = columns), shared_labels, frames))
  if (!length(books)) return(env)
  labels_of <- function(value, expr) {
    own <- answer_labels(value)
    shared <- if (is.name(expr)) books[[as.character(expr)]]
    c(own, shared[!shared %in% own])
  }
  comparison <- function(name) {
    usual <- get(name, env, mode = "function")
    function(...) {
      sides <- list(...)
      labels <- Map(labels_of, sides, as.list(substitute(list(...)))[-1])
      coded <- lengths(labels) > 0
      if (length(sides) != 2 || sum(coded) != 1) return(usual(...))
      translate <- if (!name %in% orderings && is_text(sides[!coded][[1]])) as_labels else as_codes
      do.call(usual, lapply(sides, translate, labels[coded][[1]]))
    }
  }
  # A survey may hold the labels where the sample holds the codes.
  conversion <- function(name) {
    usual <- get(name, env, mode = "function")
    function(x, ...) {
      labels <- labels_of(x, substitute(x))
      usual(if (is.numeric(labels)) as_codes(x, labels) else x, ...)
    }
  }
  comparisons <- Filter(function(name) exists(name, env, mode = "function"), c(equalities, orderings, kin_of_in))
  list2env(c(sapply(comparisons, comparison),
             sapply(c("as.numeric", "as.double", "as.integer"), conversion)), parent = env)
}

# An expression without its comparisons of these columns with text, which read no code.
without_label_tests <- function(expr, columns) {
  if (!is.call(expr)) return(expr)
  parts <- as.list(expr)[-1]
  if (called(expr) %in% equalities && length(parts) == 2) {
    bare <- vapply(parts, function(part) is.name(part) && as.character(part) %in% columns, TRUE)
    other <- parts[[which.min(bare)]]
    words <- if (called(other) == "c") as.list(other)[-1] else list(other)
    if (any(bare) && all(vapply(words, is.character, TRUE))) return(TRUE)
  }
  for (i in which(vapply(parts, is.call, TRUE))) expr[[i + 1]] <- without_label_tests(parts[[i]], columns)
  expr
}

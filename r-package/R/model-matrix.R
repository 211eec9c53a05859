# A model matrix as a list of blocks, one for each term, with the columns and names of model.matrix().
# Factors under treatment contrasts stay codes, and numbers stay the vectors they are:
#   intercept  the column of ones
#   numeric    `values`
#   coded      `codes` from 1, each code's `column` in the block (0 for none), and `values` or NULL for 1
#   dense      a matrix of `values`, for every other term
# A row that lacks any variable of a term has NA for the term's code and values.

# `limited` applies the engine's limit on columns, and so starts Java.
model_blocks <- function(model, values, rows, limited = TRUE) {
  values <- values[rownames(model$pattern)]
  pattern <- dummy_pattern(model, values)
  columns <- column_count(model, pattern, values)
  if (limited) with_java(bridge("V", "checkColumnCount", columns))
  blocks <- lapply(colnames(pattern), function(label) {
    coding <- stats::setNames(pattern[, label], rownames(pattern))
    coding <- coding[coding > 0]
    parts <- values[names(coding)]
    make <- if (all(mapply(stays_coded, parts, coding))) coded_block else dense_block
    make(label, parts, coding)
  })
  if (model$intercept) blocks <- c(list(list(kind = "intercept", names = "(Intercept)")), blocks)
  # Level 2 of q1 and the number q12 would both be "q12", and the engine matches columns by name.
  own <- lapply(blocks, `[[`, "names")
  names <- make.unique(unlist(own))
  blocks <- Map(`[[<-`, blocks, "names", split(names, rep(seq_along(own), lengths(own))))
  list(rows = rows, blocks = blocks, names = names)
}

# In a term's pattern 1 means contrasts and 2 a dummy for every level. Without an intercept, the first
# factor takes its place.
dummy_pattern <- function(model, values) {
  pattern <- model$pattern
  first <- which(pattern > 0 & vapply(values, is.factor, TRUE))[1]
  if (!model$intercept && !is.na(first)) pattern[first] <- 2L
  pattern
}

column_count <- function(model, pattern, values) {
  factors <- vapply(values, is.factor, TRUE)
  widths <- vapply(values, function(v) if (is.factor(v)) nlevels(v) else NCOL(v), 0)
  if (any(factors & widths < 2)) {
    bad_input(quoted(names(values)[factors & widths < 2]), " has only one level in the rows used. Remove it from `",
              model$argument, "`.")
  }
  columns <- vapply(seq_len(ncol(pattern)), function(j) {
    prod((widths - (factors & pattern[, j] == 1))[pattern[, j] > 0])
  }, 0)
  sum(columns) + model$intercept
}

stays_coded <- function(value, coding) {
  if (!is.factor(value)) return(!is.matrix(value))
  contrasts <- attr(value, "contrasts") %||% getOption("contrasts")[[1 + is.ordered(value)]]
  coding == 2 || identical(contrasts, "contr.treatment")
}

coded_block <- function(label, parts, coding) {
  factors <- vapply(parts, is.factor, TRUE)
  values <- Reduce(`*`, parts[!factors])
  if (!any(factors)) return(list(kind = "numeric", names = label, values = values))
  # The first variable varies fastest, in the cells as in the columns.
  cross <- function(a, b) if (is.null(a)) b else paste(a, rep(b, each = length(a)), sep = ":")
  codes <- cells <- names <- NULL
  has_column <- TRUE
  for (name in names(parts)) {
    levels <- levels(parts[[name]])
    if (is.null(levels)) {
      names <- cross(names, name)
      next
    }
    own <- as.integer(parts[[name]])
    kept <- seq_along(levels) > (coding[[name]] == 1)
    codes <- if (is.null(codes)) own else codes + length(cells) * (own - 1L)
    has_column <- has_column & rep(kept, each = length(has_column))
    cells <- cross(cells, levels)
    names <- cross(names, paste0(name, levels[kept]))
  }
  if (!is.null(values) && (anyNA(values) || anyNA(codes))) {
    codes[is.na(values)] <- NA
    values[is.na(codes)] <- NA
  }
  list(kind = "coded", label = label, names = names, levels = cells, codes = codes,
       column = cumsum(has_column) * has_column, values = values)
}

# model.matrix() on this term alone, under the coding that it has in the whole model.
dense_block <- function(label, parts, coding) {
  terms <- stats::terms(stats::reformulate(paste0("v", seq_along(parts), collapse = ":")))
  attr(terms, "factors")[] <- as.integer(coding)
  frame <- structure(stats::setNames(parts, paste0("v", seq_along(parts))), class = "data.frame",
                     row.names = c(NA, -NROW(parts[[1]])), terms = terms)
  values <- stats::model.matrix(terms, frame)[, -1, drop = FALSE]
  suffixes <- Map(column_suffixes, parts, coding)
  names <- Reduce(function(a, b) paste(a, rep(b, each = length(a)), sep = ":"), Map(paste0, names(parts), suffixes))
  list(kind = "dense", label = label, names = names, values = unname(values))
}

column_suffixes <- function(value, coding) {
  if (is.factor(value) && coding == 2) return(levels(value))
  if (!is.factor(value) && NCOL(value) == 1) return("")
  columns <- if (is.factor(value)) stats::contrasts(value) else value
  colnames(columns) %||% seq_len(ncol(columns))
}

# The blocks of a matrix that the user built.
matrix_blocks <- function(x, ones = colSums(x != 1) == 0) {
  blocks <- lapply(seq_len(ncol(x)), function(j) {
    intercept <- colnames(x)[j] == "(Intercept)" && ones[j]
    list(kind = if (intercept) "intercept" else "numeric", names = colnames(x)[j], values = as.vector(x[, j]))
  })
  list(rows = nrow(x), blocks = blocks, names = colnames(x))
}

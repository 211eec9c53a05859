# The result's `X`, from Java's matrices of the survey and of the sample, top to bottom.

most_dense_cells <- 2^26

# Each term has `codes` unless it is one column, the `columns` of those codes with NA for a baseline, and `values`
# unless they are 1.
stacked_matrix <- function(found, most_cells = most_dense_cells) {
  heights <- vapply(found$parts, `[[`, 0, "rows")
  pieces <- do.call(c, Map(function(part, above) {
    rows <- seq.int(above + 1, length.out = part$rows)
    lapply(part$terms, function(term) {
      list(rows = rows, columns = term$columns, codes = term$codes, values = nan_as_na(term$values))
    })
  }, found$parts, cumsum(heights) - heights))
  cells <- sum(heights) * length(found$names)
  sparse <- cells > most_cells && sum(lengths(lapply(pieces, `[[`, "rows"))) < cells / 3
  (if (sparse) fill_sparse else fill_dense)(pieces, sum(heights), found$names)
}

fill_dense <- function(pieces, height, names) {
  x <- double(height * length(names)) # Several times faster than matrix(0, ...).
  dim(x) <- c(height, length(names))
  dimnames(x) <- list(NULL, names)
  for (piece in pieces) {
    if (is.null(piece$codes)) {
      x[piece$rows, piece$columns] <- piece$values %||% 1
    } else if (is.null(piece$values)) {
      # Assigning one value passes over NA positions, which are the baseline's.
      starts <- (piece$columns - 1) * height
      if (length(x) <= .Machine$integer.max) starts <- as.integer(starts)
      x[starts[piece$codes] + piece$rows] <- 1
    } else {
      columns <- piece$columns[piece$codes]
      x[cbind(piece$rows, columns)[!is.na(columns), , drop = FALSE]] <- piece$values[!is.na(columns)]
    }
    if (anyNA(piece$codes)) x[piece$rows[is.na(piece$codes)], stats::na.omit(piece$columns)] <- NA
  }
  x
}

fill_sparse <- function(pieces, height, names) {
  entries <- lapply(pieces, function(piece) {
    j <- rep_len(piece$columns[piece$codes %||% 1], length(piece$rows))
    kept <- !is.na(j)
    gaps <- piece$rows[is.na(piece$codes)]
    blank <- rep(piece$columns[!is.na(piece$columns)], each = length(gaps))
    list(i = c(piece$rows[kept], rep_len(gaps, length(blank))), j = c(j[kept], blank),
         x = c(rep_len(piece$values %||% 1, length(j))[kept], rep(NA, length(blank))))
  })
  part <- function(name) unlist(lapply(entries, `[[`, name), use.names = FALSE)
  Matrix::sparseMatrix(part("i"), part("j"), x = part("x"), dims = c(height, length(names)),
                       dimnames = list(NULL, names))
}

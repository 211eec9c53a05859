# The result's `X`: one matrix from models that each list their samples' blocks, top to bottom.

most_dense_cells <- 2^26

stacked_matrix <- function(models, most_cells = most_dense_cells) {
  names <- unique(unlist(lapply(models, function(parts) parts[[1]]$names)))
  heights <- vapply(models[[1]], `[[`, 0, "rows")
  pieces <- list()
  filled <- character()
  for (parts in models) {
    for (k in seq_along(parts)) {
      rows <- seq.int(sum(heights[seq_len(k - 1)]) + 1, length.out = heights[k])
      pieces <- c(pieces, lapply(parts[[k]]$blocks, place_block, rows, names, filled))
    }
    filled <- c(filled, parts[[1]]$names)
  }
  pieces <- Filter(function(piece) any(!is.na(piece$columns)), pieces)
  entries <- sum(vapply(pieces, function(piece) max(length(piece$rows), length(piece$values)), 0))
  cells <- sum(heights) * length(names)
  fill <- if (cells > most_cells && entries < cells / 3) fill_sparse else fill_dense
  fill(pieces, sum(heights), names)
}

# A column that an earlier model filled gets the position NA.
place_block <- function(block, rows, names, filled) {
  list(rows = rows, columns = replace(match(block$names, names), block$names %in% filled, NA),
       codes = block$codes, column = block$column, values = block$values)
}

# Each code's column in the whole matrix, or NA.
columns_of_codes <- function(piece) c(NA, piece$columns)[piece$column + 1]

fill_dense <- function(pieces, height, names) {
  x <- double(height * length(names)) # Several times faster than matrix(0, ...).
  dim(x) <- c(height, length(names))
  dimnames(x) <- list(NULL, names)
  for (piece in pieces) {
    wanted <- !is.na(piece$columns)
    if (is.null(piece$codes)) {
      x[piece$rows, piece$columns[wanted]] <- if (all(wanted)) piece$values %||% 1 else piece$values[, wanted]
    } else if (is.null(piece$values)) {
      # Assigning one value passes over NA positions, which are the baseline's.
      starts <- (columns_of_codes(piece) - 1) * height
      if (length(x) <= .Machine$integer.max) starts <- as.integer(starts)
      x[starts[piece$codes] + piece$rows] <- 1
    } else {
      columns <- columns_of_codes(piece)[piece$codes]
      x[cbind(piece$rows, columns)[!is.na(columns), , drop = FALSE]] <- piece$values[!is.na(columns)]
    }
    if (anyNA(piece$codes)) x[piece$rows[is.na(piece$codes)], piece$columns[wanted]] <- NA
  }
  x
}

fill_sparse <- function(pieces, height, names) {
  entries <- lapply(pieces, function(piece) {
    coded <- !is.null(piece$codes)
    j <- if (coded) columns_of_codes(piece)[piece$codes] else rep(piece$columns, each = length(piece$rows))
    kept <- !is.na(j)
    gaps <- piece$rows[is.na(piece$codes)]
    blank <- rep(piece$columns[!is.na(piece$columns)], each = length(gaps))
    list(i = c(rep_len(piece$rows, length(j))[kept], rep_len(gaps, length(blank))), j = c(j[kept], blank),
         x = c(rep_len(piece$values %||% 1, length(j))[kept], rep(NA, length(blank))))
  })
  part <- function(name) unlist(lapply(entries, `[[`, name))
  Matrix::sparseMatrix(part("i"), part("j"), x = part("x"), dims = c(height, length(names)),
                       dimnames = list(NULL, names))
}

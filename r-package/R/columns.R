# Columns as they cross the bridge: numbers, codes or truth values, with their labels and titles.

is_labelled <- function(column) inherits(column, "haven_labelled")

# Labelled columns count as their codes, as in lm(), and SPSS's own missing values as NA.
plain_values <- function(value) {
  # Without their package, the bits of 64-bit integers would be read as doubles.
  if (inherits(value, "integer64")) return(bit64::as.double.integer64(value))
  if (!is_labelled(value)) return(value)
  codes <- as.vector(unclass(value))
  range <- attr(value, "na_range")
  if (!is.null(attr(value, "na_values"))) codes[codes %in% attr(value, "na_values")] <- NA
  if (!is.null(range)) codes[which(codes >= range[1] & codes <= range[2])] <- NA
  codes
}

# The labels of the codes that are not declared missing.
declared_labels <- function(column) {
  labels <- if (is_labelled(column)) attr(column, "labels", exact = TRUE)
  if (!length(labels)) return(NULL)
  codes <- structure(unname(labels), class = "haven_labelled", na_values = attr(column, "na_values"),
                     na_range = attr(column, "na_range"))
  labels[!is.na(plain_values(codes))]
}

# The columns as an expression sees them: declared missing values are NA, and the labels stay for as_factor().
used_columns <- function(data, names) {
  lapply(.subset(data, names), function(column) {
    if (!inherits(column, "haven_labelled_spss")) return(column)
    structure(plain_values(column), labels = attr(column, "labels", exact = TRUE),
              class = setdiff(class(column), "haven_labelled_spss"))
  })
}

# `[` drops the labels of a labelled column unless haven is loaded.
take_rows <- function(data, rows) {
  taken <- data[rows, , drop = FALSE]
  for (j in which(vapply(data, is_labelled, TRUE))) {
    attributes(taken[[j]]) <- attributes(unname(data[[j]]))
  }
  taken
}

is_sendable <- function(value) {
  typeof(value) %in% c("logical", "integer", "double", "character") || inherits(value, "POSIXlt")
}

# The names of all the columns, and those that the formulas read, with any `more`.
sent_frame <- function(data, place, host, more = NULL) {
  read <- Filter(is_sendable, .subset(data, intersect(c(columns_of(host$variables), more), names(data))))
  list(place = place, rows = nrow(data), names = names(data), columns = unname(Map(function(column, name) {
    labels <- declared_labels(column)
    title <- attr(column, "label", exact = TRUE)
    c(sent_column(plain_values(column), host),
      list(name = name, title = if (is.character(title) && length(title) == 1) title, labels = names(labels),
           label_numbers = if (is.numeric(labels)) as.double(labels), label_codes = if (is.character(labels)) labels,
           unit = if (inherits(column, "POSIXt")) "a time"))
  }, read, names(read))))
}

# Past this many, texts are no levels of a model, and sorting them would take long.
most_sorted <- 10000

sent_column <- function(value, host) {
  if (NCOL(value) > 1) return(sent_matrix(value))
  if (!is.factor(value) && !is.character(value) && !is.logical(value)) return(list(numbers = as.double(value)))
  contrasts <- attr(value, "contrasts") %||% getOption("contrasts")[[1 + is.ordered(value)]]
  dummies <- identical(contrasts, "contr.treatment")
  if (dummies && is.logical(value)) return(list(truth = as.integer(value)))
  levels <- levels(value) %||% unique(as.vector(value))
  if (!is.factor(value)) levels <- if (length(levels) > most_sorted) levels[!is.na(levels)] else sort(levels)
  if (!dummies) host$contrasts <- c(host$contrasts, list(contrasts))
  list(codes = if (is.factor(value)) as.integer(value) else match(value, levels), levels = as.character(levels),
       ordered = is.ordered(value) && !dummies, text = is.character(value),
       contrasts = if (!dummies) length(host$contrasts))
}

sent_matrix <- function(value) {
  list(matrix = lapply(seq_len(ncol(value)), function(j) as.double(unclass(value)[, j])),
       suffixes = as.character(colnames(value) %||% seq_len(ncol(value))))
}

# Java's question: a factor's contrasts on the levels that are in use.
contrasts_answer <- function(question, host) {
  contrasts <- host$contrasts[[question$number]]
  if (is.character(contrasts)) {
    contrasts <- stats::contrasts(structure(factor(question$levels, question$levels), contrasts = contrasts))
  }
  if (nrow(contrasts) > length(question$levels)) {
    bad_input("A factor has its own contrasts, and no levels in use but ", quoted(question$levels), ". Drop its ",
              "unused levels before setting the contrasts.")
  }
  sent_matrix(as.matrix(contrasts))
}

received_column <- function(column) {
  if (!is.null(column$matrix)) return(`colnames<-`(nan_as_na(do.call(cbind, column$matrix)), column$suffixes))
  if (!is.null(column$numbers)) return(nan_as_na(column$numbers))
  if (column$logical) return(column$codes == 2L)
  if (identical(column$text, 1L)) return(column$levels[column$codes])
  structure(column$codes, levels = column$levels, class = c(if (column$ordered) "ordered", "factor"))
}

# Margins in the forms that people hold them. Java checks them, bands numbers by them and finds their means.

# A data frame of `variable`, `level` and `amount`, with "" as the level of a mean.
as_margins <- function(margins, data) {
  if (is.null(margins)) return(NULL)
  if (is.data.frame(margins) && is_long_margins(margins, data)) {
    named <- match(c("variable", "level"), tolower(names(margins)))
    if (anyNA(named)) named <- 1:2
    return(margin_rows(margins[[named[1]]], margins[[named[2]]], margins[[seq_along(margins)[-named][1]]]))
  }
  if (is.data.frame(margins) || is.array(margins)) margins <- list(margins)
  if (!is.list(margins) || !length(margins)) refuse_margins()
  do.call(rbind, unname(Map(one_margin, margins, names(margins) %||% "")))
}

# The other kind of data frame is that of survey::rake(), whose first columns are variables.
is_long_margins <- function(margins, data) {
  headed <- all(c("variable", "level") %in% tolower(names(margins)))
  ncol(margins) >= 3 && (headed || !names(margins)[1] %in% names(data))
}

table_margin <- function(margin, name) {
  variables <- names(dimnames(margin))
  # A table knows the order of its own variables.
  own <- if (nzchar(name)) setequal(variables, strsplit(name, ":", fixed = TRUE)[[1]]) else all(nzchar(variables))
  if (own) name <- paste(variables, collapse = ":")
  if (!nzchar(name)) refuse_margins()
  cells <- expand.grid(dimnames(margin), stringsAsFactors = FALSE)
  margin_rows(name, do.call(paste, c(unname(cells), sep = ":")), as.vector(margin))
}

frame_margin <- function(margin, name) {
  if (ncol(margin) < 2) refuse_margins(name)
  amount <- match("Freq", names(margin), ncol(margin))
  cells <- as.list(margin)[-amount]
  if (!nzchar(name) || length(cells) > 1) name <- paste(names(cells), collapse = ":")
  margin_rows(name, do.call(paste, c(unname(cells), sep = ":")), margin[[amount]])
}

one_margin <- function(margin, name) {
  if (is.data.frame(margin)) return(frame_margin(margin, name))
  if (!is.null(dimnames(margin))) return(table_margin(margin, name))
  if (!nzchar(name) || !length(margin) || (is.null(names(margin)) && length(margin) != 1)) refuse_margins(name)
  margin_rows(name, names(margin) %||% "", unlist(margin))
}

margin_rows <- function(variable, level, amount) {
  if (!is.numeric(amount)) {
    bad_input("The amounts of `pop_margins` must be numbers, not ", class_text(amount), ". Remove signs such as %.")
  }
  text <- function(x) replace(as.character(x), is.na(x), "")
  data.frame(variable = text(variable), level = text(level), amount = as.double(amount))
}

refuse_margins <- function(name = "") {
  bad_input(if (nzchar(name)) paste("The margin", quoted(name), "must name its levels. "),
            "`pop_margins` must be a data frame of variable, level and amount, or a list such as ",
            "list(sex = c(F = 51, M = 49), age = 47.2), or the population margins of survey::rake().")
}

# Margins in the forms that people hold them. Java checks them, bands numbers by them and finds their means.

# A data frame of `variable`, `level` and `amount`, with "" as the level of a mean. Where groups have margins of
# their own, a fourth column has each row's group, or "" for all.
as_margins <- function(margins, data, within = NULL) {
  if (is.null(margins)) return(NULL)
  if (is.data.frame(margins) || is.array(margins)) margins <- list(margins)
  if (!is.list(margins) || !length(margins)) refuse_margins()
  parts <- unname(Map(one_margin, margins, names(margins) %||% "", list(data), list(within)))
  grouped_by <- unique(unlist(lapply(parts, function(part) names(part)[-(1:3)])))
  if (length(grouped_by) > 1) bad_input("`pop_margins` has groups of ", quoted(grouped_by), ". Make them one column.")
  if (!length(grouped_by)) return(do.call(rbind, parts))
  do.call(rbind, lapply(parts, function(part) replace(part, setdiff(grouped_by, names(part)), "")))
}

sent_margins <- function(margins) {
  if (length(margins) < 4) margins else c(margins[1:3], list(grouped_by = names(margins)[4], group = margins[[4]]))
}

# A formula may merge a level that only the margins have, so its comparisons are checked against them as against one
# more sample. Levels in another spelling than the sample's would equal no row, and do not count.
unsampled_levels <- function(margins, data, formulas) {
  if (is.null(margins) || !any(equalities %in% unlist(lapply(unlist(formulas), all.names)))) return(NULL)
  parts <- function(text, crossed) trimws(unlist(replace(as.list(text), crossed, strsplit(text[crossed], ":"))))
  crossed <- grepl(":", margins$variable, fixed = TRUE)
  variables <- parts(margins$variable, crossed)
  levels <- parts(margins$level, crossed)
  if (length(levels) != length(variables)) return(NULL)
  given <- split(levels, names(data)[match(tolower(variables), tolower(names(data)))])
  spelled_alike <- function(own, column) {
    (is.factor(column) || is.character(column)) && !is_labelled(column) && all(unique(column) %in% c(own, NA))
  }
  list(given[as.logical(Map(spelled_alike, given, .subset(data, names(given))))])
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

# Java reads a data frame as it does a file. Its name in a list is that of its variable.
frame_margin <- function(margin, name, data, within) {
  if (ncol(margin) < 2) refuse_margins(name)
  if (nzchar(name) && ncol(margin) == 2) names(margin)[1 + identical(names(margin)[1], "Freq")] <- name
  plain <- if (!any(within %in% names(margin))) plain_margin(margin, data)
  if (!is.null(plain)) return(plain)
  cells <- lapply(unname(as.list(margin)), function(column) {
    if (NCOL(column) > 1) refuse_margins(name)
    if (is.numeric(column)) list(numbers = as.double(column)) else list(texts = margin_text(column))
  })
  inputs <- list(names = margin_text(names(margin)), columns = cells, title = name, data = names(data),
                 within = within)
  found <- run_task("margins", inputs)
  rows <- margin_rows(found$variable, found$level, found$amount)
  if (is.null(found$grouped_by)) rows else replace(rows, found$grouped_by, list(found[["group"]]))
}

# A frame of nothing but the sample's levels and their amounts has no layout to find, which saves a trip to Java.
plain_margin <- function(margin, data) {
  amount <- margin[[ncol(margin)]]
  labels <- lapply(as.list(margin)[-ncol(margin)], margin_text)
  listed <- identical(tolower(names(labels)), c("variable", "level"))
  crossed <- ncol(margin) == 2 || identical(names(margin)[ncol(margin)], "Freq")
  given <- if (listed) split(labels[[2]], labels[[1]]) else if (crossed) labels
  are_levels <- function(own, name) {
    if (!name %in% names(data)) return(FALSE)
    all(nzchar(own) & (grepl("^[0-9]", own) | own %in% plain_values(utils::head(data[[name]], 1000))))
  }
  complete <- length(given) && is.numeric(amount) && !anyNA(amount)
  if (!complete || !all(mapply(are_levels, given, names(given)))) return(NULL)
  if (listed) return(margin_rows(labels[[1]], labels[[2]], amount))
  margin_rows(paste(names(labels), collapse = ":"), do.call(paste, c(unname(labels), sep = ":")), amount)
}

one_margin <- function(margin, name, data, within) {
  if (is.data.frame(margin)) return(frame_margin(margin, name, data, within))
  if (!is.null(dimnames(margin))) return(table_margin(margin, name))
  if (!nzchar(name) || !length(margin) || (is.null(names(margin)) && length(margin) != 1)) refuse_margins(name)
  margin_rows(name, names(margin) %||% "", unlist(margin))
}

margin_rows <- function(variable, level, amount) {
  if (!is.numeric(amount)) {
    bad_input("The amounts of `pop_margins` must be numbers, not ", class_text(amount), ". Remove signs such as %.")
  }
  data.frame(variable = margin_text(variable), level = margin_text(level), amount = as.double(amount))
}

margin_text <- function(x) replace(as.character(x), is.na(x), "")

refuse_margins <- function(name = "") {
  bad_input(if (nzchar(name)) paste("The margin", quoted(name), "must name its levels. "),
            "`pop_margins` must be a data frame of variable, level and amount, or a list such as ",
            "list(sex = c(F = 51, M = 49), age = 47.2), or the population margins of survey::rake().")
}

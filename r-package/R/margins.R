# Margins in the forms that people hold them. Java checks them, bands numbers by them and finds their means.

# One step of the work that Java does before a fit.
prepared <- function(step, inputs, matrices = NULL) {
  with_job(function(job) {
    put(job, c(list(step = step), inputs))
    for (key in names(matrices)) put_matrix(job, key, matrices[[key]])
    start_task(job, "margins")
    finish_task(job)
  })
}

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

margin_levels <- function(margins, column) {
  holds <- vapply(strsplit(margins$variable, " *: *"), function(variables) column %in% trimws(variables), TRUE)
  levels <- margins$level[holds]
  setdiff(trimws(c(levels, unlist(strsplit(levels, ":", fixed = TRUE)))), "")
}

# A column as the margins see it: by its labels, if they name them.
margin_values <- function(data, column, margins) {
  value <- plain_values(data[[column]])
  labels <- if (is_labelled(data[[column]])) sort(attr(data[[column]], "labels", exact = TRUE))
  if (!any(trimws(names(labels)) %in% margin_levels(margins, column))) return(value)
  unlabelled <- setdiff(sort(unique(value)), labels)
  factor(match(value, c(labels, unlabelled)), seq_len(length(labels) + length(unlabelled)),
         c(names(labels), unlabelled))
}

# A bare numeric variable to which the margins give levels becomes a factor of them.
with_bands <- function(sample, variables, margins) {
  if (is.null(margins)) return(sample)
  sample$margins <- margins
  for (variable in variables) {
    column <- variable$columns[1]
    coded <- is.numeric(sample$values[[variable$label]]) || is_labelled(sample$data[[column]])
    if (is.name(variable$expr) && coded && length(margin_levels(margins, column))) {
      sample$values[[variable$label]] <- banded(sample$data, column, margins, "`data`")
      sample$banded <- c(sample$banded, variable$label)
    }
  }
  sample
}

banded <- function(data, column, margins, place, active = TRUE) {
  value <- margin_values(data, column, margins)
  if (!is.numeric(value)) return(value)
  found <- prepared("bands", list(margins = margins, name = column, place = place,
                                  values = replace(as.double(value), !active, NA)))
  structure(replace(found$codes + 1L, found$codes < 0, NA), levels = found$levels, class = "factor")
}

# The means that the margins give of the columns of `blocks`, the models' matrices in the sample.
margin_means <- function(models, blocks, sample, margins, required) {
  columns <- lapply(columns_of(model_variables(models)), function(column) {
    value <- margin_values(sample$data, column, margins)
    if (NCOL(value) > 1) bad_input("`pop_margins` cannot describe ", quoted(column), ", which has several columns.")
    if (!is_category(value)) return(list(name = column, values = as.double(value)))
    value <- code_sample(value, column)
    list(name = column, levels = levels(value), codes = zero_for_na(as.integer(value)))
  })
  terms <- Map(function(model, matrix) {
    reads <- c(if (model$intercept) list(character()), lapply(term_variables(model), columns_of))
    numbered(Map(function(block, read) list(width = length(block$names), reads = read), matrix$blocks, reads))
  }, models, blocks)
  found <- prepared("means", list(margins = margins, columns = numbered(columns), terms = numbered(terms),
                                  rows = nrow(sample$data), required = required), numbered(blocks))
  stats::setNames(found$means, found$names)
}

# The population size that goes with the margins, or NULL where a survey gives it. Warns of those not `used`.
margin_size <- function(reference, pop_size, rows, used) {
  prepared("size", list(margins = reference$margins, pop_size = numbers(pop_size, "pop_size", single = TRUE),
                        surveyed = length(reference$surveys) > 0, rows = rows, used = used))[["pop_size"]]
}

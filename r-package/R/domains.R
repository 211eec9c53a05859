# The combinations of the variables that occur in either sample. Code 0 is no domain.
domain_codes <- function(strata, sample, survey, most = 10000) {
  data <- sample$data
  variables <- model_terms(strata, data, "strata")$variables
  if (!length(variables)) bad_input("`strata` names no variable. Write it as ~ region, or leave it out.")
  groups <- lapply(variables, function(variable) {
    own <- evaluate(variable, data, "`data`")
    if (NCOL(own) > 1) bad_input(quoted(variable$label), " in `strata` has several columns. Name one.")
    if (anyNA(own)) {
      bad_input(quoted(variable$label), " in `strata` is missing in ", rows_text(sample$rows[is.na(own)]),
                " of `data`. Give those rows a domain of their own, or drop them with `subset`.")
    }
    if (is.null(survey)) return(factor(own))
    other <- evaluate(with_basis_of(variable, data, own), survey$data, "`svydesign`")
    check_survey_gaps(other, variable$label, survey$active)
    check_same_kind(other, own, variable$label)
    other[!survey$active] <- NA
    if (!is.factor(own) && !is.factor(other)) return(factor(c(own, other)))
    droplevels(c(as.factor(own), as.factor(other)))
  })
  limited <- function(group) {
    if (nlevels(group) <= most) return(group)
    bad_input("`strata` makes at least ", nlevels(group), " domains, and the limit is ", most, ". Use coarser ones.")
  }
  domain <- Reduce(function(outer, inner) limited(crossed(outer, inner)), lapply(groups, limited))
  codes <- replace(as.integer(domain), is.na(domain), 0L)
  own <- seq_len(nrow(data))
  list(labels = levels(domain), sample = codes[own], survey = if (!is.null(survey)) codes[-own])
}

# interaction() would label every combination first, and merge those whose labels are alike.
crossed <- function(outer, inner) {
  cell <- as.double(outer) * nlevels(inner) + as.integer(inner)
  cells <- sort(unique(cell))
  first <- match(cells, cell)
  structure(match(cell, cells), levels = make.unique(paste(outer[first], inner[first], sep = ":")), class = "factor")
}

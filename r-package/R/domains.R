# The combinations of the variables that occur in either sample. Code 0 is no domain.
domain_codes <- function(variables, sample, survey, weighting_only, most = 10000) {
  if (!length(variables)) bad_input("`strata` names no variable. Write it as ~ region, or leave it out.")
  # Weighting averages over the sample alone, so the survey need not know the domains.
  if (weighting_only && !all(columns_of(variables) %in% names(survey$data))) survey <- NULL
  groups <- lapply(variables, function(variable) {
    own <- sample$values[[variable$label]]
    if (NCOL(own) > 1) bad_input(quoted(variable$label), " in `strata` has several columns. Name one.")
    if (is.null(survey)) return(factor(own, exclude = NULL))
    other <- replace(survey_values(variable, sample, survey), !survey$active, NA)
    if (!is.factor(own) && !is.factor(other)) return(factor(c(own, other)))
    droplevels(c(as.factor(own), as.factor(other)))
  })
  limited <- function(group) {
    if (nlevels(group) <= most) return(group)
    bad_input("`strata` makes at least ", nlevels(group), " domains, and the limit is ", most, ". Use coarser ones.")
  }
  domain <- Reduce(function(outer, inner) limited(crossed(outer, inner)), lapply(groups, limited))
  codes <- replace(as.integer(domain), is.na(domain), 0L)
  own <- seq_len(nrow(sample$data))
  list(labels = levels(domain), sample = codes[own], survey = if (!is.null(survey)) codes[-own])
}

# interaction() would label every combination first, and merge those whose labels are alike.
crossed <- function(outer, inner) {
  cell <- as.double(outer) * nlevels(inner) + as.integer(inner)
  cells <- sort(unique(cell))
  first <- match(cells, cell)
  structure(match(cell, cells), levels = make.unique(paste(outer[first], inner[first], sep = ":")), class = "factor")
}

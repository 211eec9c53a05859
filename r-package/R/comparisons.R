# Comparisons with a level that no sample has.

# x == "level" is FALSE in every row when the level is misspelt. `frames` are the samples, before any subset.
check_comparisons <- function(expr, env, frames, argument) {
  if (!is.call(expr) || identical(expr[[1]], quote(`function`))) return(invisible())
  parts <- as.list(expr)[-1]
  if (length(parts) == 2 && called(expr) %in% equalities) {
    varies <- vapply(parts, function(part) any(free_names(part) %in% names(frames[[1]])), TRUE)
    if (sum(varies) == 1) check_comparison(parts[[which(varies)]], parts[[which(!varies)]], env, frames, argument)
  }
  for (i in which(vapply(parts, is.call, TRUE))) check_comparisons(parts[[i]], env, frames, argument)
}

check_comparison <- function(side, constant, env, frames, argument) {
  wanted <- attempt(eval(constant, env))
  if (!is.atomic(wanted) || (length(wanted) > 1 && length(wanted) == nrow(frames[[1]]))) return(invisible())
  wanted <- wanted[!is.na(wanted)]
  for (frame in frames) {
    value <- side_in(side, frame, env, frames)
    absent <- if (length(value)) absent_levels(wanted, value) else wanted
    # A range may cover more than the codes.
    in_range <- is_labelled(value) && called(constant) == ":" && length(absent) < length(wanted)
    if (!length(absent) || in_range) return(invisible())
    wanted <- absent
  }
  refuse_comparison(side, wanted, side_in(side, frames[[1]], env, frames), argument)
}

# What fails here fails again, and is reported, when the whole expression is evaluated.
attempt <- function(code) tryCatch(suppressWarnings(code), error = function(e) NULL)

# One side of a comparison in one of the frames, or NULL. A bare column keeps what it declares missing.
side_in <- function(side, frame, env, frames) {
  columns <- intersect(free_names(side), names(frames[[1]]))
  if (!all(columns %in% names(frame))) return(NULL)
  env <- with_labels(env, columns, frames)
  value <- if (is.name(side)) frame[[columns]] else attempt(eval(side, used_columns(frame, columns), env))
  if (is.atomic(value)) value
}

refuse_comparison <- function(side, wanted, value, argument) {
  if (!length(value)) return(invisible())
  labels <- answer_labels(value)
  advice <- if (length(labels)) {
    paste0(" Its codes are ", listed(paste0(labels, " = '", names(labels), "'")), ".")
  } else {
    suggestion(as.character(wanted[1]), levels(factor(unique(plain_values(value)))))
  }
  bad_input("`", argument, "` compares ", quoted(deparse1(side)), " with ", quoted(wanted),
            ", which is not one of its levels.", advice)
}

# A number may equal no row's and still be meant, unless the column lists its codes.
absent_levels <- function(wanted, value) {
  if (is.factor(value)) return(wanted[!wanted %in% levels(value)])
  labels <- if (is_labelled(value)) attr(value, "labels", exact = TRUE)
  wanted <- wanted[!(is_text(wanted) & wanted %in% names(answer_labels(value)))]
  value <- plain_values(value)
  if (is.object(value) && !is.character(value)) return(NULL)
  if (is.logical(value)) return(if (is.character(wanted)) setdiff(wanted, c("TRUE", "FALSE")))
  if (is.numeric(value) && (!length(labels) || !all(unique(value) %in% c(labels, NA)))) {
    return(if (is.character(wanted)) wanted[is.na(suppressWarnings(as.double(wanted)))])
  }
  wanted <- unique(wanted[!wanted %in% labels])
  wanted[tabulate(match(value, wanted), length(wanted)) == 0]
}

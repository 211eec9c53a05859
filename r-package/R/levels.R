# Levels that are misspelt, absent or too many.

folded <- function(text) tolower(gsub("[[:space:]\u00a0]+", "", text))

# A sentence on the first of `levels` that differs from a known one only in case or spacing.
near_level <- function(levels, known, where) {
  twin <- match(folded(levels), folded(known))
  first <- which(!is.na(twin))[1]
  if (!is.na(first)) {
    paste0(quoted(levels[first]), " differs only in case or spacing from ", quoted(known[twin[first]]), " in ", where,
           ". Spell them alike.")
  }
}

refuse_identifier <- function(label, levels, rows) {
  if (levels >= 100 && levels > 0.9 * rows) {
    bad_input(quoted(label), " has ", levels, " levels in ", rows, " rows, so it is an identifier or free text ",
              "rather than a category. Remove it from the formula, or convert it to numbers.")
  }
}

# x == "level" is FALSE in every row when the level is misspelt. `frames` are the samples, before any subset.
check_comparisons <- function(expr, env, frames, argument) {
  if (!is.call(expr) || identical(expr[[1]], quote(`function`))) return(invisible())
  parts <- as.list(expr)[-1]
  if (length(parts) == 2 && called(expr) %in% c("==", "!=", "%in%")) {
    varies <- vapply(parts, function(part) any(free_names(part) %in% names(frames[[1]])), TRUE)
    if (sum(varies) == 1) check_comparison(parts[[which(varies)]], parts[[which(!varies)]], env, frames, argument)
  }
  for (i in which(vapply(parts, is.call, TRUE))) check_comparisons(parts[[i]], env, frames, argument)
}

check_comparison <- function(side, constant, env, frames, argument) {
  # What fails here fails again, and is reported, when the whole expression is evaluated.
  attempt <- function(code) tryCatch(suppressWarnings(code), error = function(e) NULL)
  wanted <- attempt(eval(constant, env))
  if (!is.atomic(wanted) || (length(wanted) > 1 && length(wanted) == nrow(frames[[1]]))) return(invisible())
  columns <- intersect(free_names(side), names(frames[[1]]))
  value_in <- function(frame) if (all(columns %in% names(frame))) attempt(eval(side, used_columns(frame, columns), env))
  for (frame in frames) {
    value <- value_in(frame)
    if (is.atomic(value) && length(value)) wanted <- absent_levels(wanted[!is.na(wanted)], value)
    if (!length(wanted)) return(invisible())
  }
  refuse_comparison(side, wanted, value_in(frames[[1]]), argument)
}

refuse_comparison <- function(side, wanted, value, argument) {
  if (!is.atomic(value) || !length(value)) return(invisible())
  labels <- if (is_labelled(value)) attr(value, "labels", exact = TRUE)
  advice <- if (length(labels)) {
    paste0(" Its codes are ", label_text(labels), ". Compare it with a code, or haven::as_factor() of it with a label.")
  } else {
    suggestion(as.character(wanted[1]), levels(as_category(plain_values(value))))
  }
  bad_input("`", argument, "` compares ", quoted(deparse1(side)), " with ", quoted(wanted),
            ", which is not one of its levels.", advice)
}

# A number may equal no row's and still be meant, unless the column lists its codes.
absent_levels <- function(wanted, value) {
  if (is.factor(value)) return(wanted[!wanted %in% levels(value)])
  labels <- if (is_labelled(value)) attr(value, "labels", exact = TRUE)
  value <- plain_values(value)
  if (is.object(value) && !is.character(value)) return(NULL)
  if (is.logical(value)) return(if (is.character(wanted)) setdiff(wanted, c("TRUE", "FALSE")))
  if (is.numeric(value) && (!length(labels) || !all(unique(value) %in% c(labels, NA)))) {
    return(if (is.character(wanted)) wanted[is.na(suppressWarnings(as.double(wanted)))])
  }
  wanted <- unique(wanted[!wanted %in% labels])
  wanted[tabulate(match(value, wanted), length(wanted)) == 0]
}

# Totals name no baseline, so the units of a level that the sample lacks would silently join another level.
check_levels_totalled <- function(sample, coded, totals) {
  for (label in names(Filter(is.factor, coded))) {
    value <- coded[[label]]
    present <- levels(value)[tabulate(value, nlevels(value)) > 0]
    unused <- setdiff(c(levels(sample$values[[label]]), levels(value)), present)
    others <- setdiff(c(names(coded), names(sample$data)), label)
    dummies <- !is_contrasted(value, label, totals)
    evidence <- if (dummies) {
      totalled_absence(label, present, unused, totals, others[nchar(others) > nchar(label)])
    } else {
      contrasted_absence(label, value, unused, totals)
    }
    if (!is.null(evidence)) {
      bad_input(quoted(label), " has ", if (length(evidence$levels)) "the level " else "a level",
                if (length(evidence$levels)) quoted(evidence$levels), " in the totals (", evidence$sign, ") and not ",
                "in `data`, so nobody can represent those units. ",
                near_level(evidence$levels, present, "`data`") %||%
                  "Merge it with another level in both, or take its units out of every total.")
    }
    baseline <- levels(sample$values[[label]])[1]
    if (dummies && any(baseline %in% unused) && !any(paste0(label, c(baseline, present[1])) %in% names(totals))) {
      warn("absent_baseline", quoted(label), " has the first level ", quoted(baseline), " in no row of `data`. If ",
           "the totals include its units, they were counted as ", quoted(present[1]), ": give the total of ",
           quoted(paste0(label, present[1])), " too. If they do not, use droplevels().")
    }
  }
}

# The `levels` that have units and no rows, where their names are known, and the `sign` of it; or NULL.
totalled_absence <- function(label, present, unused, totals, longer_names) {
  size <- totals[["(Intercept)"]]
  own <- totals[paste0(label, present)]
  left <- size - sum(own, na.rm = TRUE)
  given <- names(totals)[totals != 0]
  unused_columns <- paste0(label, unused, recycle0 = TRUE)
  declared <- unused[unused_columns %in% c(given, unlist(strsplit(given, ":", fixed = TRUE)))]
  if (length(declared)) return(list(levels = declared, sign = quoted(paste0(label, declared))))
  # Rounded totals leave a little over.
  if (left <= size * if (length(unused)) 1e-6 else 1e-3) return(NULL)
  extra <- setdiff(names(totals)[startsWith(names(totals), label) & totals > 0 & totals <= left * 1.001],
                   c(label, names(own)))
  extra <- Filter(function(name) !any(startsWith(name, longer_names)) && !grepl(":", name, fixed = TRUE), extra)
  if (length(extra)) return(list(levels = substring(extra, nchar(label) + 1), sign = quoted(extra)))
  if (!anyNA(own)) {
    list(levels = unused[!unused_columns %in% names(totals)],
         sign = paste0("the other levels leave ", signif(100 * left / size, 3), "% of the population"))
  }
}

# Whether the totals are those of contrasts other than dummies.
is_contrasted <- function(value, label, totals) {
  nlevels(value) > 1 && !stays_coded(value, 1) && !all(stats::contrasts(value) %in% 0:1) &&
    any(paste0(label, column_suffixes(value, 1)) %in% names(totals))
}

# Such contrasts change with the number of levels, which shows in the name of their last column.
contrasted_absence <- function(label, value, unused, totals) {
  if (is.matrix(attr(value, "contrasts"))) return(NULL)
  levels(value) <- c(levels(value), "(absent)")
  last <- paste0(label, utils::tail(column_suffixes(value, 1), 1))
  if (last %in% names(totals)) list(levels = unused, sign = quoted(last))
}

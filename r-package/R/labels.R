# Columns with value labels, as haven reads them from SPSS, Stata and SAS.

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

# The columns as an expression sees them: declared missing values are NA, and the labels stay for as_factor().
used_columns <- function(data, names) {
  lapply(.subset(data, names), function(column) {
    if (!inherits(column, "haven_labelled_spss")) return(column)
    structure(plain_values(column), labels = attr(column, "labels", exact = TRUE),
              class = setdiff(class(column), "haven_labelled_spss"))
  })
}

reads_labels <- c("as_factor", "to_factor", "to_character", "as_label", "is.na")
makes_levels <- c(reads_labels, "factor", "as.factor", "ordered", "as.character")
makes_categories <- c(makes_levels, "==", "!=", "%in%")
makes_numbers <- c("as.numeric", "as.double", "as.integer", "unclass", "zap_labels")

# The labelled columns that the variables use other than through these functions.
labelled_outside <- function(variables, functions, data) {
  columns <- columns_of(variables)
  labelled <- columns[vapply(.subset(data, columns), is_labelled, TRUE)]
  if (length(labelled)) intersect(labelled, unlist(lapply(variables, function(v) free_names(v$expr, functions))))
}

# The labels of the codes that occur in either column.
labels_in_use <- function(column, other = NULL) {
  labels <- attr(column, "labels", exact = TRUE)
  labels[!is.na(labels) & labels %in% c(unique(plain_values(column)), unique(plain_values(other)))]
}

label_text <- function(labels) listed(paste0(labels, " = '", names(labels), "'"), 5)

# Codes are matched between the samples, so they must mean the same in both.
check_labels_agree <- function(variables, sample, survey) {
  data <- sample$data
  for (name in labelled_outside(variables, reads_labels, data)) {
    if (!is_labelled(survey$data[[name]])) next
    own <- labels_in_use(data[[name]], survey$data[[name]])
    other <- labels_in_use(survey$data[[name]], data[[name]])
    twin <- match(own, other)
    reworded <- which(folded(names(own)) != folded(names(other))[twin])
    namesake <- match(folded(names(own)), folded(names(other)))
    moved <- !is.na(namesake) & (is.na(twin) | seq_along(own) %in% reworded)
    both <- function(mine, theirs) {
      paste0(quoted(name), " has ", label_text(own[mine]), " in `data`, but ", label_text(other[theirs]), " in ",
             survey_name(survey), ". ")
    }
    if (any(moved)) {
      bad_input(both(moved, namesake[moved]), "Match them by their labels with haven::as_factor(", name,
                "), or recode one file.")
    }
    if (length(reworded)) {
      warn("codes_differ", both(reworded, twin[reworded]), "They were matched by code. If they mean different ",
           "things, recode one file; if not, give them the same labels.")
    }
  }
}

non_answers <- paste0("refus|don.?t know|do not know|^dk\\b|not sure|no answer|not answered|missing|not appl|inappl|",
                      "^n/?a$|skip|not asked|prefer not|declined")

# A label is the sign that a code may be no quantity.
warn_of_labelled_numbers <- function(variables, sample, targets) {
  if (!length(labelled_outside(variables, makes_categories, sample$data))) return(invisible())
  for (variable in Filter(function(variable) is.numeric(sample$values[[variable$label]]), variables)) {
    used <- stats::complete.cases(unclass(sample$values[[variable$label]]))
    for (name in labelled_outside(list(variable), makes_categories, sample$data)) {
      warn_of_codes(name, sample$data[[name]], used, target = variable$label %in% targets,
                    meant = !name %in% free_names(variable$expr, c(makes_categories, makes_numbers)))
    }
  }
}

# Any two codes serve as a covariate, and 0 and 1 as a target. as.numeric() says that numbers are `meant`.
warn_of_codes <- function(name, column, used, target, meant) {
  codes <- unique(plain_values(column)[used])
  labels <- attr(column, "labels", exact = TRUE)
  labels <- labels[!is.na(labels) & labels %in% codes]
  unanswered <- grepl(non_answers, names(labels), ignore.case = TRUE)
  harmless <- meant | all(codes %in% 0:1) | (length(codes) <= 2 & !target)
  if (any(unanswered)) {
    warn("labelled_as_number", quoted(name), " counts ", label_text(labels[unanswered]), " as a number. Set ",
         "such codes to NA, or write haven::as_factor(", name, ") for categories.")
  } else if (all(codes %in% labels) && !harmless) {
    warn("labelled_as_number", quoted(name), " has the codes ", label_text(labels), ", which were used as ",
         "numbers. Write haven::as_factor(", name, ") for categories, or as.numeric(", name, ") for a scale.")
  }
}

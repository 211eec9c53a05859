# A target as numbers, or as positions from 0 in its levels.

most_target_levels <- 100

# Returns the `values` and the `levels`. Of two levels the second is counted, as in glm().
code_target <- function(value, label) {
  if (NCOL(value) > 1) {
    bad_input("The target ", quoted(label), " has several columns. Write y1 + y2 for several targets.")
  }
  if (!is.factor(value) && !is.character(value)) return(list(values = as.double(value)))
  if (is.factor(value) && nlevels(value) != 2) value <- as_category(value)
  levels <- if (is.factor(value)) levels(value) else setdiff(unique(value), NA)
  if (length(levels) > most_target_levels) {
    bad_input("The target ", quoted(label), " has ", length(levels), " levels, and the limit is ", most_target_levels,
              ". It looks like an identifier or free text: merge its levels, or convert it to numbers.")
  }
  if (length(levels) < 2) {
    bad_input("The target ", quoted(label), " has only the level ", quoted(levels), " in the rows used. For its ",
              "share, write I(", label, " == ", deparse(levels[1]), ").")
  }
  if (is.character(value) || length(levels) == 2) {
    # Java sorts text alike in every locale, and warns where the counted level may surprise.
    levels <- levels[prepared("levels", list(name = label, levels = levels, text = is.character(value)))$order + 1L]
  }
  list(values = (if (is.factor(value)) as.integer(value) else match(value, levels)) - 1, levels = levels)
}

# For the methods that take one number for each row.
target_values <- function(value, label) {
  target <- code_target(value, label)
  if (length(target$levels) > 2) {
    bad_input("The target ", quoted(label), " has the levels ", quoted(target$levels, 5), ", and here a category ",
              "needs exactly two. Convert it to numbers, or name one level: I(", label, " == ",
              deparse(target$levels[1]), ").")
  }
  target$values
}

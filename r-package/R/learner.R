# The user's own outcome model, which the engine calls for each fold.

checked_learner <- function(learner) {
  arguments <- names(formals(args(learner) %||% learner))
  if (length(arguments) < 4 && !"..." %in% arguments) {
    bad_input("A function as `method_outcome` must be function(x, y, weights, newx), and return predictions for newx.")
  }
  learner
}

# The question has the rows to train on, and below them those to predict.
fold_answer <- function(question, learner, seed) {
  columns <- lapply(unname(question$columns), received_column)
  frame <- droplevels(structure(columns, names = vapply(unname(question$columns), `[[`, "", "name"),
                                class = "data.frame", row.names = c(NA, -question$rows)))
  rows_of <- function(rows) `row.names<-`(frame[rows, , drop = FALSE], NULL)
  training <- seq_along(question$y)
  # Threads may ask for the folds in any order, so each fold has its own stream.
  found <- with_stream(bitwXor(seed, question$first_held),
                       learner(rows_of(training), question$y, question$weights, rows_of(-training)))
  if (!is.numeric(found) && !is.logical(found)) {
    bad_input("it returned ", class_text(found), ", not a number for each row of newx.")
  }
  list(predictions = as.double(found))
}

with_stream <- function(seed, code) {
  before <- get(".Random.seed", globalenv())
  on.exit(assign(".Random.seed", before, globalenv()))
  set.seed(seed)
  code
}

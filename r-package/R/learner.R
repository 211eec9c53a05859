# The user's own outcome model, which the engine calls for each fold.

check_learner <- function(learner, outcomes, survey) {
  arguments <- names(formals(args(learner) %||% learner))
  if (length(arguments) < 4 && !"..." %in% arguments) {
    bad_input("A function as `method_outcome` must be function(x, y, weights, newx), and return predictions for newx.")
  }
  if (length(outcomes) != 1 || is.null(survey)) {
    bad_input("A function as `method_outcome` needs one `outcome` formula, and one survey as `svydesign`.")
  }
  if (length(outcomes[[1]]$groups)) {
    bad_input("A function as `method_outcome` takes no random intercepts. Give it the group as a plain term.")
  }
}

# The variables of the sample's rows and then of the survey's active rows, with the same levels in both.
learner_frame <- function(model, coded, sample, survey) {
  rows <- nrow(sample$data) + sum(survey$active)
  columns <- lapply(model$variables, function(variable) {
    own <- coded$sample[[variable$label]]
    other <- coded$surveys[[1]][[variable$label]]
    if (is.matrix(own)) return(rbind(own, other[survey$active, , drop = FALSE]))
    both <- c(unclass(own), unclass(other)[survey$active])
    if (is.logical(sample$values[[variable$label]])) both == 2L else `attributes<-`(both, coding_of(own))
  })
  structure(columns, names = vapply(model$variables, function(v) plain_label(v$expr), "", USE.NAMES = FALSE),
            class = "data.frame", row.names = c(NA, -rows))
}

# The engine asks with positions from 0.
fold_answer <- function(learner, frame, sample_rows, seed) {
  force(seed)
  surveyed <- seq.int(sample_rows + 1, nrow(frame))
  rows_of <- function(rows) `row.names<-`(frame[rows, , drop = FALSE], NULL)
  function(question) {
    x <- rows_of(question$training + 1L)
    newx <- rows_of(c(question$held + 1L, surveyed))
    # Threads may ask for the folds in any order, so each fold has its own stream.
    found <- with_stream(bitwXor(seed, c(question$held, 0L)[1]), learner(x, question$y, question$weights, newx))
    if (!is.numeric(found) && !is.logical(found)) {
      bad_input("it returned ", class_text(found), ", not a number for each row of newx.")
    }
    list(predictions = as.double(found))
  }
}

with_stream <- function(seed, code) {
  before <- get(".Random.seed", globalenv())
  on.exit(assign(".Random.seed", before, globalenv()))
  set.seed(seed)
  code
}

#' Draft a table of questions
#'
#' Gives a row for each question of a sample, from its labels and the stems of its columns' names. Edit it, and pass
#' it to [nonprob()] as `questions`. Identifiers, weights, dates and free text are left out, with a message.
#'
#' Only `question` is required. Lists are separated by semicolons, and answers are named by label or by code.
#' \describe{
#'   \item{`question`}{The name in results, and the column unless `columns` is given.}
#'   \item{`title`}{By default the column's label.}
#'   \item{`type`}{`single`, `number`, `multiple` (tick all that apply), `mentions` or `grid`.}
#'   \item{`columns`}{A list, or a pattern such as `q2_*`.}
#'   \item{`base`}{Who was asked, such as `q1 == "Yes"`. The weights are still fitted on everyone.}
#'   \item{`missing`}{Answers that are no answer, such as `98; Refused`.}
#'   \item{`nets`}{Named sets of answers, such as `Agree = 4, 5; Disagree = 1, 2`.}
#'   \item{`scores`}{`codes`, or numbers such as `Often = 10; Never = 0`, for a mean.}
#'   \item{`notes`}{Your own remarks.}
#' }
#' Estimates are named `question=answer`, `question=net` and `question=mean`. An item of a grid goes by its column.
#'
#' @param data The sample, a data frame.
#' @return A data frame of text.
#' @seealso [crosstabs()]
#' @examples
#' questions <- draft_questions(job_panel[c("size", "wage")])
#' questions$nets[1] <- "Larger = M, L"
#' questions$base[2] <- "private == 1"
#' fit <- nonprob(job_panel, selection = ~ region + size + private + age, pop_totals = job_totals,
#'                questions = questions)
#' extract(fit)
#' @export
draft_questions <- function(data) {
  data <- as_sample(data)
  undated <- names(data)[!vapply(data, inherits, TRUE, c("Date", "difftime"))]
  found <- run_task("draft", list(data = sent_frame(data, "`data`", new_host(list(data), "`data`"), undated)))
  if (length(found$left_out)) message("Left out as identifiers, dates or free text: ", quoted(found$left_out), ".")
  list2DF(found$table)
}

# The table as text. `formulas` are the models, in which a dot would take the answers as covariates.
as_questions <- function(questions, formulas) {
  if (is.null(questions)) return(NULL)
  if (!is.data.frame(questions)) {
    bad_input("`questions` must be a data frame, as from draft_questions() or read.csv(), not ", class_text(questions),
              ".")
  }
  if ("." %in% unlist(lapply(formulas, all.vars))) {
    bad_input("Beside `questions`, a dot would take the answers as covariates. Name the covariates.")
  }
  list2DF(lapply(questions, function(cells) {
    if (is.list(cells)) vapply(cells, paste, "", collapse = "; ") else margin_text(cells)
  }))
}

# The columns that Java may look for, given some of the table's. It finds the ones that are meant.
named_in <- function(questions, data, headers = c("question", "columns", "base")) {
  if (is.null(questions)) return(NULL)
  cells <- paste(unlist(questions[tolower(trimws(names(questions))) %in% headers]), collapse = " ")
  names(data)[grepl("[*?\\\\]", cells) | vapply(names(data), grepl, TRUE, cells, fixed = TRUE)]
}

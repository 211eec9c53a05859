# One piece of work in Java: R sends a nested list of inputs, starts a task, polls, and gets a nested list back.

poll_milliseconds <- 100L
seconds_before_progress <- 1
long_vector <- 2048

# Closing the job also stops its thread, so an error or Ctrl-C leaves nothing running.
with_job <- function(work) {
  start_java()
  job <- list2env(list(id = bridge("I", "open"), inputs = list()), parent = emptyenv())
  helper <- jvm$helper
  on.exit(if (identical(jvm$helper, helper)) bridge("V", "close", job$id)) # A lost helper took its jobs along.
  work(job)
}

run_task <- function(task, inputs) {
  with_job(function(job) {
    put(job, inputs)
    start_task(job, task)
    finish_task(job)
  })
}

# Java finds each element of a nested list under its path, such as "design/weights". NULL is left out.
put <- function(job, values) {
  job$inputs <- c(job$inputs, values)
  invisible()
}

put_matrix <- function(job, key, matrix) {
  sent <- list(rows = as.integer(matrix$rows), blocks = unname(matrix$blocks))
  put(job, stats::setNames(list(sent), paste0("matrices/", key)))
}

# Lists that Java reads by position.
numbered <- function(items) stats::setNames(items, seq_along(items))

start_task <- function(job, task) {
  inputs <- pack(job, job$inputs)
  job$inputs <- NULL
  bridge("V", "start", job$id, task, inputs)
}

# Waits for the task, signals its warnings, and returns its results as a nested list.
# `answer` holds a function for each topic that Java may ask about, from a nested list to a nested list.
# `variance` is the one for the job's only survey.
finish_task <- function(job, variance = NULL, verbose = FALSE, answer = list()) {
  answer <- c(answer, list(variance = variance))
  progress <- progress_bar(verbose)
  on.exit(progress$close())
  repeat {
    news <- unpack(job, bridge("[B", "await", job$id, poll_milliseconds))
    for (line in news$trace) message(line)
    if (!news$state %in% c("running", "asking")) break
    if (news$state == "asking") reply(job, answer[[news$topic]], news$values)
    progress$show(news$progress)
    Sys.sleep(0) # R notices Ctrl-C here.
  }
  progress$close()
  if (news$state == "out_of_memory") out_of_memory()
  if (news$state != "done") abort(news$state, news$failure)
  warnings <- news$values$warnings
  for (i in seq_along(warnings$code)) warn(warnings$code[i], warnings$message[i])
  news$values
}

reply <- function(job, respond, question) {
  found <- tryCatch(list(answer = respond(question)), error = function(e) {
    list(error = conditionMessage(e), estimation = inherits(e, "nonprobj_estimation_error"))
  })
  found <- pack(job, found)
  bridge("V", "answer", job$id, found)
}

# A list crosses serialized, in one call. Its long vectors cross on their own, so that they are copied only once,
# and a raw byte keeps their place.
pack <- function(job, values) {
  serialize(connection = NULL, xdr = FALSE, version = 2, rapply(values, how = "replace", function(x) {
    if (is.character(x) || is.factor(x)) return(enc2utf8(as.character(x)))
    if (length(x) <= long_vector) return(as.vector(x))
    bridge("V", "hold", job$id, if (is.logical(x)) as.integer(x) else x)
    raw(1)
  }))
}

unpack <- function(job, bytes) {
  rapply(unserialize(bytes), classes = "raw", how = "replace", function(type) {
    if (type == 14) bridge("[D", "doubles", job$id) else bridge("[I", "ints", job$id) # R's number for doubles.
  })
}

progress_bar <- function(verbose) {
  wanted <- verbose || isTRUE(getOption("nonprobj.progress", interactive()))
  if (!wanted) return(list(show = function(progress) NULL, close = function() NULL))
  due <- proc.time()[["elapsed"]] + if (verbose) 0 else seconds_before_progress
  width <- 0
  show <- function(progress) {
    if (!length(progress) || proc.time()[["elapsed"]] < due) return()
    filled <- floor(30 * as.numeric(progress[2]) / as.numeric(progress[3]))
    line <- sprintf("%s [%-30s] %s/%s", progress[1], strrep("=", filled), progress[2], progress[3])
    width <<- max(width, nchar(line))
    message("\r", formatC(line, width = -width), appendLF = FALSE)
  }
  close <- function() {
    if (width > 0) message("\r", strrep(" ", width), "\r", appendLF = FALSE)
    width <<- 0
  }
  list(show = show, close = close)
}

# Two draws from R's stream, so that set.seed() fixes every random result.
draw_seed <- function() sample.int(.Machine$integer.max, 2, replace = TRUE)

# One piece of work in Java: R sends a nested list of inputs, starts a task, polls, and gets a nested list back.

poll_milliseconds <- 100L
seconds_before_progress <- 1
long_vector <- 2048

# Returns the task's results, and signals its warnings. `answers` has a function for each topic that Java may ask
# about, from a nested list to a nested list. Java does not wait for a function of `meanwhile`, whose value joins the
# results. Closing the job stops its thread, so an error or Ctrl-C leaves nothing running.
run_task <- function(task, inputs, answers = list(), verbose = FALSE, meanwhile = list()) {
  start_java()
  job <- list2env(list(id = bridge("I", "open"), sent = list()), parent = emptyenv())
  helper <- jvm$helper
  on.exit(if (identical(jvm$helper, helper)) bridge("V", "close", job$id)) # A lost helper took its jobs along.
  inputs <- pack(job, inputs)
  bridge("V", "start", job$id, task, inputs)
  progress <- progress_bar(verbose)
  on.exit(progress$close(), add = TRUE, after = FALSE)
  made <- list()
  repeat {
    news <- unpack(job, bridge("[B", "await", job$id, poll_milliseconds))
    for (line in news$trace) message(line)
    if (!news$state %in% c("running", "asking")) break
    if (news$state == "asking") {
      reply(job, answers[[news$topic]] %||% function(question) NULL, news$values)
      if (news$topic %in% names(meanwhile)) made[[news$topic]] <- meanwhile[[news$topic]](news$values)
    }
    progress$show(news$progress)
    Sys.sleep(0) # R notices Ctrl-C here.
  }
  progress$close()
  warnings <- news$values$warnings
  for (i in seq_along(warnings$code)) warn(warnings$code[i], warnings$message[i])
  if (news$state == "out_of_memory") out_of_memory()
  if (news$state != "done") abort(news$state, news$failure)
  c(news$values, made)
}

reply <- function(job, respond, question) {
  found <- tryCatch(list(answer = respond(question)), error = function(e) {
    list(error = conditionMessage(e), estimation = inherits(e, "nonprobj_estimation_error"))
  })
  found <- pack(job, found)
  bridge("V", "answer", job$id, found)
}

# A list crosses serialized, in one call. Its long vectors cross on their own, so that they are copied only once,
# and a raw byte keeps their place. Java gives one back by its number.
pack <- function(job, values) {
  serialize(connection = NULL, xdr = FALSE, version = 2, rapply(values, how = "replace", function(x) {
    if (is.character(x) || is.factor(x)) return(enc2utf8(as.character(x)))
    if (length(x) <= long_vector) return(as.vector(x))
    job$sent <- c(job$sent, list(if (is.logical(x)) as.integer(x) else x))
    bridge("V", "hold", job$id, job$sent[[length(job$sent)]])
    raw(1)
  }))
}

unpack <- function(job, bytes) {
  rapply(unserialize(bytes), classes = "raw", how = "replace", function(type) {
    if (length(type) > 1) return(job$sent[[readBin(type, "integer")]])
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

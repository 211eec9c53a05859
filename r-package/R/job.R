# One piece of work in Java: R puts named arrays, starts a task, polls, and reads named arrays back.

poll_milliseconds <- 100L
seconds_before_progress <- 1

# Closing the job also stops its thread, so an error or Ctrl-C leaves nothing running.
with_job <- function(work) {
  with_java({
    job <- bridge("I", "open")
    on.exit(bridge("V", "close", job))
    work(job)
  })
}

# Sends each element of a nested list under its path, such as "design/weights". NULL is left out.
put <- function(job, values, prefix = "") {
  for (name in names(values)) {
    value <- values[[name]]
    if (is.list(value)) {
      put(job, value, paste0(prefix, name, "/"))
    } else if (!is.null(value)) {
      bridge("V", "put", job, paste0(prefix, name),
             java_array(if (is.logical(value)) as.integer(value) else value))
    }
  }
}

# Lists that Java reads by position.
numbered <- function(items) stats::setNames(items, seq_along(items))

start_task <- function(job, task) bridge("V", "start", job, task)

# Waits for the task, signals its warnings, and returns its results as a nested list.
# `answer` holds a function for each topic that Java may ask about, from a nested list to a nested list.
# `variance` is the one for the job's only survey.
finish_task <- function(job, variance = NULL, verbose = FALSE, answer = list()) {
  answer <- c(answer, list(variance = variance))
  progress <- progress_bar(verbose)
  on.exit(progress$close())
  repeat {
    state <- bridge("S", "await", job, poll_milliseconds)
    for (line in bridge("[S", "takeTrace", job)) message(line)
    if (!state %in% c("running", "asking")) break
    if (state == "asking") reply(job, answer[[bridge("S", "topic", job)]])
    progress$show(bridge("[S", "progress", job))
    Sys.sleep(0) # R notices Ctrl-C here.
  }
  progress$close()
  if (state == "out_of_memory") out_of_memory()
  if (state != "done") abort(state, bridge("S", "failure", job))
  results <- read_results(job)
  for (i in seq_along(results$warnings$code)) warn(results$warnings$code[i], results$warnings$message[i])
  results
}

reply <- function(job, respond) {
  question <- read_results(job)
  found <- tryCatch(respond(question), error = identity)
  if (inherits(found, "error")) {
    bridge("V", "refuse", job, inherits(found, "nonprobj_estimation_error"), enc2utf8(conditionMessage(found)))
  } else {
    put(job, found)
    bridge("V", "answer", job)
  }
}

read_results <- function(job) {
  index <- matrix(bridge("[S", "resultIndex", job), nrow = 2)
  values <- lapply(seq_len(ncol(index)), function(i) {
    switch(index[2, i],
      doubles = bridge("[D", "doubles", job, index[1, i]),
      ints = bridge("[I", "ints", job, index[1, i]),
      strings = bridge("[S", "strings", job, index[1, i]))
  })
  nest(values, index[1, ])
}

nest <- function(values, paths) {
  heads <- sub("/.*", "", paths)
  lapply(split(seq_along(paths), factor(heads, unique(heads))), function(i) {
    if (identical(paths[i], heads[i])) values[[i]] else nest(values[i], sub("^[^/]*/", "", paths[i]))
  })
}

progress_bar <- function(verbose) {
  wanted <- verbose || isTRUE(getOption("nonprobj.progress", interactive()))
  due <- proc.time()[["elapsed"]] + if (verbose) 0 else seconds_before_progress
  width <- 0
  show <- function(progress) {
    if (!wanted || !length(progress) || proc.time()[["elapsed"]] < due) return()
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

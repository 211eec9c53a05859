# A fork copies the JVM's memory and none of its threads, so a forked worker cannot use its parent's Java, nor start
# another. It hands each call of the bridge to a helper: a fresh R that has nothing but rJava. The helper ends when
# its input does, which the system sees to however the worker ends.

jvm_is_dead <- function() {
  if (!rJava::.jniInitialized) return(FALSE)
  if (!is.null(jvm$ready_in)) return(TRUE)
  threads <- Sys.glob("/proc/self/task/*/comm")
  if (!length(threads)) return(jvm$loaded_in != Sys.getpid())
  name_of <- function(file) tryCatch(readLines(file)[1], condition = function(e) "")
  !"VM Thread" %in% vapply(threads, name_of, "")
}

# Requests go through a fifo. Replies come through a pipe as descriptor 3, clear of whatever R and Java print.
start_helper <- function() {
  path <- tempfile("nonprobj")
  close(fifo(path, "w+b"))
  on.exit(unlink(path))
  # Made first, so that closeAllConnections() closes it first: closing the pipe waits for the helper's end.
  requests <- file(path, raw = TRUE)
  script <- "local({ input <- file('stdin', 'rb'); unserialize(input)(input) })"
  replies <- pipe(open = "rb", paste(
    "R_TESTS= exec", shQuote(file.path(R.home("bin"), "Rscript")), "--vanilla --default-packages=methods -e",
    shQuote(script), "<", shQuote(path), "3>&1 >&2"))
  open(requests, "wb")
  jvm$helper <- list(requests = requests, replies = replies)
  # Loading this package there would load survey too, which takes several times as long as all the rest.
  luggage <- list2env(list(libraries = .libPaths()), parent = baseenv())
  for (name in c("serve", "launch_jvm", "call_java")) luggage[[name]] <- `environment<-`(get(name), luggage)
  exchange(luggage$serve)
}

serve <- function(input) {
  .libPaths(environment(sys.function())$libraries)
  output <- file("/dev/fd/3", "wb", raw = TRUE)
  work <- function(reply) {
    repeat {
      serialize(reply, output, xdr = FALSE)
      flush(output)
      request <- unserialize(input)
      reply <- do.call(request$fun, request$arguments)
    }
  }
  # Ctrl-C reaches the worker too, which then closes its job. An error here is the end of the input.
  suspendInterrupts({
    try(work("ready"), silent = TRUE)
    quit("no")
  })
}

in_helper <- function(fun, ...) exchange(list(fun = fun, arguments = list(...)))

# Half an exchange would leave the two out of step, so it ends the helper. The next job starts another.
exchange <- function(request) {
  force(request)
  reply <- NULL
  on.exit(if (is.null(reply)) stop_helper())
  suspendInterrupts(reply <- tryCatch({
    serialize(request, jvm$helper$requests, xdr = FALSE)
    flush(jvm$helper$requests)
    unserialize(jvm$helper$replies)
  }, error = function(e) {
    abort("java_error", "The process that runs Java for this forked worker has ended (", conditionMessage(e),
          "). If memory ran short, use fewer workers, or limit each by options(java.parameters = \"-Xmx2g\").")
  }))
  reply
}

stop_helper <- function() {
  for (connection in Filter(is_connected, jvm$helper)) try(suppressWarnings(close(connection)), silent = TRUE)
  jvm$helper <- NULL
}

# After closeAllConnections(), a connection's number may belong to another.
is_connected <- function(connection) {
  !is.null(connection) && connection %in% getAllConnections() &&
    identical(attr(getConnection(connection), "conn_id"), attr(connection, "conn_id"))
}

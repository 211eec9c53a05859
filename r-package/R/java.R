# The JVM starts at the first call that needs it, so a saved result opens without Java.

jvm <- new.env(parent = emptyenv())
least_java <- 17

.onLoad <- function(libname, pkgname) {
  jvm$loaded_in <- Sys.getpid()
}

start_java <- function() {
  if (identical(jvm$ready_in, Sys.getpid()) && (!jvm$forked || is_connected(jvm$helper$requests))) return(invisible())
  tryCatch(loadNamespace("rJava"), error = function(e) {
    abort("java_error", "rJava cannot load Java: ", conditionMessage(e), "\nInstall Java ", least_java,
          " or later, run `R CMD javareconf`, and restart R.")
  })
  jvm$forked <- jvm_is_dead()
  jvm$ready_in <- if (jvm$forked) NA
  stop_helper() # One that is broken, or that of the worker from which this one was forked.
  if (jvm$forked) start_helper()
  parameters <- java_parameters(getOption("java.parameters"))
  jar <- system.file("java", "nonprobj.jar", package = "nonprobj", mustWork = TRUE)
  check_java_version(if (jvm$forked) in_helper("launch_jvm", parameters, jar) else launch_jvm(parameters, jar))
  jvm$ready_in <- Sys.getpid()
  invisible()
}

# Returns Java's version. A forked worker's helper runs this too, with only base R in view.
launch_jvm <- function(parameters, jar) {
  if (!rJava::.jniInitialized) rJava::.jinit(parameters = parameters)
  rJava::.jaddClassPath(jar)
  rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
}

# The user's own choices come last, and so win. A lone -Xmx512m is rJava's default, not a choice.
java_parameters <- function(chosen) {
  if (identical(chosen, "-Xmx512m")) chosen <- NULL
  everything <- c(chosen, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")))
  c("-XX:+IgnoreUnrecognizedVMOptions",
    "-Xrs", # Leaves Ctrl-C to R.
    "-XX:Tier3BackEdgeThreshold=4000", # A fit runs most loops once, which would stay interpreted for several fits.
    "-XX:Tier0BackedgeNotifyFreqLog=6", # And a loop over one block of rows would end before it found its compiled code.
    if (huge_pages_on_request()) "-XX:+UseTransparentHugePages", # Page faults are much of a large fit's time.
    if (!any(grepl("MaxRAM", everything))) "-XX:MaxRAMPercentage=50",
    if (!any(grepl("Use\\w+GC", everything))) "-XX:+UseParallelGC",
    # A small nursery is reused, where a large one takes a page fault for all that a fit allocates.
    if (!any(grepl("Use\\w+GC|Xmn|NewSize|NewRatio", everything))) "-XX:MaxNewSize=32m",
    chosen)
}

huge_pages_on_request <- function(setting = "/sys/kernel/mm/transparent_hugepage/enabled") {
  file.access(setting, 4) == 0 && any(grepl("[madvise]", readLines(setting), fixed = TRUE))
}

check_java_version <- function(found) {
  if (as.numeric(sub("^1\\.", "", found)) < least_java) {
    abort("java_error", "nonprobj needs Java ", least_java, " or later, and R uses Java ", found,
          ". Install a newer one, point JAVA_HOME at it, run `R CMD javareconf`, and restart R.")
  }
}

# Calls a method of Java's Bridge, and turns what it throws into the package's conditions. A vector of length 1
# arrives as a scalar.
bridge <- function(returns, method, ...) {
  reply <- if (jvm$forked) in_helper("call_java", returns, method, ...) else call_java(returns, method, ...)
  if (is.null(reply$fault)) return(reply$value)
  if (reply$fault == "out_of_memory") out_of_memory() else abort(reply$fault, reply$message)
}

# A forked worker's helper runs this too, with only base R in view.
call_java <- function(returns, method, ...) {
  list(...) # An error in an argument is not Java's.
  tryCatch({
    value <- rJava::.jcall("org/nonprobj/rbridge/Bridge", returns, method, ...)
    rJava::.jcheck() # rJava leaves the exception of a void method for the next call.
    list(value = value)
  }, error = function(e) {
    if (inherits(e, "BadInputException")) {
      list(fault = "bad_input", message = rJava::.jcall(e[["jobj"]], "S", "getMessage"))
    } else if (inherits(e, "OutOfMemoryError") || isTRUE(rJava::.jcheck(silent = TRUE) > 0)) {
      # rJava reports an array that does not fit as a plain error, and leaves Java's own pending.
      list(fault = "out_of_memory")
    } else {
      list(fault = "internal_error", message = paste("A fault in nonprobj, not in your input:", conditionMessage(e)))
    }
  })
}

out_of_memory <- function() {
  megabytes <- bridge("D", "heapBytes") / 2^20
  abort("out_of_memory", "Java ran out of memory: its heap holds ", round(megabytes), " MB. Restart R and ",
        "run options(java.parameters = \"-Xmx", max(2, ceiling(megabytes / 512)), "g\"), or more, ",
        "before any package starts Java.")
}

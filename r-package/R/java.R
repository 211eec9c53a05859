# The JVM starts at the first call that needs it, so a saved result opens without Java.

jvm <- new.env(parent = emptyenv())
least_java <- 17

.onLoad <- function(libname, pkgname) {
  jvm$loaded_in <- Sys.getpid()
}

start_java <- function() {
  if (identical(jvm$ready_in, Sys.getpid())) return(invisible())
  tryCatch(loadNamespace("rJava"), error = function(e) {
    abort("java_error", "rJava cannot load Java: ", conditionMessage(e), "\nInstall Java ", least_java,
          " or later, run `R CMD javareconf`, and restart R.")
  })
  if (rJava::.jniInitialized) {
    refuse_fork()
  } else {
    rJava::.jinit(parameters = java_parameters(getOption("java.parameters")))
  }
  check_java_version(rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version"))
  rJava::.jaddClassPath(system.file("java", "nonprobj.jar", package = "nonprobj", mustWork = TRUE))
  jvm$ready_in <- Sys.getpid()
  invisible()
}

# The user's own choices come last, and so win. A lone -Xmx512m is rJava's default, not a choice.
java_parameters <- function(chosen) {
  if (identical(chosen, "-Xmx512m")) chosen <- NULL
  everything <- c(chosen, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")))
  c("-XX:+IgnoreUnrecognizedVMOptions",
    "-Xrs", # Leaves Ctrl-C to R.
    "-XX:Tier3BackEdgeThreshold=4000", # A fit runs most loops once, which would stay interpreted for several fits.
    if (huge_pages_on_request()) "-XX:+UseTransparentHugePages", # Page faults are much of a large fit's time.
    if (!any(grepl("MaxRAM", everything))) "-XX:MaxRAMPercentage=50",
    if (!any(grepl("Use\\w+GC", everything))) "-XX:+UseParallelGC",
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

# A fork copies the JVM's memory and none of its threads, so the first collection would hang.
refuse_fork <- function() {
  threads <- Sys.glob("/proc/self/task/*/comm")
  forked <- if (!is.null(jvm$ready_in)) {
    TRUE
  } else if (length(threads)) {
    name_of <- function(file) tryCatch(readLines(file)[1], condition = function(e) "")
    !"VM Thread" %in% vapply(threads, name_of, "")
  } else {
    jvm$loaded_in != Sys.getpid()
  }
  if (forked) {
    abort("java_error", "This R process was forked after Java had started, and Java cannot run in a fork. ",
          "Use parallel::makeCluster() in place of mclapply(), or leave the threads to ",
          "`control_inf(cores = )`.")
  }
}

bridge <- function(returns, method, ...) {
  rJava::.jcall("org/nonprobj/rbridge/Bridge", returns, method, ...)
}

# rJava passes a longer vector as an array without keeping a reference to it, and length 1 as a scalar.
java_array <- function(x) {
  if (is.character(x)) x <- enc2utf8(replace(x, is.na(x), "NA")) # addNA() makes such a level.
  if (length(x) > 1) x else rJava::.jarray(x)
}

# Evaluates calls of bridge(), and turns what Java throws into the package's conditions.
with_java <- function(calls) {
  start_java()
  withCallingHandlers(calls, error = function(e) {
    if (inherits(e, "BadInputException")) bad_input(rJava::.jcall(e[["jobj"]], "S", "getMessage"))
    if (inherits(e, "OutOfMemoryError")) out_of_memory()
    # rJava reports an array that does not fit as a plain error, and leaves Java's own pending.
    if (!inherits(e, "nonprobj_error") && isTRUE(rJava::.jcheck(silent = TRUE) > 0)) out_of_memory()
  })
}

out_of_memory <- function() {
  megabytes <- bridge("D", "heapBytes") / 2^20
  abort("out_of_memory", "Java ran out of memory: its heap holds ", round(megabytes), " MB. Restart R and ",
        "run options(java.parameters = \"-Xmx", max(2, ceiling(megabytes / 512)), "g\"), or more, ",
        "before any package starts Java.")
}

# Rscript calls.R [PATTERN] times whole nonprob() calls beside a plain-R baseline, and beside nonprobsvy
# where that is installed. A target is the least ratio of the baseline's time to ours. Exits 1 on a miss.
source("test-fixtures/oracle/oracle.R")
source("test-fixtures/oracle/cases.R")

# All rows differ once there is a numeric column, so collapsing them to patterns cannot help.
workload <- function(rows, survey_rows, numeric, levels = integer(), ...) {
  set.seed(1)
  draw <- function(n, shift) {
    numbers <- lapply(seq_len(numeric), function(j) rnorm(n, shift * (j <= 4)))
    factors <- lapply(levels, function(l) factor(sample(l, n, TRUE, 1 + shift * seq_len(l) / l)))
    as.data.frame(setNames(c(numbers, factors), paste0("x", seq_len(numeric + length(levels)))))
  }
  data <- draw(rows, 0.25)
  terms <- names(data)
  x <- lapply(data[1:3], function(column) if (is.factor(column)) c(scale(as.integer(column))) else column)
  data$y <- rbinom(rows, 1, plogis(x$x1 - 0.5 * x$x2 + 0.5 * x$x3))
  reference <- cbind(draw(survey_rows, 0), w = 50 * rows / survey_rows)
  arguments <- list(
    data = data, svydesign = survey::svydesign(~1, weights = ~w, data = reference),
    selection = reformulate(terms), outcome = reformulate(terms, "y"), family_outcome = "binomial"
  )
  modifyList(arguments, list(...))
}

categorical <- function(...) workload(9344, 6523, 0, c(16, 2, 14, 3), ...)
million <- function(...) workload(1e6, 1e4, 6, c(3, 5, 8, 12), ...)
bootstrap <- function(replicates) list(var_method = "bootstrap", num_boot = replicates)
selecting <- list(vars_selection = TRUE, vars_combine = TRUE)

# The median of five warm calls; of two, or the first alone, where they take long.
seconds <- function(call) {
  once <- function() {
    set.seed(1)
    system.time(suppressWarnings(call()))[["elapsed"]]
  }
  first <- once()
  if (first > 10) first else max(1e-3, median(replicate(if (first > 2) 2 else 5, once())))
}

one_fit <- function(arguments) seconds(function() do.call("oracle", arguments))
refits <- function(arguments) arguments$control_inference$num_boot * one_fit(arguments)
two_lassos <- function(arguments) {
  x <- model.matrix(arguments$selection, arguments$data)[, -1]
  2 * seconds(function() glmnet::cv.glmnet(x, arguments$data$y, family = "binomial"))
}

entry <- function(arguments, baseline, target) {
  list(arguments = substitute(arguments), baseline = baseline, target = target)
}
entries <- list(
  `dr-categorical` = entry(categorical(), one_fit, 4),
  `dr-million` = entry(million(), one_fit, 18),
  `pmm-million` = entry(million(selection = NULL, method_outcome = "pmm"), one_fit, 13),
  `nn-million` = entry(workload(1e6, 1e4, 4, selection = NULL, method_outcome = "nn"), one_fit, 7),
  npar = entry(
    workload(5e3, 2e3, 3, selection = NULL, method_outcome = "npar", family_outcome = "gaussian"), one_fit, 4
  ),
  `bootstrap-categorical` = entry(categorical(control_inference = bootstrap(500)), refits, 100),
  `bootstrap-continuous` = entry(workload(2e4, 2e3, 10, control_inference = bootstrap(200)), refits, 11),
  `selection-categorical` = entry(categorical(control_inference = selecting), two_lassos, 1),
  `selection-wide` = entry(workload(2e3, 1e3, 50, control_inference = selecting), two_lassos, 0.33)
)

cat(parallel::detectCores(), "threads for nonprobj, one for R\n\n")
cat("| workload | nonprobj | baseline | ratio | target | nonprobsvy |\n|---|--:|--:|--:|--:|--:|\n")
met <- vapply(grep(c(commandArgs(TRUE), "")[1], names(entries), value = TRUE), function(name) {
  arguments <- eval(entries[[name]]$arguments)
  time_of <- function(package) seconds(function() do.call("run_package", list(package, arguments)))
  ours <- time_of("nonprobj")
  baseline <- entries[[name]]$baseline(arguments)
  peer <- if (requireNamespace("nonprobsvy", quietly = TRUE)) {
    tryCatch(sprintf("%.3f s", time_of("nonprobsvy")), error = function(e) "failed")
  } else {
    "not installed"
  }
  target <- entries[[name]]$target
  cat(sprintf("| %s | %.3f s | %.3f s | %.1f | %g | %s |\n", name, ours, baseline, baseline / ours, target, peer))
  baseline / ours >= target
}, TRUE)
cat("\n", if (all(met)) "All targets met." else paste("Missed:", toString(names(met)[!met])), "\n", sep = "")
quit(status = as.integer(!all(met)))

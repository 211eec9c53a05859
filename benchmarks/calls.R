# Rscript calls.R [PATTERN] times whole nonprob() calls beside a plain-R baseline, and beside nonprobsvy
# where that is installed.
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

calibrating <- function(arguments) {
  population <- colSums(model.matrix(arguments$selection, arguments$svydesign$variables) * weights(arguments$svydesign))
  design <- survey::svydesign(~1, weights = ~w, data = cbind(arguments$data, w = 50))
  seconds(function() survey::calibrate(design, arguments$selection, population, calfun = "raking"))
}

weighting <- function(rows, survey_rows, numeric, levels, ...) {
  workload(rows, survey_rows, numeric, levels, outcome = NULL, family_outcome = NULL, target = ~y, ...)
}
in_domains <- function(domains) {
  arguments <- weighting(2e5, 2e3, 6, c(3, 5, 8, 12), strata = ~domain)
  arguments$data$domain <- factor(sample(domains, 2e5, TRUE))
  arguments
}
with_targets <- function(targets) {
  arguments <- weighting(2e5, 2e3, 6, c(3, 5, 8, 12))
  names <- paste0("y", seq_len(targets))
  arguments$data[names] <- replicate(targets, arguments$data$x1 + rnorm(2e5), simplify = FALSE)
  modifyList(arguments, list(target = reformulate(names)))
}
ours_on <- function(arguments) function(unused) time_of("nonprobj", arguments)
time_of <- function(package, arguments) seconds(function() do.call("run_package", list(package, arguments)))

entry <- function(arguments, baseline, peer = TRUE) {
  list(arguments = substitute(arguments), baseline = baseline, peer = peer)
}
entries <- list(
  `dr-categorical` = entry(categorical(), one_fit),
  `dr-million` = entry(million(), one_fit),
  `pmm-million` = entry(million(selection = NULL, method_outcome = "pmm"), one_fit),
  `nn-million` = entry(workload(1e6, 1e4, 4, selection = NULL, method_outcome = "nn"), one_fit),
  npar = entry(
    workload(5e3, 2e3, 3, selection = NULL, method_outcome = "npar", family_outcome = "gaussian"), one_fit
  ),
  `bootstrap-categorical` = entry(categorical(control_inference = bootstrap(500)), refits),
  `bootstrap-continuous` = entry(workload(2e4, 2e3, 10, control_inference = bootstrap(200)), refits),
  `selection-categorical` = entry(categorical(control_inference = selecting), two_lassos),
  `selection-wide` = entry(workload(2e3, 1e3, 50, control_inference = selecting), two_lassos),
  `raking-million` = entry(
    weighting(1e6, 1e4, 0, c(2, 5, 4, 4, 9, 3, 2, 6), control_selection = list(est_method = "raking")),
    calibrating, FALSE
  ),
  `domains-1000-beside-10` = entry(in_domains(1000), ours_on(in_domains(10)), FALSE),
  `targets-100-beside-1` = entry(with_targets(100), ours_on(with_targets(1)), FALSE)
)

cat(parallel::detectCores(), "threads for nonprobj, one for R\n\n")
cat("| workload | nonprobj | baseline | ratio | nonprobsvy |\n|---|--:|--:|--:|--:|\n")
for (name in grep(c(commandArgs(TRUE), "")[1], names(entries), value = TRUE)) {
  arguments <- eval(entries[[name]]$arguments)
  ours <- time_of("nonprobj", arguments)
  baseline <- entries[[name]]$baseline(arguments)
  peer <- if (entries[[name]]$peer && requireNamespace("nonprobsvy", quietly = TRUE)) {
    tryCatch(sprintf("%.3f s", time_of("nonprobsvy", arguments)), error = function(e) "failed")
  }
  cat(sprintf("| %s | %.3f s | %.3f s | %.2f | %s |\n", name, ours, baseline, baseline / ours, toString(peer)))
}

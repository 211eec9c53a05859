# Rscript multilevel.R [ROWS] times a whole nonprob() call with seven random terms beside mgcv::bam and lme4::glmer,
# each with its estimates for 50 states, and then a million rows with 3,000 areas.
argument <- c(commandArgs(TRUE), "28000")[1]

# A census of cells, and a panel from it that has too many of the old and the educated.
workload <- function(rows, levels, terms) {
  set.seed(1)
  cells <- expand.grid(lapply(levels, function(l) factor(seq_len(l))))
  size <- function(column, spread) exp(rnorm(nlevels(column), 0, spread))[column]
  cells$n <- ceiling(2000 * size(cells$state, 0.9) * size(cells$eth, 1) * rexp(nrow(cells)))
  effects <- lapply(strsplit(terms, ":"), function(term) log(size(interaction(cells[term]), 0.4 / length(term))))
  eta <- 0.3 * (cells$sex == "2") + Reduce(`+`, effects)
  drawn <- sample(nrow(cells), rows, TRUE, cells$n * (as.integer(cells$age) + as.integer(cells$educ)))
  panel <- as.data.frame(lapply(cells[names(levels)], `[`, drawn))
  list(cells = cells, panel = panel, eta = eta[drawn])
}

intercepts <- function(fixed, terms) reformulate(c(fixed, sprintf("(1 | %s)", terms)), "y")

ours <- function(formula, panel, cells) {
  fit <- nonprobj::nonprob(
    panel,
    outcome = formula, family_outcome = "binomial", strata = ~state,
    svydesign = nonprobj::svycensus(cells, counts = ~n)
  )
  nonprobj::extract(fit, "domains")$mean
}

poststratified <- function(predictions, cells) {
  c(rowsum(c(predictions) * cells$n, cells$state) / rowsum(cells$n, cells$state))
}

by_bam <- function(terms, panel, cells) {
  smooths <- sprintf("s(%s, bs = 're')", gsub(":", ", ", terms))
  fit <- mgcv::bam(reformulate(c("sex", smooths), "y"), binomial, panel, discrete = TRUE)
  poststratified(predict(fit, cells, type = "response"), cells)
}

by_glmer <- function(terms, panel, cells) {
  fit <- lme4::glmer(intercepts("sex", terms), panel, binomial)
  poststratified(predict(fit, cells, type = "response", allow.new.levels = TRUE), cells)
}

# The median of five warm calls, or the first alone where it takes long.
timed <- function(call) {
  once <- function() system.time(suppressMessages(suppressWarnings(call())))[["elapsed"]]
  first <- system.time(estimates <- suppressMessages(suppressWarnings(call())))[["elapsed"]]
  list(estimates = estimates, seconds = if (first > 10) first else median(replicate(5, once())))
}

beside_peers <- function(rows) {
  terms <- c("state", "eth", "educ", "age", "sex:eth", "educ:age", "educ:eth")
  data <- workload(rows, c(state = 50, sex = 2, eth = 4, educ = 5, age = 6), terms)
  panel <- cbind(data$panel, y = rbinom(rows, 1, plogis(data$eta)))
  own <- timed(function() ours(intercepts("sex", terms), panel, data$cells))
  cat("| program | time | ratio | largest gap in a state |\n|---|--:|--:|--:|\n")
  cat(sprintf("| nonprobj | %.3f s | | |\n", own$seconds))
  beside <- function(name, fit) {
    peer <- timed(function() fit(terms, panel, data$cells))
    ratio <- peer$seconds / own$seconds
    gap <- max(abs(peer$estimates - own$estimates))
    cat(sprintf("| %s | %.3f s | %.1f | %.4f |\n", name, peer$seconds, ratio, gap))
  }
  beside("mgcv::bam", by_bam)
  beside("lme4::glmer", by_glmer)
}

# All rows differ in x, so collapsing them to patterns cannot help. The peak is that of R and Java together.
million <- function() {
  terms <- c("state", "eth", "educ", "age")
  data <- workload(1e6, c(state = 3000, sex = 2, eth = 2, educ = 3, age = 3), terms)
  panel <- cbind(data$panel, x = rnorm(1e6))
  panel$y <- rbinom(1e6, 1, plogis(data$eta + 0.5 * panel$x))
  cells <- cbind(data$cells, x = rnorm(nrow(data$cells)))
  seconds <- system.time(suppressWarnings(ours(intercepts(c("sex", "x"), terms), panel, cells)))[["elapsed"]]
  peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  gigabytes <- as.numeric(gsub("\\D", "", peak)) * 1024 / 1e9
  cat(sprintf("\nA million rows, 3,000 areas: %.1f s, peak %.2f GB\n", seconds, gigabytes))
}

# The large case has a process of its own, so that the peers' memory does not count.
if (argument == "million") {
  million()
} else {
  cat(parallel::detectCores(), "threads for nonprobj, one for its peers\n\n")
  beside_peers(as.integer(argument))
  script <- sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))
  quit(status = system2(file.path(R.home("bin"), "Rscript"), c(shQuote(script), "million")))
}

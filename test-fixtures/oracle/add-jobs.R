# Rscript add-jobs.R DIR adds the jobs with base weights and groups to the jobs.json that make-jobs.R wrote.
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
for (file in c("oracle.R", "estimands.R", "weighting.R", "calibration.R", "jobs.R")) source(file.path(here, file))
dir <- commandArgs(TRUE)[1]; invisible(list2env(as.list(job_objects(dir)), globalenv()))
jobs <- jsonlite::read_json(file.path(dir, "jobs.json"), simplifyVector = TRUE, simplifyDataFrame = FALSE); names(jobs) <- sapply(jobs, `[[`, "id")
add <- function(id, ..., expect, tolerance = 1e-4) {
  jobs[[id]] <<- list(id = id, call = sprintf("nonprob(panel, %s)", paste(..., sep = ", ")), tolerance = tolerance, expect = expect)
}
survey <- first$variables; d <- weights(first); one <- rep(1, nrow(panel)); two <- as.matrix(panel[c("y_num", "y_bin")])
base <- 250 * exp(panel$x3); BASE <- "base_weights = 250 * exp(x3)"
X <- model.matrix(~ x1 + age + size, panel); X_ref <- model.matrix(~ x1 + age + size, survey); everyone <- list(list(np = TRUE, p = TRUE))
S <- "selection = ~ x1 + age + size"; O <- "outcome = y_num + y_bin ~ x1 + age + size"; Y <- "target = ~ y_num + y_bin"; P <- "svydesign = first"
K <- model.matrix(~ size + region, panel)[, -1]; known <- function(d) margins$share[c(2:3, 7:10)]
from_survey <- function(d) apply(X_ref[, -1], 2, weighted.mean, d)
M <- 'selection = ~ size + region, pop_margins = subset(margins, variable != "urban")'
raked <- function(...) sprintf("control_selection = control_sel(%s)", toString(c('est_method = "raking"', ...)))
overall <- function(estimates, w = one) { x <- by_differences(estimates, w, first); list(`fit$output$mean` = x$mean, `vcov(fit)` = x$vcov) }
with_weights <- function(estimates) c(overall(estimates), list(`weights(fit, "final") / mean(weights(fit, "final"))` = attr(estimates(one, d), "weights")))

add("base-raking", M, Y, BASE, raked("bounds = c(0.45, 1.9)"), expect = with_weights(calibrated_estimates(two, K, known, base = base, bounds = c(0.45, 1.9))))
add("base-alone", Y, BASE, expect = with_weights(calibrated_estimates(two, K[, 0], function(d) NULL, base = base)))
add("base-dr", S, O, P, BASE, "case_weights = freq", expect = overall(with_base(point_estimates("dr", two, X, X_ref, everyone), base, panel$freq), panel$freq))
add("base-glm", O, P, BASE, expect = overall(with_base(point_estimates("mi", two, X, X_ref, everyone), base, one)))

by_wave <- lapply(0:1, function(v) panel$online == v)
for (case in list(list("within-margins", K, known, M, Inf), list("within-survey", X[, -1], from_survey, paste(S, P, sep = ", "), sum(d)))) {
  x <- by_differences(calibrated_estimates(panel$y_num, case[[2]], case[[3]], case[[5]], groups = panel$online, domains = by_wave), one, first)
  add(case[[1]], case[[4]], "target = ~y_num, within = ~online, strata = ~online", raked(),
      expect = list(`extract(fit, "domains")$mean` = x$mean, `vcov(fit, "domains")` = x$vcov))
}

jsonlite::write_json(unname(jobs), file.path(dir, "jobs.json"), auto_unbox = TRUE, digits = I(10), pretty = TRUE)

# Run in this folder with the R package of commit f064842 installed. It saves what later versions must still serve.
library(nonprobj)
set.seed(1)
panel <- job_panel[sample(nrow(job_panel), 150), c("region", "size", "private", "age", "wage", "single_shift")]
panel$age[3] <- NA
panel$cell <- rep(1:75, 2)
rows <- sample(nrow(job_survey), 120)
reference <- transform(job_nonresponse[rows, c("region", "size", "age", "wage")], weight = 40000 / 120, psu = 1:8)
design <- svydesign(~psu, weights = ~weight, data = reference)
whole <- panel[-3, ]
margins <- list(size = c(L = 10, M = 25, S = 65), private = c(`0` = 25, `1` = 75), age = 15)
raking <- control_sel(est_method = "raking")

fits <- suppressWarnings(list(
  ipw = nonprob(panel, ~ size + age, target = ~wage, svydesign = design, case_weights = 1 + panel$private),
  raked = nonprob(panel, ~ size + private + age, target = ~ wage + region, pop_margins = margins, strata = ~private,
                  control_selection = raking, na_action = na.pass,
                  control_inference = control_inf(interval = "adjusted", quantiles = 0.5, total_error = TRUE)),
  mi = nonprob(whole, outcome = wage ~ size + poly(age, 2), svydesign = design, se = FALSE),
  pmm = nonprob(whole, outcome = wage ~ size, svydesign = design, method_outcome = "pmm", se = FALSE),
  dr = nonprob(whole, ~ size + age, wage + single_shift ~ size + age, svydesign = design, strata = ~size,
               control_inference = control_inf(interval = "adjusted")),
  multilevel = nonprob(whole, outcome = wage ~ age + (1 | size), svydesign = svycensus(reference, ~weight)),
  bootstrap = nonprob(whole, ~ size + age, target = ~ wage + age, svydesign = design,
                      control_inference = control_inf("bootstrap", num_boot = 5, cores = 1)),
  many = nonprob(whole, ~age, target = ~ region + size, svydesign = design, strata = ~cell),
  mrpmm = mrpmm(list(wage ~ size, wage ~ age), design)))

# What the methods gave, where they gave anything.
calls <- expression(vcov(fit), vcov(fit, "domains"), vcov(fit, "totals"), confint(fit, level = 0.9),
                    weights(fit, "final"), check_balance(~ size + age, fit), extract(fit, "totals"),
                    extract(fit, "quantiles"), extract(fit, "total_error"), extract(fit, "holdout"), coef(fit))
answers <- lapply(fits[names(fits) != "mrpmm"], function(fit) {
  found <- lapply(calls, function(call) tryCatch(suppressWarnings(eval(call)), error = function(e) NULL))
  Filter(length, stats::setNames(found, calls))
})

exports <- sort(getNamespaceExports("nonprobj"))
saveRDS(compress = "xz", file = "results.rds", list(
  fits = fits, summaries = suppressWarnings(lapply(fits, summary)), extracts = lapply(fits, extract), answers = answers,
  arguments = sapply(exports, function(name) names(formals(getExportedValue("nonprobj", name)))),
  methods = unname(getNamespaceInfo("nonprobj", "S3methods")[, 1:2]),
  controls = lapply(list(control_sel = control_sel(), control_out = control_out(), control_inf = control_inf()), names)))

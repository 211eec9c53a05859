# Run in this folder with the R package of commit f0c18b9 installed. It saves what later versions must still serve.
library(nonprobj)
set.seed(1)
panel <- job_panel[sample(nrow(job_panel), 150), c("region", "size", "age", "wage", "single_shift")]
panel$age[3] <- NA
rows <- sample(nrow(job_survey), 120)
reference <- transform(job_nonresponse[rows, c("region", "size", "age", "wage", "weight")], weight = 40000 / 120)
design <- svydesign(~1, weights = ~weight, data = reference)
whole <- panel[-3, ]

fits <- suppressWarnings(list(
  ipw = nonprob(panel, selection = ~ size + age, target = ~wage, svydesign = design),
  totals = nonprob(whole, selection = ~age, target = ~wage, pop_totals = job_totals[c("(Intercept)", "age")]),
  mi = nonprob(whole, outcome = wage ~ size + age, svydesign = design, se = FALSE),
  pmm = nonprob(whole, outcome = wage ~ size + age, svydesign = design, method_outcome = "pmm"),
  dr = nonprob(whole, selection = ~ size + age, outcome = wage + single_shift ~ size + age, svydesign = design),
  domains = nonprob(whole, outcome = wage ~ size + age, svydesign = design, strata = ~region),
  bootstrap = nonprob(whole, selection = ~ size + age, target = ~wage, svydesign = design,
                      control_inference = control_inf("bootstrap", num_boot = 20, cores = 1)),
  mrpmm = mrpmm(list(wage ~ size, wage ~ age), design)))

exports <- sort(getNamespaceExports("nonprobj"))
saveRDS(compress = "xz", file = "results.rds", list(
  fits = fits, summaries = suppressWarnings(lapply(fits, summary)), extracts = lapply(fits, extract),
  arguments = sapply(exports, function(name) names(formals(getExportedValue("nonprobj", name)))),
  methods = unname(getNamespaceInfo("nonprobj", "S3methods")[, 1:2]),
  controls = lapply(list(control_sel = control_sel(), control_out = control_out(), control_inf = control_inf()), names)))

# Stores a small result in today's format, for the tests that later versions still read it.
# Run it from the package's root when format_version rises, and keep the older files.
library(nonprobj)
panel <- job_panel[seq(1, nrow(job_panel), 10), c("region", "size", "wage")]
survey <- job_survey[seq(1, nrow(job_survey), 10), c("region", "size", "weight")]
fit <- nonprob(panel, ~size, wage ~ size + region, svydesign = svydesign(~1, weights = ~weight, data = survey),
               strata = ~region, control_inference = control_inf(cores = 1))
saveRDS(fit, sprintf("tests/testthat/saved/format-%d.rds", fit$format_version), compress = "xz")

library(testthat)
library(nonprobj)

results <- as.data.frame(test_check("nonprobj", stop_on_warning = TRUE))
stopifnot("A test was skipped." = !any(results$skipped))

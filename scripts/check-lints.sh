#!/usr/bin/env bash
# Lints the shell scripts and the R code. Maven lints the Java.
set -euo pipefail
cd "$(dirname "$0")/.."

shellcheck --external-sources --severity=warning check bench nonprobj spark/nonprobj-spark .ci/run scripts/*.sh benchmarks/*.sh \
  r-package/tools/*.sh
Rscript -e 'options(lintr.linter_file = normalizePath("r-package/.lintr"))' \
  -e 'scripts <- lapply(Sys.glob(c("benchmarks/*.R", "docs/examples/*.R")), lintr::lint)' \
  -e 'lints <- c(scripts, list(lintr::lint_package("r-package")))' \
  -e 'invisible(lapply(lints, print)); quit(status = sum(lengths(lints)) > 0)'
echo "check-lints: passed"

#!/usr/bin/env bash
# Installs what the tests and benchmarks need and this machine lacks, from Debian's packages.
set -euo pipefail

missing=()
need() { command -v "$1" >/dev/null || missing+=("$2"); }
need javac default-jdk-headless
need mvn maven
need git git
need make make
need Rscript r-base-core
need pandoc pandoc
need qpdf qpdf
need unzip unzip
need zip zip
need shellcheck shellcheck
[ -x /usr/bin/time ] || missing+=(time)

installed=$(Rscript -e 'writeLines(rownames(installed.packages()))' 2>/dev/null || true)
for package in rJava survey testthat lintr roxygen2 remotes RANN jsonlite numDeriv glmnet \
  knitr rmarkdown haven readxl tibble data.table generics withr processx bit64 lme4 mgcv ps ranger magrittr; do
  grep -qxF "$package" <<<"$installed" || missing+=("r-cran-${package,,}")
done

[ ${#missing[@]} -gt 0 ] || exit 0
if ! command -v apt-get >/dev/null; then
  echo "Install what these Debian packages provide, then try again: ${missing[*]}" >&2
  exit 1
fi
echo "Installing ${missing[*]}" >&2
as_root=()
[ "$(id -u)" = 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2

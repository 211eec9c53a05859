#!/usr/bin/env bash
# Checks the R package: its generated files, R CMD check with the tests, and the R examples of the docs.
# --full adds each way to install it. The library must be packaged already.
# Everything happens in a temporary clone with temporary libraries.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
origin=$work/origin
clone=$work/clone
cd "$work"

# Runs a step, and shows its output only when it fails.
step() {
  local title=$1 started=$SECONDS status
  shift
  set +e
  (set -e; "$@") >"$work/log" 2>&1
  status=$?
  set -e
  if [ "$status" -ne 0 ]; then
    cat "$work/log"
    echo "R: $title ... FAILED"
    exit 1
  fi
  echo "R: $title ... ok ($((SECONDS - started)) s)"
}

use_library() {
  mkdir -p "$work/$1"
  export R_LIBS=$work/$1${R_LIBS:+:$R_LIBS}
}

estimate_with() {
  Rscript -e 'library(nonprobj, lib.loc = commandArgs(TRUE))' \
    -e 'fit <- nonprob(job_panel, outcome = wage ~ region + size + private + age, pop_totals = job_totals)' \
    -e 'stopifnot(abs(fit$output$mean - 3236.26) < 4 * fit$output$SE)' "$work/$1"
}

find_tools() {
  for tool in R git mvn pandoc qpdf; do
    command -v "$tool" || { echo "$tool is not installed."; return 1; }
  done
  Rscript -e 'fields <- read.dcf(commandArgs(TRUE), c("Depends", "Imports", "Suggests"))' \
    -e 'needed <- c(trimws(sub("[(].*", "", unlist(strsplit(fields, ",")))), "lintr", "roxygen2", "remotes")' \
    -e 'absent <- setdiff(needed, c("R", rownames(installed.packages())))' \
    -e 'if (length(absent)) stop("Install the R packages ", toString(absent))' "$root/r-package/DESCRIPTION"
}

# The working tree as it stands, without what git ignores, cloned without symbolic links as on Windows.
make_clone() {
  mkdir "$origin"
  (cd "$root" && git ls-files -z --cached --others --exclude-standard |
    tar --null --ignore-failed-read -T - -cf -) | tar -C "$origin" -xf -
  git -C "$origin" init -q
  git -C "$origin" add -A
  git -C "$origin" -c user.name=check -c user.email=check@nonprobj.invalid -c commit.gpgsign=false commit -qm check
  git clone -q -c core.symlinks=false "$origin" "$clone"
}

# Puts a Maven that runs these commands first on the path.
fake_maven() {
  mkdir -p "$work/bin"
  printf '#!/bin/sh\n%s\n' "$1" >"$work/bin/mvn"
  chmod +x "$work/bin/mvn"
  PATH=$work/bin:$PATH
}

# Stands in for a build, with the jar that is there already.
reuse_jar() {
  fake_maven "test -f pom.xml && mkdir -p target && cp '$root/target/nonprobj.jar' target"
}

build_fails_with() {
  if R CMD build --no-build-vignettes "$1/r-package" >build.log 2>&1; then
    echo "R CMD build made a package without the jar."
    return 1
  fi
  grep -q "$2" build.log || { cat build.log; return 1; }
}

no_package_without_jar() {
  fake_maven 'exit 1'
  build_fails_with "$clone" "cannot reach the Java sources"
  build_fails_with "$origin" "Maven could not build the jar"
}

install_from_clone() {
  use_library from-clone
  reuse_jar
  R CMD INSTALL "$clone/r-package"
  estimate_with from-clone
}

generated_files() {
  Rscript -e 'roxygen2::roxygenise(commandArgs(TRUE))' "$clone/r-package"
  if git -C "$clone" status --porcelain | grep .; then
    echo "These files are out of date. Run roxygen2::roxygenise(\"r-package\")."
    return 1
  fi
}

check_package() {
  reuse_jar
  # Without symbolic links, R CMD build needs the way back to the sources that configure notes.
  (cd "$clone/r-package" && sh configure)
  R CMD build "$clone/r-package"
  R CMD check --no-manual nonprobj_*.tar.gz || true
  grep -qx 'Status: OK' nonprobj.Rcheck/00check.log
}

install_source_package() {
  use_library from-source
  fake_maven 'echo "Maven was called."; exit 1'
  R CMD INSTALL --no-byte-compile --no-docs nonprobj_*.tar.gz
  estimate_with from-source
}

# Takes the value of git's core.symlinks.
install_from_git() {
  use_library "from-git-$1"
  # One route has Maven build the jar in earnest.
  [ "$1" = true ] || reuse_jar
  GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.symlinks GIT_CONFIG_VALUE_0=$1 \
    Rscript -e 'remotes::install_git(commandArgs(TRUE), subdir = "r-package", dependencies = FALSE,' \
    -e '  INSTALL_opts = c("--no-byte-compile", "--no-docs", "--no-test-load"))' "file://$origin"
  estimate_with "from-git-$1"
}

doc_examples() {
  use_library nonprobj.Rcheck
  cd "$clone"
  pages=$(grep -l '^```r$' README.md docs/*.md)
  for page in $pages; do
    echo "== $page"
    awk '/^```/ { inside = ($0 == "```r"); next } inside' "$page" >"$work/page.R"
    Rscript "$work/page.R"
  done
  echo "== the README's job, from the guide's fit in R"
  awk '/^```/ { if (inside) exit; inside = ($0 == "```r"); next } inside' docs/guide.md >"$work/page.R"
  echo 'write_tables(update(fit, target = ~ vote + approval, strata = ~sex), "from-r.xlsx")' >>"$work/page.R"
  Rscript "$work/page.R"
  awk '/^```/ { inside = ($0 == "```sh"); next } inside' README.md | sed "s|^./nonprobj|'$root/nonprobj'|" | bash
  "$root/scripts/same-workbook.sh" tables.xlsx from-r.xlsx
}

# An empty repository, so that R CMD check and remotes ask no server for an index.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
cat >profile.R <<PROFILE
options(repos = sapply(c("CRAN", "BioCsoft", "BioCann", "BioCexp"), function(name) "file://$work/repository"))
PROFILE
export R_PROFILE_USER=$work/profile.R _R_CHECK_TESTS_NLINES_=0 NOT_CRAN=true

step "tools and packages" find_tools
step "a clean clone" make_clone
step "R CMD build fails when it cannot carry the jar" no_package_without_jar
[ "${1:-}" != --full ] || step "R CMD INSTALL from the clone" install_from_clone
step "NAMESPACE and help pages are up to date" generated_files
step "R CMD check, with the tests" check_package
grep -h '^\[ FAIL' nonprobj.Rcheck/tests/testthat.Rout | tail -1
step "the R examples of the docs" doc_examples
[ "${1:-}" = --full ] || exit 0
step "the source package, without Maven" install_source_package
step "remotes::install_git" install_from_git true
step "remotes::install_git without symbolic links" install_from_git false

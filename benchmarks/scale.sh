#!/usr/bin/env bash
# Times the command line, from CSV to estimate in a 3 GB heap, on the files that ScaleData wrote.
# The first row is data.table::fread alone, on the same files and as many threads.
set -euo pipefail
data=$1
launcher=$(dirname "$0")/../nonprobj
"$launcher" --version >/dev/null

measure() {
  local title=$1 size
  shift
  printf '| %s |' "$title"
  for size in 1000000 10000000; do
    JAVA_OPTS=-Xmx3g /usr/bin/time -o "$data/time" -f '%e %M' "$launcher" estimate --data "$data/sample-$size.csv" \
      --survey "$data/survey.csv" --weights weight "$@" >/dev/null
    awk '{ printf " %.1f s, %.0f MB |", $1, $2 / 1024 }' "$data/time"
  done
  echo
}

measure_fread() {
  local size threads
  threads=$(nproc)
  printf '| reading alone by data.table::fread, on %s threads |' "$threads"
  for size in 1000000 10000000; do
    # Neither program should pay for bringing the file from the disk.
    cat "$data/sample-$size.csv" >/dev/null
    /usr/bin/time -o "$data/time" -f '%M' Rscript -e 'library(data.table)' -e 'given <- commandArgs(TRUE)' \
      -e 'setDTthreads(as.integer(given[2]))' \
      -e 'cat(sprintf(" %.1f s,", system.time(fread(given[1], showProgress = FALSE))[["elapsed"]]))' \
      "$data/sample-$size.csv" "$threads"
    awk '{ printf " %.0f MB |", $1 / 1024 }' "$data/time"
  done
  echo
}

terms='~ x1 + x2 + x3 + x4 + x5 + x6 + f3 + f5 + f8'
printf '| estimator | 1 million rows | 10 million rows |\n|---|--:|--:|\n'
measure_fread
measure IPW --selection "$terms + f12" --target '~ y'
measure MI-GLM --outcome "y $terms + f12" --family-outcome binomial
measure DR --selection "$terms + f12" --outcome "y $terms + f12" --family-outcome binomial
measure PMM --outcome "y $terms + f12" --family-outcome binomial --method-outcome pmm --var-method sandwich
measure 'DR, with 500 levels in place of 12' --selection "$terms + f500" --outcome "y $terms + f500" --family-outcome binomial

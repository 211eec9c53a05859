#!/bin/bash
# Times the command line from CSV in a 3 GB heap, on 10 mixed covariates and a survey of 10,000.
# Usage: scripts/bench-csv.sh [ROWS...]; by default 1000000 and 10000000, which take 1 GB of disk.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
[ $# -gt 0 ] || set -- 1000000 10000000

# Writes so many rows. A survey has a weight where the sample, which leans on x1, has its target.
generate() {
  LC_ALL=C awk -v rows="$1" -v weight="${2:-0}" '
    function normal() { return sqrt(-2 * log(1 - rand() * 0.999999)) * cos(6.283185 * rand()) }
    BEGIN {
      srand(weight ? 1 : 2)
      print "id,x1,x2,x3,income,age,region,size,sector,urban,kind," (weight ? "weight" : "y")
      for (i = 1; i <= rows; i++) {
        x1 = normal() + (weight ? 0 : 0.3); x2 = normal()
        printf "\"u%d\",%.15g,%.6f,%.6f,%.2f,%d,\"%02d\",%s,sector%d,%s,k%d,%.6f\n", i, x1, x2, normal(),
          10000 * rand(), 18 + 60 * rand(), 2 + 2 * int(16 * rand()), substr("SML", 1 + int(2.999 * rand()), 1),
          20 * rand(), rand() < 0.5 ? "TRUE" : "FALSE", 5 * rand(), weight ? weight : 1 + x1 + x2 + normal()
      }
    }'
}

measure() {
  local TIMEFORMAT="$rows rows, $1: %1R s elapsed, %1U s user, %1S s system"
  shift
  time JAVA_OPTS=-Xmx3g "$root/nonprobj" estimate --data "$work/sample.csv" --survey "$work/survey.csv" \
    --weights weight --seed 1 --progress FALSE "$@" >/dev/null
}

"$root/nonprobj" --version
terms='~ x1 + x2 + x3 + income + age + region + size + sector + urban + kind'
for rows in "$@"; do
  generate "$rows" >"$work/sample.csv"
  generate 10000 $((rows / 1000 + 2)) >"$work/survey.csv"
  measure IPW --selection "$terms" --target '~ y'
  measure MI-GLM --outcome "y $terms"
  measure DR --selection "$terms" --outcome "y $terms"
  measure PMM --outcome "y $terms" --method-outcome pmm --var-method sandwich
done

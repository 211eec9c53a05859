#!/bin/bash
# Tries the packaged command line from another folder: the jar, the launcher, pipes, a small heap and Ctrl-C.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
examples=$root/docs/examples
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "check-cli: $1" >&2
  exit 1
}

# Runs a command that must exit with a status, name a cause and print no result or stack trace.
expect_failure() {
  local wanted=$1 cause=$2 status=0
  shift 2
  "$@" >out 2>err || status=$?
  if [ "$status" != "$wanted" ] || [ -s out ] || ! grep -qF -- "$cause" err || grep -q '^\sat ' err; then
    fail "expected status $wanted and '$cause', got $status and: $(cat out err)"
  fi
}

model=(estimate --survey "$examples/survey.csv" --weights weight --design-strata size
  --selection '~ region + size' --outcome 'single_shift ~ region + size')

# A fresh copy, in a folder with a space, builds on first use through a relative link.
mkdir -p 'a copy/docs' bin
cp -R "$root"/{nonprobj,pom.xml,.mvn,src} 'a copy'
cp -R "$examples" 'a copy/docs'
ln -s '../a copy/nonprobj' bin/nonprobj
bin/nonprobj "${model[@]}" --data - <"$examples/panel.csv" >expected 2>err
grep -q '^Building' err || fail "the launcher did not build on first use"
head -n 1 expected | grep -q '^Estimator' || fail "the build wrote to standard output"

gzip -c "$examples/panel.csv" >'łódź.csv.gz'
LC_ALL=C bin/nonprobj "${model[@]}" --data 'łódź.csv.gz' 2>err | cmp - expected
[ ! -s err ] || fail "a second run was not silent: $(cat err)"

cp "$root/target/nonprobj.jar" .
java -jar nonprobj.jar "${model[@]}" --data <(cat "$examples/panel.csv") | cmp - expected

# The pollster's job needs the libraries beside the jar, and can copy a pipe.
poll=(weight --margins "$examples/census.xlsx" --target vote --by sex)
bin/nonprobj "${poll[@]}" --data - --output weighted.csv --tables tables.xlsx <"$examples/poll.sav" >out
grep -q '^Crosstabs' out || fail "weight printed no crosstabs"
head -n 1 weighted.csv | grep -q ',weight' || fail "weight wrote no weights"
[ -s tables.xlsx ] || fail "weight wrote no workbook"
expect_failure 2 '--bounds' bin/nonprobj "${poll[@]}" --data "$examples/poll.sav" --bounds 0.9,1.1 --output none.csv
[ ! -e none.csv ] || fail "a failed weighting left a file"

expect_failure 2 'no such file' bin/nonprobj "${model[@]}" --data absent.csv
expect_failure 1 'maxit' bin/nonprobj "${model[@]}" --data 'łódź.csv.gz' --maxit 1

awk 'NR == 1; NR > 1 { for (i = 0; i < 1000; i++) print }' "$examples/panel.csv" >large.csv
expect_failure 1 'JAVA_OPTS=-Xmx' env JAVA_OPTS=-Xmx24m bin/nonprobj "${model[@]}" --data large.csv

# Job control lets a background command hear SIGINT.
set -m
bin/nonprobj "${model[@]}" --data "$examples/panel.csv" --var-method bootstrap --num-boot 1000000 \
  --progress --weights-out weights.csv >out 2>err &
running=$!
set +m
until grep -q '%' err || ! kill -0 "$running" 2>/dev/null; do sleep 0.1; done
kill -INT "$running"
status=0
wait "$running" || status=$?
[ "$status" = 130 ] || fail "Ctrl-C gave status $status: $(cat err)"
[ -z "$(find . -maxdepth 1 -name weights.csv -o -name '.nonprobj-*')" ] || fail "Ctrl-C left a file"

echo "check-cli: passed"

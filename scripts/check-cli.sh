#!/bin/bash
# Tries the packaged command line from another folder: the jar, the launcher, pipes, little memory and Ctrl-C.
# The library must be packaged already. With --full, the launcher builds a jar of its own.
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

# R's Java packages share one class path, so a class outside our package could meet another version.
cp "$root/target/nonprobj.jar" .
jar tf nonprobj.jar >entries
if grep '\.class$' entries | grep -v '^org/nonprobj/'; then
  fail "nonprobj.jar holds classes that are not relocated"
fi
[ "$(wc -c <nonprobj.jar)" -lt 5000000 ] || fail "nonprobj.jar is too large for an R package"
for library in "$root"/target/lib/*.jar; do
  grep -qF "lib/${library##*/}" "$root/pom.xml" || fail "the Class-Path in pom.xml lacks ${library##*/}"
done

# A copy in a folder with a space, through a relative link.
mkdir -p 'a copy/docs' bin
cp -R "$root"/{nonprobj,pom.xml,.mvn,scripts,src} 'a copy'
cp -R "$examples" 'a copy/docs'
ln -s '../a copy/nonprobj' bin/nonprobj
if [ "${1:-}" != --full ]; then
  mkdir 'a copy/target'
  cp -R "$root"/target/{nonprobj.jar,lib} 'a copy/target'
fi
bin/nonprobj "${model[@]}" --data - <"$examples/panel.csv" >expected 2>err || fail "the first run said: $(cat err)"
[ "${1:-}" != --full ] || grep -q '^Building' err || fail "the launcher did not build on first use"
head -n 1 expected | grep -q '^Estimator' || fail "the first run printed something before its result"

gzip -c "$examples/panel.csv" >'łódź.csv.gz'
LC_ALL=C bin/nonprobj "${model[@]}" --data 'łódź.csv.gz' 2>err | cmp - expected
[ ! -s err ] || fail "a second run was not silent: $(cat err)"

java -jar nonprobj.jar "${model[@]}" --data <(cat "$examples/panel.csv") | cmp - expected

# The jar reads CSV and Excel alone, and all these formats with the libraries beside it.
formats=$root/test-fixtures/formats
estimate=(estimate --pop-totals "$formats/totals.csv" --selection '~ age' --target '~ income' --data)
java -jar nonprobj.jar "${estimate[@]}" "$formats/poll.csv" | grep income >income
for format in csv xlsx sas7bdat parquet; do
  java -jar "$root/target/nonprobj.jar" "${estimate[@]}" "$formats/poll.$format" | grep income | cmp - income
done
java -jar nonprobj.jar "${estimate[@]}" "$formats/poll.xlsx" | grep income | cmp - income
for format in sas7bdat parquet; do
  said=$(java -jar nonprobj.jar "${estimate[@]}" "$formats/poll.$format" 2>&1 || true)
  grep -q 'folder lib' <<<"$said" || fail "without its libraries, poll.$format gave: $said"
done

# The first run under a limit also makes the launcher's archive of classes.
rm -f 'a copy'/target/nonprobj-*.jsa
(ulimit -v 2000000 && bin/nonprobj "${estimate[@]}" "$formats/poll.sav") | grep income | cmp - income
[ -s "$(echo 'a copy'/target/nonprobj-*.jsa)" ] || fail "under a limit the launcher made no archive"
said=$(ulimit -v 2000000 && JAVA_OPTS=-Xmx3g bin/nonprobj --version 2>&1) || true
grep -q 'ulimit -v' <<<"$said" || fail "a heap past the limit on memory gave: $said"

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

# A command in the background ignores SIGINT unless told otherwise.
: >err
env --default-signal=INT bin/nonprobj "${model[@]}" --data "$examples/panel.csv" --var-method bootstrap \
  --num-boot 1000000 --progress --weights-out weights.csv >out 2>err &
running=$!
until grep -q '%' err || ! kill -0 "$running" 2>/dev/null; do sleep 0.1; done
kill -INT "$running"
status=0
wait "$running" || status=$?
[ "$status" = 130 ] || fail "Ctrl-C gave status $status: $(cat err)"
[ -z "$(find . -maxdepth 1 -name weights.csv -o -name '.nonprobj-*')" ] || fail "Ctrl-C left a file"

echo "check-cli: passed"

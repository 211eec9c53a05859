#!/usr/bin/env bash
# Checks and tests the Spark project, then runs its launcher and the examples of docs/spark.md.
# The library must be installed already. --full adds the tests with the tag "full".
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "${work:?}"' EXIT
submit=$(command -v "${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit" || true)
installed=${SPARK_HOME:-}
unset SPARK_HOME
export SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=127.0.0.1
# These runs are too short for Java's optimising compiler to pay.
export JAVA_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
export SPARK_SUBMIT_OPTS=$JAVA_OPTS

fail() {
  echo "check-spark: $1" >&2
  exit 1
}

blocks() {
  awk -v fence="\`\`\`$1" '/^```/ { inside = ($0 == fence); next } inside' "$root/docs/spark.md"
}

check_estimate() {
  local flags=(--data docs/examples/panel.csv --survey docs/examples/survey.csv --weights weight
    --selection '~ region + size + age' --outcome 'wage ~ size + age' --format csv)
  java -jar target/nonprobj.jar estimate "${flags[@]}" | rounded >expected
  spark/nonprobj-spark estimate --master 'local[2]' "${flags[@]}" | rounded >found
  grep -q '^wage,' found && cmp expected found || fail "Spark and the local engine differ"
}

rounded() {
  cut -d, -f1-8 | sed -E 's/(\.[0-9]{6})[0-9]+/\1/g'
}

examples() {
  cd "$work"
  ln -s "$root"/{docs,spark,target} .
  blocks bash | bash -euo pipefail >log 2>&1 || { cat log; fail "the command in docs/spark.md failed"; }
  [ -f weighted.parquet/_SUCCESS ] || fail "weight wrote no Parquet"
  if [ -z "$submit" ]; then
    check_estimate
    echo "check-spark: no spark-submit was found, so the PySpark example and the SPARK_HOME path were not run"
    return
  fi
  export SPARK_HOME=${installed:-$("$(dirname "$submit")/find_spark_home.py" 2>/dev/null || dirname "$(dirname "$(readlink -f "$submit")")")}
  check_estimate
  blocks python >example.py
  "$submit" --master 'local[2]' --conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1 \
    --jars target/nonprobj.jar,spark/target/nonprobj-spark.jar example.py >log 2>&1 &&
    grep -q '^wage: ' log && grep -q 'weight|' log || { cat log; fail "the PySpark example failed"; }
}

cd "$root"
# Classes from an earlier build would let the compiler skip its checks.
rm -rf spark/target/classes spark/target/test-classes
left_out=-DexcludedGroups=full
[ "${1:-}" != --full ] || left_out=
mvn -B --no-transfer-progress -f spark -Pchecks $left_out spotless:check checkstyle:check package
examples
echo "check-spark: passed"

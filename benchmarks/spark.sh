#!/usr/bin/env bash
# Times a doubly robust fit on Spark: 10^8 generated rows, or as many as the argument says, and a
# tenth of them. The driver and the one executor have 1 GB each. 10^8 rows need 8 GB in TMPDIR.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "${work:?}"' EXIT
env -u SPARK_HOME "$root/spark/nonprobj-spark" --version >/dev/null
mvn -B -q -f "$root/spark" test-compile

built=$root/spark/target
cd "$work"
SPARK_HOME=$work SPARK_LOCAL_DIRS=$work SPARK_SCALA_VERSION=2.13 SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=127.0.0.1 \
  java "@$root/spark/jvm.options" -Xmx1g "-Dlog4j2.configurationFile=$root/spark/log4j2.properties" \
  -cp "$(cat "$built/classpath"):$built/classes:$built/test-classes:$root/target/nonprobj.jar" \
  org.nonprobj.spark.Benchmark "${1:-1e8}"

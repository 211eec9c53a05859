#!/usr/bin/env bash
# Builds the download, unpacks it elsewhere, and wants from it what the checkout gives.
# --full adds a runtime for this machine. --wine JDK_FOLDER instead tries a runtime for Windows under Wine.
set -euo pipefail

case $#:${1:-} in
  0: | 1:--full) ;;
  2:--wine) windows_jdk=$(cd "$2" && pwd) ;;
  *) echo "Usage: scripts/check-download.sh [--full | --wine JDK_FOLDER]" >&2; exit 2 ;;
esac

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
# Wine's programs end with the server of their prefix, which is ours alone.
trap '[ ! -d "$work/wine" ] || wineserver -k || true; chmod -R u+w "$work"; rm -rf "$work"' EXIT
export LC_ALL=C.UTF-8 XDG_CACHE_HOME=$work/cache WINEPREFIX=$work/wine
cd "$work"

fail() {
  echo "check-download: $1" >&2
  exit 1
}

# Takes a status, a cause that standard error must name, and a command.
refused() {
  local wanted=$1 cause=$2 status=0
  shift 2
  "$@" >"$work/out" 2>"$work/err" || status=$?
  [ "$status" = "$wanted" ] && grep -qF -- "$cause" "$work/err" ||
    fail "expected status $wanted and '$cause', got $status and: $(cat "$work/err")"
}

# Takes the folder to unpack into and any JDK, and sets $unpacked.
unpack() {
  local zip
  zip=$("$root/scripts/make-download.sh" "${@:2}")
  mkdir -p "$1"
  unzip -q "$zip" -d "$1"
  unpacked=$(echo "$1"/nonprobj-*)
}

mkdir inputs
awk '/^\.\/nonprobj weight/ { inside = 1 } inside { print; if (!/\\$/) exit }' "$root/README.md" >inputs/readme.txt
[ -s inputs/readme.txt ] || fail "README.md has no job that starts with ./nonprobj weight"
cp "$root"/test-fixtures/formats/{totals.csv,poll*.parquet,poll.{xlsx,sas7bdat,zsav}} inputs
# A poll in a code page that java.base lacks, and a job as Notepad saves it.
awk 'BEGIN { print "płeć;głos"; for (i = 0; i < 90; i++) print (i % 3 ? "żeńska" : "męska") ";" (i % 4 ? "tak" : "wątpię") }' |
  iconv -f UTF-8 -t MAC-CENTRALEUROPE >'inputs/sondaż łódź.csv'
printf '%s\n' variable,level,percent płeć,żeńska,52 płeć,męska,48 >inputs/spis.csv
printf '%s\r\n' $'\uFEFF# Sondaż' weight '--data sondaż łódź.csv' '--data-encoding x-MacCentralEurope' '--margins spis.csv' \
  '--target ~ `głos`' '--by płeć' '--output ważone.csv' '--total-error FALSE' '--seed 1' |
  iconv -f UTF-8 -t UTF-16LE >inputs/polish.txt

# Takes a new folder, the manual's folder and a launcher, and runs the jobs there.
run_jobs() (
  cp -R "$work/inputs" "$1"
  cd "$1"
  cp -R "$2" docs
  shift 2
  echo old | tee weighted.csv tables.xlsx >report.html
  "$@" @readme.txt --seed 1 >readme.out 2>readme.err || fail "the README's job said: $(cat readme.err)"
  JAVA_OPTS='-Duser.language=pl -Duser.country=PL' "$@" @polish.txt >polish.out
  grep -q żeńska polish.out && iconv -f MAC-CENTRALEUROPE -t UTF-8 ważone.csv | grep płeć >/dev/null ||
    fail "the Polish job lost its letters"
  refused 2 'no such file' "$@" @absent.txt
  # The readers need the modules of a bundled runtime.
  [ -n "$bundled" ] || exit 0
  for file in poll*; do
    "$@" estimate --data "$file" --pop-totals totals.csv --selection '~ age' --target '~ income' --seed 1 --format csv \
      2>format.err || fail "$file gave: $(cat format.err)"
  done >formats.out
)

# Windows ends the lines of standard error in its own way, and a workbook holds the time.
same_as_checkout() {
  diff -r -x '*.err' -x tables.xlsx expected "$1" >&2 || fail "the download's results differ from the checkout's"
  diff --strip-trailing-cr {expected,"$1"}/readme.err >&2 || fail "the download's warnings differ from the checkout's"
  "$root/scripts/same-workbook.sh" {expected,"$1"}/tables.xlsx
}

# With -Xshare:on, Java stops at an archive that does not fit.
uses_archive() {
  JAVA_OPTS='-Xshare:on -XX:+PrintCommandLineFlags' "$@" --version >flags 2>&1 && grep -q SharedArchiveFile flags ||
    fail "the launcher used no archive of classes: $(cat flags)"
}

check_launcher() {
  unpack "$work/Sondaże 2026"
  chmod -R a-w "$unpacked"
  find "$unpacked" | sort >before
  [ "$(grep -c $'\r$' "$unpacked/nonprobj.cmd")" = "$(wc -l <"$unpacked/nonprobj.cmd")" ] || fail "nonprobj.cmd lacks CRLF"
  ls "$unpacked"/{LICENSE,NOTICES.txt,notices/commons-io/LICENSE.txt,docs/download.md} >/dev/null
  run_jobs plain "$unpacked/docs" "$unpacked/nonprobj"
  same_as_checkout plain
  find "$unpacked" | sort | cmp - before || fail "the launcher wrote into its own folder"
  uses_archive "$unpacked/nonprobj"

  # The README's job as it stands, through a link and with nowhere to keep an archive.
  mkdir typed
  ln -s "$unpacked"/{nonprobj,docs} typed
  (cd typed && XDG_CACHE_HOME=/dev/null sh ../inputs/readme.txt >out 2>err) || fail "the README's job said: $(cat typed/err)"
  cmp {expected,typed}/weighted.csv
  awk '/^```/ { inside = ($0 == "```text"); next } inside' "$root/docs/download.md" >typed/job.txt
  (cd typed && ./nonprobj @job.txt >out 2>err) || fail "the job in docs/download.md said: $(cat typed/err)"

  mkdir -p old/bin
  printf '%s\n' '#!/bin/sh' '[ "$*" = -version ] && echo "openjdk version \"11.0.2\"" >&2' >old/bin/java
  chmod +x old/bin/java
  JAVA_HOME=$work/old refused 1 'says: openjdk version "11.0.2"' "$unpacked/nonprobj" --version
  JAVA_HOME=$work/absent refused 1 'JAVA_HOME has no bin/java' "$unpacked/nonprobj" --version
}

check_runtime() {
  local jdk
  jdk=${JAVA_HOME:-$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')}
  unpack "$work/z Javą" "$jdk"
  JAVA_HOME=$work/absent run_jobs runtime "$unpacked/docs" "$unpacked/nonprobj"
  same_as_checkout runtime
}

in_wine() {
  # Wine's services would hold a pipe open, and Debian's wine talks about its 32-bit half.
  local status=0
  wine cmd /c nonprobj "$@" >"$work/wine.out" 2>"$work/wine.err" </dev/null || status=$?
  cat "$work/wine.out"
  sed '/^it looks like wine32/,/^apt-get install wine32/d' "$work/wine.err" >&2
  return $status
}

check_windows() {
  export WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
  wineboot --init >wine.log 2>&1 || fail "Wine does not start: $(cat wine.log)"
  unpack "$WINEPREFIX/drive_c/Enquêtes (été) & co" "$windows_jdk"
  export WINEPATH="C:\\Enquêtes (été) & co\\${unpacked##*/}"
  local jobs="$WINEPREFIX/drive_c/Łódź 2026"
  run_jobs "$jobs" "$unpacked/docs" in_wine
  same_as_checkout "$jobs"
  cd "$jobs"
  uses_archive in_wine
  refused 2 '"@job.txt"' in_wine weight --data 'docs\examples\poll.sav' --margins 'docs\examples\census.xlsx' \
    --target vote --by płeć
  awk 'NR == 1; NR > 1 { for (i = 0; i < 1000; i++) print }' docs/examples/panel.csv >large.csv
  JAVA_OPTS=-Xmx24m refused 1 'set JAVA_OPTS=-Xmx' in_wine estimate --data large.csv --survey 'docs\examples\survey.csv' \
    --weights weight --selection '~ region + size' --target wage
  mv "$unpacked/runtime" "$WINEPREFIX/drive_c/a Java"
  refused 1 'needs Java 17 or later' in_wine --version
  JAVA_HOME='C:\a Java' in_wine --version | grep -q '^nonprobj ' || fail "the launcher did not use JAVA_HOME"
}

bundled=${1:-}
# A build would talk in the midst of the first job.
"$root/nonprobj" --version >/dev/null
run_jobs expected "$root/docs" "$root/nonprobj"
if [ "${1:-}" = --wine ]; then
  check_windows
else
  check_launcher
  [ "${1:-}" != --full ] || check_runtime
fi
echo "check-download: passed"

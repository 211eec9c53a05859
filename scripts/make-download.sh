#!/usr/bin/env bash
# Builds the zip that users unpack and run, in target, and prints its path.
# Given the folder of a JDK for any system, it bundles a Java runtime for that system.
set -euo pipefail

fail() {
  echo "Error: $1" >&2
  exit 1
}

[[ $# -le 1 && ${1:-} != -* ]] || { echo "Usage: scripts/make-download.sh [JDK_FOLDER]" >&2; exit 2; }
jdk=${1:-}
root=$(cd "$(dirname "$0")/.." && pwd)
for tool in zip unzip; do
  command -v $tool >/dev/null || fail "Building the download needs $tool. Install it, such as with 'apt install $tool'."
done

# What jdeps finds in the jars, with code pages and locales, and without the desktop, which no reader calls.
modules=java.base,java.logging,java.management,java.sql,java.xml,jdk.charsets,jdk.localedata,jdk.unsupported

release() {
  sed -n "s/^$1=\"\([^\"]*\)\".*/\1/p" "$jdk/release"
}

choose_jlink() {
  [ -f "$jdk/release" ] || fail "$jdk is not a JDK. Name the folder that holds the file release."
  local wanted own
  wanted=$(release JAVA_VERSION)
  wanted=${wanted%%[!0-9]*}
  [ "${wanted:-0}" -ge 17 ] || fail "The JDK in $jdk is older than version 17."
  jlink=("$jdk/bin/jlink")
  "${jlink[0]}" --version >/dev/null 2>&1 && return
  [ -d "$jdk/jmods" ] || fail "$jdk has no folder jmods, which a runtime for another system is made from."
  jlink=("${JAVA_HOME:+$JAVA_HOME/bin/}jlink" --module-path "$jdk/jmods")
  own=$("${jlink[0]}" --version 2>/dev/null) || own=missing
  [ "${own%%[.-]*}" = "$wanted" ] ||
    fail "The JDK in $jdk needs a jlink of version $wanted, and this machine's is $own. Set JAVA_HOME to a JDK $wanted for this machine."
}

system=
if [ -n "$jdk" ]; then
  choose_jlink
  system=$(echo "-$(release OS_NAME)-$(release OS_ARCH)" | tr '[:upper:] ' '[:lower:]-')
fi

# The launcher builds the jar and its list of classes.
version=$("$root/nonprobj" --version)
name=${version/ /-}
work=$(mktemp -d "$root/target/.download.XXXXXX")
trap 'rm -rf "$work"' EXIT
folder=$work/$name
mkdir -p "$folder/notices"
cp -R "$root"/{nonprobj,README.md,LICENSE,docs,scripts/NOTICES.txt,target/nonprobj.jar,target/lib} "$folder"
cp "$root/target/classes.txt" "$folder/lib"
awk '{ sub(/\r$/, ""); printf "%s\r\n", $0 }' "$root/scripts/nonprobj.cmd" >"$folder/nonprobj.cmd"

for jar in "$folder"/nonprobj.jar "$folder"/lib/*.jar; do
  grep -qF "${jar##*/}" "$folder/NOTICES.txt" || fail "scripts/NOTICES.txt lacks the licence of ${jar##*/}."
  # Status 11 means that a pattern matches nothing.
  unzip -qj "$jar" 'META-INF/*LICENSE*' 'META-INF/*NOTICE*' -d "$folder/notices/$(basename "$jar" .jar)" 2>/dev/null ||
    [ $? = 11 ]
done
find "$folder/notices" -type d -empty -delete

if [ -n "$jdk" ]; then
  # Linux's libraries may carry hundreds of megabytes of symbols, which objcopy strips.
  strip=--strip-java-debug-attributes
  if [[ $system = -linux-* && ${#jlink[@]} = 1 ]] && command -v objcopy >/dev/null; then strip=--strip-debug; fi
  "${jlink[@]}" --add-modules $modules $strip --no-header-files --no-man-pages --output "$folder/runtime" >&2
fi

chmod -R u+w,go+rX,go-w "$folder"
(cd "$work" && zip -qrX download.zip "$name")
mv -f "$work/download.zip" "$root/target/$name$system.zip"
echo "$root/target/$name$system.zip"

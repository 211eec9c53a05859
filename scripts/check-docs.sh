#!/usr/bin/env bash
# Runs the sh and java examples of the README and the docs, page by page, in another folder.
# The library must be packaged already. scripts/check-r.sh runs the R ones.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -R "$root"/{README.md,docs} .
ln -s "$root"/{nonprobj,target} .

blocks() {
  awk -v fence="\`\`\`$1" '/^```/ { inside = ($0 == fence); next } inside' "$2"
}

run() {
  "$@" >log 2>&1 || { cat log; echo "check-docs: an example in $page failed" >&2; exit 1; }
}

for page in README.md docs/*.md; do
  blocks sh "$page" >page.sh
  [ ! -s page.sh ] || run bash -euo pipefail page.sh
  statements=$(blocks java "$page")
  if [ -n "$statements" ]; then
    printf '%s\n' 'import org.nonprobj.*; import org.nonprobj.io.*; import org.nonprobj.report.*;' \
      'import java.util.*; import java.nio.file.*;' \
      'class Page { public static void main(String[] args) throws Exception {' "$statements" '} }' >Page.java
    run java -cp target/nonprobj.jar Page.java
  fi
  [ "$page" != README.md ] || cp tables.xlsx readme.xlsx
done
"$root/scripts/same-workbook.sh" readme.xlsx poll-tables.xlsx

# Links between the pages lead somewhere.
for page in README.md docs/*.md; do
  for link in $({ grep -oP '\]\(\K(?!https?:)[^)#]+' "$page" || true; }); do
    [ -e "$root/$(dirname "$page")/$link" ] || { echo "check-docs: $page links to $link, which is absent" >&2; exit 1; }
  done
done
echo "check-docs: passed"

#!/usr/bin/env bash
# Fails unless two workbooks have the same cells, but for the command at the end of their notes.
set -euo pipefail

cells() {
  unzip -p "$1" 'xl/worksheets/sheet*.xml' | grep -oP '<c r=.*?</c>'
  unzip -p "$1" xl/sharedStrings.xml | grep -oP '<si>.*?</si>' | sed '$d'
}

first=$(cells "$1")
second=$(cells "$2")
diff <(echo "$first") <(echo "$second") || { echo "$1 and $2 differ" >&2; exit 1; }

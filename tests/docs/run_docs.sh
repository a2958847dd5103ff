#!/usr/bin/env bash
# Runs the sh, tcl and python blocks of the manual, page by page, and the programs that it and the samples hold.
# Usage: run_docs.sh PREFIX OCCT_SAMPLES PROGRAM...
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tests/support/workspace.sh
source "$root/tests/support/workspace.sh"
prefix=$1
enter_workspace "$2"
shift 2

blocks() { # LANGUAGE PAGE
  awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside { print } $0 == fence { inside = 1 }' "$2"
}

for page in "$root"/README.md "$root"/docs/*.md; do
  echo "== $page"
  blocks sh "$page" > page.sh
  PATH="$prefix/bin:$PATH" bash -ex page.sh
  blocks tcl "$page" > page.tcl
  if [[ -s page.tcl ]]; then run_draw "$prefix" page.tcl; fi
  blocks python "$page" > page.py
  if [[ -s page.py && -n ${PYTHON:-} ]]; then
    PYTHONPATH=$prefix/python:$root/occ_plugin/freecad:$FREECAD_LIBRARY "$PYTHON" page.py
  fi
done
for program in "$@"; do
  echo "== $program"
  "$program"
done

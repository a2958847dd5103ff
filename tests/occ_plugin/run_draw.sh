#!/usr/bin/env bash
# Usage: run_draw.sh PREFIX OCCT_SAMPLES SCRIPT
set -euo pipefail
# shellcheck source=tests/support/workspace.sh
source "$(dirname "$0")/../support/workspace.sh"
enter_workspace "$2"
CSF_ShapeSplineDefaults="$1/lib/shapespline" LD_LIBRARY_PATH="$1/lib" run_draw "$1" "$3"

#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests.
# Usage: scripts/test.sh [PRESET]     release (the default), bench, clang or sanitize
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh

preset=${1:-release}
packages=("${python_packages[@]}")
if [[ $preset == clang ]]; then packages+=(clang); fi
install_packages "${packages[@]}"
cmake --preset "$preset" "$(python_option)"
cmake --build --preset "$preset" --parallel "$(getconf _NPROCESSORS_ONLN)"
ctest --test-dir "build/$preset" --output-on-failure --no-tests=error --parallel "$(getconf _NPROCESSORS_ONLN)"

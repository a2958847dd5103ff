#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests.
# Usage: scripts/test.sh [PRESET]     release (the default), bench, clang or sanitize
#        scripts/test.sh conda        the Python package in CadQuery, pythonocc and FreeCAD 1.1, from conda-forge
#        scripts/test.sh conda-occt8  the C++ tests on OCCT 8, from conda-forge
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh

preset=${1:-release}
case $preset in
conda) exec tests/environments/test_hosts.sh ;;
conda-occt8) exec tests/environments/test_occt8.sh ;;
esac

packages=("${python_packages[@]}" python3-{fonttools,pil} fonts-{dejavu-core,dancingscript,inter-variable})
if [[ $preset == clang ]]; then packages+=(clang); fi
install_packages "${packages[@]}"
cmake --preset "$preset" -DSHAPESPLINE_ASSERTIONS=ON "$(python_option)"
cmake --build --preset "$preset" --parallel "$(getconf _NPROCESSORS_ONLN)"
ctest --test-dir "build/$preset" --output-on-failure --no-tests=error --parallel "$(getconf _NPROCESSORS_ONLN)"

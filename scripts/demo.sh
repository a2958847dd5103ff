#!/usr/bin/env bash
# Installs what is missing, builds the tool and the plugin, and shows the main jobs. All goes to build/demo.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh

install_packages
cmake --preset release
cmake --build --preset release --parallel "$(getconf _NPROCESSORS_ONLN)" --target shapespline_products
mkdir -p build/demo
cmake --install build/release --prefix build/demo/prefix > /dev/null
cp samples/data/* build/demo
cp "$(occt_samples build/release)/step/linkrods.step" build/demo/part.step
scripts/naca.sh > build/demo/foil.dat
cd build/demo

show() {
  printf '\n$ shapespline %s\n' "$*"
  prefix/bin/shapespline "$@"
}
show curve foil.dat --method l1 -o foil_l1.step
show curve foil.dat -o foil.step --plot foil.svg --compare
show fit bracket.txt -o bracket.step --plot bracket.svg --compare
show surface part.step --face 24 path.xyz --method vd -o edge.brep --plot edge.svg
show trim part.step patch.xyz --closed -o trimmed.step --plot patch.svg

printf '\nThe tool is build/demo/prefix/bin/shapespline. It wrote:\n'
printf '  build/demo/%s\n' foil_l1.step foil.step foil.svg bracket.step bracket.svg edge.brep edge.svg trimmed.step patch.svg

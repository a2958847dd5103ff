# shellcheck shell=bash
# Sourced by tests that use the product from outside.

# Moves into a temporary folder with the sample data, and linkrods.step as part.step.
enter_workspace() { # OCCT_SAMPLES
  workspace=$(mktemp -d)
  trap 'rm -rf "$workspace"' EXIT
  cp "$(dirname "${BASH_SOURCE[0]}")"/../../samples/data/* "$workspace"
  cp "$1/step/linkrods.step" "$workspace/part.step"
  cd "$workspace" || exit 1
}

# Runs a script in DRAW. That exits with 0 whatever happens, so the script must reach its end and say so.
# Under the sanitizers DRAW_PRELOAD names their runtime, which DRAW is not linked with.
run_draw() { # PREFIX SCRIPT
  local output
  output=$(TCLLIBPATH="$1/lib" LD_PRELOAD="${DRAW_PRELOAD:-}" ASAN_OPTIONS=detect_leaks=0 \
    occt-draw -b -c "if {[catch {source {$2}} why]} {puts \$errorInfo} else {puts {reached the end}}" 2>&1)
  echo "$output"
  [[ $output == *"reached the end"* && $output != *Faulty* ]]
}

#!/bin/sh
# Arguments: compiler, source file, then the solver's own. Compiles afresh and runs, so that an edit
# is never missed. If your build makes the solver, name that program in the case file instead.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
"$1" -O2 -o "$folder/solver" "$2" -lm >&2
shift 2
"$folder/solver" "$@"

#!/bin/sh
# Time and peak memory of a Brusselator's even branch through its first Hopf point, by the number of states.
# Usage: benchmarks/scaling.sh COMMAND... (how to run continuation). It needs GNU time.
set -eu
model="$(dirname "$0")/../examples/large/brusselator-1d.ode"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
for cells in ${CELLS:-10 50 100 250 500 1000}; do
    sed "s/101/$((cells + 1))/g; s/100\([] ]\|$\)/$cells\1/g" "$model" > "$work/model.ode"
    env time -f "$((2 * cells)) states: %e s, %M kB" "$@" diagram "$work/model.ode" --vary b=1:5.03 \
        --set du="$((cells * cells))e-2" --set dv="$((2 * cells * cells))e-2" \
        --no-search --no-switching --no-cycles --out "$work" | grep '^  H1'
done

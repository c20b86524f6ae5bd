#!/usr/bin/env bash
# Draws the figures of the five population studies, each in a folder of its own.
# Usage: examples/figures.sh [FOLDER]. CONTINUATION names the tool if it is not on the PATH.
set -euo pipefail
tool=${CONTINUATION:-continuation}
out=${1:-figures}

# draw NAME ARGUMENTS: the text that the tool prints is kept beside the figure.
draw() {
    local folder=$out/$1
    shift
    mkdir -p -- "$folder"
    "$tool" "$@" --out "$folder" > "$folder/report.txt"
    printf '%s\n' "$folder"/*.svg
}

# orbits NAME MODEL OPTIONS: the phase portrait and the time series from the same starts.
orbits() {
    draw "$1-portrait" portrait "${@:2}"
    draw "$1-series" simulate "${@:2}"
}

# Leslie-Gower: each population against the refuge m, where the predator peaks; then the disease dies out, cycles, or settles.
draw leslie-gower/diagram diagram leslie-gower --slopes
orbits leslie-gower/r1=1 leslie-gower --set r1=1 --start 2,1,1 --start 20,1,1 --start 15,3,2 --time 50
for m in 0.05 0.15; do
    orbits "leslie-gower/m=$m" leslie-gower --set "m=$m" --start 17,12,2 --start 13,3,1.7 --time 300
done

# Salton Sea: the plane of E and S with its cycles, and an orbit in each regime of harvesting.
draw salton-sea/diagram diagram salton-sea --y S
for run in 17:20 9:20 1.7:200 1.2:400 0.2:600 0.002:1000; do
    orbits "salton-sea/E=${run%:*}" salton-sea --set "E=${run%:*}" --start 30,10,15 --time "${run#*:}"
done

# Phage: the study's own method and step, below b*, below the Hopf point, and above it from either side of the cycle.
draw phage/diagram diagram phage
for b in 15 80 95; do
    run=(phage --set "b=$b" --start "0.3,0.2,5" --time 500)
    if ((b == 95)); then run+=(--start "0.18,0.057,9"); fi
    draw "phage/b=$b-portrait" portrait "${run[@]}"
    draw "phage/b=$b-series" simulate "${run[@]}" --method rk4 --step 0.01
done

# Orinoco: a phase plane in each of the six regions of the two mortalities.
draw orinoco/diagram diagram orinoco
for region in 1.53,0.622 1.53,0.4789 1.4925,0.4789 1.38,0.4789 0.3,0.501 1.38,0.622; do
    m1=${region%,*} m2=${region#*,}
    draw "orinoco/m1=$m1-m2=$m2" portrait orinoco --set "m1=$m1" --set "m2=$m2"
done

# SIS disease in the prey: the interior equilibrium takes over at beta = 1.9.
draw sis-prey/diagram diagram sis-prey

#!/usr/bin/env bash
# Draws the pictures of the manual. CONTINUATION names the tool if it is not on the PATH.
set -euo pipefail
cd "$(dirname "$0")"

draw() { "${CONTINUATION:-continuation}" "${@:2}" --out "$1.svg" > /dev/null; }

gallery=(--size 140x105mm)
draw hodgkin-huxley diagram hodgkin-huxley --y v "${gallery[@]}"
draw morris-lecar diagram morris-lecar "${gallery[@]}"
draw salton-sea diagram salton-sea --y S --label 'S=susceptible tilapia, $S$' --label 'E=harvesting effort, $E$' "${gallery[@]}"
draw burster diagram hindmarsh-rose --set I=2 --vary z=1.5:2.4 --y x "${gallery[@]}"

draw logistic-map diagram logistic-map --size 140x90mm
draw rossler sweep ../examples/literature/rossler.ode --vary c=2:7:600 --time 2000 --lyapunov --y x --y lyapunov
draw basins sweep ../examples/literature/allee-predator.ode --set m=0.62 --vary x=0.01:1.2:400 --vary y=0.001:0.4:300 \
    --time 4000 --size 120mm

draw tutorial-diagram diagram leslie-gower --slopes
draw tutorial-cycles diagram leslie-gower --y Xi --y period --log Xi --window m=0:0.15
draw tutorial-portrait portrait leslie-gower --set m=0.05 --start 17,12,2 --start 13,3,1.7

#!/usr/bin/env bash
# Calibrates a simulated rig from nothing, then measures a line with it. docs/calibration.md explains each step.
# Usage: run.sh NEW_FOLDER. TRACKGEO names the program, if it is not this checkout's.
set -euo pipefail
program="${TRACKGEO:-$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/tools/trackgeo}"
folder="${1:?Name a new folder to work in.}"
board=(--board 9x6 --square-mm 10)

trackgeo() {
  printf '\n$ trackgeo %s\n' "$*"
  "$program" "$@" --quiet
}

trackgeo calibrate example --out "$folder"
cd "$folder"

for side in left right; do
  trackgeo calibrate camera "$side-lens" "${board[@]}" --out "$side.json"
  trackgeo calibrate laser "$side-laser" --camera "$side.json" "${board[@]}" --out "$side.json"
done
trackgeo calibrate rig bar --rig vehicle.json --left left.json --right right.json --bar-mm 1480 "${board[@]}" --out rig.json
trackgeo calibrate imu --rig rig.json --drive drive --rock rock --still still --turned turned --out rig.json
trackgeo calibrate wheel marks --rig rig.json --distance-m 50 --out rig.json
trackgeo calibrate check spot --rig rig.json --known-gauge-mm 1435.36 --known-cross-level-mm 0.29

trackgeo process line --rig rig.json --out result
trackgeo compare result line-truth.csv --out comparison

#!/usr/bin/env bash
# Builds the C library, then tests it, the Python package, the Dask sample and each way to install.
# tests/run.sh installs the packages that this needs.
# Usage: tests/native.sh [RESULTS_DIR [PYTEST_ARGUMENT...]]. The counts go to RESULTS_DIR/native.xml.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
results=$(realpath -m "${1:-$scratch}")
cd "$(dirname "$0")/.."

# The builds here repeat sources that tests/run.sh has analyzed, and are too short to gain from profiling the compiler.
export RunAnalyzers=false DOTNET_TieredPGO=0

python=$(native/find-python.sh numpy scipy pytest)
native/build.sh "$scratch/gradsamp"
GRADSAMP_LIBRARY=$scratch/gradsamp/lib/libgradsamp.so PYTHONDONTWRITEBYTECODE=1 \
    timeout --foreground --signal INT --kill-after 60 1200 "$python" -m pytest -q -rfEs -p no:cacheprovider --basetemp "$scratch/tests" --junitxml "$results/native.xml" "${@:2}"

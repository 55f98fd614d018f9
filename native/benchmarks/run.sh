#!/usr/bin/env bash
# Builds the C library and runs one of its benchmarks, on one thread. Each prints a Markdown table.
set -euo pipefail
cd "$(dirname "$0")"

benchmark=${1:-}
if [[ ! $benchmark =~ ^(jit|overhead|scipy|workers)$ ]]; then
    cat >&2 <<'TEXT'
Usage: native/benchmarks/run.sh BENCHMARK

  jit                  the same solves in the C library and under the JIT
  overhead             what the Python wrapper adds to an evaluation
  scipy [--seconds S]  SciPy's BFGS and L-BFGS-B beside gradsamp on the 20 problems
  workers              what a batch's journey to threads, processes or Dask costs
TEXT
    exit 2
fi

output=$(realpath -m ../../artifacts/native-benchmarks)
../build.sh "$output" >&2
export GRADSAMP_LIBRARY=$output/lib/libgradsamp.so PYTHONPATH=../python OPENBLAS_NUM_THREADS=1

case $benchmark in
    jit)
        LD_LIBRARY_PATH=$output/lib dotnet run --configuration Release --disable-build-servers
        ;;
    overhead)
        python=$(../find-python.sh numpy scipy)
        "$python" overhead.py
        ;;
    scipy)
        python=$(../find-python.sh numpy scipy)
        dotnet publish --use-current-runtime --artifacts-path "$output/build" --output "$output/oracles" \
            --disable-build-servers --nologo --verbosity quiet -p:PublishAot=true -p:IlcInstructionSet=native >&2
        "$python" scipy_suite.py "$output/oracles/GradientSampling.Native.Benchmarks.so" "${@:2}"
        ;;
    workers)
        python=$(../find-python.sh numpy distributed)
        "$python" workers.py
        ;;
esac

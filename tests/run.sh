#!/usr/bin/env bash
# Runs every test. It installs the Debian packages that it needs where it can, and says what it skipped where it cannot.
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

# These get MKL. The other projects test the managed back end here, and platforms.sh tests the solver on MKL.
mkl_projects=(tests/Kernels.Tests tests/Interop.Tests)
native_packages=(gcc g++ binutils make cmake pkg-config git zlib1g-dev qemu-user-static python3-{numpy,scipy,distributed,pytest,build,venv,pip})
native_packages+=(python3-{setuptools,wheel}{,-whl})
[[ $(uname -m) == x86_64 ]] && native_packages+=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross)

# Most users have no MKL, and must not be told of a missing file.
# shellcheck disable=SC2317 # it is called through check
solves_without_complaint() {
    env -u GRADSAMP_MKL_PATH -u MKLROOT dotnet run -c Release --no-build --project perf -- solve | tee "$scratch/solve.log" &&
        ! grep -q mkl_rt "$scratch/solve.log"
}

check "Build, with the analyzers' warnings as errors" dotnet build Engine.sln -c Release -v quiet || finish

if [[ -z ${GRADSAMP_MKL_PATH:-} ]]; then
    if bash native/fetch-mkl.sh artifacts/mkl; then
        export GRADSAMP_MKL_PATH=$PWD/artifacts/mkl
    else
        skip "Tests on MKL" "native/fetch-mkl.sh could not get it"
    fi
fi

# These build in a folder of their own and mostly use one core, so they run beside the rest.
# A background job would otherwise ignore Ctrl-C, which both the user and one of its tests send.
native_job=""
if install_packages "${native_packages[@]}"; then
    env --default-signal=INT,QUIT bash tests/native.sh "$scratch/native" >"$scratch/native.log" 2>&1 &
    native_job=$!
else
    skip "C and Python" "their Debian packages could not be installed"
fi

for project in tests/*.Tests/*.csproj; do
    folder=$(dirname "$project") name=$(basename "$project" .csproj) environment=(env -u GRADSAMP_MKL_PATH)
    [[ " ${mkl_projects[*]} " == *" $folder "* ]] && environment=(env)
    suite "$name" "${environment[@]}" dotnet "$folder/bin/Release/net10.0/$name.dll" -noLogo -noColor
done

check "The README's solve command" solves_without_complaint
include tests/packages.sh
include tests/platforms.sh
include tests/windows.sh

if [[ -n $native_job ]]; then
    echo "Waiting for the C and Python tests"
    wait "$native_job"
    native_status=$?
    suite "C and Python" replay "$scratch/native.log" "$native_status"
fi

finish

#!/usr/bin/env bash
# Runs every test. It installs the Debian packages that it needs where it can, and says what it skipped where it cannot.
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

# These get MKL. The other projects test the managed back end here, and platforms.sh tests the solver on MKL.
mkl_projects=(tests/Kernels.Tests tests/Interop.Tests)
native_packages=(gcc g++ binutils make cmake pkg-config git zlib1g-dev qemu-user-static python3-{numpy,scipy,pytest,build,wheel,setuptools,venv,pip})
[[ $(uname -m) == x86_64 ]] && native_packages+=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross)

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

check "The README's solve command" dotnet run -c Release --no-build --project perf -- solve
include tests/packages.sh
include tests/platforms.sh

if [[ -n $native_job ]]; then
    echo "Waiting for the C and Python tests"
    wait "$native_job"
    native_status=$?
    suite "C and Python" replay "$scratch/native.log" "$native_status"
fi

finish

#!/usr/bin/env bash
# Runs the kernel and solver tests where a plain `dotnet test` does not: with AVX-512 off, with AVX off,
# on the real MKL, and on emulated ARM64 and Haswell. It needs no root.
# Usage: platforms.sh [RESULTS_DIR], which then gets one TRX file for each run.
set -uo pipefail
results=${1:+$(realpath -m -- "$1")}
mkl=${GRADSAMP_MKL_PATH:+$(realpath -m -- "$GRADSAMP_MKL_PATH")}
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

# The automatic back end would take MKL in every run.
unset GRADSAMP_MKL_PATH MKLROOT

# run_tests PLATFORM PROJECT COMMAND...
run_tests() {
    local platform=$1 project=$2
    shift 2
    suite "$project tests, $platform" timeout 900 "$@" -noLogo -noColor -trait- Category=Slow ${results:+-trx "$results/$platform-$project.trx"}
}

# run_natively PLATFORM PROJECT SETTING
run_natively() {
    run_tests "$1" "$2" env "$3" dotnet "tests/$2.Tests/bin/Release/net10.0/GradientSampling.$2.Tests.dll"
}

run_on_x64() {
    local project
    if [[ $(uname -m) != x86_64 ]]; then
        skip "AVX-512 off, AVX off and MKL" "this host is not x86-64"
        return
    fi

    for project in Kernels Engine; do
        build "$project.Tests" || return
        run_natively no-avx512 "$project" DOTNET_EnableAVX512=0
        run_natively no-avx "$project" DOTNET_EnableAVX=0
    done

    if [[ -n $mkl ]] || native/fetch-mkl.sh "${mkl:=$PWD/artifacts/mkl}"; then
        run_natively mkl Engine "GRADSAMP_MKL_PATH=$mkl"
    else
        skip "Engine tests, mkl" "native/fetch-mkl.sh could not get MKL"
    fi
}

# has_emulator ROOT
has_emulator() {
    [[ -x $1/usr/bin/qemu-aarch64-static && -e $1/usr/aarch64-linux-gnu/lib/libstdc++.so.6 ]]
}

# xunit hashes its tests' names with OpenSSL, which Debian's cross libraries lack. Its package was renamed in Debian 13.
fetch_openssl() {
    [[ -e $fetched/usr/lib/aarch64-linux-gnu/libssl.so.3 ]] ||
        native/unpack-debian.sh "$fetched" main libssl3:arm64 || native/unpack-debian.sh "$fetched" main libssl3t64:arm64
}

run_on_arm64() {
    local fetched=$PWD/artifacts/qemu root="" emulator=() project
    if [[ $(uname -sm) != "Linux aarch64" ]]; then
        has_emulator "$root" || root=$fetched
        if ! { has_emulator "$root" || native/unpack-debian.sh "$root" main qemu-user-static lib{c6,gcc-s1,stdc++6}-arm64-cross; } || ! fetch_openssl; then
            skip "Tests on ARM64" "qemu-user-static and the ARM64 libraries could not be fetched from Debian"
            return
        fi
        # The default processor's pointer authentication, and the runtime's twice-mapped and profiled code, are slow to emulate.
        emulator=("$root/usr/bin/qemu-aarch64-static" -cpu neoverse-n1 -E DOTNET_EnableWriteXorExecute=0 -E DOTNET_TieredPGO=0
            -L "$root/usr/aarch64-linux-gnu" -E "LD_LIBRARY_PATH=$fetched/usr/lib/aarch64-linux-gnu")
    fi

    for project in Kernels Engine; do
        build "$project.Tests" -r linux-arm64 --self-contained --artifacts-path artifacts/arm64 -p:RunAnalyzers=false || return
        run_tests arm64 "$project" "${emulator[@]}" "artifacts/arm64/bin/GradientSampling.$project.Tests/release_linux-arm64/GradientSampling.$project.Tests"
    done
}

# QEMU reads the lanes that a mask leaves out, so it faults where a processor does not. run_on_arm64 has fetched it.
run_on_haswell() {
    local emulator
    [[ $(uname -sm) == "Linux x86_64" ]] || return
    if ! emulator=$(PATH=$PATH:$PWD/artifacts/qemu/usr/bin command -v qemu-x86_64-static); then
        skip "Empty spans on Haswell" "qemu-user-static could not be fetched from Debian"
        return
    fi
    run_tests haswell Kernels "$emulator" -cpu Haswell -E DOTNET_EnableWriteXorExecute=0 "$(realpath "$(command -v dotnet)")" \
        tests/Kernels.Tests/bin/Release/net10.0/GradientSampling.Kernels.Tests.dll -class '*.EmptySpanTests'
}

[[ -z $results ]] || mkdir -p "$results" || exit 1
run_on_x64
run_on_arm64
run_on_haswell
finish

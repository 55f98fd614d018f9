#!/usr/bin/env bash
# Runs win-x64 builds under Wine: the kernel tests, the solver tests, and the search for MKL.
# Whole assemblies run, so a new test class needs no entry here.
# shellcheck disable=SC2317 # the functions are called through check and suite
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

unset GRADSAMP_MKL_PATH MKLROOT
# Wine may neither add to the user's menus nor wait in its debugger.
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES="winemenubuilder.exe=;winedbg.exe="

# output_of PROJECT
output_of() {
    echo "artifacts/windows/bin/GradientSampling.$1/release_win-x64"
}

# on_wine PROJECT ARGUMENT...
# After a test has failed, Wine 8 may end or hang the run: the exception leaves a stale frame in its handler chain.
on_wine() {
    timeout 300 wine "$(output_of "$1")/GradientSampling.$1.exe" "${@:2}" </dev/null
}

# The server outlives each program, so that Wine starts once. It serves this prefix alone.
# Without mscoree and mshtml, setting up does not try to fetch Mono and Gecko.
start_wine() {
    trap 'wineserver -k; wineserver -w; rm -rf "$scratch"' EXIT
    {
        mkdir "$WINEPREFIX" && wineserver -p300 &&
            WINEDLLOVERRIDES="$WINEDLLOVERRIDES;mscoree=;mshtml=" timeout 300 wineboot -i
    } </dev/null >"$scratch/wine.log" 2>&1 && return
    cat "$scratch/wine.log"
    return 1
}

# run_tests PROJECT OPTION...
run_tests() {
    suite "$1, Windows" on_wine "$@" -noLogo -noColor -trait- Category=Slow
}

# falls_back CAUSE: a solve goes on without MKL, and a demand for it is refused with this cause.
falls_back() {
    local output
    output=$(on_wine Interop.Host solve=Automatic solve=Mkl) &&
        [[ $output == "solve=Automatic: TargetReached on Managed"*"solve=Mkl: refused: "*"$1"* ]] && return
    echo "$output"
    return 1
}

# falls_back_from CAUSE COMMAND...: the same, where the command prints the file that stands as MKL's dispatcher.
falls_back_from() {
    mkdir -p "$scratch/broken mkl" && "${@:2}" >"$scratch/broken mkl/mkl_rt.2.dll" &&
        GRADSAMP_MKL_PATH="Z:$scratch/broken mkl" falls_back "$1"
}

search_for_mkl() {
    local other_library damaged="mkl_rt.2.dll is damaged"
    other_library=$(output_of Interop.Host)/System.IO.Compression.Native.dll
    check "Windows with no MKL" falls_back "mkl_rt.dll of any release"
    check "Windows with text for MKL" falls_back_from "$damaged" echo "not a library"
    check "Windows with an MKL that was cut short" falls_back_from "$damaged" head -c 5000 "$other_library"
    check "Windows with another library for MKL" falls_back_from "does not export MKL_" cat "$other_library"
}

if [[ $(uname -sm) != "Linux x86_64" ]]; then
    skip "Tests on Windows" "Wine needs an x86-64 Linux host"
elif ! { command -v wine >/dev/null || install_packages wine wine64; }; then
    skip "Tests on Windows" "Wine could not be installed"
elif check "Wine starts" start_wine; then
    # Under Wine the runtime dies when it frees an emitted method. xunit's reflection emits some, unless told not to.
    for_windows=(-r win-x64 --self-contained --artifacts-path artifacts/windows -p:DynamicCodeSupport=false -p:RunAnalyzers=false)

    # SimdTests reads Linux's list of processor features. With AVX-512 off, no test asks for a real MKL.
    build Kernels.Tests "${for_windows[@]}" && DOTNET_EnableAVX512=0 run_tests Kernels.Tests -class- '*.SimdTests'
    build Engine.Tests "${for_windows[@]}" && run_tests Engine.Tests
    build Interop.Host "${for_windows[@]}" && search_for_mkl
fi

finish

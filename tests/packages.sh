#!/usr/bin/env bash
# Checks what the NuGet packages hold. tests/install takes them into a new project, as a user would.
# shellcheck disable=SC2317 # the functions are called through check
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

feed=$scratch/feed
version=$(dotnet msbuild src/Engine -getProperty:Version)
packages=(GradientSampling GradientSampling.Interop GradientSampling.Kernels)

# same TEXT LINE...: whether the text has these lines and no others, in any order.
same() {
    diff <(sort <<<"$1") <(printf '%s\n' "${@:2}" | sort)
}

payload() {
    unzip -Z1 "$1" | grep -vE '^(_rels/|package/|\[Content_Types\])|\.nuspec$'
}

holds_the_library_alone() {
    local name library files=()
    for name in "${packages[@]}"; do
        library=lib/net10.0/$name
        files+=("$name.$version".{nupkg,snupkg})
        same "$(payload "$feed/$name.$version.nupkg")" "$library".{dll,xml} README.md LICENSE || return
        same "$(payload "$feed/$name.$version.snupkg")" "$library.pdb" || return
    done
    same "$(ls "$feed")" "${files[@]}"
}

pins_its_parts() {
    same "$(unzip -p "$feed/GradientSampling.$version.nupkg" '*.nuspec' | grep -o 'id="GradientSampling[^"]*" version="[^"]*"')" \
        "id=\"GradientSampling."{Interop,Kernels}"\" version=\"[$version]\""
}

if check "dotnet pack" dotnet pack Engine.sln -c Release -v quiet -p:PackageOutputPath="$feed"; then
    if command -v unzip >/dev/null || install_packages unzip; then
        check "The packages hold the library, its docs, symbols, README and licence, and nothing else" holds_the_library_alone
        check "The package needs its parts at its own version" pins_its_parts
    else
        skip "The packages' contents" "unzip is missing"
    fi
fi

finish

#!/usr/bin/env bash
# Takes the library as a user would, into new projects outside the checkout, and runs the README's example there.
# shellcheck disable=SC2317 # the functions are called through check
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

feed=$scratch/feed
version=$(dotnet msbuild src/Engine -getProperty:Version)
packages=(GradientSampling GradientSampling.Interop GradientSampling.Kernels)

# first_block LANGUAGE
first_block() {
    awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } inside && /^```/ { exit } inside' README.md
}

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

# new_project FOLDER
new_project() {
    dotnet new console --no-restore -o "$1" >/dev/null && first_block csharp >"$1/Program.cs"
}

# solves FOLDER
solves() {
    dotnet build "$1" -v quiet -warnaserror -warnnotaserror:NU1900 &&
        diff <(first_block text) <(DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 dotnet run --no-build --project "$1")
}

# An empty cache, and a source mapping, keep an earlier package of the same version out.
# Other packages come from the usual cache, which the build has filled.
solves_from_the_feed() (
    local project=$scratch/FromFeed cache
    cache=$(dotnet nuget locals global-packages --list) && new_project "$project" || exit
    cat >"$project/nuget.config" <<XML
<configuration>
  <packageSources><clear /><add key="feed" value="$feed" /><add key="cache" value="${cache#*: }" /></packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="feed"><package pattern="GradientSampling*" /></packageSource>
    <packageSource key="cache"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
XML
    export NUGET_PACKAGES=$scratch/empty-cache
    dotnet add "$project" package GradientSampling --version "$version" --no-restore >/dev/null && solves "$project" &&
        cmp {"$project/bin/Debug",src/Engine/bin/Release}/net10.0/GradientSampling.dll
)

solves_from_a_clone() {
    local project=$scratch/FromClone
    git -c advice.detachedHead=false clone -q "file://$PWD" "$scratch/clone" && new_project "$project" &&
        dotnet add "$project" reference "$scratch/clone/src/Engine/GradientSampling.csproj" >/dev/null && solves "$project"
}

if check "dotnet pack" dotnet pack Engine.sln -c Release -v quiet -p:PackageOutputPath="$feed"; then
    if command -v unzip >/dev/null || install_packages unzip; then
        check "The packages hold the library, its docs, symbols, README and licence, and nothing else" holds_the_library_alone
        check "The package needs its parts at its own version" pins_its_parts
    else
        skip "The packages' contents" "unzip is missing"
    fi
    check "A new project solves with the package from a local feed" solves_from_the_feed
fi

if [[ -e .git ]]; then
    check "A new project solves with a project reference into a clone" solves_from_a_clone
else
    skip "A project reference into a clone" "this is not a git checkout"
fi

finish

#!/usr/bin/env bash
# Runs every test. It installs the Debian packages that it needs where it can, and says what it skipped where it cannot.
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

mkl=$PWD/artifacts/mkl

if [[ $(uname -sm) == "Linux x86_64" ]] && bash native/fetch-mkl.sh "$mkl"; then
    export GRADSAMP_MKL_PATH=$mkl
else
    skip "Tests on MKL" "native/fetch-mkl.sh could not get MKL, which takes x86-64 and Debian's apt"
fi

check "Build, with the analyzers' warnings as errors" dotnet build Engine.sln -c Release -v quiet || finish

for project in tests/*.Tests/*.csproj; do
    name=$(basename "$project" .csproj)
    suite "$name" dotnet "$(dirname "$project")/bin/Release/net10.0/$name.dll" -noLogo -noColor
done

include tests/platforms.sh
include tests/native.sh
finish

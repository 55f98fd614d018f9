#!/usr/bin/env bash
# Lints all code, tests included. The .NET analyzers need no step here: every build runs them, with warnings as errors.
set -uo pipefail
# shellcheck source=tests/harness.sh
source "$(dirname "$0")/harness.sh"

mapfile -t shell_files < <(git ls-files --cached --others --exclude-standard -- '*.sh' .ci/run)

# Profile-guided compilation only slows so short a run.
check "dotnet format" env DOTNET_TieredPGO=0 dotnet format Engine.sln --verify-no-changes

# Debian's Python is named in full: another one on the PATH would not see these packages.
if install_packages shellcheck flake8 mypy python3-numpy; then
    check "shellcheck" shellcheck --external-sources "${shell_files[@]}"
    check "flake8" /usr/bin/python3 -m flake8
    check "mypy" /usr/bin/python3 -m mypy
else
    skip "shellcheck, flake8 and mypy" "they could not be installed"
fi

finish

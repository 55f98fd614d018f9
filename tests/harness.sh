# shellcheck shell=bash
# What the test scripts share: set-up, and one tally of passes, failures and skips.
# Source it, run checks, and call `finish` last. A script that another one started adds to its caller's tally.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

# Summaries are parsed in English, and MSBuild leaves no worker behind.
export DOTNET_CLI_UI_LANGUAGE=en DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1 MSBUILDTERMINALLOGGER=off

# A folder of this script's own, outside the checkout, that goes when the script ends.
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT

# One line a step: passed, failed, skipped, name.
export GRADSAMP_TALLY=${GRADSAMP_TALLY:-$scratch/tally}
failed_tests=$GRADSAMP_TALLY.failed
touch "$GRADSAMP_TALLY" "$failed_tests"
first_entry=$(($(wc -l <"$GRADSAMP_TALLY") + 1))

record() {
    echo "$*" >>"$GRADSAMP_TALLY"
}

# failures_from LINE
failures_from() {
    awk -v first="$1" 'NR >= first { sum += $2 } END { print sum + 0 }' "$GRADSAMP_TALLY"
}

# skip NAME REASON: says what this machine cannot run. Under CI that is a failure.
skip() {
    echo "== $1: skipped, because $2"
    if [[ ${CI:-} == true ]]; then
        record 0 1 0 "$1 (CI may not skip it, but $2)"
    else
        record 0 0 1 "$1, because $2"
    fi
}

# check NAME COMMAND...: one test, which passes if the command succeeds.
check() {
    local name=$1
    shift
    echo "== $name"
    if "$@"; then
        record 1 0 0 "$name"
    else
        record 0 1 0 "$name"
        return 1
    fi
}

# suite NAME COMMAND...: runs xunit executables or pytest, and takes the counts from their summaries.
# A crash, or a run without a test, counts as one failure.
suite() {
    local name=$1 status passed failed skipped
    shift
    echo "== $name"
    "$@" 2>&1 | tee "$scratch/suite.log"
    status=${PIPESTATUS[0]}
    read -r passed failed skipped < <(awk -f tests/summaries.awk "$scratch/suite.log")
    if ((failed == 0 && (status != 0 || passed == 0))); then
        failed=1
    fi
    if [[ ${CI:-} == true ]] && ((skipped > 0)); then
        failed=$((failed + skipped)) skipped=0 name="$name (CI may not skip tests)"
    fi
    record "$passed" "$failed" "$skipped" "$name"
    grep -E '\[FAIL\]|^(FAILED|ERROR) ' "$scratch/suite.log" >>"$failed_tests"
    ((failed == 0))
}

# build PROJECT OPTION...: builds a folder of tests/. A failure is recorded, but a success is no test.
build() {
    dotnet build "tests/$1" -c Release "${@:2}" >"$scratch/build.log" 2>&1 && return
    cat "$scratch/build.log"
    record 0 1 0 "Build of $*"
    return 1
}

# replay LOG STATUS: stands for a command that ran in the background.
replay() {
    cat "$1"
    return "$2"
}

# include SCRIPT ARGUMENT...: runs another script that uses this harness. If it dies or tests nothing, that is a failure.
include() {
    local next=$(($(wc -l <"$GRADSAMP_TALLY") + 1))
    if ! bash "$@" || (($(wc -l <"$GRADSAMP_TALLY") < next)); then
        (($(failures_from "$next") > 0)) || record 0 1 0 "$1 did not run to its end"
    fi
}

# install_packages PACKAGE...: succeeds if these Debian packages are installed, or could be. Otherwise it says why not.
install_packages() {
    local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | head -n 1) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    if ! command -v apt-get >/dev/null || ((EUID != 0)); then
        echo "Cannot install ${missing[*]}: that takes apt-get and root."
        return 1
    fi
    echo "Installing ${missing[*]}"
    { "${apt[@]}" update; "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; } >"$scratch/apt.log" 2>&1 && return 0
    cat "$scratch/apt.log"
    return 1
}

# Ends the script, with a failure status if any of its steps failed. The outermost script names the failed tests and prints the totals.
finish() {
    if [[ $GRADSAMP_TALLY == "$scratch/tally" ]]; then
        echo
        cat "$failed_tests"
        awk '
            { passed += $1; failed += $2; name = $0; sub(/^[0-9]+ [0-9]+ [0-9]+ /, "", name) }
            $3 > 0 { print "Skipped " $3 ": " name }
            $2 > 0 { print "FAILED " $2 ": " name }
            END { print passed + 0 " passed, " failed + 0 " failed" }' "$GRADSAMP_TALLY"
    fi
    exit $(($(failures_from "$first_entry") > 0))
}

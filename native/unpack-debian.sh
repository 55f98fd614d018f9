#!/usr/bin/env bash
# Unpacks packages from one of Debian's components into DIR, without their dependencies.
# A package may name its architecture, as in libssl3:arm64. Needs no root and leaves apt's set-up alone.
set -euo pipefail

fail() {
    echo "unpack-debian.sh: $1" >&2
    exit 1
}

# The machine's own Debian entries, in either of apt's formats, with only the wanted component.
copy_sources() {
    local list=/etc/apt/sources.list deb822=/etc/apt/sources.list.d/debian.sources
    if [[ -f $list ]]; then
        sed -nE 's/^(deb\s+(\[[^]]*\]\s+)?\S+\s+\S+)\s.*/\1 '"$component/p" "$list" >"$scratch/sources/debian.list"
    fi
    if [[ -f $deb822 ]]; then
        sed "s/^Components:.*/Components: $component/" "$deb822" >"$scratch/sources/debian.sources"
    fi
}

scratch_apt() {
    apt-get -qq -o Acquire::Retries=3 -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" \
        -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$scratch/sources" \
        -o Dir::State::lists="$scratch/lists" -o Dir::Cache="$scratch/cache" \
        -c "$scratch/apt.conf" "$@"
}

[[ $# -ge 3 ]] || fail "usage: unpack-debian.sh DIR COMPONENT PACKAGE..."
command -v apt-get >/dev/null || fail "apt-get was not found."
mkdir -p "$1"
target=$(cd "$1" && pwd)
component=$2
shift 2

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch"/{sources,lists/partial,cache/archives/partial}
cd "$scratch"
# The machine's update hooks act on its own apt state, which is not ours to touch.
printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >apt.conf
for package; do
    [[ $package != *:* ]] || echo "APT::Architectures:: \"${package#*:}\";" >>apt.conf
done
copy_sources

scratch_apt update || fail "could not read the index of Debian's $component component."
scratch_apt download "$@" || fail "could not download $* from Debian's $component component."
for package in ./*.deb; do
    dpkg -x "$package" "$target"
done

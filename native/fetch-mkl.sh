#!/usr/bin/env bash
# Puts Intel MKL from Debian's non-free component into DIR, for GRADSAMP_MKL_PATH to name.
# Needs no root and leaves apt's set-up alone. MKL has its own licence, which is copied beside it.
set -euo pipefail

# The dispatcher comes last, so that an interrupted run does not look complete.
parts=(core intel_lp64 intel_ilp64 sequential def avx2 avx512 rt)

fail() {
    echo "fetch-mkl.sh: $1" >&2
    exit 1
}

is_complete() {
    local part
    for part in "${parts[@]}"; do
        [[ -s $target/libmkl_$part.so ]] || return 1
    done
}

# The machine's own Debian entries, in either of apt's formats, with non-free as their component.
copy_sources() {
    local list=/etc/apt/sources.list deb822=/etc/apt/sources.list.d/debian.sources
    if [[ -f $list ]]; then
        sed -nE 's/^(deb\s+(\[[^]]*\]\s+)?\S+\s+\S+)\s.*/\1 non-free/p' "$list" >"$scratch/sources/debian.list"
    fi
    if [[ -f $deb822 ]]; then
        sed 's/^Components:.*/Components: non-free/' "$deb822" >"$scratch/sources/debian.sources"
    fi
}

scratch_apt() {
    apt-get -qq -o Acquire::Retries=3 -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" \
        -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$scratch/sources" \
        -o Dir::State::lists="$scratch/lists" -o Dir::Cache="$scratch/cache" \
        -c "$scratch/no-hooks.conf" "$@"
}

[[ $# -eq 1 && -n $1 && $1 != -* ]] || fail "usage: fetch-mkl.sh DIR"
mkdir -p "$1"
target=$(cd "$1" && pwd)
if is_complete; then
    echo "MKL is already in $target"
    exit 0
fi

command -v apt-get >/dev/null || fail "apt-get was not found. Install MKL another way, and set GRADSAMP_MKL_PATH or MKLROOT."
[[ $(dpkg --print-architecture) == amd64 ]] || fail "MKL exists for x86-64 only."

scratch=$(mktemp -d "$target/.fetch.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch"/{sources,lists/partial,cache/archives/partial}
cd "$scratch"
# The machine's update hooks act on its own apt state, which is not ours to touch.
printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >no-hooks.conf
copy_sources

packages=("${parts[@]//_/-}")
scratch_apt update || fail "could not read the index of Debian's non-free component."
scratch_apt download "${packages[@]/#/libmkl-}" || fail "could not download MKL from Debian's non-free component."
for package in ./*.deb; do
    dpkg -x "$package" root
done

cp root/usr/share/doc/libmkl-rt/copyright "$target/MKL-LICENSE"
for part in "${parts[@]}"; do
    mv "root/usr/lib/x86_64-linux-gnu/libmkl_$part.so" "$target/"
done
echo "MKL is now in $target"

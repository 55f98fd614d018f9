#!/usr/bin/env bash
# Puts Intel MKL from Debian's non-free component into DIR, for GRADSAMP_MKL_PATH to name.
# Needs no root and leaves apt's set-up alone. MKL has its own licence, which is copied beside it.
set -euo pipefail

# The dispatcher comes last, so that an interrupted run does not look complete.
# The 64-bit interface and the GNU threading layer serve hosts that choose them.
parts=(core intel_lp64 intel_ilp64 sequential gnu_thread def avx2 avx512 rt)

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

[[ $# -eq 1 && -n $1 && $1 != -* ]] || fail "usage: fetch-mkl.sh DIR"
mkdir -p "$1"
target=$(cd "$1" && pwd)
if is_complete; then
    echo "MKL is already in $target"
    exit 0
fi

[[ $(uname -m) == x86_64 ]] || fail "MKL exists for x86-64 only."

root=$(mktemp -d "$target/.fetch.XXXXXX")
trap 'rm -rf "$root"' EXIT
packages=("${parts[@]//_/-}")
"$(dirname "$0")/unpack-debian.sh" "$root" non-free "${packages[@]/#/libmkl-}" ||
    fail "install MKL another way, and set GRADSAMP_MKL_PATH or MKLROOT."

cp "$root/usr/share/doc/libmkl-rt/copyright" "$target/MKL-LICENSE"
for part in "${parts[@]}"; do
    mv "$root/usr/lib/x86_64-linux-gnu/libmkl_$part.so" "$target/"
done
echo "MKL is now in $target"

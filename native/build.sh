#!/usr/bin/env bash
# Builds the C library. NativeAOT code is fixed to one processor level, so the engine is compiled once for
# each level, and all are linked into one file behind a front that chooses among them at the first call.
set -euo pipefail

usage() {
    cat <<'TEXT'
Usage: native/build.sh DIR [LEVEL...]

Writes DIR/lib/libgradsamp.so and DIR/include/gradsamp.h, with a pkg-config file and a CMake package.
It needs Linux, the .NET 10 SDK, and gcc with binutils.

LEVEL  x86-64, x86-64-v3 (AVX2), x86-64-v4 (AVX-512) or armv8-a. By default, those that
       GRADSAMP_LEVELS lists, or else all that the compiler targets.
CC     The C compiler. To cross-compile for ARM64, set it to aarch64-linux-gnu-gcc.
TEXT
}

fail() {
    echo "native/build.sh: $*" >&2
    exit 1
}

case ${1:-} in
    -h | --help) usage && exit ;;
    '' | -*) usage >&2 && exit 2 ;;
esac

# The compiler may come with flags or a launcher, as in CC="ccache gcc".
read -ra cc <<<"${CC:-cc}"
command -v dotnet >/dev/null || fail "dotnet is not on the PATH. Install the .NET 10 SDK."
command -v "${cc[0]}" >/dev/null || fail "there is no C compiler '${cc[0]}'. Install gcc, or set CC."

machine=$("${cc[@]}" -dumpmachine)
case $machine in
    x86_64-*linux | x86_64-*linux-gnu) runtime=linux-x64 known=(x86-64 x86-64-v3 x86-64-v4) ;;
    aarch64-*linux | aarch64-*linux-gnu) runtime=linux-arm64 known=(armv8-a) ;;
    *) fail "${cc[0]} targets $machine; the library is built for Linux with glibc, on x86-64 or ARM64." ;;
esac

destination=$1
shift
read -ra defaults <<<"${GRADSAMP_LEVELS:-}"
(($# > 0)) || set -- "${defaults[@]}"
(($# > 0)) || set -- "${known[@]}"
for level; do
    [[ " ${known[*]} " == *" $level "* ]] || fail "'$level' is not a level that ${cc[0]} targets. Those are: ${known[*]}."
done
mkdir -p -- "$destination"/{include,lib/pkgconfig,lib/cmake/gradsamp}
destination=$(cd -- "$destination" && pwd)

cd "$(dirname "$0")"
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' ../Directory.Build.props)
objcopy=$("${cc[@]}" -print-prog-name=objcopy)
flags=(-std=c11 -O2 -fPIC -Wall -Wextra -Iinclude)
artifacts=$(cd .. && pwd)/artifacts/native
mkdir -p "$artifacts"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Builds in one checkout share their intermediate files, so they take turns.
exec 9>"$artifacts/lock"
flock 9

# Compiles the engine for one level into an object file whose only global symbol is its table of entry points.
compile_engine() {
    local level=$1 table=engine_${1//-/_} inputs section renames=()
    echo "Compiling the engine for $level"
    dotnet publish exports --configuration Release --runtime "$runtime" --artifacts-path "$artifacts" \
        --disable-build-servers --nologo --verbosity quiet -p:PublishAot=true -p:IlcInstructionSet="$level" 9>&-
    mapfile -t inputs <"$artifacts/$runtime-$level.inputs"

    "${cc[@]}" "${flags[@]}" -DENGINE="$table" -c front/engine.c -o "$scratch/table.o"
    "${cc[@]}" -r -nostdlib -Wl,--force-group-allocation "$scratch/table.o" "${inputs[@]}" -o "$scratch/$table.o"

    # A runtime finds its code by the bounds of these sections, which must not merge with another engine's.
    for section in __managedcode __modules __unbox; do
        renames+=(--rename-section "$section=${section}_$table")
        renames+=(--redefine-sym "__start_$section=__start_${section}_$table")
        renames+=(--redefine-sym "__stop_$section=__stop_${section}_$table")
    done
    "$objcopy" --keep-global-symbol "$table" "${renames[@]}" "$scratch/$table.o"
}

for level; do
    compile_engine "$level"
done

# A runtime cannot be unloaded, hence nodelete.
"${cc[@]}" "${flags[@]}" -DVERSION="\"$version\"" front/{front,leaks,levels,names}.c "$scratch"/engine_*.o \
    -shared -s -pthread -ldl -lm -lrt -o "$scratch/libgradsamp.so" \
    -Wl,-soname,libgradsamp.so,--version-script,front/exports.map,--gc-sections,--as-needed,--eh-frame-hdr \
    -Wl,--wrap,malloc,-z,defs,-z,nodelete,-z,noexecstack,-z,relro,-z,now

install -m 755 "$scratch/libgradsamp.so" "$destination/lib"
install -m 644 include/gradsamp.h "$destination/include"
for file in pkgconfig/gradsamp.pc cmake/gradsamp/gradsampConfig{,Version}.cmake; do
    sed "s/@VERSION@/$version/" "packaging/${file##*/}.in" >"$destination/lib/$file"
done
echo "Wrote $destination/lib/libgradsamp.so"

#!/usr/bin/env bash
# Builds the DLL with MinGW, and runs the C and Fortran tests under Wine.
# usage: run.sh, after `make setup` has unpacked a Rust that has its own source
set -euo pipefail
cd "$(dirname "$0")/../.."
project=$PWD
triple=x86_64-w64-mingw32
target=x86_64-pc-windows-gnu
rust=$project/build/cross-rust
build=$project/build/windows
[[ -x $rust/rustc ]] || { echo "Run 'make setup test-windows' first." >&2; exit 1; }
export RUSTC=$rust/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=build/cross

# Cargo builds the standard library from its source, except for these two objects.
objects=$rust/usr/lib/rustlib/$target/lib
mkdir -p "$objects"
for name in rsbegin rsend; do
    "$RUSTC" --target $target --emit obj "$rust"/usr/src/*/library/rtstartup/$name.rs -o "$objects/$name.o"
done
${CARGO:-cargo} build -Zbuild-std --release --locked --target $target
library=$project/build/cross/$target/release

mkdir -p "$build" && cd "$build"
# Wine's folder holds a link to the root of the file system. Inside the project, Cargo would follow that link and fail.
WINEPREFIX=$(mktemp -d)
trap 'wineserver --kill || true; rm -rf "$WINEPREFIX"' EXIT
# The overrides keep Wine from offering to download its .NET and its browser.
export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' WINEPATH="$library;$build"
for runtime in libgfortran-5.dll libwinpthread-1.dll; do
    WINEPATH+=";$(dirname "$(realpath "$($triple-gfortran -print-file-name=$runtime)")")"
done
wineboot --init &> wineboot.log || { cat wineboot.log; exit 1; }
$triple-gcc -O2 -Wall -Wextra -Werror -shared "$project/tests/windows/process_prng.c" -ladvapi32 -o bcryptprimitives.dll

for source in "$project"/c-tests/interface.c "$project"/tests/windows/helper_modes.c; do
    $triple-gcc -O2 -Wall -Wextra -Werror -I"$project/include" -I"$project/c-tests" "$source" -L"$library" -lfaddeyeva -o program.exe
    echo "${source##*/}:"
    wine program.exe
done
FC=$triple-gfortran FADDEYEVA_TEST_EMULATOR=wine "$project/tests/fortran/run.sh" "$library" "$build/fortran-tests"

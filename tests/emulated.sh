#!/usr/bin/env bash
# Builds the library for another processor, and runs the Rust, C and Fortran tests under QEMU.
# usage: emulated.sh aarch64 | powerpc64le | i686, after `make setup` has unpacked a Rust that has its own source
set -euo pipefail
cd "$(dirname "$0")/.."
triple=$1-linux-gnu
target=$1-unknown-linux-gnu
rust=$PWD/build/cross-rust
[[ -x $rust/rustc ]] || { echo "Run 'make setup test-$1' first." >&2; exit 1; }

case $1 in
    powerpc64le) qemu=qemu-ppc64le ;;
    i686) qemu=qemu-i386; export CFLAGS="${CFLAGS:-} -msse2 -mfpmath=sse" FFLAGS="${FFLAGS:-} -msse2 -mfpmath=sse" ;;
    *) qemu=qemu-$1 ;;
esac
export FADDEYEVA_TEST_EMULATOR="$qemu -L /usr/$triple"
export CC=$triple-gcc CXX=$triple-g++ FC=$triple-gfortran RUSTC=$rust/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=build/cross

# Valgrind cannot follow an emulator, which has its own memory and signals too. The header is the same everywhere.
${CARGO:-cargo} test -Zbuild-std --release --locked --target "$target" --test suite \
    --config "target.$target.linker='$CC'" --config "target.$target.runner='$FADDEYEVA_TEST_EMULATOR'" \
    -- --skip valgrind --skip header --skip short_of_memory --skip cancel_threads

library=$PWD/build/cross/$target/release/deps
ln -sf libfaddeyeva.so "$library/libfaddeyeva.so.0"
tests/fortran/run.sh "$library" "$PWD/build/cross/fortran-tests"

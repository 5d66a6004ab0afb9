#!/usr/bin/env bash
# Builds and installs as a packager does: from an archive with no history, offline, and into a distribution's folders.
# shellcheck source=start.sh
source "$(dirname "$0")/start.sh"
mkdir source consumer
sample c > consumer/sample.c
sample fortran > consumer/sample.f90
cp "$project/packaging/consumers/CMakeLists.txt" consumer
tar -C "$project" --exclude=.git --exclude=./target --exclude=./build --exclude=./python -cf - . | tar -C source -xf -

# These are the commands of docs/how-to/install.md. With a new CARGO_HOME, no crate can come from a cache.
(cd source && mkdir -p .cargo && cargo vendor --locked --respect-source-config 2> /dev/null > "$work/config.toml" && mv "$work/config.toml" .cargo)
# The optimiser would take minutes, and has no say in where the files go.
CARGO_BUILD_TARGET=$(rustc --print host-tuple)
export CARGO_BUILD_TARGET CARGO_HOME=$work/cargo CARGO_NET_OFFLINE=true CARGO_PROFILE_RELEASE_OPT_LEVEL=0
unset CARGO_TARGET_DIR MAKEFLAGS
in_source() { ${MAKE:-make} --silent --no-print-directory -C source "$@"; }

# usage: consume LABEL LIBDIR
consume() {
    read -ra flags <<< "$(PKG_CONFIG_PATH=$2/pkgconfig pkg-config --cflags --libs faddeyeva)"
    ${CC:-cc} consumer/sample.c "${flags[@]}" -o sample
    LD_LIBRARY_PATH=$2 prints_w "pkg-config, $1" ./sample
    rm -rf cmake && cmake -S consumer -B cmake --log-level=WARNING -Dfaddeyeva_DIR="$2/cmake/faddeyeva" > /dev/null
    cmake --build cmake --target from_c from_fortran > /dev/null
    prints_w "CMake, $1" cmake/from_c
    prints_w "CMake and Fortran, $1" cmake/from_fortran
}

in_source install DESTDIR="$work/root" PREFIX=/usr LIBDIR=/usr/lib/x86_64-linux-gnu
ln -s usr/lib root/lib
consume 'multiarch, through a link from lib' "$work/root/lib/x86_64-linux-gnu"
for libdir in lib64 "$work/elsewhere"; do
    in_source install PREFIX="$work/prefix" LIBDIR="$libdir"
    consume "LIBDIR=${libdir##*/}" "$(cd prefix && realpath "$libdir")"
    [[ ! -e prefix/lib ]]
    in_source uninstall PREFIX="$work/prefix" LIBDIR="$libdir"
done
[[ -z $(find prefix elsewhere ! -type d) ]] || { echo 'failed: uninstall left files behind'; exit 1; }

# usage: refuses MESSAGE CMAKE_LINE...
refuses() {
    rm -rf refused && mkdir refused
    printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(refused NONE)' "${@:2}" > refused/CMakeLists.txt
    if cmake -S refused -B refused -Dfaddeyeva_DIR="$work/root/lib/x86_64-linux-gnu/cmake/faddeyeva" &> refused.txt; then
        echo "failed: CMake accepted ${*:2}"
        exit 1
    fi
    grep -q "$1" refused.txt || { cat refused.txt; exit 1; }
    passed=$((passed + 1))
}
refuses 'no component bogus' 'find_package(faddeyeva REQUIRED COMPONENTS bogus)'
refuses 'no component fortran' 'find_package(faddeyeva REQUIRED COMPONENTS fortran)'
refuses 'for pointers of' 'set(CMAKE_SIZEOF_VOID_P 2)' 'find_package(faddeyeva REQUIRED)'

in_source test-readme
summary

#!/usr/bin/env bash
# Builds the README's samples outside the checkout, with each build system that users have. `make test-install` runs it.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=../../tests/samples.sh
source "$project/tests/samples.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
in_project() { ${MAKE:-make} --silent --no-print-directory -C "$project" "$@"; }
RELEASES=(e71f420 4a13f5c 1c462ed)
sample c > sample.c
sample fortran 2 > sample.f90

# Staged, and then moved into place, as a package manager would.
prefix=$work/prefix
in_project install DESTDIR="$work/stage" PREFIX="$prefix"
mv "$work/stage$prefix" "$prefix"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

read -ra shared <<< "$(pkg-config --cflags --libs faddeyeva)"
${CC:-cc} -Wall -Werror sample.c "${shared[@]}" -o shared
LD_LIBRARY_PATH=$prefix/lib prints_w 'C, pkg-config, shared' ./shared
readelf -d shared | grep -F '[libfaddeyeva.so.0]' > /dev/null
read -ra static <<< "$(pkg-config --static --cflags --libs faddeyeva)"
${CC:-cc} -Wall -Werror -static -Wl,--gc-sections sample.c "${static[@]}" -o static
prints_w 'C, pkg-config, static' ./static

# The archive holds only our names, so it disturbs neither the host's libm nor another Rust library.
only_ours() { nm "$@" --defined-only --extern-only --format=just-symbols | sort | diff - <(sort "$project/packaging/symbols.txt"); }
only_ours "$prefix/lib/libfaddeyeva.a"
echo '#[unsafe(no_mangle)] pub extern "C" fn neighbour(n: i32) -> i32 { std::panic::catch_unwind(|| format!("{n}x").len() as i32 + 1).unwrap() }' > neighbour.rs
rustc --crate-type staticlib -O -C lto neighbour.rs
${CC:-cc} -Wall -Werror -I"$prefix/include" "$project/packaging/consumers/own_libm.c" "$prefix/lib/libfaddeyeva.a" -lm libneighbour.a -lpthread -ldl -o own_libm
prints_w "C, static, beside the system's libm and another Rust library" ./own_libm

# Programs built against the header and the modules of each release.
link=(-L"$prefix/lib" "-Wl,-rpath,$prefix/lib" -lfaddeyeva)
for release in "${RELEASES[@]}"; do
    has_commit "$project" "$release" || { skip "the programs of release $release" 'there is no git history'; continue; }
    mkdir "$release" && git -C "$project" archive "$release" include fortran c-tests | tar -C "$release" -x
    sed -i '/strcmp(faddeyeva_version()/d' "$release/c-tests/interface.c"
    for program in "$release"/c-tests/{interface,spectra}.c; do
        [[ ! -e $program ]] || { ${CC:-cc} -I"$release/include" "$program" "${link[@]}" -lm -o released && ./released; }
    done
    for program in drop_in beyond; do
        (cd "$release" && ${FC:-gfortran} fortran/*.f90 fortran/tests/{checks,$program}.f90 "${link[@]}" -o fortran.out && ./fortran.out)
    done
done

# Each Fortran subroutine must be bound to a C function that returns nothing. The header leaves out those made for Fortran.
for name in $(grep -hoP "subroutine .*name='\Kfaddeyeva_(?!f90_)\w+" "$prefix"/share/faddeyeva/fortran/*.f90); do
    grep -q "^void $name(" "$prefix/include/faddeyeva.h" || { echo "failed: $name returns a value"; exit 1; }
done

mkdir -p fpm/app && cp sample.f90 fpm/app/main.f90
ln -s "$(pkg-config --variable=fortrandir faddeyeva)" fpm/faddeyeva
printf 'name = "consumer"\n[dependencies]\nfaddeyeva = { path = "faddeyeva" }\n' > fpm/fpm.toml
(cd fpm && "${FPM:-fpm}" build --compiler "${FC:-gfortran}" --link-flag "-L$prefix/lib -Wl,-rpath,$prefix/lib")
prints_w 'Fortran, fpm' fpm/build/*/app/consumer

in_project uninstall PREFIX="$prefix"
[[ -z $(find "$prefix" ! -type d) ]] || { echo 'uninstall left files behind'; exit 1; }

# Unlike bash, sh leaves a tilde after = to the program.
mkdir home
for goal in install uninstall; do
    CARGO_HOME=${CARGO_HOME:-$HOME/.cargo} RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup} HOME=$work/home in_project $goal 'PREFIX=~/a b'
    [[ ! -e "$project/~" && $(find "$work/home/a b" -name faddeyeva.h | wc -l) == $([[ $goal == install ]] && echo 1 || echo 0) ]]
done

mkdir unpacked && tar -C unpacked --strip-components=1 -xzf "$project/$(in_project dist | tail -n 1)"
grep -q fearless_simd unpacked/share/faddeyeva/NOTICES
only_ours --dynamic unpacked/lib/libfaddeyeva.so
needs_glibc "$OLDEST_GLIBC" unpacked/lib/libfaddeyeva.so
cp "$project/packaging/consumers/CMakeLists.txt" .
cmake -S . -B cmake --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked" -DCMAKE_Fortran_FLAGS=-fdefault-integer-8
cmake --build cmake
for program in from_fortran from_fortran_static from_c from_c_static; do prints_w "CMake, from the archive, $program" cmake/$program; done
if readelf -d cmake/from_fortran_static | grep -F libfaddeyeva; then echo 'failed: fortran_static is not static'; exit 1; fi

cmake -S "$project/packaging/consumers/exporter" -B exporter --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked"
cmake --build exporter && cmake --install exporter --prefix "$work/model"
mkdir importer && printf 'call print_w()\nend\n' > importer/main.f90
printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(importer Fortran)' 'find_package(faddeyeva REQUIRED)' \
    "include($work/model/lib/cmake/model/model.cmake)" 'add_executable(main main.f90)' 'target_link_libraries(main model)' > importer/CMakeLists.txt
cmake -S importer -B importer/build --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked" && cmake --build importer/build
prints_w 'CMake, through an exported static library' importer/build/main

# usage: from_rust NAME DEPENDENCY. A plain debug build, as a newcomer's first one is.
from_rust() {
    cargo new --quiet --vcs none "$1"
    echo "faddeyeva = { $2 }" >> "$1/Cargo.toml"
    sample rust > "$1/src/main.rs"
    CARGO_TARGET_DIR=$work/target cargo build --quiet --manifest-path "$1/Cargo.toml"
    prints_w "Rust, $1" "target/debug/$1"
    if grep -E '^name = "(cbindgen|cc)"' "$1/Cargo.lock"; then echo 'users would build the test tools'; exit 1; fi
}
cargo package --quiet --allow-dirty --no-verify --manifest-path "$project/Cargo.toml" --target-dir packaged
mkdir crate && tar -C crate --strip-components=1 -xzf packaged/package/faddeyeva-*.crate
from_rust from_package "path = \"$work/crate\""
if has_commit "$project" HEAD; then
    CARGO_NET_GIT_FETCH_WITH_CLI=true from_rust from_git "git = \"file://$project\""
else
    skip 'the crate from git' 'there is no git history'
fi

summary

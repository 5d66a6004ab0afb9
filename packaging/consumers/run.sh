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
sample c > sample.c
sample fortran > sample.f90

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

mkdir -p fpm/app && cp sample.f90 fpm/app/main.f90
ln -s "$(pkg-config --variable=fortrandir faddeyeva)" fpm/faddeyeva
printf 'name = "consumer"\n[dependencies]\nfaddeyeva = { path = "faddeyeva" }\n' > fpm/fpm.toml
(cd fpm && "${FPM:-fpm}" build --compiler "${FC:-gfortran}" --link-flag "-L$prefix/lib -Wl,-rpath,$prefix/lib")
prints_w 'Fortran, fpm' fpm/build/*/app/consumer

in_project uninstall PREFIX="$prefix"
[[ -z $(find "$prefix" ! -type d) ]] || { echo 'uninstall left files behind'; exit 1; }

mkdir unpacked && tar -C unpacked --strip-components=1 -xzf "$project/$(in_project dist | tail -n 1)"
cp "$project/packaging/consumers/CMakeLists.txt" .
cmake -S . -B cmake --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked" -DCMAKE_Fortran_FLAGS=-fdefault-integer-8
cmake --build cmake
for program in from_fortran from_c from_c_static; do prints_w "CMake, from the archive, $program" cmake/$program; done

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
CARGO_NET_GIT_FETCH_WITH_CLI=true from_rust from_git "git = \"file://$project\""

summary

#!/usr/bin/env bash
# Builds the manual's samples outside the checkout, with each build system that users have. `make test-install` runs it.
# shellcheck source=start.sh
source "$(dirname "$0")/start.sh"
in_project() { ${MAKE:-make} --silent --no-print-directory -C "$project" "$@"; }
RELEASES=(e71f420 4a13f5c 1c462ed 27501ba)
sample c > sample.c
sample fortran > sample.f90
cp "$project/packaging/consumers/included.f" .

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
${CC:-cc} -Wall -Werror -static sample.c "${static[@]}" -o static
prints_w 'C, pkg-config, static' ./static
${FC:-gfortran} included.f "${shared[@]}" -o included
LD_LIBRARY_PATH=$prefix/lib prints_w 'the include file, pkg-config' ./included

# usage: lacks_line_sum PROGRAM. A static program must not carry the parts of the library that it does not call.
lacks_line_sum() {
    nm "$1" > symbols.txt
    grep -q ' T faddeyeva_' symbols.txt && ! grep -q faddeyeva_add_lines symbols.txt || { echo "failed: $1 is not pruned"; exit 1; }
}
lacks_line_sum static

# A static Fortran program needs no option of ours, and still works with those that pkg-config gives.
for options in "-L$prefix/lib -lfaddeyeva" "${static[*]}"; do
    read -ra link <<< "$options"
    ${FC:-gfortran} -static -I"$prefix/share/faddeyeva/fortran" included.f "${link[@]}" -o included
    prints_w 'the include file, static' ./included
    ${FC:-gfortran} -static "$prefix/share/faddeyeva/fortran/faddeyeva.f90" "$project/packaging/consumers/own_files.f90" \
        "${link[@]}" -o own_files
    for threads in 1 2; do prints_w "Fortran, static, with files, threads = $threads" ./own_files $threads; done
done

# The archive holds only our names, so it disturbs neither the host's libm nor another Rust library.
only_ours() { nm "$@" --defined-only --extern-only --format=just-symbols | sort | diff - <(sort "$project/packaging/symbols.txt"); }
only_ours "$prefix/lib/libfaddeyeva.a"
echo '#[unsafe(no_mangle)] pub extern "C" fn neighbour(n: i32) -> i32 { std::panic::catch_unwind(|| format!("{n}x").len() as i32 + 1).unwrap() }' > neighbour.rs
rustc --crate-type staticlib -O -C lto neighbour.rs
${CC:-cc} -Wall -Werror -I"$prefix/include" "$project/packaging/consumers/own_libm.c" "$prefix/lib/libfaddeyeva.a" -lm libneighbour.a -lpthread -ldl -o own_libm
prints_w "C, static, beside the system's libm and another Rust library" ./own_libm

# Programs built against the header, the modules and the include file of each release.
link=(-L"$prefix/lib" "-Wl,-rpath,$prefix/lib" -lfaddeyeva)
for release in "${RELEASES[@]}"; do
    has_commit "$project" "$release" || { skip "the programs of release $release" 'there is no git history'; continue; }
    mkdir "$release" && git -C "$project" archive "$release" | tar -C "$release" -x
    cd "$release"
    sed -i '/strcmp(faddeyeva_version()/d' c-tests/interface.c
    for program in c-tests/{interface,spectra}.c; do
        [[ -e $program ]] || continue
        ${CC:-cc} -Iinclude "$program" "${link[@]}" -lm -o released
        ./released
    done
    # Up to 0.4.0 the Fortran tests were in fortran/.
    if [[ -d fortran/tests ]]; then tests=fortran/tests; else tests=tests/fortran; fi
    ${FC:-gfortran} -c fortran/*.f90 $tests/checks.f90
    for program in $tests/{drop_in.f90,beyond.f90,absent.f90,fixed_form.f,include_*}; do
        [[ -e $program ]] || continue
        ${FC:-gfortran} -Ifortran "$program" ./*.o "${link[@]}" -o released
        echo "$release, ${program##*/}:"
        ./released
    done
    cd ..
done

# Each Fortran subroutine must be bound to a C function that returns nothing. The header leaves out those made for Fortran.
for name in $(grep -hoP "subroutine .*name='\Kfaddeyeva_(?!f90_)\w+" "$prefix"/share/faddeyeva/fortran/*.f90); do
    grep -q "^void $name(" "$prefix/include/faddeyeva.h" || { echo "failed: $name returns a value"; exit 1; }
done

# usage: from_fpm NAME DEPENDENCY
from_fpm() {
    mkdir -p "$1/app" && cp sample.f90 "$1/app/main.f90" && cp included.f "$1/app"
    printf '%s\n' 'name = "consumer"' '[fortran]' 'source-form = "default"' '[dependencies]' "faddeyeva = { $2 }" > "$1/fpm.toml"
    (cd "$1" && "${FPM:-fpm}" build --compiler "${FC:-gfortran}" --link-flag "-L$prefix/lib -Wl,-rpath,$prefix/lib")
    prints_w "Fortran, $1" "$1"/build/*/app/consumer
    prints_w "the include file, $1" "$1"/build/*/app/included
}
mkdir fpm_installed && ln -s "$(pkg-config --variable=fortrandir faddeyeva)" fpm_installed/faddeyeva
from_fpm fpm_installed 'path = "faddeyeva"'
if has_commit "$project" HEAD; then
    from_fpm fpm_git "git = \"file://$project\""
else
    skip 'the fpm package from git' 'there is no git history'
fi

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
lacks_line_sum cmake/from_c_static
if readelf -d cmake/from_fortran_static | grep -F libfaddeyeva; then echo 'failed: fortran_static is not static'; exit 1; fi

cmake -S "$project/packaging/consumers/legacy" -B legacy --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked"
cmake --build legacy
for program in long_integers included; do prints_w "CMake, $program" legacy/$program; done

cmake -S "$project/packaging/consumers/exporter" -B exporter --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked"
cmake --build exporter
cmake --install exporter --prefix "$work/model"
mkdir importer && printf 'call print_w()\nend\n' > importer/main.f90
printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(importer Fortran)' 'find_package(faddeyeva REQUIRED)' \
    "include($work/model/lib/cmake/model/model.cmake)" 'add_executable(main main.f90)' 'target_link_libraries(main model)' > importer/CMakeLists.txt
cmake -S importer -B importer/build --log-level=WARNING -DCMAKE_PREFIX_PATH="$work/unpacked"
cmake --build importer/build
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

#!/usr/bin/env bash
# Compiles and runs the README's Fortran and C samples, and the manual's recipes. `cargo test` runs its Rust sample.
# usage: readme.sh LIBRARY_DIR BUILD_DIR
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=samples.sh
source "$project/tests/samples.sh"
link=(-L"$1" "-Wl,-rpath,$1" -lfaddeyeva)
rm -rf "$2" && mkdir -p "$2" && cd "$2"

# The commands of the README and of the page on installing, as they are written. They expect the library in ~/.local.
${MAKE:-make} --silent --no-print-directory -C "$project" install PREFIX="$PWD/.local"
as_written() { HOME=$PWD bash -euo pipefail <(readme=$project/$1 sample sh "$2"); }
sample fortran > two_lines.f90
sample fortran 2 > sample.f90
sample c > sample.c
# The value is from Arb.
[[ $(as_written README.md 2) == 4.5437 ]] || { echo "failed: the README's spectrum"; exit 1; }
as_written docs/install.md 2
prints_w "the README's Fortran" ./from_fortran
prints_w "the README's C" ./from_c

${CC:-cc} -Wall -Wextra -Werror -I"$project/include" -fsyntax-only sample.c
${FC:-gfortran} -Werror -fdefault-real-8 -c "$project"/fortran/*.f90
for program in two_lines sample; do
    ${FC:-gfortran} -Werror -fdefault-real-8 $program.f90 ./*.o "${link[@]}" -o promoted_$program
done
[[ $(./promoted_two_lines) == 4.5437 ]] || { echo "failed: the README's spectrum under -fdefault-real-8"; exit 1; }
prints_w "the README's Fortran under -fdefault-real-8" ./promoted_sample

# Every Fortran block of these pages is a whole procedure, which fortran/tests/recipes.f90 calls.
for page in migration line-sum recipes; do
    awk '$0 == "```" { inside = 0 } inside { print } $0 == "```fortran" { inside = 1 }' "$project/docs/$page.md"
done > recipes.f90
${FC:-gfortran} -Werror -fdefault-real-8 -fopenmp -I"$project/fortran" -fsyntax-only recipes.f90
${FC:-gfortran} -Wall -Werror -fcheck=bounds -fopenmp -I"$project/fortran" "$project"/fortran/{set_rk,Faddeyeva_v2_mod_rk,faddeyeva,tests/checks}.f90 recipes.f90 \
    "$project/fortran/tests/recipes.f90" "${link[@]}" -o recipes
./recipes
readme=$project/docs/migration.md sample c > recipes.h
${CC:-cc} -Wall -Wextra -Werror -I"$project/include" -I. "$project/c-tests/recipes.c" "${link[@]}" -lm -o c_recipes
./c_recipes
summary

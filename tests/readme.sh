#!/usr/bin/env bash
# Compiles and runs the README's Fortran and C samples, and the manual's recipes. `cargo test` runs its Rust sample.
# usage: readme.sh LIBRARY_DIR BUILD_DIR
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=samples.sh
source "$project/tests/samples.sh"
link=(-L"$1" "-Wl,-rpath,$1" -lfaddeyeva)
rm -rf "$2" && mkdir -p "$2" && cd "$2"

sample fortran > two_lines.f90
${FC:-gfortran} -Werror "$project/fortran/faddeyeva.f90" two_lines.f90 "${link[@]}" -o two_lines
# The value is from Arb.
[[ $(./two_lines) == 4.5437 ]] || { echo "failed: the README's spectrum printed $(./two_lines)"; exit 1; }
sample fortran 2 > sample.f90
${FC:-gfortran} -Werror "$project"/fortran/{set_rk,Faddeyeva_v2_mod_rk}.f90 sample.f90 "${link[@]}" -o from_fortran
prints_w "the README's Fortran" ./from_fortran
sample c > sample.c
${CC:-cc} -Wall -Wextra -Werror -I"$project/include" sample.c "${link[@]}" -o from_c
prints_w "the README's C" ./from_c

# Every Fortran block of these pages is a whole procedure, which fortran/tests/recipes.f90 calls.
for page in migration line-sum recipes; do
    awk '$0 == "```" { inside = 0 } inside { print } $0 == "```fortran" { inside = 1 }' "$project/docs/$page.md"
done > recipes.f90
${FC:-gfortran} -Wall -Werror -fcheck=bounds -fopenmp "$project"/fortran/{Faddeyeva_v2_mod_rk,faddeyeva,tests/checks}.f90 recipes.f90 \
    "$project/fortran/tests/recipes.f90" "${link[@]}" -o recipes
./recipes
readme=$project/docs/migration.md sample c > recipes.h
${CC:-cc} -Wall -Wextra -Werror -I"$project/include" -I. "$project/c-tests/recipes.c" "${link[@]}" -lm -o c_recipes
./c_recipes
summary

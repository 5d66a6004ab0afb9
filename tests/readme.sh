#!/usr/bin/env bash
# Compiles and runs the Fortran and C blocks of the README and the manual. `cargo test` runs the Rust ones.
# usage: readme.sh LIBRARY_DIR BUILD_DIR
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=samples.sh
source "$project/tests/samples.sh"
link=(-L"$1" "-Wl,-rpath,$1" -lfaddeyeva)
rm -rf "$2" && mkdir -p "$2" && cd "$2"

# The commands of the pages, as they are written. They expect the library in ~/.local.
${MAKE:-make} --silent --no-print-directory -C "$project" install PREFIX="$PWD/.local"
as_written() { HOME=$PWD bash -euo pipefail <(page=$project/$1 sample sh "$2"); }
page=$project/README.md sample fortran > two_lines.f90
sample fortran > sample.f90
sample c > sample.c
# The value is from Arb.
[[ $(as_written README.md 2) == 4.5437 ]] || { echo "failed: the README's spectrum"; exit 1; }
as_written docs/how-to/install.md 2
prints_w 'the Fortran sample' ./from_fortran
prints_w 'the C sample' ./from_c
page=$project/docs/how-to/migrating.md sample fortran 2 > hjert.f
printf '      %s\n' "PRINT '(F5.3)', HJERT(1.0, 1.0)" END > model.f
as_written docs/how-to/migrating.md 1
[[ $(./model) == 0.305 ]] || { echo 'failed: the smallest edit'; exit 1; }
page=$project/docs/tutorial.md sample fortran > cell.f90
# These values are from HAPI, for the same three lines.
[[ $(as_written docs/tutorial.md 1) == 'Least transmittance 0.00123 at 2172.758' ]] || { echo 'failed: the tutorial'; exit 1; }
awk '$1 == 2172.9 && ($2 - 0.694626)^2 < 1e-8 { found = 1 } END { exit !found }' cell.txt || { echo "failed: the tutorial's table"; exit 1; }

${CC:-cc} -Wall -Wextra -Werror -I"$project/include" -fsyntax-only sample.c
${FC:-gfortran} -Werror -fdefault-real-8 -c "$project"/fortran/*.f90
for program in two_lines sample; do
    ${FC:-gfortran} -Werror -fdefault-real-8 $program.f90 ./*.o "${link[@]}" -o promoted_$program
done
[[ $(./promoted_two_lines) == 4.5437 ]] || { echo "failed: the README's spectrum under -fdefault-real-8"; exit 1; }
prints_w 'the Fortran sample under -fdefault-real-8' ./promoted_sample

# Every Fortran block of these pages is a whole procedure, which tests/fortran/recipes.f90 calls.
every_sample fortran "$project"/docs/how-to/{migrating,recipes}.md > recipes.f90
${FC:-gfortran} -Werror -fdefault-real-8 -fopenmp -I"$project/fortran" -fsyntax-only recipes.f90
${FC:-gfortran} -Wall -Werror -fcheck=bounds -fopenmp -I"$project/fortran" "$project"/fortran/{set_rk,Faddeyeva_v2_mod_rk,faddeyeva}.f90 \
    "$project"/tests/fortran/{checks,recipes}.f90 recipes.f90 "${link[@]}" -o recipes
./recipes
# The compiler holds the prototypes on the reference page against the header.
every_sample c "$project"/docs/{how-to/migrating,reference/c}.md > recipes.h
${CC:-cc} -Wall -Wextra -Werror -I"$project/include" -I. "$project/c-tests/recipes.c" "${link[@]}" -lm -o c_recipes
./c_recipes
summary

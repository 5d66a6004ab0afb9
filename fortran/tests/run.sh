#!/usr/bin/env bash
# Builds and runs the Fortran tests under each set of flags that hosts use.
# usage: run.sh LIBRARY_DIR BUILD_DIR, with FC and FFLAGS in the environment, and FADDEYEVA_TEST_EMULATOR for another processor
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
library=$1
build=$2
read -ra compiler <<< "${FC:-gfortran}"

# The stack that most hosts have.
ulimit -s 8192
flag_sets=('-O2' '-O2 -fdefault-real-8' '-O2 -fdefault-integer-8' '-O3 -ffast-math' '-O2 -fopenmp')
strict='-Werror'
if [[ $("${compiler[@]}" --version) == *'GNU Fortran'* ]]; then
    strict='-std=f2008 -Wall -Wextra -pedantic -Werror'
    flag_sets+=('-Ofast' '-O0 -fcheck=all' '-O2 -ffpe-trap=invalid,zero,overflow')
else
    # With its -fstack-arrays, flang puts the host's own array expressions on the stack, whatever they call.
    flag_sets+=('-Ofast -fno-stack-arrays')
fi
read -ra emulator <<< "${FADDEYEVA_TEST_EMULATOR:-}"
# The other flags, and the long arrays, test only the Fortran, which the native run covers.
((${#emulator[@]} == 0)) || flag_sets=('-O2' '-O3 -ffast-math' '-O2 -ffpe-trap=invalid,zero,overflow')

for flags in "${flag_sets[@]}"; do
    rm -rf "$build" && mkdir -p "$build" && cd "$build"
    read -ra options <<< "${FFLAGS:-} $strict $flags"
    programs=(drop_in.f90 fixed_form.f beyond.f90 absent.f90)
    [[ $flags != *openmp* ]] || programs+=(openmp.f90)
    [[ ${#emulator[@]} != 0 || ($flags != -O2 && $flags != -Ofast* && $flags != *openmp*) ]] || programs+=(long_arrays.f90)
    # The drop-in comes first, since it must need no other file.
    "${compiler[@]}" "${options[@]}" -c "$here"/../{Faddeyeva_v2_mod_rk,rk_erfcx_Cody,faddeyeva,set_rk}.f90 "$here/checks.f90"
    for program in "${programs[@]}"; do
        "${compiler[@]}" "${options[@]}" "$here/$program" ./*.o -L"$library" -Wl,-rpath,"$library" -lfaddeyeva -o program
        printf '%s %s, %s:\n' "${compiler[0]}" "$flags" "$program"
        "${emulator[@]}" ./program 2> errors || { cat errors; exit 1; }
        # -fcheck=all reports here when a call makes a temporary copy of an array.
        [[ ! -s errors ]] || { cat errors; exit 1; }
    done
    cd - > /dev/null
done

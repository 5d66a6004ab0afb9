#!/usr/bin/env bash
# Builds and runs the Fortran tests under each set of flags that hosts use. docs/fortran.md has the table.
# usage: run.sh LIBRARY_DIR BUILD_DIR, with FC and FFLAGS in the environment, and FADDEYEVA_TEST_EMULATOR for another processor
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
link=(-L"$1" "-Wl,-rpath,$1" -lfaddeyeva)
build=$(mkdir -p "$2" && cd "$2" && pwd)
read -ra compiler <<< "${FC:-gfortran}"
read -ra emulator <<< "${FADDEYEVA_TEST_EMULATOR:-}"
# The drop-in comes first, since it must need no other file.
modules=("$here"/../{Faddeyeva_v2_mod_rk,rk_erfcx_Cody,faddeyeva,set_rk}.f90)

# The stack that most hosts have.
ulimit -s 8192
flag_sets=('-O2' '-O2 -fdefault-real-8' '-O2 -fdefault-integer-8' '-O3 -ffast-math' '-O2 -fopenmp' '-O2 -fno-automatic')
strict='-Werror'
refused=()
if [[ $("${compiler[@]}" --version) == *'GNU Fortran'* ]]; then
    strict='-std=f2008 -Wall -Wextra -pedantic -Werror'
    flag_sets+=('-Ofast' '-O0 -fcheck=all' '-O2 -ffpe-trap=invalid,zero,overflow' '-O2 -ff2c'
        '-O0 -fno-automatic -ff2c -fdefault-real-8 -fdefault-integer-8 -fno-underscoring -finit-local-zero'
        '-O1 -fno-automatic -ff2c -fdefault-real-8 -fdefault-double-8 -fsecond-underscore -ffixed-line-length-132
            -finit-real=snan -ffpe-trap=invalid -fno-range-check -fno-align-commons -fbackslash -fconvert=big-endian'
        '-O1 -std=legacy -Wno-pedantic -w -fdec -fmax-stack-var-size=1 -fno-realloc-lhs -fpack-derived -frepack-arrays
            -fshort-enums -fno-sign-zero -ffloat-store -fmodule-private')
    refused=(-freal-4-real-{8,16} -freal-8-real-{4,16} -finteger-4-integer-8)
    [[ $(uname -m) != x86_64 ]] || refused+=(-freal-{4,8}-real-10)
else
    # With its -fstack-arrays, flang puts the host's own array expressions on the stack, whatever they call.
    flag_sets+=('-Ofast -fno-stack-arrays' '-O0 -fno-automatic -fdefault-real-8 -fdefault-double-8 -fdefault-integer-8
        -fno-underscoring -fbackslash -flarge-sizes -ffixed-line-length=132 -fconvert=big-endian')
fi
# The other flags, and the long arrays, test only the Fortran, which the native run covers.
if ((${#emulator[@]})); then
    flag_sets=('-O2' '-O3 -ffast-math' '-O2 -ffpe-trap=invalid,zero,overflow')
    refused=()
fi

fail() { echo "failed: $*"; exit 1; }
start() { rm -rf "${build:?}/$1" && mkdir "$build/$1" && cd "$build/$1"; }

# usage: run PROGRAM OPTIONS... It is linked with the objects in the current folder.
run() {
    "${compiler[@]}" "${@:2}" -I"$here/.." "$here/$1" ./*.o "${link[@]}" -o program
    echo "$1:"
    "${emulator[@]}" ./program 2> errors || { cat errors; exit 1; }
    # -fcheck=all reports here when a call makes a temporary copy of an array.
    [[ ! -s errors ]] || { cat errors; exit 1; }
}

# usage: test_flags NUMBER
test_flags() {
    local flags=${flag_sets[$1]//$'\n'/} options program
    read -ra options <<< "${FFLAGS:-} $strict $flags"
    echo "${compiler[0]}" $flags
    start "$1"
    "${compiler[@]}" "${options[@]}" -c "${modules[@]}"
    # On ARM, a symbol with a dollar only marks where data starts.
    if [[ $flags != *-fcheck* ]] && nm ./*.o | grep -E ' [bd] [^$]'; then fail 'the modules have these static variables'; fi
    "${compiler[@]}" "${options[@]}" -c "$here/checks.f90"
    for program in drop_in.f90 fixed_form.f include_file.f include_file.f90 beyond.f90 absent.f90; do
        run "$program" "${options[@]}"
    done
    ((${#emulator[@]} == 0)) || return 0
    [[ $flags != -O2 && $flags != -Ofast* && $flags != *openmp* ]] || run long_arrays.f90 "${options[@]}"
    # The threaded host itself cannot have flags that make its variables static.
    [[ $flags == *-fcheck* ]] || run openmp.f90 -O2 -fopenmp $(grep -oE -- '-fdefault-\S+' <<< "$flags")
}

# Two at a time, since compiling takes most of the time.
for ((number = 0; number < ${#flag_sets[@]}; number += 2)); do
    other=
    if ((number + 1 < ${#flag_sets[@]})); then
        test_flags $((number + 1)) &> "$build/other.log" &
        other=$!
    fi
    test_flags $number
    [[ -z $other ]] || { wait $other && cat "$build/other.log"; } || { cat "$build/other.log"; exit 1; }
done

start refusals
# usage: compiles STATEMENT FLAGS... In a program that has the include file.
compiles() {
    printf '      %s\n' "INCLUDE 'faddeyeva.fi'" 'DOUBLE PRECISION D' "$1" END > probe.f
    "${compiler[@]}" "${@:2}" -I"$here/.." -c probe.f &> /dev/null
}
compiles 'D = FADDEYEVA_VOIGT(D, D, 4)' || fail 'the probe does not compile'
for statement in 'D = FADDEYEVA_VOIGT(D, 1.0, 4)' 'D = FADDEYEVA_VOIGT(D, D, 4.0)' 'CALL FADDEYEVA_VOIGT_VL(D, D, D, S, 4)'; do
    ! compiles "$statement" || fail "$statement compiles"
done
for flag in "${refused[@]}"; do
    ! compiles CONTINUE "$flag" || fail "the include file compiles with $flag"
    for module in "${modules[@]:0:3}"; do
        ! "${compiler[@]}" "$flag" -fsyntax-only "$module" &> /dev/null || fail "${module##*/} compiles with $flag"
    done
done
if ((${#refused[@]})); then
    echo 'A host with flags that the modules refuse'
    start promoted
    "${compiler[@]}" -fdefault-integer-8 -c "${modules[@]}" "$here/checks.f90"
    run fixed_form.f -freal-4-real-8 -finteger-4-integer-8
fi

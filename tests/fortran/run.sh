#!/usr/bin/env bash
# Builds and runs the Fortran tests under each set of flags that hosts use.
# usage: run.sh LIBRARY_DIR BUILD_DIR, with FC and FFLAGS in the environment, and FADDEYEVA_TEST_EMULATOR for another processor
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
sources=$here/../../fortran
link=(-L"$1" "-Wl,-rpath,$1" -lfaddeyeva)
build=$(mkdir -p "$2" && cd "$2" && pwd)
read -ra compiler <<< "${FC:-gfortran}"
read -ra emulator <<< "${FADDEYEVA_TEST_EMULATOR:-}"
# The drop-in comes first, since it must need no other file.
modules=("$sources"/{Faddeyeva_v2_mod_rk,rk_erfcx_Cody,faddeyeva,set_rk}.f90)

# The stack that most hosts have.
ulimit -s 8192
# shellcheck source=flags.sh
source "$here/flags.sh"
# The other flags, and the long arrays, test only the Fortran, which the native run covers.
if ((${#emulator[@]})); then
    flag_sets=('-O2' '-O3 -ffast-math' '-O2 -ffpe-trap=invalid,zero,overflow')
    refused=()
fi

fail() { echo "failed: $*"; exit 1; }
start() { rm -rf "${build:?}/$1" && mkdir "$build/$1" && cd "$build/$1"; }

# usage: run PROGRAM OPTIONS... It is linked with the objects in the current folder.
run() {
    # MinGW would add this suffix anyway, and other systems ignore it.
    "${compiler[@]}" "${@:2}" -I"$sources" "$here/$1" ./*.o "${link[@]}" -o program.exe
    echo "$1:"
    "${emulator[@]}" ./program.exe 2> errors || { cat errors; exit 1; }
    # -fcheck=all reports here when a call makes a temporary copy of an array.
    [[ ! -s errors ]] || { cat errors; exit 1; }
}

# usage: static_variables OPTIONS... Prints what the modules in the current folder keep in static storage.
static_variables() {
    if [[ $openmp == -qopenmp && $* == *-O0* ]]; then
        # Unoptimised, Intel's compiler also keeps constants there, so we look for the instructions that write.
        # At the end of a block it writes -1, which is the same in every thread.
        "${compiler[@]}" "$@" -S "${modules[@]}"
        grep -hP '^\s+mov\w*\s+(?!\$-1,).*, [\w$.]*var\$' ./*.s
    else
        # Of the symbols in writable data, those with a dot or a dollar first only mark where a section starts. The
        # others that are let through describe types, and are never written.
        nm --format=sysv ./*.o | grep -E '\| +[bBdDcCvV] +\|' | grep -vE '^[.$]|\|\.rodata|\|\.data\.rel\.ro|_MOD___(def_init|vtab)_'
    fi
}

# usage: test_flags NUMBER
test_flags() {
    local flags=${flag_sets[$1]//$'\n'/} options program
    read -ra options <<< "${FFLAGS:-} $strict $flags"
    echo "${compiler[0]}" $flags
    start "$1"
    "${compiler[@]}" "${options[@]}" -c "${modules[@]}"
    if [[ $flags != *-fcheck* ]] && static_variables "${options[@]}"; then fail 'the modules have these static variables'; fi
    "${compiler[@]}" "${options[@]}" -c "$here/checks.f90"
    for program in drop_in.f90 fixed_form.f include_file.f include_file.f90 include_arrays.f90 beyond.f90 absent.f90 sections.f90; do
        run "$program" "${options[@]}"
    done
    ((${#emulator[@]} == 0)) || return 0
    [[ ! $flags =~ $long_arrays ]] || run long_arrays.f90 "${options[@]}"
    [[ $flags != *-fcheck* ]] || return 0
    # The threaded host itself cannot have flags that make its variables static. It keeps those that set kinds and names.
    read -ra options <<< "$(grep -oE -- '-fdefault-\S+|-[ri]8|-names \S+|-assume \S+|-standard-semantics' <<< "$flags" | xargs)"
    for program in openmp.f90 threaded_sums.f90; do run $program -O2 $openmp "${options[@]}"; done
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
    printf '      %s\n' "INCLUDE 'faddeyeva.fi'" 'DOUBLE PRECISION D, A(1)' "$1" END > probe.f
    "${compiler[@]}" "${@:2}" -I"$sources" -c probe.f &> /dev/null
}
for statement in 'D = FADDEYEVA_VOIGT(D, D, 4)' 'CALL FADDEYEVA_ADD_LINES(1, A, A, A, A, 1, A, D, A, 4, I)'; do
    compiles "$statement" || fail "$statement does not compile"
done
for statement in 'D = FADDEYEVA_VOIGT(D, 1.0, 4)' 'D = FADDEYEVA_VOIGT(D, D, 4.0)' 'CALL FADDEYEVA_VOIGT_VL(D, D, D, S, 4)' \
    'CALL FADDEYEVA_VOIGT_POINTS(1, A, D, A, 4)' 'CALL FADDEYEVA_ADD_LINES(1, A, A, A, A, 1, A, 1.0, A, 4, I)'; do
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

# shellcheck shell=bash disable=SC2034
# The flags that hosts give each compiler. docs/reference/fortran.md has the table. For the compiler in `compiler`, this sets:
#   flag_sets    the sets of flags that the tests run under
#   strict       flags that every set gets too, to make warnings errors
#   openmp       the flag for OpenMP
#   long_arrays  a pattern for the sets that the test of long arrays runs under
#   refused      flags under which our files must fail to compile
refused=()
flag_sets=('-O2' '-O2 -fdefault-real-8' '-O2 -fdefault-integer-8' '-O3 -ffast-math' '-O2 -fopenmp' '-O2 -fno-automatic')
openmp=-fopenmp
long_arrays='^-O2$|-Ofast|-fopenmp'

case $("${compiler[@]}" --version) in
    *'GNU Fortran'*)
        strict='-std=f2008 -Wall -Wextra -pedantic -Werror'
        flag_sets+=('-Ofast' '-O0 -fcheck=all' '-O2 -ffpe-trap=invalid,zero,overflow' '-O2 -ff2c'
            '-O0 -fno-automatic -ff2c -fdefault-real-8 -fdefault-integer-8 -fno-underscoring -finit-local-zero'
            '-O1 -fno-automatic -ff2c -fdefault-real-8 -fdefault-double-8 -fsecond-underscore -ffixed-line-length-132
                -finit-real=snan -ffpe-trap=invalid -fno-range-check -fno-align-commons -fbackslash -fconvert=big-endian'
            '-O1 -std=legacy -Wno-pedantic -w -fdec -fmax-stack-var-size=1 -fno-realloc-lhs -fpack-derived -frepack-arrays
                -fshort-enums -fno-sign-zero -ffloat-store -fmodule-private')
        refused=(-freal-4-real-{8,16} -freal-8-real-{4,16} -finteger-4-integer-8)
        [[ $(uname -m) != x86_64 ]] || refused+=(-freal-{4,8}-real-10) ;;
    *Intel*)
        # The warning that is turned off calls fixed form obsolescent.
        strict='-stand f08 -warn errors -diag-disable=7373'
        openmp=-qopenmp
        # Otherwise it puts the host's own array expressions on the stack, whatever they call.
        long_arrays=-heap-arrays
        flag_sets=('-O2' '-O2 -heap-arrays' '-O2 -r8' '-O2 -i8' '-O2 -qopenmp' '-O2 -fpe0 -ftz -init=snan'
            '-O3 -xHost -fp-model fast=2 -align array64byte' '-O0 -g -traceback' '-O0 -check all' '-O1 -auto -standard-semantics'
            '-O1 -save -zero -r8 -i8 -names uppercase -assume nounderscore -assume norealloc_lhs -assume byterecl
                -extend-source 132 -convert big_endian') ;;
    *)
        strict=-Werror
        # With its -fstack-arrays, flang puts the host's own array expressions on the stack, whatever they call.
        flag_sets+=('-Ofast -fno-stack-arrays' '-O0 -fno-automatic -fdefault-real-8 -fdefault-double-8 -fdefault-integer-8
            -fno-underscoring -fbackslash -flarge-sizes -ffixed-line-length=132 -fconvert=big-endian') ;;
esac

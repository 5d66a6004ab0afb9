#!/usr/bin/env bash
# Installs what the given make goals need and the machine lacks: Debian packages, Python tools in build/venv, and
# in build/compilers the Fortran compilers that Debian does not have.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=()
compilers=()
python_tools=false
cross_rust=false

command_from() { command -v "${1%% *}" > /dev/null || packages+=("${@:2}"); }
header_from() { echo "#include <$1>" | ${CC:-cc} -E - &> /dev/null || packages+=("$2"); }
rust_with_source() { [[ -x build/cross-rust/rustc ]] || { cross_rust=true; packages+=(libedit2 libxml2 libz3-4); }; }
# usage: fortran [COMMAND]
fortran() {
    local command=${1:-${FC:-gfortran}}
    case ${command%% *} in
        ifx | gfortran-8) compilers+=("${command%% *}") ;;
        *) command_from "$command" gfortran ;;
    esac
}

for goal in "$@"; do
    case $goal in
        help | clean | uninstall) continue ;;
        demo | test-fortran | test-readme) fortran ;;
        test | test-rust) fortran; command_from c++ g++; command_from valgrind valgrind ;;
        test-flang)
            command_from "${FLANG:-flang-new-19}" flang-19
            [[ -n ${FLANG:-} || -e /usr/lib/llvm-19/lib/libomp.so ]] || packages+=(libomp-19-dev) ;;
        test-ifx) fortran "${IFX:-ifx}" ;;
        test-old-gfortran) fortran "${OLD_GFORTRAN:-gfortran-8}" ;;
        test-mpi) fortran; command_from "${MPIFC:-mpifort}" libopenmpi-dev; command_from mpirun openmpi-bin
            "${MPIFC:-mpifort}" --version &> /dev/null || packages+=(libopenmpi-dev) ;;
        test-install) fortran; command_from cmake cmake; command_from pkg-config pkg-config; command_from git git; python_tools=true ;;
        test-aarch64 | test-powerpc64le | test-i686)
            command_from qemu-aarch64 qemu-user
            for tool in g++ gfortran; do command_from "${goal#test-}-linux-gnu-$tool" "$tool-${goal#test-}-linux-gnu"; done
            rust_with_source ;;
        test-windows)
            command_from wine wine wine64
            for tool in gcc gfortran; do command_from "x86_64-w64-mingw32-$tool" "$tool-mingw-w64-x86-64-win32"; done
            rust_with_source ;;
        check-platforms) rust_with_source ;;
        test-old-x86) command_from qemu-x86_64 qemu-user ;;
        bench) fortran; header_from cerf.h libcerf-dev ;;
        octave | test-octave | bench-octave) command_from octave-cli octave; command_from mkoctfile octave-dev ;;
        test-scilab | bench-scilab) command_from scilab-cli scilab-cli ;;
        plots) fortran; python_tools=true ;;
        test-python) fortran; command_from git git; python_tools=true ;;
        lint | generate | tables | check-tables | search | dist | wheel | bench-python) python_tools=true ;;
    esac
    command_from "${CC:-cc}" gcc
    # Only the ELF build seals its static library with objcopy.
    [[ $(uname -s) == Darwin ]] || command_from objcopy binutils
    header_from stdio.h libc6-dev
done
if $python_tools && ! python3 -c 'import ensurepip' 2> /dev/null; then packages+=(python3 python3-venv); fi

if ((${#packages[@]})); then
    if ! command -v apt-get > /dev/null; then
        echo "Please install your system's equivalents of these Debian packages: ${packages[*]}" >&2
        exit 1
    fi
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    [[ $(id -u) == 0 ]] || as_root=(sudo "${as_root[@]}")
    read -ra packages <<< "$(printf '%s\n' "${packages[@]}" | sort -u | tr '\n' ' ')"
    echo "Installing ${packages[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${packages[@]}" > /dev/null
fi

for compiler in ${compilers[@]+"${compilers[@]}"}; do
    PATH=$PATH:build/compilers/bin command -v "$compiler" > /dev/null || tools/install_compiler.sh "$compiler"
done

if $cross_rust; then tools/unpack_rust.sh build/cross-rust; fi

if $python_tools && ! cmp -s tools/requirements.txt build/venv/requirements.txt; then
    python3 -m venv build/venv
    build/venv/bin/pip install --quiet --disable-pip-version-check -r tools/requirements.txt
    cp tools/requirements.txt build/venv/
fi

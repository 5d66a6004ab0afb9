#!/usr/bin/env bash
# Installs from conda-forge a Fortran compiler that Debian lacks, as the command build/compilers/bin/NAME.
# usage: install_compiler.sh ifx | gfortran-8
set -euo pipefail
cd "$(dirname "$0")/.."
compilers=$PWD/build/compilers
folder=$compilers/$1

case $1 in
    ifx)
        packages=(ifx_impl_linux-64)
        program=ifx
        note="It is under Intel's own licence, and takes 2 GB." ;;
    gfortran-8)
        packages=(gfortran_impl_linux-64=8.5.0 gcc_impl_linux-64=8.5.0)
        program=x86_64-conda-linux-gnu-gfortran
        note='It takes 750 MB.' ;;
    *) echo "There is no recipe for $1." >&2; exit 1 ;;
esac
if ! command -v micromamba > /dev/null; then
    echo "Please put $1 on the PATH, or else micromamba (https://mamba.readthedocs.io), with which setup installs it." >&2
    exit 1
fi

echo "Installing $1 in $folder. $note"
micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "${packages[@]}" > /dev/null
mkdir -p "$compilers/bin"
# Programs must find the compiler's own libraries when they run.
printf '#!/usr/bin/env bash\nexec %q %q "$@"\n' "$folder/bin/$program" "-Wl,-rpath,$folder/lib" > "$compilers/bin/$1"
chmod +x "$compilers/bin/$1"

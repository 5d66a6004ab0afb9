#!/usr/bin/env bash
# Checks under QEMU that older x86-64 processors get the right backend, and pass the C tests on it.
# usage: old_x86.sh LIBRARY_DIR BUILD_DIR
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
link=(-L"$1" "-Wl,-rpath,$1" -lfaddeyeva -lm)
rm -rf "$2" && mkdir -p "$2" && cd "$2"
unset FADDEYEVA_BACKEND

printf '#include <stdio.h>\n#include <faddeyeva.h>\nint main(void) { puts(faddeyeva_backend()); }\n' > backend.c
for source in backend.c "$project"/c-tests/{interface,spectra}.c; do
    ${CC:-cc} -O2 -Wall -Wextra -Werror -I"$project/include" "$source" "${link[@]}" -o "$(basename "$source" .c)"
done
for pair in core2duo:baseline Nehalem:baseline SandyBridge:baseline Haswell,-fma:baseline Haswell:avx2; do
    # QEMU warns of each feature of the model that it lacks.
    emulate() { qemu-x86_64 -cpu "${pair%:*},check=off" "$1"; }
    picked=$(emulate ./backend)
    [[ $picked == "${pair#*:}" ]] || { echo "failed: ${pair%:*} got $picked"; exit 1; }
    echo "${pair%:*} gets $picked:"
    emulate ./interface
    emulate ./spectra
done

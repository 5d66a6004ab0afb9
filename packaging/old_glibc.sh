#!/usr/bin/env bash
# Links the sealed archive into a shared library for an old glibc.
# usage: old_glibc.sh PYTHON_WITH_ZIG GLIBC_VERSION SEALED_ARCHIVE SONAME OUTPUT
set -euo pipefail
echo '{ global: faddeyeva_*; local: *; };' > "$5.map"
"$1" -m ziglang cc -target "$(uname -m)-linux-gnu.$2" -shared -O2 -s "${3%.a}.o" -lunwind -lpthread -ldl -lm \
    -Wl,-soname,"$4" -Wl,--version-script,"$5.map" -Wl,-z,defs -o "$5"

#!/usr/bin/env bash
# Makes an archive that defines no global symbol but ours. usage: seal.sh CARGO_ARCHIVE SEALED_ARCHIVE
#
# Cargo's archive also exports Rust's standard library and its own copies of sqrt, fmod and others, which would
# replace the host's. So it is linked into one object, in which everything else is local.
set -euo pipefail
symbols=$(dirname "$0")/symbols.txt
object=${2%.a}.o
mkdir -p "$(dirname "$2")"
rm -f "$2"
if [[ $(uname -s) == Darwin ]]; then
    sed 's/^/_/' "$symbols" > "$object.txt"
    ${LD:-ld} -r -arch "$(uname -m)" -all_load "$1" -exported_symbols_list "$object.txt" -o "$object"
else
    read -ra roots <<< "$(sed 's/^/--require-defined=/' "$symbols" | tr '\n' ' ')"
    # Without their groups, our local copies cannot be discarded in favour of another Rust library's.
    ${LD:-ld} -r --gc-sections --force-group-allocation --strip-debug "${roots[@]}" "$1" -o "$object"
    ${OBJCOPY:-objcopy} --keep-global-symbols="$symbols" --remove-section=.llvmbc --remove-section=.llvmcmd "$object"
    # The collection leaves behind references from the code that it dropped.
    ${OBJCOPY:-objcopy} --strip-unneeded "$object"
fi
${AR:-ar} rcs "$2" "$object"

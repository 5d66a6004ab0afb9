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
    if [[ $(${LD:-ld} --help) != *--force-group-allocation* ]]; then
        echo 'The static library needs the ld of GNU binutils 2.29 or later. Set LD and OBJCOPY to newer ones.' >&2
        exit 1
    fi
    read -ra roots <<< "$(sed 's/^/--require-defined=/' "$symbols" | tr '\n' ' ')"
    # GCC's libraries for Fortran and C++ refer to these only weakly, which in a static program brings none of them in.
    # But once we have brought in any part of the thread library, they call them all. So we refer to them all.
    threads=(sched_yield pthread_{once,create,join,detach,cancel,equal,self,getspecific,setspecific,key_create,key_delete}
        pthread_mutex_{init,destroy,lock,trylock,timedlock,unlock} pthread_mutexattr_{init,settype,destroy}
        pthread_cond_{init,destroy,broadcast,signal,wait,timedwait} pthread_rwlock_{rdlock,tryrdlock,wrlock,trywrlock,unlock})
    # Without their groups, our local copies cannot be discarded in favour of another Rust library's.
    ${LD:-ld} -r --gc-sections --force-group-allocation --strip-debug "${roots[@]}" "${threads[@]/#/--undefined=}" "$1" -o "$object"
    ${OBJCOPY:-objcopy} --keep-global-symbols="$symbols" --remove-section=.llvmbc --remove-section=.llvmcmd "$object"
    # The collection leaves behind references from the code that it dropped.
    ${OBJCOPY:-objcopy} --strip-unneeded "${threads[@]/#/--keep-symbol=}" "$object"
fi
${AR:-ar} rcs "$2" "$object"

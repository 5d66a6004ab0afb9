#!/usr/bin/env bash
# Installs a template of this folder, with each @NAME@ filled in. usage: fill.sh FILE FOLDER PREFIX LIBDIR NAME=VALUE...
set -euo pipefail
tidy() { sed 's|//*|/|g; s|/$||' <<< "$1"; }
prefix=$(tidy "$3")
libdir=$(tidy "$4")

# Where the prefix is, from LIBDIR. The way is relative if it can be, so that the installed tree can be moved.
if [[ $libdir == "$prefix"/* ]]; then
    from_libdir=$(sed 's|[^/][^/]*|..|g' <<< "${libdir#"$prefix"/}")
    places=("PREFIX_FROM_LIBDIR=$from_libdir" "PC_PREFIX=\${libdir}/$from_libdir")
else
    places=("PREFIX_FROM_LIBDIR=$prefix" "PC_PREFIX=$prefix")
fi
pointer=$(echo __SIZEOF_POINTER__ | ${CC:-cc} -E -P - | tr -dc 0-9)

text=$(< "$(dirname "$0")/$1.in")
for setting in "${places[@]}" "POINTER_SIZE=$pointer" "${@:5}"; do
    text=${text//"@${setting%%=*}@"/"${setting#*=}"}
done
printf '%s\n' "$text" > "$2/$1"
chmod 644 "$2/$1"

# shellcheck shell=bash
# The manual's code samples, for the scripts that build them.
page=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/docs/how-to/install.md
passed=0

# usage: sample LANGUAGE [N]. The first code block of `page` in that language, or the Nth.
sample() {
    awk -v start='```'"$1" -v left="${2:-1}" \
        'inside && $0 == "```" { exit } inside { print } $0 == start && !--left { inside = 1 }' "$page"
}

# usage: every_sample LANGUAGE PAGE...
every_sample() { awk -v start='```'"$1" '$0 == "```" { inside = 0 } inside { print } $0 == start { inside = 1 }' "${@:2}"; }

# usage: prints_w LABEL COMMAND... Every sample prints w(1 + i), here from Arb.
prints_w() {
    local printed
    printed=$("${@:2}")
    [[ $printed == *0.304744205257*0.208218938203* ]] || { echo "failed: $1 printed: $printed"; exit 1; }
    echo "ok: $1"
    passed=$((passed + 1))
}

# usage: skip WHAT WHY. CI skips nothing, so there this is a failure.
skip() {
    echo "SKIPPED: $1, since $2." >&2
    [[ -z ${FADDEYEVA_TEST_SKIPS_NOTHING:-} ]]
}

# usage: has_commit PROJECT COMMIT. An archive has no history, though it may be unpacked inside another project's.
has_commit() { [[ -e $1/.git ]] && git -C "$1" cat-file -e "$2" 2> /dev/null; }

summary() { echo "$passed passed, 0 failed"; }

# usage: needs_glibc VERSION FILE. The file must load with that glibc.
needs_glibc() {
    local newest
    newest=$(readelf --version-info --wide "$2" | grep -oP 'Name: GLIBC_\K\S+' | sort -V | tail -n 1)
    [[ $(printf '%s\n' "$newest" "$1" | sort -V | tail -n 1) == "$1" ]] || { echo "failed: $2 needs glibc $newest"; exit 1; }
    echo "ok: ${2##*/} needs glibc $newest"
    passed=$((passed + 1))
}

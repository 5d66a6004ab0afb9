#!/usr/bin/env bash
# The HITRAN example, as its users run it. usage: co_spectrum.sh PROGRAM
set -euo pipefail
program=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
passed=0

fail() { echo "failed: $1"; exit 1; }
pass() { passed=$((passed + 1)); }
# A made-up record: molecule and isotopologue, wavenumber, intensity, air width.
record() { printf '%3s%12s%10s 1.000E+01%5s0.060  100.00000.75-.002000%92s1' "$1" "$2" "$3" "$4" ''; }
# Whether an awk expression holds at the end of a table, given its area, its peak and where that is.
table_has() { awk '!/^#/ { if (last != "") area += ($1 - last) * $2; last = $1; if ($2 + 0 > peak) { peak = $2 + 0; at = $1 } } END { exit !('"$2"') }' "$1"; }

first=$(record 51 2100.000000 4.000E-19 .0500)
second=$(record 52 2110.000000 1.000E-21 .0700)
printf '%s\n%s\n' "$first" "$second" > plain.par
"$program" plain.par > plain.txt
# At 1 atm the peak is shifted, and within 0.2% of the Lorentzian's, S/(pi gamma).
table_has plain.txt 'at == 2099.998 && peak > 2.540e-18 && peak < 2.5465e-18' && pass || fail 'the peak at 1 atm'
# At no pressure it is the Gaussian's, with a Doppler half width of 2.44542e-3.
"$program" plain.par 0 > vacuum.txt
table_has vacuum.txt 'at == 2100 && peak > 7.682e-17 && peak < 7.685e-17' && pass || fail 'the peak at 0 atm'
# The band's strongest line is R(7), and its area is the band's strength.
"$program" > band.txt
table_has band.txt 'at > 2172.75 && at < 2172.76 && area > 0.99e-17 && area < 1.03e-17' && pass || fail 'the built-in band'

# With the wing factor, the peak stays, and 9/cm from a line of the same strength it is exp(-0.04126 * 6) of what it was.
record 51 2110.000000 1.000E-99 .0700 | cat <(echo "$first") - > far.par
value_at() { "$program" "${@:2}" far.par | awk -v at="$1" '$1 == at { print $2 }'; }
[[ $(value_at 2099.998) == "$(value_at 2099.998 --chi)" ]] && pass || fail 'the peak under the wing factor'
awk "BEGIN { exit ($(value_at 2108.998 --chi) / $(value_at 2108.998) - 0.7807) ^ 2 > 1e-8 }" && pass || fail 'the wing factor'

# Narrow lines keep their area, on an even grid and on one that only they make fine.
record 11 10.000000 1.000E-20 .0500 > narrow.par
"$program" narrow.par 0.001 > narrow.txt
table_has narrow.txt 'area > 0.999e-20 && area < 1.001e-20' && pass || fail 'the area of a narrow line'
printf '\n%s\n' "$(record 11 900.000000 1.000E-20 .0500)" >> narrow.par
"$program" narrow.par 0.001 > wide.txt
table_has wide.txt 'area > 1.998e-20 && area < 2.002e-20 && NR < 5e6' && pass || fail 'the area of a wide range'
# The Doppler half widths of water, and of the tenth and twelfth isotopologues of carbon dioxide, at 2100/cm.
for case in '11 3.04878e-3' '20 1.84835e-3' '2B 1.88727e-3'; do
    record "${case% *}" 2100.000000 1.000E-20 .0500 > other.par
    "$program" --lines other.par | awk -v truth="${case#* }" '!/^#/ { exit ($3 / truth - 1) ^ 2 > 1e-10 }' && pass || fail "the mass of $case"
done

for format in '%s,0.0657,0.045\n%s,#,1\r\n' '%s\r\n%s\r\n' '\xef\xbb\xbf%s\n%s\n' '\n%s\n  \n\r\n%s\n\n' '%s\n%s' '\xef\xbb\xbf\r\n%s  \r\n%s'; do
    # shellcheck disable=SC2059
    printf "$format" "$first" "$second" > variant.par
    "$program" variant.par | cmp -s - plain.txt && pass || fail "a file written as $format"
done

for records in "${first:0:144}0${first:145:14}" "${first/4.000E-19/4.000D-19}" "${first/4.000E-19/4.000-019}" \
    "${first:0:67}" "${first:0:99}1" "${first:0:149}1" "$first 0.0657 0.045"; do
    printf '%s\n%s\n' "$records" "$second" > variant.par
    "$program" variant.par | cmp -s - plain.txt && pass || fail "the record $records"
done

# The gas that is not chosen may even be unknown.
printf '%s\n' "$(record 11 2105.0 1E-20 .0500)" "$first" "$(record 991 2105.0 1E-20 .0500)" "$second" > mixed.par
for gas in CO co 5; do
    "$program" --gas $gas mixed.par | cmp -s - plain.txt && pass || fail "the gas $gas"
done

refuses() {
    local message=$1
    shift
    if "$program" "$@" > out.txt 2> errors.txt; then fail "accepted: $message"; fi
    grep -qF -- "$message" errors.txt && [[ ! -s out.txt ]] && pass || fail "expected '$message', got: $(cat errors.txt)"
}
refuses_record() {
    printf '%s\n\n%s\n' "$first" "$2" > bad.par
    refuses "bad.par, line 3: $1" bad.par
}
refuses_record "the record has 66 columns; expected HITRAN's format" "${second:0:66}"
refuses_record 'a second record follows' "$second$second"
refuses_record 'a second record follows' "${second:0:67}${second:0:67}"
refuses_record 'the record is in the 100-column format of AER' "${second:0:67}  2  1              P 12467 5 8-1"
geisa=$(printf ' 2100.000000 4.0000D-190.0500  100.0000%212s1' '')
refuses_record 'the wavenumber in columns 4-15 is not a number: "00.000000 4."; expected HITRAN' "$geisa"
refuses_record 'the air-broadened half width in columns 36-40 is out of range' "${second:1}"
printf '%s\n' "$first" "$(record 11 2105.0 1E-20 .0500)" "$second" > mixed.par
refuses 'there are several gases: 1 of H2O, 2 of CO; choose one with --gas' mixed.par
refuses 'there are no lines of CO2, only 1 of H2O, 2 of CO' --gas CO2 mixed.par
refuses '--gas needs a name' mixed.par --gas
refuses '--gas needs a file' --gas CO
refuses_record 'no mass is known for molecule 99, isotopologue 1' "$(record 991 2100.0 1E-20 .0500)"
refuses_record 'no mass is known for molecule 5, isotopologue 7' "$(record 57 2100.0 1E-20 .0500)"
refuses_record 'the molecule in columns 1-2 is not a number' "$(record CO1 2100.0 1E-20 .0500)"
refuses_record 'the wavenumber in columns 4-15 is not a number' "$(record 51 2100,500000 1E-20 .0500)"
refuses_record 'the wavenumber in columns 4-15 is out of range' "$(record 51 -2100.0 1E-20 .0500)"
refuses_record 'the intensity in columns 16-25 is not a number' "$(record 51 2100.0 '' .0500)"
refuses_record 'the air-broadened half width in columns 36-40 is not a number' "$(record 51 2100.0 1E-20 NaN)"
iconv -t UTF-16 plain.par > wide.par
refuses 'line 1: the file is UTF-16' wide.par
gzip -c plain.par > packed.par.gz
refuses 'the file is compressed; unpack it' packed.par.gz
printf 'BZh91AY&SY\0\1' > packed.par.bz2
refuses 'the file is compressed; unpack it' packed.par.bz2
: > empty.par
refuses 'there are no records' empty.par
refuses 'missing.par' missing.par
refuses 'bad pressure -1' -1
refuses 'unexpected argument --frobnicate' --frobnicate
echo "$passed passed, 0 failed"

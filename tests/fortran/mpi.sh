#!/usr/bin/env bash
# Two Open MPI ranks on this machine, over shared memory, give the same bits as one. usage: mpi.sh PROGRAM
set -euo pipefail
options=(--host localhost:2 --oversubscribe --bind-to none --mca pml ob1 --mca btl 'self,vader' --mca oob_tcp_if_include lo)
[[ $(id -u) != 0 ]] || options+=(--allow-run-as-root)
for ranks in 1 2; do
    timeout 120 mpirun "${options[@]}" -np $ranks "$1" > "$1.$ranks.txt" < /dev/null
    [[ $(head -n 1 "$1.$ranks.txt") == "# ranks: $ranks" ]]
done
awk '$2 > 1e-18 { peaks++ } END { exit !(NR > 100000 && peaks > 100) }' "$1.2.txt"
cmp <(tail -n +2 "$1.1.txt") <(tail -n +2 "$1.2.txt")
echo '1 passed, 0 failed'

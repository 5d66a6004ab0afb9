#!/usr/bin/env bash
# The retrieval must converge quickly, fit the noise, and find both quantities within three of their errors, which
# must themselves be under 1%. usage: retrieval.sh PROGRAM
set -euo pipefail
"$1" | awk '
    { print }
    /^Retrieved/ { passed += $3 <= 8 && $NF > 0.95 && $NF < 1.05 }
    / truly / { passed += ($2 - $NF) ^ 2 < 9 * $4 ^ 2 && $4 < 0.01 * $NF }
    END { print passed + 0 " passed, " 3 - passed " failed"; exit passed != 3 }'

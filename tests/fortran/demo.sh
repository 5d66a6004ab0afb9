#!/usr/bin/env bash
# The demo's table must have a time for each case, method and number of digits. Each difference must be within what the
# two methods promise: 2 units of the last digit for the published one, and 1 for ours. usage: demo.sh PROGRAM
set -euo pipefail
"$1" | awk '
    { print }
    NF == 8 && /^(as published|this library) / {
        units = $1 == "as" ? 2 : 1
        passed += $4 > 0 && $5 > 0 && $6 > 0 && $7 > 0 && $8 <= units * 10 ^ -$3 + 2e-13
    }
    END { print passed + 0 " passed, " 6 - passed " failed"; exit passed != 6 }'

# shellcheck shell=bash
# What the scripts of this folder open with. It leaves them in the empty folder `work`, which is removed at their exit.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=../../tests/samples.sh
source "$project/tests/samples.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

#!/usr/bin/env bash
# Installs the package as users do, in new environments outside the checkout, and tests it there.
# `make test-python` runs it. usage: run.sh WHEEL SDIST
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
wheel=$(realpath "$1")
sdist=$(realpath "$2")
# shellcheck source=../../tests/samples.sh
source "$project/tests/samples.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export PIP_DISABLE_PIP_VERSION_CHECK=1
printf 'import faddeyeva\nw = faddeyeva.w(1 + 1j)\nprint(f"{w.real:.12f} {w.imag:.12f}")\n' > sample.py

[[ $wheel == *-cp310-abi3-* ]] || { echo "failed: $wheel is not for every Python from 3.10 on"; exit 1; }
python3 -m venv from_wheel
from_wheel/bin/pip install --quiet "$wheel"
[[ $(from_wheel/bin/pip freeze | grep -civE '^(faddeyeva|numpy)\b') == 0 ]] || { echo 'failed: it needs more than NumPy'; exit 1; }
prints_w 'Python, from the wheel' from_wheel/bin/python sample.py
needs_glibc "$OLDEST_GLIBC" from_wheel/lib/*/site-packages/faddeyeva/_core.abi3.so
from_wheel/bin/pip install --quiet --constraint "$project/tools/requirements.txt" --requirement "$project/python/tests/clients.txt"
from_wheel/bin/twine check --strict "$wheel" "$sdist"
[[ -s $(echo from_wheel/lib/*/site-packages/faddeyeva-*.dist-info/licenses/NOTICES) ]] || { echo 'failed: no notices'; exit 1; }
from_wheel/bin/pytest --quiet -p no:cacheprovider "$project/python/tests"

if has_commit "$project" HEAD; then
    python3 -m venv from_git
    # Cargo keeps the dependencies that it has built already.
    CARGO_TARGET_DIR=$project/python/target from_git/bin/pip install --quiet "git+file://$project#subdirectory=python"
    prints_w 'Python, from git' from_git/bin/python sample.py
else
    skip 'the install from git' 'there is no git history'
fi

python3 -m venv from_sdist
CARGO_TARGET_DIR=$project/python/target from_sdist/bin/pip install --quiet --no-cache-dir "$sdist"
prints_w 'Python, from the sdist' from_sdist/bin/python sample.py
summary

#!/usr/bin/env bash
# Says what to do if Rust is missing, or older than Cargo.toml asks for. usage: check_rust.sh CARGO_COMMAND...
set -euo pipefail
oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$(dirname "$0")/../Cargo.toml")
read -ra rustc <<< "${RUSTC:-rustc}"

# usage: refuse PROBLEM CURE
refuse() {
    printf '%s\n' "Building faddeyeva needs Rust $oldest or later, but $1." "$2" \
        'To use the library on a machine without Rust, see "For a machine without Rust" in docs/how-to/install.md.' >&2
    exit 1
}

if ! command -v "$1" > /dev/null; then
    refuse "there is no $1 on the PATH" \
        'Install Rust as https://rustup.rs says, which needs no root, and then run: source ~/.cargo/env'
fi
# Cargo has the version of the Rust that it came with. A compiler that is chosen apart from it has its own.
if [[ -n ${RUSTC:-} ]]; then command=("${rustc[@]}"); else command=("$@"); fi
version=$("${command[@]}" --version) || refuse "${command[0]} does not run" 'If it is from rustup, run: rustup default stable'
read -r _ version _ <<< "$version"
IFS=.- read -r major minor _ <<< "$version"
IFS=. read -r oldest_major oldest_minor _ <<< "$oldest"
if ((major < oldest_major || (major == oldest_major && minor < oldest_minor))); then
    refuse "this is $version" \
        "If it is from rustup, run: rustup update stable. Otherwise install Rust as https://rustup.rs says, which needs no root."
fi

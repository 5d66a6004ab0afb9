#!/usr/bin/env bash
# Unpacks Debian's Rust, with the source of its standard library, into a folder. With that source Cargo can build for
# any processor. The packages are not installed, since they would conflict with the machine's own Rust.
# usage: unpack_rust.sh FOLDER
set -euo pipefail
rm -rf "$1" && mkdir -p "$1" && cd "$1"
needed() { apt-cache depends "$1" | awk -v name="$2" '$1 == "Depends:" && $2 ~ name { print $2 }'; }
runtime=$(needed libstd-rust-web-dev '^libstd-rust')
apt-get download -qq rustc-web libstd-rust-web-dev rust-web-src "$runtime" "$(needed "$runtime" '^libllvm')" 2> /dev/null
for package in *.deb; do dpkg -x "$package" . && rm "$package"; done
cat > rustc <<'SCRIPT'
#!/bin/sh
usr=$(dirname "$0")/usr
LD_LIBRARY_PATH=$usr/lib/$(uname -m)-linux-gnu:$usr/lib exec "$usr/bin/rustc" --sysroot "$usr" "$@"
SCRIPT
chmod +x rustc
./rustc --version || { rm rustc; exit 1; }

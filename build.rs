//! Gives the shared library its versioned name, and tells the source how it is being built.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised)");
    if env::var("OPT_LEVEL").as_deref() != Ok("0") {
        println!("cargo::rustc-cfg=optimised");
    }
    // For the tests, which hand it to `cc`.
    println!("cargo::rustc-env=FADDEYEVA_TARGET={}", env::var("TARGET").unwrap_or_default());
    // Not `rustc-cdylib-link-arg`: Cargo hands that on, and would rename our dependents' libraries too.
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux" | "freebsd") => println!("cargo::rustc-link-arg=-Wl,-soname,libfaddeyeva.so.0"),
        // macOS takes its name from the Makefile, which needs room in the header to set it.
        Ok("macos") => println!("cargo::rustc-link-arg=-Wl,-headerpad_max_install_names"),
        _ => {}
    }
}

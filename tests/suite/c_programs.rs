//! Builds the programs in `c-tests/` against the shared and the static library, and runs them.

#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::support::{backends, root, succeed};

#[derive(Clone, Copy, Debug)]
enum Link {
    Shared,
    Static,
}

/// Cargo builds the libraries beside the test.
fn library(name: &str) -> PathBuf {
    env::current_exe().unwrap().with_file_name(name)
}

fn build(source: &str, label: &str, flags: &[&str], link: Link) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{source}-{label}-{link:?}"));
    fs::create_dir_all(&folder).unwrap();
    let target = env!("FADDEYEVA_TARGET");
    let mut settings = cc::Build::new();
    settings.target(target).host(target).opt_level(2).debug(false).cargo_metadata(false).cpp(source.ends_with(".cpp"));
    let mut command = settings.warnings(true).warnings_into_errors(true).get_compiler().to_command();
    command.args(["-pedantic", "-pthread"]).args(flags).arg("-I").arg(root().join("include"));
    command.arg(root().join("c-tests").join(source)).arg("-o").arg(folder.join("program"));
    match link {
        Link::Shared => {
            // The program asks for the library by its soname.
            fs::copy(library("libfaddeyeva.so"), folder.join("libfaddeyeva.so.0")).unwrap();
            command.arg(library("libfaddeyeva.so")).args(["-Wl,-rpath,$ORIGIN", "-lm"])
        }
        Link::Static => command.arg(library("libfaddeyeva.a")).args(["-lm", "-ldl"]),
    };
    succeed(&mut command);
    folder.join("program")
}

fn run(mut command: Command) {
    // Cargo's path could lead the program to an older build of the library.
    command.env_remove("LD_LIBRARY_PATH");
    for backend in backends() {
        let printed = succeed(command.env("FADDEYEVA_BACKEND", backend).current_dir(root()));
        assert!(printed.contains(" 0 failed"), "{printed}");
    }
}

#[test]
fn c_and_cxx_programs_pass_shared_and_static() {
    for link in [Link::Shared, Link::Static] {
        run(Command::new(build("interface.c", "c99", &["-std=c99"], link)));
        run(Command::new(build("spectra.c", "c99", &["-std=c99"], link)));
        run(Command::new(build("complex.cpp", "c++11", &["-std=c++11"], link)));
    }
    run(Command::new(build("plain_struct.c", "c89", &["-std=c89"], Link::Shared)));
}

#[test]
fn valgrind_finds_no_fault() {
    for source in ["interface.c", "spectra.c"] {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--error-exitcode=1", "--leak-check=full", "--errors-for-leak-kinds=definite", "--quiet"]);
        valgrind.arg(build(source, "valgrind", &["-std=c99"], Link::Shared));
        run(valgrind);
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn traps_flush_to_zero_and_a_small_stack_do_no_harm() {
    for link in [Link::Shared, Link::Static] {
        run(Command::new(build("host.c", "gnu11", &["-std=gnu11"], link)));
    }
}

#[test]
fn exported_symbols_are_the_committed_ones() {
    let listing = succeed(
        Command::new("nm").args(["-D", "--defined-only", "--format=just-symbols"]).arg(library("libfaddeyeva.so")),
    );
    let mut exported: Vec<_> = listing.lines().collect();
    exported.sort_unstable();
    let committed = fs::read_to_string(root().join("packaging/symbols.txt")).unwrap();
    assert_eq!(exported, committed.lines().collect::<Vec<_>>());
    assert!(exported.iter().all(|name| name.starts_with("faddeyeva_")));
}

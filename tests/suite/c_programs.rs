//! Builds the programs in `c-tests/` against the shared and the static library, and runs them.

#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::support::{backends, emulator, program, root, succeed};

#[derive(Clone, Copy, Debug)]
enum Link {
    Shared,
    Static,
    /// The program opens the library itself.
    Loaded,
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
    // The program asks for the shared library by its soname.
    fs::copy(library("libfaddeyeva.so"), folder.join("libfaddeyeva.so.0")).unwrap();
    match link {
        Link::Shared => command.arg(library("libfaddeyeva.so")).args(["-Wl,-rpath,$ORIGIN", "-lm"]),
        Link::Loaded => command.args(["-DLOADED", "-Wl,-rpath,$ORIGIN", "-ldl"]),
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
        run(program(build("interface.c", "c99", &["-std=c99"], link)));
        run(program(build("spectra.c", "c99", &["-std=c99"], link)));
        run(program(build("bin_means.c", "c99", &["-std=c99"], link)));
        run(program(build("complex.cpp", "c++11", &["-std=c++11"], link)));
    }
    run(program(build("plain_struct.c", "c89", &["-std=c89"], Link::Shared)));
}

#[test]
fn valgrind_finds_no_fault() {
    if Command::new("valgrind").arg("--version").output().is_err() {
        assert!(std::env::var_os("FADDEYEVA_TEST_SKIPS_NOTHING").is_none(), "Valgrind is missing");
        // The harness would hide what `eprintln` prints.
        let notice = b"\nSKIPPED: the check for faults of memory, since Valgrind is missing.\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
    for source in ["interface.c", "spectra.c", "bin_means.c"] {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--error-exitcode=1", "--leak-check=full", "--errors-for-leak-kinds=definite", "--quiet"]);
        valgrind.arg(build(source, "valgrind", &["-std=c99"], Link::Shared));
        run(valgrind);
    }
}

#[test]
fn traps_flush_to_zero_and_a_small_stack_do_no_harm() {
    for link in [Link::Shared, Link::Static].into_iter().take(if emulator().is_some() { 1 } else { 2 }) {
        run(program(build("host.c", "gnu11", &["-std=gnu11"], link)));
    }
}

#[test]
fn a_host_that_is_short_of_memory_gets_a_status() {
    for link in [Link::Shared, Link::Loaded] {
        succeed(program(build("scarce.c", "gnu11", &["-std=gnu11"], link)).env_remove("LD_LIBRARY_PATH"));
    }
}

#[test]
fn a_host_may_cancel_threads_and_handle_signals() {
    succeed(program(build("threads.c", "gnu11", &["-std=gnu11"], Link::Shared)).env_remove("LD_LIBRARY_PATH"));
}

fn symbols(which: &str) -> String {
    succeed(Command::new("nm").args(["-D", which, "--format=just-symbols"]).arg(library("libfaddeyeva.so")))
}

/// The mathematics libraries of hosts differ, and some are wrong at large arguments.
#[test]
fn no_mathematics_comes_from_the_host() {
    // SAFETY: the system's mathematics library runs no code of ours as it loads.
    let mathematics = unsafe { libloading::Library::new("libm.so.6") }.unwrap();
    // SAFETY: as above.
    let others = unsafe { libloading::Library::new("libc.so.6") }.unwrap();
    // SAFETY: the symbols are only looked up.
    let has = |library: &libloading::Library, name: &str| unsafe { library.get::<fn()>(name.as_bytes()) }.is_ok();
    assert!(has(&mathematics, "sincos") && !has(&others, "sincos"));
    let listing = symbols("--undefined-only");
    let imports = listing.lines().filter_map(|line| line.split('@').next());
    // The functions of fenv.h, which compute nothing, are in that library too.
    let computing = imports.filter(|name| has(&mathematics, name) && !has(&others, name) && !name.starts_with("fe"));
    assert_eq!(computing.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn exported_symbols_are_the_committed_ones() {
    let listing = symbols("--defined-only");
    let mut exported: Vec<_> = listing.lines().collect();
    exported.sort_unstable();
    let committed = fs::read_to_string(root().join("packaging/symbols.txt")).unwrap();
    assert_eq!(exported, committed.lines().collect::<Vec<_>>());
    assert!(exported.iter().all(|name| name.starts_with("faddeyeva_")));
}

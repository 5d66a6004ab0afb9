//! The benchmark: `make bench`, or `make bench ARGS=--quick`.
//!
//! It prints Markdown tables, and writes the data for `tools/plot.py` beside the Fortran loops that
//! `--build` points to. Further words choose sections: w, edges, calls, shapes, spectra, atmospheres,
//! crowded, cliffs, digits, bins, collisions, family, real, maps.

mod atmospheres;
mod bin_means;
mod calls;
mod cases;
mod cliffs;
mod collisions;
mod contestants;
mod crowded;
mod digits;
mod double_double;
mod edges;
mod family;
mod jobs;
mod libcerf;
mod library;
mod maps;
mod memory;
mod real;
mod reference;
mod report;
mod rivals;
mod shapes;
mod spectra;
mod sum_call;
mod timing;
mod w;

use std::path::PathBuf;
use std::process::ExitCode;

struct Options {
    /// A tenth of the points, and only the contestants that the targets name.
    quick: bool,
    rounds: usize,
    /// Where the Fortran loops and the CO lines are, and where results go.
    build: PathBuf,
    /// Only contestants whose name holds one of these.
    only: Vec<String>,
    /// A file of real lines for the ammonia job.
    ammonia: Option<PathBuf>,
    /// The shared library of an earlier release, to compare the line sum with.
    against: Option<PathBuf>,
    /// A shared libcerf to use in place of the installed one.
    libcerf: Option<PathBuf>,
}

type Section = (&'static str, fn(&Options));
const SECTIONS: [Section; 14] = [
    ("w", w::run),
    ("edges", edges::run),
    ("calls", calls::run),
    ("shapes", shapes::run),
    ("spectra", spectra::run),
    ("atmospheres", atmospheres::run),
    ("crowded", crowded::run),
    ("cliffs", cliffs::run),
    ("digits", digits::run),
    ("bins", bin_means::run),
    ("collisions", collisions::run),
    ("family", family::run),
    ("real", real::run),
    ("maps", maps::run),
];

fn usage() -> ExitCode {
    eprintln!(
        "usage: speed [--quick] [--rounds N] [--only TEXT]... [--build DIR] [--ammonia FILE] [--against LIBRARY]"
    );
    eprintln!("             [--libcerf LIBRARY] {}", SECTIONS.map(|(name, _)| format!("[{name}]")).join(" "));
    ExitCode::FAILURE
}

fn main() -> ExitCode {
    let mut options = Options {
        quick: false,
        rounds: 7,
        build: "build/bench".into(),
        only: Vec::new(),
        ammonia: None,
        against: None,
        libcerf: None,
    };
    let (mut words, mut chosen) = (std::env::args().skip(1), Vec::new());
    while let Some(word) = words.next() {
        match word.as_str() {
            "--bench" => {}
            "--quick" => (options.quick, options.rounds) = (true, 3),
            "--rounds" => options.rounds = words.next().and_then(|count| count.parse().ok()).unwrap_or(0),
            "--only" => options.only.extend(words.next()),
            "--ammonia" => options.ammonia = words.next().map(PathBuf::from),
            "--against" => options.against = words.next().map(PathBuf::from),
            "--libcerf" => options.libcerf = words.next().map(PathBuf::from),
            "--build" => options.build = words.next().unwrap_or_default().into(),
            name if SECTIONS.iter().any(|section| section.0 == name) => chosen.push(word),
            _ => return usage(),
        }
    }
    if options.rounds == 0 {
        return usage();
    }
    std::fs::create_dir_all(&options.build).expect("the build directory should be writable");
    println!("Backend: {}. Each time is the best of {} interleaved rounds.", faddeyeva::backend(), options.rounds);
    for (name, run) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            run(&options);
        }
    }
    ExitCode::SUCCESS
}

//! Interleaved timing, so that a noisy moment hits every contestant alike.

use std::io::{IsTerminal, stderr};
use std::time::Instant;

/// The best time in seconds of each of `count` jobs.
pub fn best(title: &str, rounds: usize, count: usize, mut job: impl FnMut(usize)) -> Vec<f64> {
    let (mut best, terminal) = (vec![f64::INFINITY; count], stderr().is_terminal());
    if !terminal {
        eprintln!("timing {title}");
    }
    for round in 1..=rounds {
        for (index, best) in best.iter_mut().enumerate() {
            if terminal {
                eprint!("\r\x1b[K{title}: round {round} of {rounds}, contestant {} of {count}", index + 1);
            }
            let start = Instant::now();
            job(index);
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    if terminal {
        eprint!("\r\x1b[K");
    }
    best
}

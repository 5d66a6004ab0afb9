//! The functions of a real argument against libcerf's, for x from 0 to 10.

use crate::library::OURS;
use crate::report::{self, figure};
use crate::{Options, libcerf, timing};

type RealFunction = extern "C" fn(f64) -> f64;

pub(crate) fn run(options: &Options) {
    let Some((rival, theirs)) = libcerf::open(options) else { return };
    let mut random = fastrand::Rng::with_seed(7);
    let scattered: Vec<_> = (0..100_000).map(|_| 10.0 * random.f64()).collect();
    let (mut sorted, mut out) = (scattered.clone(), scattered.clone());
    sorted.sort_by(f64::total_cmp);

    let columns =
        ["", "Ours, random x", &format!("{rival}, random x"), "Ours, sorted x", &format!("{rival}, sorted x")];
    report::header("Nanoseconds per call of a real function", &columns);
    for name in ["erfcx", "dawson", "erfi"] {
        // SAFETY: that is the type of both.
        let functions: [RealFunction; 2] =
            unsafe { [OURS.function(&format!("faddeyeva_{name}_real_d")), theirs.function(name)] };
        let times = timing::best(name, 10 * options.rounds, 4, |j| {
            let (function, x) = (functions[j % 2], [&scattered, &sorted][j / 2]);
            x.iter().zip(&mut out).for_each(|(&x, out)| *out = function(x));
        });
        let nanoseconds = times.iter().map(|time| figure(time * 1e9 / sorted.len() as f64));
        report::row([name.to_owned()].into_iter().chain(nanoseconds));
    }
}

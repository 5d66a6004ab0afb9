//! The line sum through a whole atmosphere: forty levels up to 70 km, each on its own grid, with the pedestal.

use faddeyeva::Line;

use crate::report::{self, figure};
use crate::sum_call::{Call, earlier};
use crate::{Options, jobs, timing};

const SCALE_HEIGHT: f64 = 7.0;
const DIGITS: [u32; 3] = [4, 5, 6];

/// In kilometres.
fn heights() -> impl Iterator<Item = f64> {
    let (middle, top) = ((11..=20).map(|k| 2.5 * f64::from(k)), (11..=14).map(|k| 5.0 * f64::from(k)));
    (0..26).map(f64::from).chain(middle).chain(top)
}

/// The step is the power of two nearest to a quarter of the mean half width, much as LBLRTM would choose it.
fn grid_for(lines: &[Line], [first, last]: [f64; 2]) -> Vec<f64> {
    let widths = lines.iter().map(|line| faddeyeva::profile_hwhm(line.doppler_hwhm, line.lorentz_hwhm));
    let step = (widths.sum::<f64>() / lines.len() as f64 / 4.0).log2().round().exp2();
    (0..((last - first) / step) as u32).map(|j| first + f64::from(j) * step).collect()
}

pub(crate) fn run(options: &Options) {
    let (earlier, whole) = (earlier(options), jobs::grid(options, 1));
    let span = [whole[0], whole[whole.len() - 1]];
    let lists = [("Ammonia", jobs::ammonia(options)), ("Warm", jobs::sorted(jobs::hot(options, 300_000)))];
    report::header("Whole atmospheres, in ms", &["", "4 digits", "5 digits", "6 digits"]);
    for (name, lines) in lists {
        // For each number of digits, our time and the earlier library's.
        let mut totals = [[0.0; 2]; DIGITS.len()];
        for height in heights() {
            let lines = jobs::at_pressure(&lines, (-height / SCALE_HEIGHT).exp());
            let grid = grid_for(&lines, span);
            let (mut call, mut spectrum) = (Call::new(&lines, &grid), vec![0.0; grid.len()]);
            call.options.subtract_pedestal = true;
            let times = timing::best(name, options.rounds, 2 * DIGITS.len(), |j| {
                let call = Call { digits: DIGITS[j / 2], ..call };
                match earlier {
                    _ if j % 2 == 0 => call.run(&mut spectrum),
                    Some(add) => call.run_earlier(add, &mut spectrum),
                    None => {}
                }
            });
            totals.as_flattened_mut().iter_mut().zip(times).for_each(|(total, time)| *total += time);
        }
        let cell = |[ours, other]: [f64; 2]| {
            figure(1e3 * ours) + &earlier.map_or(String::new(), |_| format!(" [{}]", figure(other / ours)))
        };
        report::row([format!("{name}, {} lines", lines.len())].into_iter().chain(totals.map(cell)));
    }
}

//! The sum of a few lines, as in a fit. Each is evaluated at each of its points, so the call builds no tables, and on
//! one thread it allocates nothing.

use super::call::Call;
use super::kinds::with_kind;
use super::threads;
use super::window::Window;
use crate::lines::routes;
use crate::lines::tuning::CACHED_POINTS;

/// A longer list goes through the lattice.
pub const MOST_LINES: usize = 8;

/// Adds the lines of `call`, which must have been checked. A long grid is taken in slices that fit in the cache.
pub fn add(call: &Call, whole: &mut Window, threads: usize) {
    routes::note("few");
    let input = call.input;
    let mut order: [usize; MOST_LINES] = std::array::from_fn(|index| index);
    let order = &mut order[..input.lines.len()];
    order.sort_unstable_by(|&a, &b| input.order(a, b));

    let add_all = |window: &mut Window| {
        let mut touched = 0..0;
        for &index in order.iter().take_while(|_| !input.is_stopped()) {
            if let Some(kind) = input.kind(index, call.accuracy.digits) {
                let reached = window.within(window.all(), [input.lines[index].center; 2], input.cutoff(index));
                with_kind!(kind, K => call.add_direct::<K>(index, window, reached.clone()));
                touched = window.extend_or_inspect(touched, reached);
            }
        }
        window.inspect(touched);
    };
    if whole.grid.len() <= CACHED_POINTS {
        return whole.inspecting(!input.options.grid_is_checked, add_all);
    }
    let centers = [order.first(), order.last()].map(|index| index.map_or(f64::NAN, |&index| input.lines[index].center));
    let reached =
        whole.within(whole.all(), centers, order.iter().map(|&index| input.cutoff(index)).fold(0.0, f64::max));
    let threads = threads::in_use(threads, order.len() * reached.len());
    whole.in_slices(
        reached,
        CACHED_POINTS,
        threads,
        !input.options.grid_is_checked,
        &mut (),
        || Some(()),
        |(), slice| add_all(slice),
    );
}

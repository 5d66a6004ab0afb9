//! The sum of a few lines, as in a fit. They go straight to their points, with no memory and no tables.

use super::call::Call;
use super::kinds::{Kind, collisional::Collisional, derivative::Derivative, voigt::Voigt};
use super::threads;
use super::window::Window;
use crate::lines::routes;
use crate::lines::tuning::CACHED_POINTS;

pub const MOST_LINES: usize = 8;

pub fn add(call: &Call, whole: &mut Window, threads: usize) {
    routes::note("few");
    let input = call.input;
    let mut order: [usize; MOST_LINES] = std::array::from_fn(|index| index);
    let order = &mut order[..input.lines.len()];
    order.sort_unstable_by(|&a, &b| input.order(a, b));

    let add_all = |window: &mut Window| {
        let mut touched = 0..0;
        for &index in order.iter().take_while(|_| !input.is_stopped()) {
            let own = add_as::<Voigt>(call, index, window)
                .or_else(|| add_as::<Collisional>(call, index, window))
                .or_else(|| add_as::<Derivative>(call, index, window));
            touched = window.extend_or_inspect(touched, own.unwrap_or_default());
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

#[inline(always)]
fn add_as<K: Kind>(call: &Call, index: usize, window: &mut Window) -> Option<std::ops::Range<usize>> {
    (K::is_in(call.input) && K::takes(call.input, index)).then(|| call.add_direct::<K>(index, window, window.all()))
}

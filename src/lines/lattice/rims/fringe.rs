//! The pass `add_fringe`: the rims of a band whose edges do not come in the order of the centres.

use std::cmp::Ordering;
use std::ops::Range;

use super::stretches::Stretches;
use super::{Edge, Rim};
use crate::error::Error;
use crate::lines::kinds::Kind;
use crate::lines::lattice::far::bands::{Band, Ends};
use crate::lines::memory::reserve;
use crate::lines::points::add_points;
use crate::lines::routes;
use crate::lines::window::Window;

/// How many lines are sorted at a time.
const MOST_LINES: usize = 4096;

/// An edge, and the centre of its line.
type CentredEdge = (f64, Edge);

/// Lines that wait for their rim.
#[derive(Default)]
pub struct Fringe {
    entering: Vec<CentredEdge>,
    leaving: Vec<CentredEdge>,
    /// Those that cover the whole cell.
    staying: Vec<usize>,
}

/// The order in which a point passes two edges.
#[inline(always)]
fn order(a: &CentredEdge, b: &CentredEdge) -> Ordering {
    let (gap, size) =
        ((a.0 + a.1.offset) - (b.0 + b.1.offset), a.0.abs() + a.1.offset.abs() + b.0.abs() + b.1.offset.abs());
    if gap.abs() > 1e-14 * size { gap.total_cmp(&0.0) } else { exact_order(a, b) }
}

#[cold]
fn exact_order(a: &CentredEdge, b: &CentredEdge) -> Ordering {
    // The greatest double that has not passed the edge.
    let last_before = |&(center, Edge { offset, .. }): &CentredEdge| {
        // A difference rounds to `offset` until it is half a step beyond.
        let guess = (center + offset) + (offset.next_up() - offset) / 2.0;
        let nearby = std::iter::successors(Some(guess.next_up().next_up()), |point| Some(point.next_down()));
        nearby.take(5).find(|point| point - center <= offset).unwrap_or(guess) + 0.0
    };
    last_before(a).total_cmp(&last_before(b)).then(a.1.position.cmp(&b.1.position))
}

impl Fringe {
    pub fn new(lines: usize) -> Result<Self, Error> {
        let most = lines.min(MOST_LINES);
        Ok(Self { entering: reserve(most)?, leaving: reserve(most)?, staying: reserve(most)? })
    }

    /// Adds whatever part of the band each of `lines` has in the cell.
    pub fn add_fringe<K: Kind>(
        &mut self,
        rim: &Rim<K>,
        band: &Band,
        lines: Range<usize>,
        distance: f64,
        stretches: &mut Stretches,
        window: &mut Window,
    ) {
        for start in lines.clone().step_by(MOST_LINES).take_while(|_| !rim.cohort.input.is_stopped()) {
            (start..lines.end.min(start + MOST_LINES)).for_each(|position| self.sort_in(rim, band, position, window));
            routes::note("fringe");
            for edges in [&mut self.entering, &mut self.leaving] {
                edges.sort_unstable_by(order);
            }
            let Self { entering, leaving, staying } = &*self;
            let leaving_edge = |k: usize| match leaving.get(k) {
                Some(&(_, edge)) => edge,
                None => Edge { position: staying[k - leaving.len()], offset: f64::INFINITY },
            };
            if !entering.is_empty() {
                rim.add_rim(entering.len(), |k| entering[k].1, true, distance, stretches, window);
            }
            rim.add_rim(leaving.len() + staying.len(), leaving_edge, false, distance, stretches, window);
            self.entering.clear();
            self.leaving.clear();
            self.staying.clear();
        }
    }

    #[inline(always)]
    fn sort_in<K: Kind>(&mut self, rim: &Rim<K>, band: &Band, position: usize, window: &mut Window) {
        let (cohort, center) = (rim.cohort, rim.cohort.center(position));
        let ([from, to], [low, high]) =
            (band.edges(cohort.cutoff(position)), [rim.cell.low - center, rim.cell.high() - center]);
        if high <= from || low > to || from >= to {
            return;
        }
        let centred = |offset: f64| (center, Edge { position, offset });
        match (band.ends == Ends::Close, low <= from, high > to) {
            (false, false, false) => self.staying.push(position),
            (false, true, false) => self.entering.push(centred(from)),
            (false, false, true) => self.leaving.push(centred(to)),
            _ => {
                let start = window.passing(rim.points.clone(), center, from);
                let end = window.passing(start..rim.points.end, center, to);
                if start < end {
                    add_points(&cohort.located(position, cohort.pedestal(position)), window, start..end);
                }
            }
        }
    }
}

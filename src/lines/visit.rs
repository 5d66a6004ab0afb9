//! The visit to one box: what becomes of each line that gets that far.

use std::hint::cold_path;
use std::ops::Range;

use super::Sum;
use super::cell::{Cell, MOST_LEVELS};
use super::list::List;
use super::nodes::Nodes;
use super::polynomial::Polynomial;
use super::shape::{Accuracy, AtPoints, Shape};
use super::window::{Window, leading};
use super::{edges, reserve};
use crate::error::Error;
use crate::lanes::greater;

/// The runs that all the boxes on a path may hold, beyond one each.
const MOST_RUNS: usize = 1 << 15;
/// The lines in one sweep, and in one pass over a box's points. Changing these moves last bits.
const MOST_EDGES: usize = 1 << 14;
const MOST_CORES: usize = 64;
/// A run shorter than this is tested line by line, which is then quicker than searching it.
const LEAST_SEARCHED: usize = 12;

/// Neighbouring lines that go on to a box's halves. Where there is no room for more runs, the last one grows
/// over lines that do not, and `is_mixed`.
#[derive(Clone)]
pub struct Run {
    pub lines: Range<usize>,
    pub is_mixed: bool,
}

pub struct Buffers {
    /// Those of every box on the path from the root.
    pub runs: Vec<Run>,
    at_nodes: Vec<Range<usize>>,
    sweep: edges::Batch,
    /// The lines that cover the top of the box, and those that cover its bottom.
    edges: [Vec<(f64, usize)>; 2],
    cores: Vec<usize>,
}

impl Buffers {
    pub fn new(lines: usize) -> Result<Self, Error> {
        Ok(Self {
            runs: reserve(MOST_RUNS.min(4 * lines) + MOST_LEVELS)?,
            at_nodes: reserve(128)?,
            sweep: edges::Batch::default(),
            edges: [reserve(MOST_EDGES.min(lines))?, reserve(MOST_EDGES.min(lines))?],
            cores: reserve(MOST_CORES)?,
        })
    }
}

/// What a box does with a line. A line that it does not pass on would not be passed on by its halves either.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// The box is beyond the cutoff.
    Dropped,
    /// The line is smooth on the box, and covers it.
    Nodes,
    /// The line is smooth on the box, and ends inside it.
    Edge,
    /// The line is evaluated at the box's points.
    Core,
    PassedOn,
}

#[inline(always)]
fn fate<S: Shape>(line: &S, cutoff: f64, cell: Cell, accuracy: &Accuracy) -> Fate {
    if cell.distance(line.center()) > cutoff {
        Fate::Dropped
    } else if cell.width <= cutoff && line.is_smooth(cell, accuracy) {
        if cell.reach(line.center()) <= cutoff { Fate::Nodes } else { Fate::Edge }
    } else if line.is_core(cell.width, cutoff, accuracy) {
        Fate::Core
    } else {
        Fate::PassedOn
    }
}

pub struct Visit<'a, 'b, S: Shape> {
    pub list: &'a List<'a, S>,
    pub sum: &'a Sum<'a>,
    pub cell: Cell,
    pub points: Range<usize>,
    pub window: &'a mut Window<'b>,
    pub buffers: &'a mut Buffers,
}

impl<S: Shape> Visit<'_, '_, S> {
    /// Deals with the lines that the `parent` passed on, which are at `inherited` among the runs. `polynomial` becomes
    /// the parent's plus those that are smooth. Returns where the runs for the halves are.
    #[inline(always)]
    pub fn take(
        self,
        inherited: Range<usize>,
        parent: Option<(Cell, &Polynomial)>,
        polynomial: &mut Polynomial,
    ) -> Range<usize> {
        let Self { list, sum, cell, points, window, buffers } = self;
        let accuracy = &sum.accuracy;
        let Buffers { runs, at_nodes, sweep: batch, edges, cores } = buffers;
        let mut nodes = Nodes::new(list, accuracy, cell, at_nodes);
        // Each box may use half of the room that is left, so there is always some.
        let (first, room) = (runs.len(), (runs.capacity() - MOST_LEVELS).saturating_sub(runs.len()) / 2);
        let pass_on = |runs: &mut Vec<Run>, lines: Range<usize>| {
            let is_full = runs.len() > first + room;
            match runs[first..].last_mut() {
                Some(last) if is_full || last.lines.end == lines.start => {
                    last.is_mixed |= last.lines.end != lines.start;
                    last.lines.end = lines.end;
                }
                _ => runs.push(Run { lines, is_mixed: false }),
            }
        };
        let mut sweep = |edges: &mut Vec<_>, upward: bool, window: &mut Window| {
            let sweep = if upward { edges::sweep::<S, true> } else { edges::sweep::<S, false> };
            sweep(list, accuracy, cell, edges, batch, window, points.clone());
        };

        macro_rules! add_edge {
            ($index:expr, $line:expr, $cutoff:expr) => {{
                let upward = $line.center() - cell.low > $cutoff;
                let edges = &mut edges[usize::from(!upward)];
                edges.push((0.0, $index));
                if edges.len() == MOST_EDGES {
                    sweep(edges, upward, window);
                }
            }};
        }

        let mut stretches = [(0, None); 7];
        for place in inherited {
            let Run { lines: Range { mut start, end }, is_mixed } = runs[place];
            let is_cut =
                !is_mixed && end - start >= LEAST_SEARCHED && cut(list, accuracy, start..end, cell, &mut stretches);
            let whole = [(end, None)];
            for &(end, certain) in if is_cut { &stretches[..] } else { &whole[..] } {
                let lines = std::mem::replace(&mut start, end)..end;
                let each = lines.clone().zip(&list.lines[lines.clone()]);
                match certain {
                    _ if lines.is_empty() => continue,
                    Some(Fate::Nodes) => nodes.add(lines),
                    Some(Fate::PassedOn) => pass_on(runs, lines),
                    Some(Fate::Dropped) => {}
                    Some(Fate::Edge) => {
                        for (index, line) in each {
                            add_edge!(index, line, list.greatest_cutoff);
                        }
                    }
                    _ => {
                        for (index, line) in each {
                            let cutoff = list.cutoff(index);
                            if is_mixed {
                                cold_path();
                                if parent
                                    .is_some_and(|(parent, _)| fate(line, cutoff, parent, accuracy) != Fate::PassedOn)
                                {
                                    continue;
                                }
                            }
                            match fate(line, cutoff, cell, accuracy) {
                                Fate::Dropped => {}
                                Fate::Nodes => nodes.add(index..index + 1),
                                Fate::PassedOn => pass_on(runs, index..index + 1),
                                Fate::Edge => add_edge!(index, line, cutoff),
                                Fate::Core => {
                                    cores.push(index);
                                    if cores.len() == MOST_CORES {
                                        let points = points.clone();
                                        S::add_at_points(AtPoints { list, lines: cores, sum, window, points });
                                        cores.clear();
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }

        nodes.fit(parent.map(|(parent, whole)| (whole, cell.low > parent.low)), polynomial);
        for (edges, upward) in edges.iter_mut().zip([true, false]).filter(|(edges, _)| !edges.is_empty()) {
            sweep(edges, upward, window);
        }
        if !cores.is_empty() {
            S::add_at_points(AtPoints { list, lines: cores, sum, window, points });
            cores.clear();
        }
        first..runs.len()
    }
}

/// Cuts a run into `stretches`, each given by its end and by the fate of its lines if their centres alone decide it.
/// Returns whether they decide any.
#[inline(never)]
fn cut<S: Shape>(
    list: &List<S>,
    accuracy: &Accuracy,
    Range { mut start, end }: Range<usize>,
    cell: Cell,
    stretches: &mut [(usize, Option<Fate>); 7],
) -> bool {
    let (Cell { low, width }, high) = (cell, cell.high());
    let (lines, least, greatest) = (&list.lines[..end], list.least_cutoff, list.greatest_cutoff);
    let size = greater(-lines[start].center(), lines[end - 1].center());
    let [far_is_smooth, near_descends] = list.bounds.certain_widths2(size, accuracy).map(|limit| limit < width * width);
    if !far_is_smooth || width > least {
        return false;
    }
    macro_rules! end {
        (|$center:ident| $is_before:expr) => {{
            start += leading(&lines[start..], |line| {
                let $center = line.center();
                $is_before
            });
            start
        }};
    }
    let (dropped, edge, far) = (Some(Fate::Dropped), list.has_one_cutoff().then_some(Fate::Edge), Some(Fate::Nodes));
    *stretches = [
        (end!(|center| low - center > greatest), dropped),
        (end!(|center| high - center > least && low - center >= width), edge),
        (end!(|center| low - center >= width), far),
        (end!(|center| center - high < width), near_descends.then_some(Fate::PassedOn)),
        (end!(|center| center - low <= least), far),
        (end!(|center| center - high <= greatest), edge),
        (end, dropped),
    ];
    true
}

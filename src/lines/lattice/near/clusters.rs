//! The pass `add_clusters`: lines that share a narrow cell and have nearly the same widths are added as one.

use std::ops::Range;

use super::batch::BATCH;
use super::bins::{Bin, Bins, MOST_LINES};
use super::classes::Class;
use super::scatter::{Cells, Zone};
use super::stencils::{Stencil, Stencils};
use super::tiles::Tiles;
use crate::error::Error;
use crate::kernels::chebyshev::{Order, Terms};
use crate::kernels::moments::{self, SLOTS};
use crate::kernels::tables::classes::MOST_MOMENTS;
use crate::lanes::sets::members;
use crate::lanes::vectorised::vectorised;
use crate::lanes::{Pair, Vector, greater};
use crate::lines::accuracy::Accuracy;
use crate::lines::kinds::Kind;
use crate::lines::lattice::far::outer::Outer;
use crate::lines::memory::{Numbers, reserve};
use crate::lines::prepare::{cohort::Cohort, layout::Layout};
use crate::lines::routes;
use crate::lines::tuning::{BINNED_LINES, LONG_LIST, SWEPT_LINES_PER_CELL};
use crate::lines::units::power_of_two;

/// The lines of one bin, merged.
#[repr(align(64))]
struct Cluster {
    /// The even and the odd part of each moment.
    moments: [f64; 2 * MOST_MOMENTS],
    level: u32,
    cell: i64,
}

#[derive(Default)]
pub struct Clusters {
    bins: Bins,
    /// The class and the number of each bin that is a cluster.
    chosen: Vec<(Class, usize)>,
    lone: Vec<usize>,
    /// For each moment, the slots of its even part and then of its odd part.
    slots: Numbers,
    stencils: Stencils,
}

impl Clusters {
    /// For cohorts of this many `lines`, and this many where they have clusters.
    pub fn new(lines: usize, clustered: usize) -> Result<Self, Error> {
        let lone = reserve(lines.min(MOST_LINES))?;
        if clustered == 0 {
            return Ok(Self { lone, ..Self::default() });
        }
        let (chosen, slots) = (reserve(clustered.min(MOST_LINES))?, Numbers::new(2 * MOST_MOMENTS * SLOTS)?);
        Ok(Self { bins: Bins::new()?, chosen, lone, slots, stencils: Stencils::new()? })
    }

    /// Adds the clusters among a batch of `lines` in half a tile, and returns the other lines.
    #[inline(never)]
    pub fn add_clusters<K: Kind>(
        &mut self,
        cohort: &Cohort<K>,
        lines: Range<usize>,
        tiles: &mut Tiles,
        zone: &Zone,
    ) -> &[usize] {
        let (accuracy, count) = (cohort.accuracy, cohort.layout.survey.count);
        let scarcity = (LONG_LIST * accuracy.order.len.pow(3)).div_ceil(count);
        self.lone.clear();
        let enough = MOST_LINES.min(scarcity * least_lines::<K>(&cohort.layout, accuracy));
        if K::WEIGHTS == 0 || !accuracy.has_clusters(count) || lines.len() < enough {
            self.lone.extend(lines);
            return &self.lone;
        }
        self.bins.fill_bins(cohort, lines.clone());
        self.chosen.clear();
        let mut is_lone = [0u64; MOST_LINES / BATCH];
        for (number, bin) in self.bins.all.iter().enumerate() {
            if bin.count > 1
                && bin.key != Class::NONE
                && bin.count / scarcity >= Class::of(bin.key).least_lines::<K>(accuracy)
            {
                self.chosen.push((Class::of(bin.key), number));
            } else {
                self.bins.ranks(bin).take(bin.count).for_each(|rank| is_lone[rank / BATCH] |= 1 << (rank % BATCH));
            }
        }
        for (&set, start) in is_lone.iter().zip(lines.step_by(BATCH)) {
            self.lone.extend(members(set).map(|j| start + j));
        }
        // A stencil is read once for every two clusters.
        self.chosen.sort_unstable();
        let mut pair = [(); 2].map(|()| Cluster { moments: [0.0; _], level: 0, cell: 0 });
        for alike in self.chosen.chunk_by(|a, b| a.0 == b.0) {
            let stencil = self.stencils.get::<K>(alike[0].0, accuracy);
            for chosen in alike.chunks(2) {
                for (cluster, &(_, number)) in pair.iter_mut().zip(chosen) {
                    sum_moments::<K>(&self.bins, &self.bins.all[number], stencil.moments, &mut self.slots, cluster);
                }
                routes::note("cluster");
                spread_clusters(&pair, chosen.len(), &stencil, accuracy.order, tiles, zone);
            }
        }
        &self.lone
    }
}

/// Half a tile with fewer lines than this is unlikely to have a cluster.
fn least_lines<K: Kind>(layout: &Layout, accuracy: &Accuracy) -> usize {
    let cells = layout.tile / greater(layout.survey.extents[1] / 2.0, 2.0 * layout.survey.sigma);
    let lines = if K::has_sweeps(accuracy) {
        SWEPT_LINES_PER_CELL[usize::from(accuracy.digits > 5)] * cells
    } else {
        cells.min(BINNED_LINES[1])
    };
    lines.clamp(BINNED_LINES[0], MOST_LINES as f64) as usize
}

/// The pass `sum_moments`.
fn sum_moments<K: Kind>(bins: &Bins, bin: &Bin, count: usize, slots: &mut [f64], cluster: &mut Cluster) {
    #[inline(always)]
    fn sum<K: Kind, V: Vector<Element = f64>>(vector: V, bins: &Bins, bin: &Bin, slots: &mut [f64]) {
        let mut all = bins.ranks(bin);
        for block in 0..bin.count.div_ceil(SLOTS) {
            let ranks = [(); SLOTS].map(
                #[inline(always)]
                |()| all.next().unwrap_or_default(),
            );
            for at in (0..SLOTS).step_by(V::LEN) {
                moments::add_lines(
                    &bins.member(vector, &ranks[at..], K::WEIGHTS),
                    K::WEIGHTS > 1,
                    block == 0,
                    slots,
                    at,
                );
            }
        }
    }
    cluster.level = Class::level(bin.key);
    debug_assert!(count.is_multiple_of(2) && (2..=MOST_MOMENTS).contains(&count) && cluster.level > 0);
    cluster.cell = (bin.middle * power_of_two(cluster.level as i32) - 0.5) as i64;
    let (slots, totals) = (&mut slots[..2 * count * SLOTS], &mut cluster.moments);
    let own = &mut *slots;
    if K::WEIGHTS > 1 {
        vectorised!(Single, |vector| sum::<K, _>(vector, bins, bin, own));
    } else {
        vectorised!(Narrow, |vector| sum::<K, _>(vector, bins, bin, own));
    }
    vectorised!(Four, |vector| moments::total(vector, slots, totals));
}

/// One row of a stencil times the moments of two clusters. For each, `to` receives the values at the row's nodes, and
/// those at their mirror images.
#[inline(always)]
fn products<V: Vector<Element = f64>>(
    vector: V,
    row: &[f64],
    pair: &[Cluster; 2],
    len: usize,
    to: &mut [[Terms; 2]; 2],
) {
    let moments = pair[0].moments.as_chunks::<2>().0.iter().zip(pair[1].moments.as_chunks::<2>().0);
    for at in (0..len).step_by(V::LEN) {
        let mut sums = [[vector.lit(0.0); 2]; 2];
        for (factors, (first, second)) in row.chunks_exact(2 * len).zip(moments.clone()) {
            for part in 0..2 {
                let factors = vector.load(&factors[part * len + at..]);
                sums[0][part] = factors.mul_add(vector.splat(first[part]), sums[0][part]);
                sums[1][part] = factors.mul_add(vector.splat(second[part]), sums[1][part]);
            }
        }
        for ([even, odd], [above, below]) in sums.into_iter().zip(&mut *to) {
            (even + odd).store(&mut above.0[at..]);
            (even - odd).store(&mut below.0[at..]);
        }
    }
}

impl Cluster {
    /// Adds the values at the positive nodes of the cell `j` above the cluster's, and at its negative ones.
    #[inline(always)]
    fn add_at<V: Vector<Element = f64>>(
        &self,
        vector: V,
        cells: &mut Cells,
        near: &Range<i64>,
        j: i64,
        halves: [&[f64]; 2],
    ) {
        if near.contains(&(self.cell + j)) {
            cells.update(
                vector,
                self.level,
                self.cell + j,
                #[inline(always)]
                |at, sum| sum + Pair(vector.load(&halves[0][at..]), vector.load(&halves[1][at..])),
            );
        }
    }

    /// Adds the cluster beyond the `reach` of its stencil, given its values at the outer nodes. Returns the cells left.
    #[inline(always)]
    fn add_outer<V: Vector<Element = f64>>(
        &self,
        vector: V,
        cells: &mut Cells,
        zone: &Zone,
        reach: f64,
        halves: [&[f64]; 2],
    ) -> Range<i64> {
        let (order, width, mut values) = (cells.order, power_of_two(-(self.level as i32)), Terms::default());
        values.0[..order.len / 2].copy_from_slice(halves[0]);
        values.0[order.len / 2..order.len].copy_from_slice(halves[1]);
        // The real part of the first moment is odd, and is the tail.
        let slope = self.moments[1] / (reach + 0.5);
        let terms = Outer::fit(Pair(vector, vector), &order, slope, values);
        let outer = Outer { distance: (reach + 0.5) * width, slope, terms: &terms.0[..order.terms] };
        let (center, margin) = ((self.cell as f64 + 0.5) * width, (reach + 0.25) * width);
        cells.scatter(
            vector,
            zone,
            (center, self.level, false),
            #[inline(always)]
            |cell_width| [-greater(margin, cell_width / 2.0), greater(margin, cell_width / 2.0)],
            #[inline(always)]
            |_, delta, sum| sum + outer.at(delta),
        )
    }
}

/// The pass `spread_clusters`, for the first `count` of a pair. The stencil gives the nearest cells, and an outer
/// polynomial all the others.
fn spread_clusters(
    pair: &[Cluster; 2],
    count: usize,
    stencil: &Stencil,
    order: &Order,
    tiles: &mut Tiles,
    zone: &Zone,
) {
    #[inline(always)]
    fn spread<V: Vector<Element = f64>>(
        narrow: V,
        wide: impl Vector<Element = f64>,
        pair: &[Cluster; 2],
        count: usize,
        stencil: &Stencil,
        mut cells: Cells,
        zone: &Zone,
    ) {
        let (len, half) = (cells.order.len, cells.order.len / 2);
        let (mut values, mut near) = ([[Terms::default(); 2]; 2], [0..0, 0..0]);
        for (row, j) in stencil.rows.chunks_exact(2 * stencil.moments * len).zip(0..) {
            let is_needed = |cluster: &Cluster| {
                [j, -j].into_iter().any(|j| cells.may_have_point(zone, cluster.level, cluster.cell + j))
            };
            if j > 0 && !pair[..count].iter().any(is_needed) {
                continue;
            }
            // The four sums must fit in the registers.
            match narrow.registers() {
                1 => products(wide, row, pair, len, &mut values),
                _ => products(narrow, row, pair, len, &mut values),
            }
            for ((cluster, near), [above, below]) in pair.iter().zip(&mut near).zip(&values).take(count) {
                let (above, below) = (above.0[..len].split_at(half), below.0[..len].split_at(half));
                if j == 0 {
                    *near = cluster.add_outer(narrow, &mut cells, zone, stencil.reach as f64, [above.1, below.1]);
                    cluster.add_at(narrow, &mut cells, near, 0, [above.0, below.0]);
                } else {
                    cluster.add_at(narrow, &mut cells, near, j, [above.0, above.1]);
                    cluster.add_at(narrow, &mut cells, near, -j, [below.1, below.0]);
                }
            }
            if near.iter().all(Range::is_empty) {
                break;
            }
        }
    }
    // As one function, both copies would be too long to keep their name in a profile.
    let (own, last) = (&mut *tiles, pair[0].level.max(pair[count - 1].level));
    let is_done = vectorised!(Narrow, |vector| {
        let Some(order) = order.fixed::<16, _>(vector) else { return false };
        spread(vector, Pair(vector, vector), pair, count, stencil, own.cells(order, zone, last), zone);
        true
    });
    if !is_done {
        vectorised!(Narrow, |vector| spread(
            vector,
            Pair(vector, vector),
            pair,
            count,
            stencil,
            tiles.cells(*order, zone, last),
            zone
        ));
    }
}

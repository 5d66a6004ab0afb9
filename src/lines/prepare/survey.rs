//! The pass `survey`: one read of the lines, which checks them and notes the range of what the lattice must know.

use super::ranges::Ranges;
use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::call::Call;
use crate::lines::input::Input;
use crate::lines::kinds::Kind;
use crate::lines::routes;
use crate::lines::tuning::DIRECT_CORES;
use crate::lines::units::Units;

/// No tile is a smaller part of a centre than this, so that the edges of every cell are exact.
const LEAST_TILE_PER_CENTER: f64 = 1.0 / (1u64 << 36) as f64;
/// A line's tile is within this factor of its width, either way.
const MOST_WIDTHS: f64 = (1 << 20) as f64;

/// The range of each quantity over some lines, in the caller's units. A pair is the least value and the greatest.
/// The fields that are not named here are the greatest of those in their outlines.
#[derive(Clone, Copy)]
pub struct Survey {
    pub count: usize,
    pub centers: [f64; 2],
    pub cutoffs: [f64; 2],
    /// The tile that suits a line best: the narrowest at which it can be in a group.
    pub tiles: [f64; 2],
    pub clearances: [u32; 2],
    pub extents: [f64; 2],
    pub least_tile: f64,
    pub sigma: f64,
    pub size: f64,
    /// These two are the least.
    pub width: f64,
    pub finest: f64,
    pub has_mixing: bool,
}

#[inline(always)]
fn join([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [lesser(a, c), greater(b, d)]
}

impl Survey {
    pub const NONE: Self = {
        let (inf, none) = (f64::INFINITY, [f64::INFINITY, f64::NEG_INFINITY]);
        Self {
            count: 0,
            centers: none,
            cutoffs: none,
            tiles: none,
            clearances: [u32::MAX, 0],
            extents: none,
            least_tile: 0.0,
            sigma: 0.0,
            size: 0.0,
            width: inf,
            finest: inf,
            has_mixing: false,
        }
    };

    /// Of one line, or `None` if it goes straight to its points.
    #[inline(always)]
    pub fn of<K: Kind>(call: &Call, index: usize) -> Option<Self> {
        let (line, cutoff) = (&call.input.lines[index], call.input.cutoff(index));
        let own = K::new(call.input, index, Units::GIVEN, call.accuracy)?.outline(cutoff, call.accuracy);
        let least_tile = greater(own.least_tile, line.center.abs() * LEAST_TILE_PER_CENTER);
        let is_moderate = (least_tile < MOST_WIDTHS * own.width) & (own.width < MOST_WIDTHS * least_tile);
        // Where χ is wild for one line of a cohort, they all go to the point. So that line must not be the only one.
        let is_tame =
            cutoff <= call.tame_reach || (call.input.options.cutoffs.is_none() && call.has_tame_pedestal(cutoff));
        let is_long = (DIRECT_CORES * own.core < cutoff) & is_tame;
        let grouped = if own.extent < f64::INFINITY { lesser(2.0 * own.extent, cutoff / 2.0) } else { 0.0 };
        (is_moderate & is_long & Units::exist(own.width, own.size)).then_some(Self {
            count: 1,
            centers: [line.center; 2],
            cutoffs: [cutoff; 2],
            tiles: [greater(least_tile, grouped); 2],
            clearances: [own.clearance; 2],
            extents: [own.extent; 2],
            least_tile,
            sigma: own.sigma,
            size: own.size,
            width: own.width,
            finest: own.finest,
            has_mixing: own.has_mixing,
        })
    }

    /// The mean step from one centre to the next.
    pub fn spacing(&self) -> f64 {
        (self.centers[1] - self.centers[0]) / self.count as f64
    }

    #[inline(always)]
    pub fn join(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            centers: join(self.centers, other.centers),
            cutoffs: join(self.cutoffs, other.cutoffs),
            tiles: join(self.tiles, other.tiles),
            clearances: [self.clearances[0].min(other.clearances[0]), self.clearances[1].max(other.clearances[1])],
            extents: join(self.extents, other.extents),
            least_tile: greater(self.least_tile, other.least_tile),
            sigma: greater(self.sigma, other.sigma),
            size: greater(self.size, other.size),
            width: lesser(self.width, other.width),
            finest: lesser(self.finest, other.finest),
            has_mixing: self.has_mixing | other.has_mixing,
        }
    }
}

/// What is known of the lines of one kind.
pub struct Census {
    /// Those that the lattice can take.
    pub lattice: Survey,
    /// How many others there are.
    pub direct: usize,
    /// These two are over all of them.
    pub centers: [f64; 2],
    pub greatest_cutoff: f64,
    /// Whether no centre in the caller's whole list is below the one before it.
    pub is_ascending: bool,
    /// Whether lines with equal centres are also in the order in which they are added.
    pub is_sorted: bool,
}

/// It refuses a bad line of any kind.
pub fn survey<K: Kind>(call: &Call) -> Result<Census, Error> {
    survey_corners::<K>(call).map_or_else(|| survey_each::<K>(call), Ok)
}

/// Where lines have nothing but their five fields and the rates of those, the corners of the box that holds them bound
/// every line. `None` if some line might not be valid, or might not go to the lattice.
fn survey_corners<K: Kind>(call: &Call) -> Option<Census> {
    let input @ &Input { lines, rates, options, .. } = call.input;
    let is_bare = options.cutoffs.is_none() && options.collisions.is_none();
    if !is_bare || !(0..lines.len()).all(|index| K::takes(input, index)) {
        return None;
    }
    let ranges = Ranges::of(lines)?;
    let rates = rates.map_or(Some(None), |rates| Some(Some([Ranges::of(rates)?.sizes(); 8])))?;
    let corners = Input { lines: &ranges.corners(), rates: rates.as_ref().map(|rates| &rates[..]), ..*input };
    let census = survey_each::<K>(&Call { input: &corners, ..*call }).ok().filter(|census| census.direct == 0)?;
    routes::note("corners");
    let is_in_order = |next: usize| lines[next - 1].center < lines[next].center || input.order(next - 1, next).is_le();
    let is_ascending = ranges.least_step() >= 0.0;
    let is_sorted = ranges.least_step() > 0.0 || (is_ascending && (1..lines.len()).all(is_in_order));
    Some(Census { lattice: Survey { count: lines.len(), ..census.lattice }, is_ascending, is_sorted, ..census })
}

fn survey_each<K: Kind>(call: &Call) -> Result<Census, Error> {
    let given = call.input;
    // Copies, which the compiler can keep in registers.
    let (input, mut before) = (&{ *call.input }, f64::NEG_INFINITY);
    let call = &Call { input, ..*call };
    let mut census = Census {
        lattice: Survey::NONE,
        direct: 0,
        centers: Survey::NONE.centers,
        greatest_cutoff: 0.0,
        is_ascending: true,
        is_sorted: true,
    };
    for (index, line) in input.lines.iter().enumerate() {
        if !line.is_valid() {
            return Err(Error::Line { index });
        }
        if census.is_sorted && line.center <= before {
            census.is_sorted = given.order(index - 1, index).is_le();
        }
        census.is_ascending &= line.center >= before;
        before = line.center;
        if K::takes(input, index) {
            if let Some(own) = Survey::of::<K>(call, index) {
                census.lattice = census.lattice.join(own);
            } else {
                census.direct += 1;
                census.centers = join(census.centers, [line.center; 2]);
                census.greatest_cutoff = greater(census.greatest_cutoff, input.cutoff(index));
            }
        }
    }
    let Survey { centers, cutoffs, .. } = census.lattice;
    Ok(Census {
        centers: join(census.centers, centers),
        greatest_cutoff: greater(census.greatest_cutoff, cutoffs[1]),
        ..census
    })
}

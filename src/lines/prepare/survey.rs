//! The pass `survey`: one read of the lines, which checks them and notes the range of each quantity that the lattice
//! must know.

use super::ranges::Ranges;
use crate::error::Error;
use crate::lanes::{greater, lesser};
use crate::lines::call::Call;
use crate::lines::input::{Input, KindName};
use crate::lines::kinds::Kind;
use crate::lines::routes;
use crate::lines::tuning::DIRECT_CORES;
use crate::lines::units::Units;

/// A tile is at least this part of any centre in its cohort, so that the ends of even its narrowest cells are exact
/// doubles.
const LEAST_TILE_PER_CENTER: f64 = 1.0 / (1u64 << 36) as f64;
/// The lattice takes a line only if its least tile is within this factor of its width, either way.
const MOST_WIDTHS: f64 = (1 << 20) as f64;

/// The range of each quantity over some lines, in the caller's units. A pair is the least value and the greatest.
/// [`Geometry`](crate::lines::kinds::Geometry) defines most of these for one line.
#[derive(Clone, Copy)]
pub struct Survey {
    pub count: usize,
    pub centers: [f64; 2],
    pub cutoffs: [f64; 2],
    /// The tile that suits a line best, which is the narrowest whose halves can merge it into a far multipole.
    pub tiles: [f64; 2],
    pub half_widths_clear: [u32; 2],
    pub extents: [f64; 2],
    /// The greatest of each.
    pub least_tile: f64,
    pub sigma: f64,
    pub size: f64,
    /// The least of each.
    pub width: f64,
    pub finest: f64,
    /// Whether any line has mixing.
    pub has_mixing: bool,
}

#[inline(always)]
fn join([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [lesser(a, c), greater(b, d)]
}

impl Survey {
    /// The survey of no lines.
    pub const NONE: Self = {
        let (inf, none) = (f64::INFINITY, [f64::INFINITY, f64::NEG_INFINITY]);
        Self {
            count: 0,
            centers: none,
            cutoffs: none,
            tiles: none,
            half_widths_clear: [u32::MAX, 0],
            extents: none,
            least_tile: 0.0,
            sigma: 0.0,
            size: 0.0,
            width: inf,
            finest: inf,
            has_mixing: false,
        }
    };

    /// The survey of one line, or `None` if the lattice does not take the line and it is direct.
    #[inline(always)]
    pub fn of<K: Kind>(call: &Call, index: usize) -> Option<Self> {
        let (line, cutoff) = (&call.input.lines[index], call.input.cutoff(index));
        let own = K::new(call.input, index, Units::GIVEN, call.accuracy)?.geometry(cutoff, call.accuracy);
        let least_tile = greater(own.least_tile, line.center.abs() * LEAST_TILE_PER_CENTER);
        let is_moderate = (least_tile < MOST_WIDTHS * own.width) & (own.width < MOST_WIDTHS * least_tile);
        // A cohort takes extended numbers for all its lines at any point where χ is wild for one of them. With one
        // cutoff for all, few such points are wasted. A line with a cutoff of its own must not slow the others like
        // that.
        let is_tame =
            cutoff <= call.tame_reach || (call.input.options.cutoffs.is_none() && call.has_tame_pedestal(cutoff));
        let is_long = (DIRECT_CORES * own.core < cutoff) & is_tame;
        let merged = if own.extent < f64::INFINITY { lesser(2.0 * own.extent, cutoff / 2.0) } else { 0.0 };
        (is_moderate & is_long & Units::exist(own.width, own.size)).then_some(Self {
            count: 1,
            centers: [line.center; 2],
            cutoffs: [cutoff; 2],
            tiles: [greater(least_tile, merged); 2],
            half_widths_clear: [own.half_widths_clear; 2],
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

    /// The survey of both sets of lines.
    #[inline(always)]
    pub fn join(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            centers: join(self.centers, other.centers),
            cutoffs: join(self.cutoffs, other.cutoffs),
            tiles: join(self.tiles, other.tiles),
            half_widths_clear: [
                self.half_widths_clear[0].min(other.half_widths_clear[0]),
                self.half_widths_clear[1].max(other.half_widths_clear[1]),
            ],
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
    /// The lines that the lattice can take.
    pub lattice: Survey,
    /// How many lines it cannot take.
    pub direct: usize,
    /// The range of the centres, and the longest cutoff, over both sets.
    pub centers: [f64; 2],
    pub greatest_cutoff: f64,
    /// Whether no centre in the caller's whole list is below the one before it.
    pub is_ascending: bool,
    /// Whether, in addition, lines with equal centres are in the order in which they are added.
    pub is_sorted: bool,
}

impl Census {
    pub fn count(&self) -> usize {
        self.lattice.count + self.direct
    }
}

/// Surveys the `count` lines that are of this kind, and refuses a bad line of any kind.
#[inline(never)]
pub fn survey<K: Kind>(call: &Call, count: usize) -> Result<Census, Error> {
    let from_corners = if count == call.input.lines.len() { survey_corners::<K>(call) } else { None };
    from_corners.map_or_else(|| survey_each::<K>(call), Ok)
}

/// The quick survey, for a list that is all of one kind. It finds the range of each field in vectors, and surveys only
/// the corners of that box, which bound every line. `None` if corners cannot bound such lines, or if some line might be
/// invalid or direct.
fn survey_corners<K: Kind>(call: &Call) -> Option<Census> {
    let input @ &Input { lines, rates, options, .. } = call.input;

    if options.cutoffs.is_some() {
        return None;
    }
    let rates = match K::NAME {
        KindName::Voigt => None,
        KindName::Derivative => Some([Ranges::of(rates?)?.sizes(); 8]),
        // The geometry of such a line is not monotonic in its parameters.
        KindName::SpeedDependent | KindName::Collisional => return None,
    };
    let ranges = Ranges::of(lines)?;
    let corners = Input { lines: &ranges.corners(), rates: rates.as_ref().map(|rates| &rates[..]), ..*input };
    let census = survey_each::<K>(&Call { input: &corners, ..*call }).ok().filter(|census| census.direct == 0)?;
    routes::note("corners");
    let is_in_order = |next: usize| lines[next - 1].center < lines[next].center || input.order(next - 1, next).is_le();
    let is_ascending = ranges.least_step() >= 0.0;
    let is_sorted = ranges.least_step() > 0.0 || (is_ascending && (1..lines.len()).all(is_in_order));
    Some(Census { lattice: Survey { count: lines.len(), ..census.lattice }, is_ascending, is_sorted, ..census })
}

/// The survey of one line after another.
fn survey_each<K: Kind>(call: &Call) -> Result<Census, Error> {
    let given = call.input;
    // The loop reads copies of the input and the call, which the compiler can keep in registers.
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
        if call.is_of_kind(index, K::NAME) {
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

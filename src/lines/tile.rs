//! Every line's share of one tile of the grid.

use std::ops::Range;

use super::Line;
use crate::engine::{Formula, regions};
use crate::functions::profile::{self, Profile, SQRT_LN_2};
use crate::kernels::{FRAC_1_SQRT_PI, gaussian, tables::tiers::STRIP_HEIGHT, wing::Wing};
use crate::kernels::{tables::Tiered, tier::Tier};
use crate::lanes::backend::{self, Job};
use crate::lanes::{Extended, Lanes, Mask, Pair, Scalar, Vector, traps};

/// Beyond this offset the wing's formula could overflow.
const GREATEST_OFFSET: f64 = 1e60;

/// Adds `lines`, which are sorted, to `sums`. Returns the index of the first sum that is then not finite.
pub fn add(lines: &[Line], grid: &[f64], cutoff: f64, digits: usize, sums: &mut [f64]) -> Option<usize> {
    traps::masked(|| backend::run(Tile { lines, grid, cutoff, tier: f64::tier(digits), sums }))
}

struct Tile<'a> {
    lines: &'a [Line],
    grid: &'a [f64],
    cutoff: f64,
    tier: &'static Tier<f64>,
    sums: &'a mut [f64],
}

impl Job<f64> for Tile<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<V: Vector<Element = f64>>(self, token: V::Token) -> Option<usize> {
        V::enable(
            token,
            #[inline(always)]
            |vector| self.add_all(vector),
        )
    }
}

impl Tile<'_> {
    #[inline(always)]
    fn add_all<V: Vector<Element = f64>>(mut self, vector: V) -> Option<usize> {
        let (grid, cutoff, pair) = (self.grid, self.cutoff, Pair(vector, vector));
        let (first, last) = (*grid.first()?, *grid.last()?);
        let from = self.lines.partition_point(|line| first - line.center > cutoff);
        let to = self.lines.partition_point(|line| line.center - last <= cutoff);
        for line in &self.lines[from..to] {
            let window = self.within(line.center, cutoff);
            if window.is_empty() {
                continue;
            }
            if !is_ordinary(line) {
                self.add_slowly(line, window);
                continue;
            }
            let mut near = window.clone();
            if cutoff > GREATEST_OFFSET {
                near = self.within(line.center, GREATEST_OFFSET);
                self.add_slowly(line, window.start..near.start);
                self.add_slowly(line, near.end..window.end);
            }
            if line.mixing == 0.0 {
                self.add_line::<_, 1>(pair, line, near);
            } else {
                self.add_line::<_, 2>(pair, line, near);
            }
        }
        self.sums.iter().position(|sum| !sum.is_finite())
    }
}

/// How many of the first points pass a test that the rest fail.
#[inline(always)]
fn leading(points: &[f64], test: impl Fn(f64) -> bool) -> usize {
    match points {
        [first, ..] if !test(*first) => 0,
        [.., last] if test(*last) => points.len(),
        _ => points.partition_point(|&point| test(point)),
    }
}

/// Whether the wing's coefficients, which hold up to nine powers of a width, are sure to be normal numbers.
#[inline(always)]
fn is_ordinary(line: &Line) -> bool {
    let zero_or_within = |value: f64, range: Range<f64>| value == 0.0 || range.contains(&value.abs());
    (1e-18..1e18).contains(&line.doppler_hwhm.max(line.lorentz_hwhm))
        && zero_or_within(line.lorentz_hwhm, 1e-120..1e18)
        && zero_or_within(line.mixing, 1e-120..1e18)
        && zero_or_within(line.strength, 1e-90..1e90)
}

/// The offset from which the wing's formula holds: |z| is beyond its border, and the Gaussian has faded.
#[inline(always)]
fn core_half_width(sigma: f64, gamma: f64, tier: &Tier<f64>) -> f64 {
    let mut offset2 = tier.wing_border * sigma * sigma - gamma * gamma;
    if gamma < STRIP_HEIGHT * sigma {
        let reach = gaussian::reach(Scalar::<f64, false>(gamma.abs() / sigma), tier).0;
        offset2 = offset2.max(reach * sigma * sigma + gamma * gamma);
    }
    offset2.max(0.0).sqrt()
}

/// V + mixing·L, from V alone or from both.
#[inline(always)]
fn shape<L: Lanes, const N: usize>(w: [L; N], mixing: f64) -> L {
    if N == 1 { w[0] } else { w[0].lit(mixing).mul_add(w[N - 1], w[0]) }
}

impl Tile<'_> {
    /// `N` is 2 if the line needs L.
    #[inline(always)]
    fn add_line<V: Vector<Element = f64>, const N: usize>(&mut self, vector: V, line: &Line, window: Range<usize>) {
        let (sigma, gamma) = (line.doppler_hwhm * (1.0 / SQRT_LN_2), line.lorentz_hwhm);
        let shaper = Shaper {
            line,
            wing: Wing::new(sigma, gamma, line.strength, line.mixing),
            scale: 1.0 / sigma,
            core: core_half_width(sigma, gamma, self.tier),
            cutoff: self.cutoff.min(GREATEST_OFFSET),
            tier: self.tier,
        };
        // Whole vectors, placed so that successive lines load what the last one stored. Those that lie
        // wholly in a wing need no test. The others, at the cutoffs and in the core, decide lane by lane.
        let (down, up) = (|index: usize| index / V::LEN * V::LEN, |index: usize| index.next_multiple_of(V::LEN));
        let core = self.within(line.center, shaper.core);
        let mut at = down(window.start);
        for wing in [
            up(window.start)..down(core.start.min(window.end)),
            up(core.end.max(window.start))..down(window.end),
            up(window.end)..0,
        ] {
            while at < wing.start.min(window.end) {
                let range = at..self.grid.len().min(at + V::LEN);
                let sums = &mut self.sums[range.clone()];
                crate::lanes::store_up_to(
                    shaper.add::<V, N>(
                        crate::lanes::load_up_to(vector, &self.grid[range]),
                        crate::lanes::load_up_to(vector, sums),
                    ),
                    sums,
                );
                at += V::LEN;
            }
            if !wing.is_empty() {
                let sums = self.sums[wing.clone()].chunks_exact_mut(V::LEN);
                for (points, sums) in self.grid[wing.clone()].chunks_exact(V::LEN).zip(sums) {
                    shaper.add_wing::<V, N>(vector.load(points), vector.load(sums)).store(sums);
                }
                at = wing.end;
            }
        }
    }

    /// The points with |point − `center`| ≤ `distance`. Most such ranges are all of a tile or none of it.
    #[inline(always)]
    fn within(&self, center: f64, distance: f64) -> Range<usize> {
        leading(self.grid, |point| center - point > distance)..leading(self.grid, |point| point - center <= distance)
    }

    #[inline(never)]
    fn add_slowly(&mut self, line: &Line, window: Range<usize>) {
        let [doppler, lorentz] = [line.doppler_hwhm, line.lorentz_hwhm].map(Extended::from);
        let strength = Extended::from(line.strength);
        let height = strength * profile::scale(doppler, lorentz) * FRAC_1_SQRT_PI.into();
        for (&point, sum) in self.grid[window.clone()].iter().zip(&mut self.sums[window]) {
            let (x, y) =
                Formula::<3, 1>::argument(Profile, [Extended::from(point) - line.center.into(), doppler, lorentz]);
            *sum += (height * shape::<_, 2>(regions::evaluate_extended(x, y, self.tier, true), line.mixing)).to_f64();
        }
    }
}

/// One line, ready to be added.
struct Shaper<'a> {
    line: &'a Line,
    wing: Wing,
    scale: f64,
    core: f64,
    cutoff: f64,
    tier: &'static Tier<f64>,
}

impl Shaper<'_> {
    #[inline(always)]
    fn add_wing<V: Vector<Element = f64>, const N: usize>(&self, points: V, old: V) -> V {
        let delta = points - points.splat(self.line.center);
        if N == 1 { self.wing.add::<V, false>(delta, old) } else { self.wing.add::<V, true>(delta, old) }
    }

    #[inline(always)]
    fn add<V: Vector<Element = f64>, const N: usize>(&self, points: V, old: V) -> V {
        let (delta, mut new) = (points - points.splat(self.line.center), self.add_wing::<V, N>(points, old));
        let (in_core, cut_off) = (delta.abs().lt(delta.splat(self.core)), delta.splat(self.cutoff).lt(delta.abs()));
        if (in_core & !cut_off).any() {
            let (x, y) = (delta * delta.splat(self.scale), delta.splat(self.line.lorentz_hwhm * self.scale));
            // The only exotic lanes of a core have a tiny x, and lose nothing that the sum could show.
            let w: [V; N] = V::outline(
                x.token(),
                #[inline(always)]
                |_| regions::evaluate(x, y, self.tier, true),
            );
            let height = delta.splat(self.line.strength * self.scale * FRAC_1_SQRT_PI);
            new = V::select(in_core, height.mul_add(shape(w, self.line.mixing), old), new);
        }
        V::select(cut_off, old, new)
    }
}

//! The range of each field over a list of lines, found at the speed of memory.

use crate::lanes::vectorised::vectorised;
use crate::lanes::{Scalar, Vector, greater, lesser};
use crate::lines::input::Line;

const FIELDS: usize = size_of::<Line>() / size_of::<f64>();

/// With `f64`, each array has an entry for each field of a line. With vectors, the lines are read as one flat array of
/// numbers, and entry k covers the kth of every five vectors. Each lane of an entry then always meets the same field.
#[derive(Clone, Copy)]
pub struct Ranges<L> {
    least: [L; FIELDS],
    greatest: [L; FIELDS],
    /// The least step up from one line to the next.
    step: [L; FIELDS],
    /// 0 if every number is finite, and otherwise NaN.
    fault: [L; FIELDS],
}

impl<V: Vector<Element = f64>> Ranges<V> {
    /// The ranges of all the lines in `numbers` except the first, as far as they fill whole vectors.
    #[inline(always)]
    fn over(vector: V, numbers: &[f64]) -> Self {
        let (high, zero) = ([vector.lit(f64::INFINITY); FIELDS], vector.lit(0.0));
        let mut ranges = Self { least: high, greatest: [-high[0]; FIELDS], step: high, fault: [zero; FIELDS] };
        for (lines, before) in
            numbers[FIELDS..].chunks_exact(FIELDS * V::LEN).zip(numbers.chunks_exact(FIELDS * V::LEN))
        {
            for k in 0..FIELDS {
                let values = vector.load(&lines[k * V::LEN..]);
                (ranges.least[k], ranges.greatest[k]) = (ranges.least[k].min(values), ranges.greatest[k].max(values));
                ranges.step[k] = ranges.step[k].min(values - vector.load(&before[k * V::LEN..]));
                ranges.fault[k] = values.mul_add(zero, ranges.fault[k]);
            }
        }
        ranges
    }

    /// Joins each lane into the entry of `all` for its field.
    #[inline(always)]
    fn gather(&self, all: &mut Ranges<f64>) {
        for k in 0..FIELDS {
            let mut lanes = [[0.0; 8]; 4];
            for (vector, lanes) in
                [self.least[k], self.greatest[k], self.step[k], self.fault[k]].into_iter().zip(&mut lanes)
            {
                vector.store(lanes);
            }
            for lane in 0..V::LEN {
                let (field, [least, greatest, step, fault]) =
                    ((k * V::LEN + lane) % FIELDS, lanes.map(|lanes| lanes[lane]));
                (all.least[field], all.greatest[field]) =
                    (lesser(all.least[field], least), greater(all.greatest[field], greatest));
                (all.step[field], all.fault[field]) = (lesser(all.step[field], step), all.fault[field] + fault);
            }
        }
    }
}

impl Ranges<f64> {
    /// `None` if there is no line, or a field is not finite.
    pub fn of(lines: &[Line]) -> Option<Self> {
        let first = lines.first().filter(|first| first.is_finite())?.fields();
        let mut all = Self { least: first, greatest: first, step: [f64::INFINITY; FIELDS], fault: [0.0; FIELDS] };
        // SAFETY: `Line` is `repr(C)`, and holds only doubles.
        let numbers = unsafe { std::slice::from_raw_parts(lines.as_ptr().cast(), FIELDS * lines.len()) };
        let so_far = &mut all;
        vectorised!(Narrow, |vector| Ranges::over(vector, numbers).gather(so_far));
        // The last lines may not have filled a vector.
        Ranges::over(Scalar::<f64, false>(0.0), &numbers[FIELDS * lines.len().saturating_sub(8)..]).gather(&mut all);
        (all.fault == [0.0; FIELDS]).then_some(all)
    }

    /// The least step from one centre to the next.
    pub fn least_step(&self) -> f64 {
        self.step[0]
    }

    /// The greatest absolute value of each field.
    pub fn sizes(&self) -> Line {
        let [center, strength, doppler_hwhm, lorentz_hwhm, mixing] =
            std::array::from_fn(|field| greater(-self.least[field], self.greatest[field]));
        Line { center, strength, doppler_hwhm, lorentz_hwhm, mixing }
    }

    /// The corners of the box that holds the lines: a line for each choice of the least or the greatest centre, Doppler
    /// width and Lorentz width. Each has the greatest strength and mixing.
    pub fn corners(&self) -> [Line; 8] {
        std::array::from_fn(|corner| {
            let end = |bit: usize, field: usize| {
                if corner >> bit & 1 == 0 { self.least[field] } else { self.greatest[field] }
            };
            Line { center: end(0, 0), doppler_hwhm: end(1, 2), lorentz_hwhm: end(2, 3), ..self.sizes() }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::testing::LINE;

    /// Each line of each length in turn is the odd one, so every lane and every line left over from the vectors is met.
    #[test]
    fn no_line_is_missed() {
        for (len, odd) in (2..40).flat_map(|len| (0..len).map(move |odd| (len, odd))) {
            let mut lines: Vec<_> = (0..len).map(|j| Line { center: j as f64, ..LINE }).collect();
            assert_eq!(Ranges::of(&lines).unwrap().least_step(), 1.0);
            lines[odd] = Line { center: -1.0, strength: -7.0, doppler_hwhm: 0.001, lorentz_hwhm: 2.0, mixing: 3.0 };
            let ranges = Ranges::of(&lines).unwrap();
            assert!(ranges.corners().contains(&Line { strength: 7.0, ..lines[odd] }), "line {odd} of {len}");
            assert_eq!(ranges.least_step() < 0.0, odd > 0);
            lines[odd].mixing = f64::NAN;
            assert!(Ranges::of(&lines).is_none());
        }
    }
}

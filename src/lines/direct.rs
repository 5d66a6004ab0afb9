//! The pass `add_direct`: a line that is evaluated at each of its points, without the lattice.
//!
//! That is the quickest way for a few lines, and for a line whose cutoff is little wider than its core. It is also the
//! only way for a line whose numbers are too extreme for doubles.

use std::ops::Range;

use super::call::Call;
use super::kinds::Kind;
use super::points::{GREATEST_OFFSET, Located, add_extended, add_points, pedestal};
use super::units::Units;
use super::window::Window;

impl Call<'_> {
    /// Adds line `index` at the points that it has `reached`, which must be inside its cutoff.
    pub fn add_direct<K: Kind>(&self, index: usize, window: &mut Window, reached: Range<usize>) {
        let &Self { input, accuracy, .. } = self;
        let (center, cutoff) = (input.lines[index].center, input.cutoff(index));
        if reached.is_empty() {
            return;
        }
        // Doubles serve at the `near` points. The remote ones on either side take extended numbers.
        let mut near = reached.end..reached.end;
        if let Some((line, units)) = self.in_own_units::<K>(index) {
            let reach = (GREATEST_OFFSET / units.length).min(self.tame_reach);
            near = if cutoff <= reach { reached.clone() } else { window.within(reached.clone(), [center; 2], reach) };
            let pedestal = pedestal(input, index, &line, units);
            add_points(&Located { line, center, pedestal, units, input, accuracy }, window, near.clone());
        }
        for remote in [reached.start..near.start, near.end..reached.end] {
            if !remote.is_empty() {
                add_extended::<K>(input, index, accuracy, window, remote);
            }
        }
    }

    /// The line, in units that suit its width and its strength. `None` if doubles cannot hold it in any units.
    #[inline(always)]
    fn in_own_units<K: Kind>(&self, index: usize) -> Option<(K, Units)> {
        let (&Self { input, accuracy, .. }, cutoff) = (self, self.input.cutoff(index));
        let geometry = K::new(input, index, Units::GIVEN, accuracy)?.geometry(cutoff, accuracy);
        let has_units = Units::exist(geometry.width, geometry.size) && self.has_tame_pedestal(cutoff);
        let units = has_units.then(|| Units::new(geometry.width, geometry.size))?;
        Some((K::new(input, index, units, accuracy)?, units))
    }
}

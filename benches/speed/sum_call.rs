//! One call of the line sum, by this library, by an earlier one or by a plain loop.

use std::ffi::{c_int, c_void};
use std::ptr;

use faddeyeva::{Collisions, Digits, Line, SumOptions, add_derivative, add_lines_with, profile, voigt_array};

use crate::Options;
use crate::jobs::CUTOFF;
use crate::library::Library;

pub type AddLinesWith =
    unsafe extern "C" fn(usize, *const Line, usize, *const f64, f64, c_int, c_int, *const c_void, *mut f64) -> c_int;

/// The options that every release since 0.2.0 has.
#[repr(C)]
struct EarlierOptions(usize, *const f64, *const Collisions, c_int, c_int);

/// One way to call the sum.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub lines: &'a [Line],
    pub grid: &'a [f64],
    pub cutoff: f64,
    pub digits: u32,
    pub threads: usize,
    pub options: SumOptions<'a>,
    /// How many lines each call takes.
    pub batch: usize,
    /// If there are rates, it is the derivative.
    pub rates: Option<&'a [Line]>,
}

impl<'a> Call<'a> {
    pub fn new(lines: &'a [Line], grid: &'a [f64]) -> Self {
        let options = SumOptions::default();
        Self { lines, grid, cutoff: CUTOFF, digits: 6, threads: 1, options, batch: usize::MAX, rates: None }
    }

    pub fn run(self, spectrum: &mut [f64]) {
        let Self { grid, cutoff, threads, options, .. } = self;
        let (spectrum, digits) = (&mut spectrum[..grid.len()], Digits::clamped(self.digits));
        for lines in self.lines.chunks(self.batch) {
            match self.rates {
                Some(rates) => add_derivative(lines, rates, grid, cutoff, digits, threads, &options, spectrum),
                None => add_lines_with(lines, grid, cutoff, digits, threads, &options, spectrum),
            }
            .expect("valid lines");
        }
    }

    /// The same with an earlier release, if that can do it.
    pub fn run_earlier(self, add: AddLinesWith, spectrum: &mut [f64]) {
        let SumOptions { collisions, subtract_pedestal, grid_is_checked, wing, .. } = self.options;
        let collisions = collisions.map_or(ptr::null(), <[_]>::as_ptr);
        let options = EarlierOptions(
            size_of::<EarlierOptions>(),
            ptr::null(),
            collisions,
            subtract_pedestal.into(),
            grid_is_checked.into(),
        );
        let (n, grid, digits, threads) =
            (self.grid.len(), self.grid.as_ptr(), self.digits as c_int, self.threads as c_int);
        for lines in self.lines.chunks(self.batch).filter(|_| wing.is_empty() && self.rates.is_none()) {
            let (options, spectrum) = (ptr::from_ref(&options).cast(), spectrum[..n].as_mut_ptr());
            // SAFETY: the arrays have these lengths.
            let status =
                unsafe { add(lines.len(), lines.as_ptr(), n, grid, self.cutoff, digits, threads, options, spectrum) };
            assert_eq!(status, 0);
        }
    }

    /// What a model would write for itself: the row call for each line, at every point within its cutoff.
    pub fn run_plain_loop(self, spectrum: &mut [f64]) {
        let (mut x, mut v) = ([0.0; 1024], [0.0; 1024]);
        for line in self.lines {
            let [start, end] =
                [-CUTOFF, CUTOFF].map(|offset| self.grid.partition_point(|&point| point < line.center + offset));
            let scale = std::f64::consts::LN_2.sqrt() / line.doppler_hwhm;
            let height = line.strength * scale / std::f64::consts::PI.sqrt();
            for (points, sums) in self.grid[start..end].chunks(x.len()).zip(spectrum[start..end].chunks_mut(x.len())) {
                let (x, v) = (&mut x[..points.len()], &mut v[..points.len()]);
                x.iter_mut().zip(points).for_each(|(x, point)| *x = (point - line.center) * scale);
                voigt_array(x, line.lorentz_hwhm * scale, Digits::clamped(self.digits), v, None).expect("V is finite");
                sums.iter_mut().zip(v).for_each(|(sum, v)| *sum += height * *v);
            }
        }
    }

    /// The worst relative error on some hundreds of points, against a sum of profiles with 13 digits.
    pub fn error(self) -> f64 {
        let mut spectrum = vec![0.0; self.grid.len()];
        self.run(&mut spectrum);
        let errors = self.grid.iter().zip(spectrum).step_by(self.grid.len() / 300 + 1).map(|(point, got)| {
            // Kahan's summation, since there can be 30,000 terms.
            let (mut sum, mut lost) = (0.0, 0.0);
            for line in self.lines.iter().filter(|line| (point - line.center).abs() <= CUTOFF) {
                let term = line.strength
                    * profile(point - line.center, line.doppler_hwhm, line.lorentz_hwhm, Digits::MAX)
                    - lost;
                (sum, lost) = (sum + term, ((sum + term) - sum) - term);
            }
            if got == sum { 0.0 } else { (got / sum - 1.0).abs() }
        });
        errors.fold(0.0, f64::max)
    }
}

/// The sum of the library that `--against` names.
pub(crate) fn earlier(options: &Options) -> Option<AddLinesWith> {
    // SAFETY: that is the function's type.
    let open = |path| unsafe { Library::open(path).expect("a library").function("faddeyeva_add_lines_with") };
    options.against.as_ref().map(open)
}

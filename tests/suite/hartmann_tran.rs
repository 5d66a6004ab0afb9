//! The Hartmann–Tran profile.

use approx::assert_relative_eq;
use faddeyeva::{Collisions, Digits, Error, Line, SumOptions, add_lines_with};
use faddeyeva::{hartmann_tran, hartmann_tran_array, hartmann_tran_beta, profile};

use crate::support::{bits, epsilon, in_every_host, on_every_backend, parts, table};

pub fn every_digits() -> impl Iterator<Item = Digits<f64>> {
    (4..=Collisions::MAX_DIGITS).map(Digits::clamped)
}

/// The collisions of a row of the table, whose first columns are the offset and the widths.
pub fn collisions(row: &[f64]) -> Collisions {
    Collisions { shift: row[3], gamma2: row[4], delta2: row[5], nu_re: row[6], nu_im: row[7], eta: row[8] }
}

pub fn outside_the_domain(lorentz: f64) -> Vec<Collisions> {
    let mut rows = vec![(4, -1e-300), (4, 0.67 * lorentz), (6, -1e-300), (8, -1e-300), (8, 1.000001)];
    rows.extend((3..9).flat_map(|column| [(column, f64::NAN), (column, f64::INFINITY)]));
    let with_one = |(column, value): (usize, f64)| {
        collisions(&std::array::from_fn::<_, 9, _>(|k| if k == column { value } else { 0.0 }))
    };
    rows.into_iter().map(with_one).collect()
}

/// What the manual adds to ε on a line that can narrow to a spike, where |I| is `size`.
fn spike_allowance(row: &[f64], size: f64) -> f64 {
    let Collisions { shift, gamma2, delta2, nu_re, nu_im, eta } = collisions(row);
    let can_spike = (nu_im - eta * shift).abs() > 2.0 * (nu_re + row[2]);
    if can_spike { 1e-13 * size * (2.0 * (row[0] - shift).abs() + 40.0 * gamma2.hypot(delta2)) } else { 0.0 }
}

/// Rows of the table on which the sum, or the profile, once missed.
#[test]
fn spikes_mixing_and_shifted_pedestals_keep_their_digits() {
    let rows = table("hartmann_tran");
    let row_at = |offset: f64| rows.iter().find(|row| row[0] == offset).unwrap();
    let sum = |row: &[f64], mixing: f64, point: f64, cutoff: f64, digits: Digits<f64>| {
        let line = Line { strength: 1.0, doppler_hwhm: row[1], lorentz_hwhm: row[2], mixing, ..Line::default() };
        let (collisions, mut options, mut sum) = ([collisions(row); 16], SumOptions::default(), [0.0]);
        (options.collisions, options.subtract_pedestal) = (Some(&collisions[..]), true);
        add_lines_with(&[line; 16], &[point], cutoff, digits, 1, &options, &mut sum).unwrap();
        sum[0] / 16.0
    };
    let steep = row_at(26.5);
    let got = hartmann_tran(steep[0], steep[1], steep[2], &collisions(steep), Digits::MAX).re;
    assert_relative_eq!(got, steep[9], max_relative = 1e-11, epsilon = 0.0);
    for digits in every_digits().take(3) {
        for row in [-0.0913345, -0.091235455, -0.0912344255].map(row_at) {
            let got = hartmann_tran(row[0], row[1], row[2], &collisions(row), digits).re;
            assert_relative_eq!(got, row[9], max_relative = epsilon(digits));
        }
        let row = row_at(-0.00575);
        let error = sum(row, 1e3, row[0], f64::INFINITY, digits) - (row[9] + 1e3 * row[10]);
        assert!(error.abs() <= epsilon(digits) * (row[9] + 1e3 * row[10].abs()), "{error} with {digits:?}");

        let [inside, below, above] = [-1.25, -2.5, 2.5].map(row_at);
        let error = sum(inside, 0.0, inside[0], 2.5, digits) - (inside[9] - (below[9] + above[9]) / 2.0);
        assert!(error.abs() <= epsilon(digits) * inside[9], "{error} with {digits:?}");
    }
}

#[test]
fn profile_and_line_sum_keep_their_bounds() {
    in_every_host(|errors| {
        for row in table("hartmann_tran") {
            let (collisions, size) = ([collisions(&row)], row[9].hypot(row[10]));
            let sizes = [if row[6] >= row[8] * row[2] { row[9].abs() } else { size }, size];
            let line = Line { strength: 1.0, doppler_hwhm: row[1], lorentz_hwhm: row[2], ..Line::default() };
            let mut options = SumOptions::default();
            options.collisions = Some(&collisions);
            for digits in every_digits() {
                let relative = epsilon(digits) + spike_allowance(&row, size);
                let mut bounds = [0, 1].map(|k| relative * sizes[k] + 2.0 * f64::EPSILON * row[11 + k]);
                // The manual's other exception.
                bounds[0] += if row[5].abs() > 20.0 * row[2] { 1e-14 * size } else { 0.0 };
                let (got, at) =
                    (hartmann_tran(row[0], row[1], row[2], &collisions[0], digits), (&row[..9], digits.get()));
                errors.check::<f64>("Re I", got.re, row[9], bounds[0], at);
                errors.check::<f64>("Im I", got.im, row[10], bounds[1], at);

                let mut sum = [0.0];
                add_lines_with(&[line], &row[..1], f64::INFINITY, digits, 1, &options, &mut sum).ok();
                errors.check::<f64>("Re I in a sum", sum[0], row[9], bounds[0] + 1e-300 / (row[1] + row[2]), at);
            }
        }
    });
}

#[test]
fn rows_have_the_bits_of_scalar_calls() {
    on_every_backend(|| {
        let mut random = fastrand::Rng::with_seed(13);
        for (count, row) in table("hartmann_tran").iter().enumerate().step_by(3) {
            let (collisions, digits, n) = (collisions(row), Digits::clamped(random.u32(4..=13)), count % 70);
            let offset = |_| match random.u8(..30) {
                0 => [f64::NAN, f64::INFINITY, -1e308, 0.0][random.usize(..4)],
                1..10 => row[0] * (0.9 + 0.2 * random.f64()),
                _ => (row[1] + row[2]) * (random.f64() - 0.5) * 1e3f64.powf(random.f64()),
            };
            let offsets: Vec<_> = (0..n).map(offset).collect();
            let (mut re, mut im) = (offsets.clone(), offsets.clone());
            let outcome = hartmann_tran_array(&offsets, row[1], row[2], &collisions, digits, &mut re, Some(&mut im));
            let overflow = (0..n).position(|j| re[j].is_infinite() || im[j].is_infinite());
            assert_eq!(outcome, overflow.map_or(Ok(()), |index| Err(Error::Overflow { index })));
            for j in 0..n {
                let scalar = parts(hartmann_tran(offsets[j], row[1], row[2], &collisions, digits));
                assert_eq!(bits([re[j], im[j]]), bits(scalar), "{} for {row:?}", offsets[j]);
                assert_eq!(scalar.map(f64::is_nan), [offsets[j].is_nan(); 2], "{} for {row:?}", offsets[j]);
            }
        }
    });
}

#[test]
fn area_is_one() {
    for row in &table("hartmann_tran")[..7] {
        // As for the Voigt profile, the trapezoidal rule in t converges fast.
        let (width, step) = (row[1] + row[2], 0.01);
        let integrand =
            |t: f64| hartmann_tran(width * t.sinh(), row[1], row[2], &collisions(row), Digits::MAX).re * t.cosh();
        let area: f64 = (-4000..=4000).map(|j| integrand(step * f64::from(j)) * width * step).sum();
        assert_relative_eq!(area, 1.0, max_relative = 1e-11);
    }
}

#[test]
fn it_tends_to_the_voigt_profile() {
    for (offset, doppler, lorentz) in [(0.0, 1.0, 1.0), (3.0, 1.0, 1e-4), (-40.0, 1.0, 0.1), (0.5, 0.0, 1.0)] {
        for small in [0.0, 1e-300, 1e-100, 1e-30, 1e-14] {
            let size = small * lorentz;
            let collisions = collisions(&[0.0, 0.0, 0.0, size, size, -size, size, size, small]);
            let got = hartmann_tran(offset, doppler, lorentz, &collisions, Digits::MAX).re;
            assert_relative_eq!(
                got,
                profile(offset, doppler, lorentz, Digits::MAX),
                max_relative = 1e-11,
                epsilon = 0.0
            );
        }
    }
}

#[test]
fn parameters_outside_the_domain_are_refused() {
    let widths = [(0.0, 0.0), (-1.0, 2.0), (2.0, -1.0), (f64::INFINITY, 1.0), (1.0, f64::NAN)];
    let bad_widths = widths.map(|widths| (widths, Collisions::default()));
    for ((doppler, lorentz), collisions) in
        outside_the_domain(1.0).into_iter().map(|bad| ((1.0, 1.0), bad)).chain(bad_widths)
    {
        let (scalar, mut out) = (hartmann_tran(1.0, doppler, lorentz, &collisions, Digits::MIN), [7.0]);
        assert!(scalar.re.is_nan() && scalar.im.is_nan(), "{collisions:?}");
        assert_eq!(
            hartmann_tran_array(&[1.0], doppler, lorentz, &collisions, Digits::MIN, &mut out, None),
            Err(Error::Domain)
        );
        assert_eq!(out, [7.0]);
    }
}

#[test]
fn beta_follows_its_formula() {
    // The formula evaluated with Arb.
    assert_relative_eq!(hartmann_tran_beta(0.3, 0.2, 1.5), 0.909428140075816, max_relative = 1e-14);
    assert_relative_eq!(hartmann_tran_beta(0.0, 0.2, 0.0), 0.5762, max_relative = 1e-14);
    assert_relative_eq!(hartmann_tran_beta(0.3, 0.0, 4.9), 1.0, max_relative = 1e-14);
    assert_eq!(hartmann_tran_beta(0.3, 0.2, 5.0), 1.0);
    assert!(
        [(-1.0, 1.0, 1.0), (1.0, -1.0, 9.0), (1.0, 1.0, f64::NAN)]
            .iter()
            .all(|&(a, b, c)| hartmann_tran_beta(a, b, c).is_nan())
    );
}

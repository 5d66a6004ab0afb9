//! The points: Cases 1 to 4 of Zaghloul (2016), Table 3, and a fifth with no order in it.

use faddeyeva::Complex;
use num_complex::{Complex32, Complex64};

pub const COUNT: usize = 5;
pub const ROWS: usize = 71;

pub fn row_length(quick: bool) -> usize {
    if quick { 4001 } else { 40001 }
}

/// Case `number`, from 1, with `columns` values of x for each y.
pub fn points(number: usize, columns: usize) -> Vec<Complex64> {
    let mut random = fastrand::Rng::with_seed(number as u64);
    let mut point = |row: usize, column: usize| {
        let height = |low: f64, high: f64| low * (high / low).powf(row as f64 / (ROWS - 1) as f64);
        let across = 2.0 * column as f64 / (columns - 1) as f64 - 1.0;
        let scatter = 2.0 * random.f64() - 1.0;
        match number {
            1 => Complex::new(500.0 * across, height(1e-5, 1e5)),
            2 => Complex::new(200.0 * across, height(1e-20, 1e4)),
            3 => Complex::new(10.0 * across, height(1e-5, 1e5)),
            // The paper prints 1e6 for the greatest y, which its |z|² ≤ 36 rules out.
            4 => Complex::new(scatter * (36.0 - height(1e-20, 6.0).powi(2)).max(0.0).sqrt(), height(1e-20, 6.0)),
            _ => Complex::new(10.0 * scatter, 1e-4 * 1e5f64.powf(random.f64())),
        }
    };
    (0..ROWS * columns).map(|j| point(j / columns, j % columns)).collect()
}

/// Arguments and room for results, in one precision.
pub struct Arrays<T> {
    pub z: Vec<Complex<T>>,
    pub w: Vec<Complex<T>>,
    pub dvdx: Vec<T>,
    pub dvdy: Vec<T>,
}

impl<T: Copy> Arrays<T> {
    pub fn new(z: Vec<Complex<T>>) -> Self {
        let reals: Vec<T> = z.iter().map(|z| z.re).collect();
        Self { w: z.clone(), z, dvdx: reals.clone(), dvdy: reals }
    }
}

pub struct Data {
    pub double: Arrays<f64>,
    pub single: Arrays<f32>,
}

impl Data {
    pub fn new(z: Vec<Complex64>) -> Self {
        let single = Arrays::new(z.iter().map(|z| Complex32::new(z.re as f32, z.im as f32)).collect());
        Self { double: Arrays::new(z), single }
    }
}

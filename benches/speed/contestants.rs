//! Everyone in the race for w.

use std::ffi::c_int;

use errorfunctions::ComplexErrorFunctions;
use num_complex::Complex64;

use crate::cases::{Arrays, Data};
use crate::library::{Library, OURS};
use crate::rivals::{self, Humlicek, PoppeWijers};
use crate::{Options, libcerf};

pub type Loop<T> = Box<dyn Fn(&mut Arrays<T>)>;

pub enum Run {
    Double(Loop<f64>),
    Single(Loop<f32>),
}

pub struct Contestant {
    pub name: String,
    pub run: Run,
}

impl Contestant {
    pub fn run(&self, data: &mut Data) {
        match &self.run {
            Run::Double(run) => run(&mut data.double),
            Run::Single(run) => run(&mut data.single),
        }
    }
}

pub const FLOOR: &str = "reading and writing only";

fn double(name: impl Into<String>, run: impl Fn(&mut Arrays<f64>) + 'static) -> Contestant {
    Contestant { name: name.into(), run: Run::Double(Box::new(run)) }
}

fn single(name: String, run: impl Fn(&mut Arrays<f32>) + 'static) -> Contestant {
    Contestant { name, run: Run::Single(Box::new(run)) }
}

pub(crate) fn all(options: &Options) -> Vec<Contestant> {
    let digits = |most: c_int| (4..=most).rev().filter(move |&d| !options.quick || d == 4 || d == most);
    let (ours, mut all) = (*OURS, vec![double(FLOOR, rivals::floor)]);

    all.push(double("array, wofz", ours.wofz_array()));
    all.push(double("scalar, wofz", ours.wofz()));
    all.extend(digits(13).map(|d| double(format!("array, {d} digits"), ours.array(d, false, usize::MAX))));
    all.extend(digits(13).map(|d| double(format!("scalar, {d} digits"), ours.scalar("v2", d, false))));
    all.extend(digits(6).map(|d| single(format!("single array, {d} digits"), ours.array(d, false, usize::MAX))));
    all.extend(digits(6).map(|d| single(format!("single scalar, {d} digits"), ours.scalar("v2", d, false))));
    for d in [13, 4] {
        all.push(double(format!("array with derivatives, {d} digits"), ours.array(d, true, usize::MAX)));
        all.push(double(format!("scalar with derivatives, {d} digits"), ours.scalar("v2", d, true)));
        all.push(double(format!("scalar with status, {d} digits"), ours.scalar_with_status(d)));
        all.push(double(format!("arrays of 8, {d} digits"), ours.array(d, false, 8)));
    }
    all.push(single("single array with derivatives, 4 digits".into(), ours.array(4, true, usize::MAX)));
    all.push(single("single scalar with derivatives, 4 digits".into(), ours.scalar("v2", 4, true)));
    for backend in ["avx2", "baseline"].into_iter().filter(|&backend| backend != faddeyeva::backend()) {
        let Some(library) = Library::on_backend(backend, &options.build) else { continue };
        all.extend(
            [13, 4].map(|d| double(format!("{backend} array, {d} digits"), library.array(d, false, usize::MAX))),
        );
        all.push(double(format!("{backend} array, wofz"), library.wofz_array()));
        all.push(single(format!("{backend} single array, 4 digits"), library.array(4, false, usize::MAX)));
        if backend == "baseline" {
            all.extend([13, 4].map(|d| double(format!("baseline scalar, {d} digits"), library.scalar("v2", d, false))));
        }
    }
    all.extend(fortran(options));

    all.extend(digits(13).map(|d| double(format!("as published, {d} digits"), ours.scalar("alg916", d, false))));
    all.extend(digits(6).map(|d| single(format!("single as published, {d} digits"), ours.scalar("alg916", d, false))));
    all.push(double("errorfunctions", |a| a.z.iter().zip(&mut a.w).for_each(|(z, w)| *w = z.w())));
    all.extend(w_of_libcerf(options));
    all.push(double("Humlíček w4 (our implementation)", rivals::scalar::<Humlicek>));
    all.push(double("Weideman 16 (our implementation)", rivals::weideman::<16>()));
    all.push(double("Weideman 32 (our implementation)", rivals::weideman::<32>()));
    all.push(double("Algorithm 680 (our implementation)", rivals::scalar::<PoppeWijers>));

    all.retain(|one| options.only.is_empty() || options.only.iter().any(|text| one.name.contains(text)));
    all
}

fn fortran(options: &Options) -> Vec<Contestant> {
    let Some(loops) = Library::open(options.build.join("loops.so")) else {
        println!("\nSKIPPED: the Fortran contestants, which `make bench` builds.");
        return Vec::new();
    };
    let entries = [("array", "whole_array"), ("elemental", "elemental_loop")];
    let contestants = entries.into_iter().flat_map(|(name, symbol)| {
        // SAFETY: that is the type of both loops.
        let run: unsafe extern "C" fn(usize, *const Complex64, c_int, *mut Complex64) =
            unsafe { loops.function(symbol) };
        [13, 4].map(|d| {
            // SAFETY: both arrays have that many elements.
            let call = move |a: &mut Arrays<f64>| unsafe { run(a.z.len(), a.z.as_ptr(), d, a.w.as_mut_ptr()) };
            double(format!("Fortran {name}, {d} digits"), call)
        })
    });
    contestants.collect()
}

fn w_of_libcerf(options: &Options) -> Option<Contestant> {
    let (name, library) = libcerf::open(options)?;
    // SAFETY: on x86-64 and AArch64, C passes a `double _Complex` as it does a struct of two doubles.
    let w_of_z: extern "C" fn(Complex64) -> Complex64 = unsafe { library.function("w_of_z") };
    Some(double(name, move |a| a.z.iter().zip(&mut a.w).for_each(|(z, w)| *w = w_of_z(*z))))
}

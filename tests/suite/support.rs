//! What the tests share: precisions, backends, tables, and the check of an error against its bound.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, c_int};
use std::fmt::Debug;
use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::rc::Rc;
use std::{env, fs, thread};

use faddeyeva::{Complex, Digits, Real};

pub trait Precision: Real + Into<f64> {
    const NAME: &str;
    const TINY: f64;
    const HUGE: f64;
    const EPSILON: f64;
    fn of(value: f64) -> Self;

    fn complex(re: f64, im: f64) -> Complex<Self> {
        Complex::new(Self::of(re), Self::of(im))
    }

    fn every_digits() -> impl Iterator<Item = Digits<Self>> {
        (4..=Digits::<Self>::MAX.get()).map(Digits::clamped)
    }
}

macro_rules! precision {
    ($t:ty, $name:literal) => {
        impl Precision for $t {
            const NAME: &str = $name;
            const TINY: f64 = <$t>::MIN_POSITIVE as f64;
            const HUGE: f64 = <$t>::MAX as f64;
            const EPSILON: f64 = <$t>::EPSILON as f64;
            fn of(value: f64) -> Self {
                value as $t
            }
        }
    };
}
precision!(f64, "double");
precision!(f32, "single");

pub fn epsilon<T: Real>(digits: Digits<T>) -> f64 {
    0.1f64.powi(digits.get() as i32)
}

/// The spacing of the numbers of `T` at `value`.
pub fn ulp<T: Precision>(value: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    f64::from_bits(value.to_bits() & EXPONENT) * T::EPSILON
}

pub fn parts<T: Precision>(z: Complex<T>) -> [f64; 2] {
    [z.re.into(), z.im.into()]
}

/// Bits to compare. The sign of a zero counts, but all NaNs are alike.
pub fn bits<const N: usize>(values: [f64; N]) -> [u64; N] {
    values.map(|value| if value.is_nan() { u64::MAX } else { value.to_bits() })
}

pub fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

/// The rows of a table that `tools/make_references.py` wrote.
pub fn table(name: &str) -> Vec<Vec<f64>> {
    let folder = env::var_os("FADDEYEVA_TEST_DATA").map_or(root().join("tests/data"), PathBuf::from);
    let text = fs::read_to_string(folder.join(format!("{name}.txt"))).unwrap();
    let rows = text.lines().filter(|line| !line.starts_with('#'));
    let parse = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = with_rounding(NEAREST, || rows.map(parse).collect());
    assert!(rows.len() > 300, "{name} has only {} rows", rows.len());
    rows
}

/// The emulator that the tests are running under, as a command line.
pub fn emulator() -> Option<String> {
    env::var("FADDEYEVA_TEST_EMULATOR").ok()
}

/// The command that runs a program built for the processor under test.
pub fn program(path: impl AsRef<OsStr>) -> Command {
    let Some(emulator) = emulator() else { return Command::new(path) };
    let mut words = emulator.split(' ');
    let mut command = Command::new(words.next().unwrap());
    command.args(words).arg(path);
    command
}

/// The backends that this machine has, best first. An emulator is slow, and runs only the best.
pub fn backends() -> Vec<&'static str> {
    let all = match faddeyeva::backend() {
        "neon" => &["neon", "baseline"][..],
        _ => &["avx512", "avx2", "baseline"],
    };
    let count = if emulator().is_some() { 1 } else { all.len() };
    all.iter().copied().skip_while(|&name| name != faddeyeva::backend()).take(count).collect()
}

/// Runs `test` on each backend, and returns what it printed there. A process picks its backend once,
/// so each runs the calling test again in a child, where this returns nothing.
pub fn on_every_backend(test: impl FnOnce()) -> Vec<(&'static str, String)> {
    if let Ok(backend) = env::var("FADDEYEVA_TEST_CHILD") {
        assert_eq!(faddeyeva::backend(), backend);
        test();
        return Vec::new();
    }
    let run = |backend: &'static str| {
        let mut child = program(env::current_exe().unwrap());
        child.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
        if backend == faddeyeva::backend() {
            child.env("FADDEYEVA_TEST_IS_BEST", "1");
        }
        let printed = succeed(child.env("FADDEYEVA_BACKEND", backend).env("FADDEYEVA_TEST_CHILD", backend));
        assert!(printed.contains("1 passed"), "{backend} ran no test:\n{printed}");
        printed.lines().filter(|line| line.starts_with("worst")).for_each(|line| println!("{backend}: {line}"));
        (backend, printed)
    };
    backends().into_iter().map(run).collect()
}

unsafe extern "C" {
    safe fn fegetround() -> c_int;
    safe fn fesetround(mode: c_int) -> c_int;
}

const NEAREST: c_int = 0;
/// The other three modes are 1, 2 and 3 times this.
const DIRECTED: c_int = cfg_select! {
    any(target_arch = "x86", target_arch = "x86_64") => { 0x400 }
    any(target_arch = "arm", target_arch = "aarch64") => { 0x40_0000 }
    _ => { 1 }
};

fn with_rounding<R>(mode: c_int, work: impl FnOnce() -> R) -> R {
    let before = fegetround();
    assert_eq!(fesetround(mode), 0);
    let result = black_box(black_box(work)());
    assert_eq!(fegetround(), mode, "a call changed the rounding mode");
    fesetround(before);
    result
}

/// Runs `test` on each backend, in each rounding mode.
pub fn in_every_rounding_mode(test: impl Fn()) {
    on_every_backend(|| (0..4).for_each(|mode| with_rounding(mode * DIRECTED, &test)));
}

/// Runs an accuracy test on each backend, in each rounding mode. [`Errors`] allows for the mode.
pub fn in_every_host(test: impl Fn(&mut Errors)) {
    on_every_backend(|| {
        let mut errors = Errors::default();
        (0..4).for_each(|mode| with_rounding(mode * DIRECTED, || test(&mut errors)));
        errors.finish();
    });
}

/// Runs a command that must succeed, and returns what it printed.
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}. Try `make setup test`."));
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{printed}{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    printed
}

/// The worst error of each quantity, as a multiple of its bound, and where it was.
#[derive(Default)]
pub struct Errors(BTreeMap<String, (f64, String)>);

impl Errors {
    /// `bound` is absolute, and gets the smallest normal number added. It is doubled unless rounding is to nearest.
    /// A value too large for `T` must be its infinity.
    pub fn check<T: Precision>(&mut self, name: &str, got: f64, truth: f64, bound: f64, at: impl Debug) {
        assert!(bound >= 0.0 || bound.is_nan(), "a negative bound at {at:?}");
        let (mode, bound) = if fegetround() == NEAREST { ("", bound) } else { (", rounding directed", 2.0 * bound) };
        let ratio = if got == with_rounding(NEAREST, || T::of(truth).into()) {
            0.0
        } else if got.is_infinite() {
            // Right only if the truth, give or take its bound, is out of range on that side.
            if got.signum() * truth + bound > T::HUGE && got.signum() == truth.signum() { 0.0 } else { f64::INFINITY }
        } else {
            (got - truth).abs() / (bound + T::TINY)
        };
        let ratio = if ratio.is_nan() { f64::INFINITY } else { ratio };
        let worst = self.0.entry(format!("{} {name}{mode}", T::NAME)).or_default();
        if ratio > worst.0 {
            *worst = (ratio, format!("{at:?}: {got:e} for {truth:e}"));
        }
    }

    pub fn finish(self) {
        assert!(!self.0.is_empty(), "nothing was checked");
        println!();
        self.0
            .iter()
            .for_each(|(name, (ratio, at))| println!("worst {name}: {:.2} of its bound, at {at}", ratio.min(1e9)));
        let failures: Vec<_> = self.0.iter().filter(|(_, (ratio, _))| *ratio > 1.0).map(|(name, _)| name).collect();
        assert!(failures.is_empty(), "beyond the bound: {failures:?}");
    }
}

/// A point from anywhere: each kernel, each axis, the extremes and the special values.
pub fn any_point<T: Precision>(random: &mut fastrand::Rng) -> Complex<T> {
    let mut part = || {
        let size = match random.u8(..20) {
            0..6 => 8.0 * random.f64(),
            6..9 => random.f64(),
            9..12 => 30.0 * random.f64(),
            12..14 => 1e3 * random.f64(),
            14..17 => 1e-20f64.powf(random.f64()),
            17 => T::HUGE.powf(2.1 * random.f64() - 1.1),
            18 => 0.0,
            _ => [f64::INFINITY, f64::NAN, T::HUGE, T::TINY, T::TINY * T::EPSILON, 0.5][random.usize(..6)],
        };
        if random.bool() { size } else { -size }
    };
    T::complex(part(), part())
}

type Observer = Box<dyn FnMut(&'static str)>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// Runs `work`, and calls `observer` with each route that a line sum takes on this thread meanwhile.
pub fn observing<R>(observer: impl FnMut(&'static str) + 'static, work: impl FnOnce() -> R) -> R {
    faddeyeva::unstable::observe_routes(|route| {
        OBSERVER.with_borrow_mut(|own| own.iter_mut().for_each(|own| own(route)))
    });
    let outer = OBSERVER.replace(Some(Box::new(observer)));
    let result = work();
    OBSERVER.set(outer);
    result
}

/// Runs `work`, whose line sums must take each of these routes on this thread.
#[track_caller]
pub fn taking<R>(routes: &[&str], work: impl FnOnce() -> R) -> R {
    let taken = Rc::new(RefCell::new(BTreeSet::new()));
    let noted = Rc::clone(&taken);
    let result = observing(move |route| _ = noted.borrow_mut().insert(route), work);
    let taken = taken.borrow();
    assert!(routes.iter().all(|route| taken.contains(route)), "it took {taken:?}, and not all of {routes:?}");
    result
}

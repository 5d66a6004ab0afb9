//! Keeping the host's floating-point traps, flags and rounding mode out of our work.
//!
//! Vector code computes on lanes whose results it discards, and an overflow may be the right
//! answer. Neither may stop a host that traps invalid operations, division by zero or overflow.
//! And only rounding to nearest takes an overflow to infinity on both sides of zero.
//!
//! [`masked`] leaves flush-to-zero as the host has set it. Most scalar calls never touch the control word, and an array
//! must give their bits. So every formula has to keep its bound with subnormal numbers flushed, and no `unsafe` code may
//! rely on one. Only the line sum turns flush-to-zero off, with [`in_default_mode`].

use std::hint::black_box;

/// While this lives, traps are off and rounding is to nearest. Then the caller's control bits and those three
/// flags come back. Arithmetic stays between the two steps only if it is in calls that are not inlined.
pub struct Masked(hardware::Saved);

impl Masked {
    #[inline(always)]
    pub fn new() -> Self {
        Self(hardware::enter(false))
    }
}

impl Drop for Masked {
    #[inline(always)]
    fn drop(&mut self) {
        hardware::leave(&self.0);
    }
}

/// Runs `work` with traps [`Masked`].
#[inline(always)]
pub fn masked<R>(work: impl FnOnce() -> R) -> R {
    let _masked = Masked::new();
    // The optimiser takes arithmetic to be free of side effects. These pin it between the two steps.
    black_box(black_box(work)())
}

/// As [`masked`], and on x86-64 and AArch64 with flush-to-zero off too, so that no setting of the host's can change a
/// result. Only those two have single-precision sweeps, whose bound counts on gradual underflow.
#[inline(always)]
pub fn in_default_mode<R>(work: impl FnOnce() -> R) -> R {
    let _masked = Masked(hardware::enter(true));
    black_box(black_box(work)())
}

/// Whether the thread rounds to nearest. Asking the arithmetic is quicker than reading the control word.
#[inline(always)]
pub fn rounds_to_nearest() -> bool {
    // Each of the other three modes moves one of the two results away from 1.
    let speck = black_box(1e-30_f64);
    1.0 + speck == 1.0 - speck
}

/// Whether work that raises no flag in its own lanes raises none at all. Elsewhere the compiler makes the vector
/// code, and may compute on spare lanes that hold anything.
pub const LANES_ARE_OURS: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// As [`masked`], unless the caller knows that `work` raises none of the flags.
/// Reading the flags drains the pipeline, which costs more than most scalar calls.
#[inline(always)]
pub fn masked_unless<R>(quiet: bool, work: impl FnOnce() -> R) -> R {
    // A call, so that none of the work is hoisted above the test.
    #[inline(never)]
    fn call<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    if quiet && LANES_ARE_OURS { call(work) } else { masked(|| call(work)) }
}

#[cfg(target_arch = "x86_64")]
mod hardware {
    use std::arch::asm;

    /// The six mask bits of MXCSR.
    const MASKS: u32 = 0x1f80;
    /// Its invalid, divide-by-zero and overflow flags.
    const FLAGS: u32 = 0x0d;
    /// Its rounding mode, which is zero for nearest.
    const ROUNDING: u32 = 0x6000;
    /// The two bits that flush subnormal results and subnormal inputs to zero.
    const FLUSH: u32 = 0x8040;

    pub type Saved = u32;

    #[inline(always)]
    fn read() -> u32 {
        let mut word = 0;
        // SAFETY: this only stores MXCSR to `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline(always)]
    fn write(word: u32) {
        // SAFETY: `word` is the host's own MXCSR, or that with some settings changed to those that Rust assumes.
        // So it has no reserved bit set, and departs from Rust's assumptions only where the host already did.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }

    #[inline(always)]
    pub fn enter(stops_flushing: bool) -> u32 {
        let (saved, cleared) = (read(), if stops_flushing { ROUNDING | FLUSH } else { ROUNDING });
        if saved & (MASKS | cleared) != MASKS {
            write(saved & !cleared | MASKS);
        }
        saved
    }

    #[inline(always)]
    pub fn leave(&saved: &u32) {
        if (read() ^ saved) & (MASKS | FLAGS | ROUNDING | FLUSH) != 0 {
            write(saved);
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod hardware {
    use std::arch::asm;

    /// The trap-enable bits of FPCR and its rounding mode, which are all zero by default.
    const SETTINGS: u64 = 0xc0_9f00;

    /// Its flush-to-zero bit.
    const FLUSH: u64 = 1 << 24;

    /// The host's FPCR if we changed it, and its FPSR.
    pub type Saved = (Option<u64>, u64);

    #[inline(always)]
    pub fn enter(stops_flushing: bool) -> Saved {
        let (control, status): (u64, u64);
        // SAFETY: this only reads the two registers.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        let cleared = if stops_flushing { SETTINGS | FLUSH } else { SETTINGS };
        if control & cleared == 0 {
            return (None, status);
        }
        // SAFETY: this changes some settings to those that Rust assumes. The other bits stay the host's.
        unsafe { asm!("msr fpcr, {}", in(reg) control & !cleared, options(nostack)) };
        (Some(control), status)
    }

    #[inline(always)]
    pub fn leave(&(control, status): &Saved) {
        // SAFETY: this puts back the caller's own flags.
        unsafe { asm!("msr fpsr, {}", in(reg) status, options(nostack)) };
        if let Some(control) = control {
            // SAFETY: this puts back the caller's own control word.
            unsafe { asm!("msr fpcr, {}", in(reg) control, options(nostack)) };
        }
    }
}

/// Everywhere else, C's floating-point environment.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod hardware {
    /// Room for any platform's `fenv_t`.
    #[repr(C, align(16))]
    pub struct Saved([u8; 128]);

    unsafe extern "C" {
        fn feholdexcept(environment: *mut Saved) -> libc::c_int;
        fn fesetround(mode: libc::c_int) -> libc::c_int;
        fn fesetenv(environment: *const Saved) -> libc::c_int;
    }

    pub fn enter(_stops_flushing: bool) -> Saved {
        let mut saved = Saved([0; 128]);
        // SAFETY: `saved` is large enough and aligned enough for an `fenv_t`.
        unsafe { feholdexcept(&mut saved) };
        // SAFETY: any mode may be asked for. FE_TONEAREST is 0 in the C libraries of Linux and the BSDs.
        unsafe { fesetround(0) };
        saved
    }

    pub fn leave(saved: &Saved) {
        // SAFETY: `saved` came from `feholdexcept`.
        unsafe { fesetenv(saved) };
    }
}

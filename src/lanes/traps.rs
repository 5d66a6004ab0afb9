//! Keeping the host's floating-point traps and flags out of our work.
//!
//! Vector code computes on lanes whose results it discards, and an overflow may be the right
//! answer. Neither may stop a host that traps invalid operations, division by zero or overflow.

use std::hint::black_box;

/// Runs `work` with traps off, and puts back the caller's control bits and those three flags.
#[inline(always)]
pub fn masked<R>(work: impl FnOnce() -> R) -> R {
    let saved = hardware::enter();
    // The optimiser takes arithmetic to be free of side effects. These pin it between the two steps.
    let result = black_box(black_box(work)());
    hardware::leave(saved);
    result
}

/// As [`masked`], unless the caller knows that `work` raises none of the flags.
/// Reading the flags drains the pipeline, which costs more than most scalar calls.
#[inline(always)]
pub fn masked_unless<R>(quiet: bool, work: impl FnOnce() -> R) -> R {
    // A call, so that none of the work is hoisted above the test.
    #[inline(never)]
    fn call<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    if quiet { call(work) } else { masked(|| call(work)) }
}

#[cfg(target_arch = "x86_64")]
mod hardware {
    use std::arch::asm;

    /// The six mask bits of MXCSR.
    const MASKS: u32 = 0x1f80;
    /// Its invalid, divide-by-zero and overflow flags.
    const FLAGS: u32 = 0x0d;

    #[inline(always)]
    fn read() -> u32 {
        let mut word = 0;
        // SAFETY: this only stores MXCSR to `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline(always)]
    fn write(word: u32) {
        // SAFETY: `word` is the caller's own MXCSR, at most with traps masked, as Rust code assumes them to be.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }

    #[inline(always)]
    pub fn enter() -> u32 {
        let saved = read();
        if saved & MASKS != MASKS {
            write(saved | MASKS);
        }
        saved
    }

    #[inline(always)]
    pub fn leave(saved: u32) {
        if (read() ^ saved) & (MASKS | FLAGS) != 0 {
            write(saved);
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod hardware {
    use std::arch::asm;

    /// The trap-enable bits of FPCR.
    const ENABLES: u64 = 0x9f00;

    #[inline(always)]
    pub fn enter() -> (u64, u64) {
        let (control, status): (u64, u64);
        // SAFETY: this only reads the two registers.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        if control & ENABLES != 0 {
            // SAFETY: this turns traps off, as Rust code assumes them to be.
            unsafe { asm!("msr fpcr, {}", in(reg) control & !ENABLES, options(nostack)) };
        }
        (control, status)
    }

    #[inline(always)]
    pub fn leave((control, status): (u64, u64)) {
        // SAFETY: this puts back the caller's own flags.
        unsafe { asm!("msr fpsr, {}", in(reg) status, options(nostack)) };
        if control & ENABLES != 0 {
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
    pub struct Environment([u8; 128]);

    unsafe extern "C" {
        fn feholdexcept(environment: *mut Environment) -> libc::c_int;
        fn fesetenv(environment: *const Environment) -> libc::c_int;
    }

    pub fn enter() -> Environment {
        let mut saved = Environment([0; 128]);
        // SAFETY: `saved` is large enough and aligned enough for an `fenv_t`.
        unsafe { feholdexcept(&mut saved) };
        saved
    }

    pub fn leave(saved: Environment) {
        // SAFETY: `saved` came from `feholdexcept`.
        unsafe { fesetenv(&saved) };
    }
}

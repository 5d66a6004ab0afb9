//! Tables of scalar routines, with a compiled copy for each number of digits.
//!
//! A scalar call then picks its backend and its tier by one jump.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use crate::kernels::tier::{FEWEST_DIGITS, MOST_DIGITS};
use crate::lanes::backend;

/// A number of digits is its own index. With a power of two, a remainder keeps any index inside the table.
const FOR_EVERY_DIGITS: usize = (MOST_DIGITS + 1).next_power_of_two();

/// A slot that no caller uses repeats the nearest one that is used.
pub const fn digits_of_slot(slot: usize) -> usize {
    match slot {
        ..FEWEST_DIGITS => FEWEST_DIGITS,
        FEWEST_DIGITS..MOST_DIGITS => slot,
        _ => MOST_DIGITS,
    }
}

/// `F` is a function pointer. A routine that takes no digits has one slot.
pub struct Copies<F, const SLOTS: usize = FOR_EVERY_DIGITS>([AtomicPtr<()>; SLOTS], PhantomData<F>);

impl<F: Copy, const SLOTS: usize> Copies<F, SLOTS> {
    /// # Safety
    ///
    /// `first` must be a routine of type `F`. It should fill the table, and then call through it.
    pub const unsafe fn leading_to(first: *mut ()) -> Self {
        let (mut slots, mut slot) = ([const { AtomicPtr::new(std::ptr::null_mut()) }; SLOTS], 0);
        while slot < SLOTS {
            (slots[slot], slot) = (AtomicPtr::new(first), slot + 1);
        }
        Self(slots, PhantomData)
    }

    /// A routine that this processor can run.
    #[inline(always)]
    pub fn get(&self, digits: u32) -> F {
        // SAFETY: the table holds only routines of this type.
        unsafe { std::mem::transmute_copy(&self.0[digits as usize % SLOTS].load(Relaxed)) }
    }

    /// Fills the table for the backend in use. Without FMA, one routine serves every number of digits.
    pub fn fill(&self, fused: [F; SLOTS], unfused: F) {
        for (slot, fused) in self.0.iter().zip(fused) {
            // SAFETY: a function pointer is an address.
            slot.store(unsafe { std::mem::transmute_copy(if backend::fuses() { &fused } else { &unfused }) }, Relaxed);
        }
    }
}

/// For each slot, `$routine` with the digits as its last generic argument.
macro_rules! for_each_slot {
    ($routine:ident<$($generic:tt),*>) => {
        $crate::functions::copies::for_each_slot!($routine ($($generic),*) 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($routine:ident $generics:tt $($slot:literal)*) => {
        [$($crate::functions::copies::for_each_slot!(@ $routine $generics $slot)),*]
    };
    (@ $routine:ident ($($generic:tt),*) $slot:literal) => {
        $routine::<$($generic,)* { $crate::functions::copies::digits_of_slot($slot) }>
    };
}
pub(super) use for_each_slot;

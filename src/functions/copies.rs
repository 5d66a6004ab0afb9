//! Tables of scalar routines, with a compiled copy for each number of digits.
//!
//! A scalar call then picks its backend and its tier by one jump.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use crate::lanes::backend;

const SLOTS: usize = 16;

/// `F` is a function pointer.
pub struct Copies<F>([AtomicPtr<()>; SLOTS], PhantomData<F>);

impl<F: Copy> Copies<F> {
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
        $crate::functions::copies::for_each_slot!($routine ($($generic),*) 4 4 4 4 4 5 6 7 8 9 10 11 12 13 13 13)
    };
    ($routine:ident $generics:tt $($digits:literal)*) => {
        [$($crate::functions::copies::for_each_slot!(@ $routine $generics $digits)),*]
    };
    (@ $routine:ident ($($generic:tt),*) $digits:literal) => {
        $routine::<$($generic,)* $digits>
    };
}
pub(super) use for_each_slot;

//! Noting the routes that lines take, so that a test can show that it reaches the code it is for.
//!
//! Only the feature `routes` notes anything. It is for this crate's own tests, and promises nothing.

#[cfg(feature = "routes")]
thread_local! {
    /// It takes no memory from the allocator, which some tests make fail.
    static TAKEN: std::cell::RefCell<[&'static str; 32]> = const { std::cell::RefCell::new([""; 32]) };
}

#[inline(always)]
pub fn note(_route: &'static str) {
    #[cfg(feature = "routes")]
    TAKEN.with_borrow_mut(|taken| {
        *taken.iter_mut().find(|name| name.is_empty() || **name == _route).expect("there is room for each") = _route;
    });
}

/// The routes that this thread has taken since it last asked.
#[cfg(feature = "routes")]
pub fn take_routes() -> Vec<&'static str> {
    TAKEN.take().into_iter().filter(|name| !name.is_empty()).collect()
}

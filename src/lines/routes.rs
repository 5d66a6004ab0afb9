//! Reporting the routes that lines take through the sum, so that a test can show that it reaches the code it is for.
//!
//! Nothing is reported unless a test has set an observer. Until then a report costs one load and one branch.

use std::sync::OnceLock;

static OBSERVER: OnceLock<fn(&'static str)> = OnceLock::new();

/// Has `observer` called with the name of each route that any sum takes from now on, on the thread that takes it.
/// Only the first observer of a process counts.
pub fn observe_routes(observer: fn(&'static str)) {
    OBSERVER.get_or_init(|| observer);
}

/// Tells the observer, if there is one, that this thread is taking `route`.
#[inline(always)]
pub fn note(route: &'static str) {
    if let Some(observer) = OBSERVER.get() {
        std::hint::cold_path();
        observer(route);
    }
}

//! Sharing work among threads that end with the call.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::lanes::traps;

/// Hands each task to one of up to `threads` threads, of which the caller's is one and has the state `own`.
/// A thread that cannot be started, or cannot get a state, leaves its share to the others.
pub fn share<Task, State>(
    threads: usize,
    tasks: impl Iterator<Item = Task> + Send,
    own: &mut State,
    new_state: impl Fn() -> Option<State> + Sync,
    work: impl Fn(&mut State, Task) + Sync,
) {
    let helpers = threads.min(tasks.size_hint().1.unwrap_or(threads)).saturating_sub(1);
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let take_tasks = |state: &mut State| traps::masked(|| std::iter::from_fn(next).for_each(|task| work(state, task)));
    let help = || new_state().iter_mut().for_each(take_tasks);
    if helpers == 0 { take_tasks(own) } else { with_helpers(helpers, &help, &mut || take_tasks(own)) }
}

fn with_helpers(count: usize, help: &(dyn Fn() + Sync), own_work: &mut dyn FnMut()) {
    thread::scope(|scope| {
        let Ok(mut helpers) = super::reserve(count) else { return own_work() };
        helpers.extend((0..count).map_while(|_| thread::Builder::new().spawn_scoped(scope, help).ok()));
        own_work();
        // The end of the scope waits only for the work. This waits for the threads themselves.
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}

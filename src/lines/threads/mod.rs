//! Sharing work among threads that end with the call.
//!
//! The standard library's threads allocate, and use thread-local data, and abort the process if either fails. So on
//! Unix the helpers are plain POSIX threads, which do neither: whatever cannot be had leaves the work to the others.

mod cores;

use std::sync::{Mutex, PoisonError};

use crate::lanes::traps;
use crate::lines::tuning::{LEAST_SLICE, LEAST_WORK, SLICES_PER_THREAD};
pub use cores::cores;

const MOST_THREADS: usize = 1024;

/// How many threads to use, where the caller `asked` for so many and 0 means all the cores. `work` is the size of the
/// job, as the number of grid points that would take as long.
#[inline]
pub fn in_use(asked: usize, work: usize) -> usize {
    match (asked, (work / LEAST_WORK).min(MOST_THREADS)) {
        (_, 0 | 1) => 1,
        (0, most) => uncancelled(cores).min(most),
        (asked, most) => asked.min(most),
    }
}

/// How many points each slice has, when `threads` share this many `points`.
pub fn slice_size(points: usize, threads: usize) -> usize {
    if threads == 1 { points } else { points / (SLICES_PER_THREAD * threads) }.max(LEAST_SLICE)
}

/// Hands each task to one of up to `threads` threads. One of them is the calling thread, which works in the state
/// `own`. Each helper gets its state from `new_state`. A helper that cannot be started, or cannot get a state, leaves
/// its tasks to the others.
///
/// Every thread works in the same floating-point mode, so a result does not depend on which thread found it. That must
/// be set here, since on Windows a new thread does not inherit the mode of the thread that starts it.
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
    let take_tasks =
        |state: &mut State| traps::in_default_mode(|| std::iter::from_fn(next).for_each(|task| work(state, task)));
    let help = || new_state().iter_mut().for_each(take_tasks);
    if helpers == 0 { take_tasks(own) } else { uncancelled(|| with_helpers(helpers, &help, &mut || take_tasks(own))) }
}

/// Runs `work` with cancellation turned off. Waiting for a thread and reading a file are points at which a host's
/// `pthread_cancel` takes effect, and that would unwind our frames while the helpers still use them. The cancellation
/// takes effect at the host's own next such point instead.
#[cfg(unix)]
fn uncancelled<R>(work: impl FnOnce() -> R) -> R {
    unsafe extern "C" {
        fn pthread_setcancelstate(state: libc::c_int, before: *mut libc::c_int) -> libc::c_int;
    }
    const DISABLED: libc::c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };
    let mut before = 0;
    // SAFETY: this changes only a setting of the calling thread.
    unsafe { pthread_setcancelstate(DISABLED, &mut before) };
    let result = work();
    // SAFETY: this puts it back.
    unsafe { pthread_setcancelstate(before, &mut before) };
    result
}

#[cfg(not(unix))]
fn uncancelled<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Runs `start`, so that the threads that it starts have their signals blocked and the host's handlers never run on
/// them. The signals of a thread's own faults stay open, since blocking those would kill the process.
#[cfg(unix)]
fn with_signals_blocked(start: impl FnOnce()) {
    let (mut blocked, mut before) = (std::mem::MaybeUninit::uninit(), std::mem::MaybeUninit::uninit());
    // SAFETY: each set is filled before it is read, and only the calling thread's mask changes.
    unsafe {
        libc::sigfillset(blocked.as_mut_ptr());
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL] {
            libc::sigdelset(blocked.as_mut_ptr(), fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), before.as_mut_ptr());
        start();
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut());
    }
}

type Help<'a> = &'a (dyn Fn() + Sync);

/// Runs `help` on up to `count` new threads and `own_work` on this one, and returns when all have ended.
#[cfg(unix)]
fn with_helpers(count: usize, help: Help, own_work: &mut dyn FnMut()) {
    use std::{ffi::c_void, mem::MaybeUninit, ptr::null_mut};

    /// A thread that is joined when this is dropped.
    struct Helper(libc::pthread_t);

    impl Drop for Helper {
        fn drop(&mut self) {
            // SAFETY: the thread was started, and is joined only here.
            unsafe { libc::pthread_join(self.0, null_mut()) };
        }
    }

    extern "C" fn run(help: *mut c_void) -> *mut c_void {
        // SAFETY: this is the `help` below, which outlives every helper.
        unsafe { help.cast::<Help>().read()() };
        null_mut()
    }

    let stack = (2 << 20) + thread_local_bytes().next_multiple_of(1 << 16);
    let start = |_| {
        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        // SAFETY: the attributes are used only once they are made, and the thread only if it has started.
        unsafe {
            (libc::pthread_attr_init(attributes.as_mut_ptr()) == 0).then_some(())?;
            let has_started = libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), stack) == 0
                && libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), run, (&raw const help) as _) == 0;
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            has_started.then(|| Helper(thread.assume_init()))
        }
    };
    let mut helpers = Vec::new();
    if helpers.try_reserve_exact(count).is_ok() {
        with_signals_blocked(|| helpers.extend((0..count).map_while(start)));
    }
    own_work();
}

#[cfg(not(unix))]
fn with_helpers(count: usize, help: Help, own_work: &mut dyn FnMut()) {
    std::thread::scope(|scope| {
        let helpers: Vec<_> =
            (0..count).map_while(|_| std::thread::Builder::new().spawn_scoped(scope, help).ok()).collect();
        own_work();
        // The end of the scope waits only for the work. This waits for the threads themselves.
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}

/// The thread-local data of the host, which glibc takes out of each stack. Fortran's `threadprivate` can be large.
#[cfg(target_os = "linux")]
fn thread_local_bytes() -> usize {
    unsafe extern "C" fn add(object: *mut libc::dl_phdr_info, _: usize, total: *mut libc::c_void) -> libc::c_int {
        // SAFETY: the loader passes an object with its program headers, and our own `total`.
        unsafe {
            let headers = (0..usize::from((*object).dlpi_phnum)).map(|index| (*object).dlpi_phdr.add(index).read());
            let thread_local = headers.filter(|header| header.p_type == libc::PT_TLS);
            *total.cast::<usize>() += thread_local.map(|header| header.p_memsz as usize).sum::<usize>();
        }
        0
    }
    let mut total = 0usize;
    // SAFETY: `add` takes its last argument as this `usize`.
    unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut total).cast()) };
    total
}

#[cfg(all(unix, not(target_os = "linux")))]
fn thread_local_bytes() -> usize {
    0
}

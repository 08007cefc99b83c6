//! A second thread for the kernels. It changes no result.
//!
//! Waking a thread takes as long as the pieces of work here do. So each side stays awake for a
//! moment when it has nothing to do.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Longer than the parts of a round that only one thread works on.
const PATIENCE: Duration = Duration::from_micros(600);
/// On a busy machine the helper comes late. It then rests for so many times the delay, which
/// bounds what it can cost.
const REST: u32 = 8;

#[derive(Debug)]
pub(crate) struct HelperThread {
    pool: ThreadPool,
    rests_until: Mutex<Instant>,
}

impl HelperThread {
    pub fn start() -> Option<HelperThread> {
        let pool = ThreadPoolBuilder::new().num_threads(1).build().ok()?;
        Some(HelperThread { pool, rests_until: Mutex::new(Instant::now()) })
    }

    pub fn is_rested(&self) -> bool {
        *self.rests_until.lock().unwrap_or_else(PoisonError::into_inner) <= Instant::now()
    }
}

/// A thread to hand work to, or none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Helper<'a>(pub Option<&'a HelperThread>);

impl Helper<'_> {
    pub(super) fn is_none(self) -> bool {
        self.0.is_none()
    }

    /// Does `own` on this thread and `other`, which is no more work, on another. With no other, it
    /// does one after the other.
    pub(super) fn side_by_side(self, own: impl FnOnce(), other: impl FnOnce() + Send) {
        let Some(thread) = self.0 else {
            own();
            return other();
        };
        let (is_done, start) = (&AtomicBool::new(false), Instant::now());
        let alone = thread.pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                other();
                is_done.store(true, Ordering::Release);
                rayon::spawn(stay_awake);
            });
            own();
            let alone = 2 * start.elapsed();
            spin(|| is_done.load(Ordering::Acquire).then_some(()));
            alone
        });
        if let Some(delay) = start.elapsed().checked_sub(alone + PATIENCE / 2) {
            *thread.rests_until.lock().unwrap_or_else(PoisonError::into_inner) =
                Instant::now() + REST * delay;
        }
    }
}

/// Asks until there is an answer, or patience runs out.
fn spin<T>(mut ask: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match ask() {
            // The other side may be waiting for this very core.
            None if start.elapsed() < PATIENCE => std::thread::yield_now(),
            answer => return answer,
        }
    }
}

/// Takes on work for as long as it keeps coming.
fn stay_awake() {
    thread_local!(static IS_AWAKE: Cell<bool> = const { Cell::new(false) });
    if !IS_AWAKE.replace(true) {
        while spin(|| rayon::yield_now().filter(|it| *it == rayon::Yield::Executed)).is_some() {}
        IS_AWAKE.set(false);
    }
}

/// The next message, unless the sender has gone.
pub(super) fn receive<T>(receiver: &Receiver<T>) -> Option<T> {
    let soon =
        spin(|| Some(receiver.try_recv()).filter(|it| !matches!(it, Err(TryRecvError::Empty))));
    soon.map_or_else(|| receiver.recv().ok(), Result::ok)
}

//! The handle through which a long call reports progress and is told to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::kernel::{Helper, HelperThread, Level};

/// Limits on a long call, and a way to watch or stop it. Clones share their cancellation.
///
/// A call that is stopped returns what it has established so far.
///
/// ```
/// use std::time::Duration;
/// let control = diophant::Control::new()
///     .with_time_limit(Duration::from_secs(60))
///     .with_progress(|news| eprintln!("{news}"));
/// let for_another_thread = control.clone();
/// for_another_thread.cancel();
/// ```
#[derive(Clone)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
    observer: Option<Arc<Observer>>,
    watch: Option<Arc<Watch>>,
    threads: Option<usize>,
    pools: Arc<Pools>,
    pub(crate) level: Level,
    /// Skips the floating-point engine. Only tests of the fallback set it.
    pub(crate) exact_only: bool,
}

/// Less work than so many multiplications is not worth waking another thread for.
const SHARED_WORK: usize = 300_000;

type Observer = dyn Fn(&str) + Send + Sync;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// A question that only one thread can put.
struct Watch {
    thread: ThreadId,
    last: Mutex<Instant>,
    is_interrupted: Box<dyn Fn() -> bool + Send + Sync>,
}

impl Watch {
    fn says_stop(&self) -> bool {
        let is_due = || {
            let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
            let is_due = last.elapsed() >= WATCH_INTERVAL;
            *last = if is_due { Instant::now() } else { *last };
            is_due
        };
        std::thread::current().id() == self.thread && is_due() && (self.is_interrupted)()
    }
}

/// The call was cancelled or ran out of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// Each is started when work first needs it, and is `None` if there is to be only one thread.
#[derive(Default)]
struct Pools {
    all: OnceLock<Option<ThreadPool>>,
    helper: OnceLock<Option<HelperThread>>,
}

impl Default for Control {
    fn default() -> Self {
        Control {
            cancelled: Arc::default(),
            deadline: None,
            observer: None,
            watch: None,
            threads: None,
            pools: Arc::default(),
            level: Level::preferred(),
            exact_only: false,
        }
    }
}

impl std::fmt::Debug for Control {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Control");
        fields.field("deadline", &self.deadline).field("threads", &self.threads);
        fields.finish_non_exhaustive()
    }
}

impl Control {
    /// No limits and no progress reports.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops calls once `limit` has passed, counted from now.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Control { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Lets calls use at most this many threads.
    pub fn with_threads(self, threads: usize) -> Self {
        Control { threads: Some(threads.max(1)), pools: Arc::default(), ..self }
    }

    /// Has `observer` called a few times a second with a line that says how far the work is.
    pub fn with_progress(self, observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Control { observer: Some(Arc::new(observer)), ..self }
    }

    /// Has calls ask `is_interrupted` ten times a second, always on this thread, whether to cancel.
    /// An interpreter that handles signals on its main thread needs that.
    pub fn with_interrupt(self, is_interrupted: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        let (thread, last) = (std::thread::current().id(), Mutex::new(Instant::now()));
        Control {
            watch: Some(Arc::new(Watch { thread, last, is_interrupted: Box::new(is_interrupted) })),
            ..self
        }
    }

    /// Counts as cancelled once `flag` is set, which is all that a signal handler may do.
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Control { cancelled: flag, ..self }
    }

    /// Stops the calls that use this handle or a clone of it.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether it was cancelled, or its time is up.
    pub fn should_stop(&self) -> bool {
        if self.watch.as_ref().is_some_and(|watch| watch.says_stop()) {
            self.cancel();
        }
        self.cancelled.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn check(&self) -> Result<(), Stopped> {
        if self.should_stop() { Err(Stopped) } else { Ok(()) }
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.unwrap_or(usize::MAX).min(*CORES.get_or_init(cores))
    }

    /// Does a job on each item: on several threads, if the `work` of them all is worth it.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: usize,
        job: impl Fn(T) -> R + Sync + Send,
    ) -> Vec<R> {
        let is_worth_it = items.len() > 1 && work >= SHARED_WORK;
        let Some(pool) = is_worth_it.then(|| self.pool()).flatten() else {
            return items.into_iter().map(job).collect();
        };
        let all = || items.into_par_iter().with_max_len(1).map(job).collect();
        if self.watch.as_ref().is_none_or(|watch| watch.thread != std::thread::current().id()) {
            return pool.install(all);
        }
        let ((sender, receiver), mut results) = (channel::<()>(), Vec::new());
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _hangs_up_when_done = sender;
                results = all();
            });
            while receiver.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                self.should_stop();
            }
        });
        results
    }

    /// The same, with progress that counts the items, which are `things`.
    pub(crate) fn map_counted<T: Send, R: Send>(
        &self,
        things: &str,
        items: Vec<T>,
        work: usize,
        job: impl Fn(T) -> R + Sync + Send,
    ) -> Vec<R> {
        let (total, tally) = (items.len(), Mutex::new((0, self.reporter())));
        self.map(items, work, |item| {
            let result = job(item);
            if let Ok((done, reporter)) = tally.lock().as_deref_mut() {
                *done += 1;
                reporter.report(|| format!("{done} of {total} {things} done"));
            }
            result
        })
    }

    /// A second thread, unless there is none or this one is already one of many at work.
    pub(crate) fn helper(&self) -> Helper<'_> {
        let thread =
            self.pools.helper.get_or_init(|| (self.threads() > 1).then(HelperThread::start)?);
        Helper(
            thread.as_ref().filter(|it| it.is_rested() && rayon::current_thread_index().is_none()),
        )
    }

    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            (self.threads() > 1)
                .then(|| ThreadPoolBuilder::new().num_threads(self.threads()).build().ok())?
        };
        self.pools.all.get_or_init(start).as_ref()
    }

    pub(crate) fn reporter(&self) -> Reporter<'_> {
        Reporter { observer: self.observer.as_deref(), last: Instant::now() }
    }
}

/// Passes progress on to the observer, but not so often that making the news costs much.
pub(crate) struct Reporter<'a> {
    observer: Option<&'a Observer>,
    last: Instant,
}

impl Reporter<'_> {
    pub fn report(&mut self, news: impl FnOnce() -> String) {
        if let Some(observer) = self.observer
            && self.last.elapsed() >= Duration::from_millis(250)
        {
            observer(&news());
            self.last = Instant::now();
        }
    }
}

//! What a running job shares with whoever waits for it: cancellation, progress and time spent.
//!
//! The job's threads and the waiter all hold the same [`Progress`]. Its counters are relaxed
//! atomics, because they only feed a progress bar and no result depends on them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Error, Result};

/// Tells the time since some fixed moment.
type Clock = Box<dyn Fn() -> Duration + Send + Sync>;

/// Three nested tallies: a batch has files, a file has steps, and a step may have cells.
#[derive(Default)]
pub struct Progress {
    cancelled: AtomicBool,
    /// The renders of a batch.
    pub files: Tally,
    /// The steps of the graph that the cache could not serve.
    pub steps: Tally,
    /// The cells of the mappers that are running now.
    pub cells: Tally,
    /// With no clock, planar maps are not timed.
    clock: Option<Clock>,
    planar_stopwatch: Mutex<Stopwatch>,
}

/// How many of some things are done, and how many are expected.
#[derive(Debug, Default)]
pub struct Tally {
    done: AtomicUsize,
    total: AtomicUsize,
}

/// Runs while at least one thread is inside it, so parallel work is counted as wall time.
#[derive(Default)]
struct Stopwatch {
    threads_inside: usize,
    running_since: Duration,
    total: Duration,
}

impl Tally {
    pub fn expect(&self, count: usize) {
        self.total.fetch_add(count, Relaxed);
    }

    pub fn advance(&self, count: usize) {
        self.done.fetch_add(count, Relaxed);
    }

    /// Takes a finished loop off the tally.
    pub fn retire(&self, done: usize, expected: usize) {
        self.done.fetch_sub(done, Relaxed);
        self.total.fetch_sub(expected, Relaxed);
    }

    fn reset(&self) {
        self.retire(self.done.load(Relaxed), self.total.load(Relaxed));
    }

    /// From 0 to 1, given how much of the current thing is done.
    fn fraction_done(&self, fraction_of_current: f64) -> f64 {
        let done = self.done.load(Relaxed) as f64 + fraction_of_current;
        let total = self.total.load(Relaxed).max(1) as f64;
        (done / total).min(1.0)
    }
}

impl Progress {
    /// One that also measures [`Self::planar_time`].
    pub fn with_clock(clock: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        Self {
            clock: Some(Box::new(clock)),
            ..Self::default()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Long loops call this, and stop when it fails.
    pub fn check_cancelled(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            Err(Error::cancelled())
        } else {
            Ok(())
        }
    }

    /// How much of the job is done, from 0 to 1.
    pub fn fraction_done(&self) -> f64 {
        let of_step = self.cells.fraction_done(0.0);
        let of_file = self.steps.fraction_done(of_step);
        self.files.fraction_done(of_file)
    }

    /// Goes on to the next render of a batch.
    pub fn next_file(&self) {
        self.steps.reset();
        self.files.advance(1);
        *self.stopwatch() = Stopwatch::default();
    }

    /// Counts `build` as time spent turning curves into planar maps.
    pub fn timing_planar<T>(&self, build: impl FnOnce() -> T) -> T {
        let Some(clock) = &self.clock else {
            return build();
        };
        self.stopwatch().enter(clock());
        let built = build();
        self.stopwatch().leave(clock());
        built
    }

    pub fn planar_time(&self) -> Duration {
        self.stopwatch().total
    }

    fn stopwatch(&self) -> MutexGuard<'_, Stopwatch> {
        self.planar_stopwatch
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Progress {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Progress")
            .field("cancelled", &self.cancelled)
            .field("fraction_done", &self.fraction_done())
            .finish_non_exhaustive()
    }
}

impl Stopwatch {
    fn enter(&mut self, now: Duration) {
        if self.threads_inside == 0 {
            self.running_since = now;
        }
        self.threads_inside += 1;
    }

    fn leave(&mut self, now: Duration) {
        self.threads_inside -= 1;
        if self.threads_inside == 0 {
            self.total += now.saturating_sub(self.running_since);
        }
    }
}

//! What one evaluation shares with whoever waits for it: cancellation, progress and time spent.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Error, Result};

#[derive(Debug, Default)]
pub struct Progress {
    cancelled: AtomicBool,
    /// The renders of a batch.
    pub files: Tally,
    /// The steps of the graph that the cache could not serve.
    pub steps: Tally,
    /// The cells of the mappers that are running now.
    pub cells: Tally,
    planar: Mutex<Stopwatch>,
}

#[derive(Debug, Default)]
pub struct Tally {
    done: AtomicUsize,
    total: AtomicUsize,
}

/// Runs while at least one thread is inside it, so parallel work is counted as wall time.
#[derive(Debug, Default)]
struct Stopwatch {
    inside: usize,
    since: Option<Instant>,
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

    fn share(&self, extra: f64) -> f64 {
        ((self.done.load(Relaxed) as f64 + extra) / self.total.load(Relaxed).max(1) as f64).min(1.0)
    }
}

impl Progress {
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

    /// The share of the work that is done, from 0 to 1.
    pub fn fraction_done(&self) -> f64 {
        self.files.share(self.steps.share(self.cells.share(0.0)))
    }

    /// Goes on to the next render of a batch.
    pub fn next_file(&self) {
        self.steps.retire(
            self.steps.done.load(Relaxed),
            self.steps.total.load(Relaxed),
        );
        self.files.advance(1);
        *self
            .planar
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner) = Stopwatch::default();
    }

    /// Counts `build` as time spent turning curves into planar maps.
    pub fn timing_planar<T>(&self, build: impl FnOnce() -> T) -> T {
        {
            let mut watch = self.stopwatch();
            watch.inside += 1;
            watch.since.get_or_insert_with(Instant::now);
        }
        let built = build();
        let mut watch = self.stopwatch();
        watch.inside -= 1;
        if watch.inside == 0
            && let Some(since) = watch.since.take()
        {
            watch.total += since.elapsed();
        }
        built
    }

    pub fn planar_time(&self) -> Duration {
        self.stopwatch().total
    }

    fn stopwatch(&self) -> MutexGuard<'_, Stopwatch> {
        self.planar.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

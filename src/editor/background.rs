//! A thread that works on the newest job that it was given.
//!
//! At most one job runs and at most one waits. A new job replaces the one that waits, and cancels
//! the one that runs if that is slow. The UI thread polls for results, and never blocks.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use eframe::egui;

use crate::base::Progress;
use crate::host::Host;

/// A newer job cancels an older one once that has run this long. Quick jobs get to finish, or the
/// preview would show nothing at all while a slider moves.
const GRACE_PERIOD: Duration = Duration::from_millis(120);

/// The UI thread's handle on the background thread.
pub struct BackgroundWorker<Job, Output> {
    host: &'static dyn Host,
    context: egui::Context,
    to_thread: Sender<(Job, Arc<Progress>)>,
    /// There is one result for each job that was sent. It is `None` if the job panicked.
    results: Receiver<Option<Output>>,
    waiting: Option<Job>,
    running: Option<RunningJob>,
}

struct RunningJob {
    progress: Arc<Progress>,
    /// A reading of [`Host::now`].
    started: Duration,
}

impl<Job: Send + 'static, Output: Send + 'static> BackgroundWorker<Job, Output> {
    /// Starts the thread, which calls `perform` for each job. It ends when this is dropped.
    pub fn new(
        host: &'static dyn Host,
        context: &egui::Context,
        mut perform: impl FnMut(Job, &Arc<Progress>) -> Output + Send + 'static,
    ) -> Self {
        let (to_thread, jobs) = channel::<(Job, Arc<Progress>)>();
        let (to_ui, results) = channel();
        let ui_context = context.clone();

        host.spawn(Box::new(move || {
            for (job, progress) in jobs {
                // A thread that died would seem busy for ever, and the window would wait for it
                // before closing.
                let result = catch_unwind(AssertUnwindSafe(|| perform(job, &progress)));
                if to_ui.send(result.ok()).is_err() {
                    return;
                }
                ui_context.request_repaint();
            }
        }));

        Self {
            host,
            context: context.clone(),
            to_thread,
            results,
            waiting: None,
            running: None,
        }
    }

    /// Runs a job as soon as the thread is free, in place of any other that is waiting.
    pub fn submit(&mut self, job: Job) {
        self.waiting = Some(job);
        self.advance();
    }

    /// The result of a job that has just ended, unless it was cancelled. Call it in every frame.
    pub fn poll(&mut self) -> Option<Output> {
        let output = self.take_result();
        self.advance();
        output
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    /// The fraction of the job that is done, once it has run long enough to deserve a progress bar.
    pub fn progress(&self) -> Option<f32> {
        let running = self.running.as_ref()?;
        let is_slow = self.host.elapsed_since(running.started) > 2 * GRACE_PERIOD;
        is_slow.then(|| running.progress.fraction_done() as f32)
    }

    fn take_result(&mut self) -> Option<Output> {
        let output = self.results.try_recv().ok()?;
        let finished = self.running.take()?;

        // A cancelled job may have stopped half way, so its output is of no use.
        let was_cancelled = finished.progress.check_cancelled().is_err();
        if was_cancelled { None } else { output }
    }

    /// Starts the waiting job, or makes way for it.
    fn advance(&mut self) {
        let Some(running) = &self.running else {
            self.start_waiting_job();
            return;
        };

        if self.waiting.is_some() && self.host.elapsed_since(running.started) >= GRACE_PERIOD {
            running.progress.cancel();
        } else {
            // Frames must keep coming, to move the progress bar and to end the grace period.
            self.context.request_repaint_after(GRACE_PERIOD / 2);
        }
    }

    fn start_waiting_job(&mut self) {
        let Some(job) = self.waiting.take() else {
            return;
        };

        let progress = Arc::new(Progress::default());
        if self.to_thread.send((job, progress.clone())).is_ok() {
            self.running = Some(RunningJob {
                progress,
                started: self.host.now(),
            });
        }
    }
}

impl<Job, Output> BackgroundWorker<Job, Output> {
    /// Drops the waiting job, and asks the running one to stop. The worker is busy until it has.
    pub fn cancel(&mut self) {
        self.waiting = None;
        if let Some(running) = &self.running {
            running.progress.cancel();
        }
    }
}

impl<Job, Output> Drop for BackgroundWorker<Job, Output> {
    fn drop(&mut self) {
        self.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn worker_with(perform: fn(u8, &Arc<Progress>) -> u8) -> BackgroundWorker<u8, u8> {
        BackgroundWorker::new(crate::host::memory(), &egui::Context::default(), perform)
    }

    fn poll_until_idle(worker: &mut BackgroundWorker<u8, u8>) -> Vec<u8> {
        let mut results = Vec::new();
        while worker.is_busy() {
            results.extend(worker.poll());
        }
        results
    }

    #[test]
    fn a_newer_job_cancels_an_older_one_and_only_the_newest_that_waits_is_run() {
        // Job 1 runs until it is cancelled.
        let mut worker = worker_with(|job, progress| {
            while job == 1 && progress.check_cancelled().is_ok() {
                std::thread::yield_now();
            }
            job
        });

        for job in 1..=3 {
            worker.submit(job);
        }

        assert_eq!(poll_until_idle(&mut worker), [3]);
    }

    #[test]
    fn a_worker_goes_on_after_a_job_that_panics() {
        let mut worker = worker_with(|divisor, _| 6 / divisor);

        let mut results = Vec::new();
        for divisor in [0, 2] {
            worker.submit(divisor);
            results.extend(poll_until_idle(&mut worker));
        }

        assert_eq!(results, [3]);
    }
}

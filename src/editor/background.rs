//! A thread that works on the newest job it was given.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use eframe::egui;

use crate::base::Progress;
use crate::host::Host;

/// A newer job cancels an older one once that has run this long. Quick jobs get to finish, or the
/// preview would show nothing at all while a slider moves.
const GRACE: Duration = Duration::from_millis(120);

pub struct Background<Job, Done> {
    jobs: Sender<(Job, Arc<Progress>)>,
    /// A job that panicked gives none.
    results: Receiver<Option<Done>>,
    waiting: Option<Job>,
    running: Option<(Arc<Progress>, Duration)>,
    host: &'static dyn Host,
    context: egui::Context,
}

impl<Job: Send + 'static, Done: Send + 'static> Background<Job, Done> {
    pub fn new(
        host: &'static dyn Host,
        context: &egui::Context,
        mut perform: impl FnMut(Job, &Arc<Progress>) -> Done + Send + 'static,
    ) -> Self {
        let ((jobs, inbox), (outbox, results), waker) = (
            channel::<(Job, Arc<Progress>)>(),
            channel(),
            context.clone(),
        );
        let serve = move || {
            // A worker that died would seem busy for ever, and the window would wait for it before closing.
            while let Ok((job, progress)) = inbox.recv()
                && outbox
                    .send(catch_unwind(AssertUnwindSafe(|| perform(job, &progress))).ok())
                    .is_ok()
            {
                waker.request_repaint();
            }
        };
        host.spawn(Box::new(serve));
        Self {
            host,
            jobs,
            results,
            waiting: None,
            running: None,
            context: context.clone(),
        }
    }

    pub fn submit(&mut self, job: Job) {
        self.waiting = Some(job);
        self.start_waiting();
    }

    /// Call it every frame. The result of a cancelled job is never returned.
    pub fn poll(&mut self) -> Option<Done> {
        let done = self.results.try_recv().ok().filter(|_| {
            self.running
                .take()
                .is_some_and(|(progress, _)| progress.check_cancelled().is_ok())
        });
        self.start_waiting();
        done.flatten()
    }

    fn start_waiting(&mut self) {
        match (&self.running, self.waiting.is_some()) {
            (Some((progress, since)), true) if self.host.elapsed_since(*since) >= GRACE => {
                progress.cancel()
            }
            (Some(_), _) => self.context.request_repaint_after(GRACE / 2),
            (None, _) => {
                let progress = Arc::new(Progress::default());
                if self
                    .waiting
                    .take()
                    .is_some_and(|job| self.jobs.send((job, progress.clone())).is_ok())
                {
                    self.running = Some((progress, self.host.now()));
                }
            }
        }
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    /// How far a job has come, once it has run long enough for a person to wonder.
    pub fn progress(&self) -> Option<f32> {
        self.running
            .as_ref()
            .filter(|(_, since)| self.host.elapsed_since(*since) > 2 * GRACE)
            .map(|(progress, _)| progress.fraction_done() as f32)
    }
}

impl<Job, Done> Background<Job, Done> {
    pub fn cancel(&mut self) {
        self.waiting = None;
        self.running
            .iter()
            .for_each(|(progress, _)| progress.cancel());
    }
}

impl<Job, Done> Drop for Background<Job, Done> {
    fn drop(&mut self) {
        self.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_job_cancels_an_older_one_and_only_the_newest_that_waits_is_run() {
        let mut background = Background::new(
            crate::host::memory(),
            &egui::Context::default(),
            |job: u8, progress| {
                while job == 1 && progress.check_cancelled().is_ok() {
                    std::thread::yield_now();
                }
                job
            },
        );
        (1..=3).for_each(|job| background.submit(job));
        let mut results = Vec::new();
        while background.is_busy() {
            results.extend(background.poll());
        }
        assert_eq!(results, [3]);
    }

    #[test]
    fn a_worker_goes_on_after_a_job_that_panics() {
        let mut background = Background::new(
            crate::host::memory(),
            &egui::Context::default(),
            |job: u8, _| 6 / job,
        );
        let mut results = Vec::new();
        for job in [0, 2] {
            background.submit(job);
            while background.is_busy() {
                results.extend(background.poll());
            }
        }
        assert_eq!(results, [3]);
    }
}

//! A progress bar on a terminal, for work that takes long enough to need one.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::Progress;

const TICK: Duration = Duration::from_millis(250);

/// The task is given the bar, to take it down while it prints.
pub fn showing<T>(progress: &Progress, task: impl FnOnce(&ProgressBar) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return task(&ProgressBar::hidden());
    }
    let style = ProgressStyle::with_template("{bar:40} {pos}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = &ProgressBar::new(100).with_style(style);
    std::thread::scope(|scope| {
        // Dropping the sender, when the task ends, is the signal to stop.
        let (_running, stopped) = channel::<()>();
        scope.spawn(move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((100.0 * progress.fraction_done()) as u64);
            }
            bar.finish_and_clear();
        });
        task(bar)
    })
}

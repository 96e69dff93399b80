//! A progress bar on a terminal, for work that takes long enough to need one.
//!
//! A background thread redraws it a few times a second. So work that ends before the first tick
//! shows no bar at all.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::Progress;
use crate::host::Host;

const TICK: Duration = Duration::from_millis(250);

/// Runs a task while a bar shows its progress, and clears the bar before it returns.
///
/// The task is given the bar, so that it can suspend it while it prints.
pub fn show_during<T>(
    host: &dyn Host,
    progress: &Arc<Progress>,
    task: impl FnOnce(&ProgressBar) -> T,
) -> T {
    if !std::io::stderr().is_terminal() {
        return task(&ProgressBar::hidden());
    }
    let style = ProgressStyle::with_template("{bar:40} {pos}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(100).with_style(style);

    // Nothing is sent on these channels. Each side signals its end by dropping its sender.
    let (task_running, task_ended) = channel::<()>();
    let (bar_showing, bar_cleared) = channel::<()>();
    host.spawn(Box::new({
        let bar = bar.clone();
        let progress = Arc::clone(progress);
        move || {
            redraw_until(&task_ended, &bar, &progress);
            drop(bar_showing);
        }
    }));

    let result = task(&bar);
    drop(task_running);
    bar_cleared.recv().ok();
    result
}

fn redraw_until(task_ended: &Receiver<()>, bar: &ProgressBar, progress: &Progress) {
    while task_ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let percent = 100.0 * progress.fraction_done();
        bar.set_position(percent as u64);
    }
    bar.finish_and_clear();
}

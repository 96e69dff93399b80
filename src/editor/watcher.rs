//! Notices when a file that the graph names, or a pack's folder, is changed by another program.
//!
//! A background task compares the files' times and lengths at intervals, and wakes the window when
//! they differ. It sleeps while there is nothing to watch, and ends when the watcher is dropped.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use eframe::egui;

use crate::host::{FileStamp, Host};

/// Asking for a file's time works on every disk, shared ones too, and at this rate costs nothing.
const INTERVAL: Duration = Duration::from_millis(400);

/// How far down a pack's folder is looked at.
const DEEPEST: usize = 3;

type Stamps = BTreeMap<PathBuf, FileStamp>;

pub struct Watcher {
    watched: BTreeSet<PathBuf>,
    to_task: Sender<BTreeSet<PathBuf>>,
    changes: Receiver<()>,
}

impl Watcher {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let (to_task, requests) = channel();
        let (report_change, changes) = channel();
        let context = context.clone();
        let on_change = move || {
            report_change.send(()).ok();
            context.request_repaint();
        };
        host.spawn(Box::new(move || poll(host, &requests, on_change)));

        Self {
            watched: BTreeSet::new(),
            to_task,
            changes,
        }
    }

    /// Watches these files and folders, in place of the earlier ones.
    pub fn watch(&mut self, paths: BTreeSet<PathBuf>) {
        if self.watched != paths {
            self.to_task.send(paths.clone()).ok();
            self.watched = paths;
        }
    }

    /// Whether any has changed since the last call.
    pub fn has_changed(&self) -> bool {
        self.changes.try_iter().count() > 0
    }
}

/// The background task. `requests` brings each new set of paths to watch.
fn poll(host: &dyn Host, requests: &Receiver<BTreeSet<PathBuf>>, on_change: impl Fn()) {
    let mut paths = BTreeSet::new();
    let mut known = Stamps::new();
    loop {
        let request = if paths.is_empty() {
            requests.recv().map_err(RecvTimeoutError::from)
        } else {
            requests.recv_timeout(INTERVAL)
        };

        match request {
            Ok(new_paths) => {
                paths = new_paths;
                known = stamps_of(host, &paths);
            }
            Err(RecvTimeoutError::Timeout) => {
                let current = stamps_of(host, &paths);
                if current != known {
                    known = current;
                    on_change();
                }
            }
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

fn stamps_of(host: &dyn Host, paths: &BTreeSet<PathBuf>) -> Stamps {
    let mut stamps = Stamps::new();
    for path in paths {
        add_stamps(host, path, DEEPEST, &mut stamps);
    }
    stamps
}

/// Adds the stamp of a file, or those of the visible files in a folder.
fn add_stamps(host: &dyn Host, path: &Path, levels_left: usize, stamps: &mut Stamps) {
    if levels_left > 0
        && let Ok(children) = host.list(path)
    {
        for child in children.iter().filter(|child| !is_hidden(child)) {
            add_stamps(host, child, levels_left - 1, stamps);
        }
    } else if let Some(stamp) = host
        .metadata(path)
        .ok()
        .and_then(|metadata| metadata.stamp())
    {
        stamps.insert(path.into(), stamp);
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

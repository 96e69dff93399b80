//! Notices when a file that the graph names, or a pack's folder, is changed by another program.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, SystemTime};

use eframe::egui;

/// Asking for a file's time works on every disk, shared ones too, and at this rate costs nothing.
const INTERVAL: Duration = Duration::from_millis(400);

/// How far down a pack's folder is looked at.
const DEEPEST: usize = 3;

/// The name, time and length of a file, or of each one in a folder.
fn stamp(path: &Path, depth: usize) -> BTreeSet<(PathBuf, SystemTime, u64)> {
    if depth > 0
        && let Ok(entries) = path.read_dir()
    {
        let visible = entries
            .flatten()
            .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        return visible
            .flat_map(|entry| stamp(&entry.path(), depth - 1))
            .collect();
    }
    path.metadata()
        .and_then(|found| Ok((path.into(), found.modified()?, found.len())))
        .into_iter()
        .collect()
}

pub struct Watcher {
    watched: BTreeSet<PathBuf>,
    paths: Sender<BTreeSet<PathBuf>>,
    changes: Receiver<()>,
}

impl Watcher {
    pub fn new(context: &egui::Context) -> Self {
        let ((paths, inbox), (outbox, changes), waker) = (channel(), channel(), context.clone());
        std::thread::spawn(move || {
            let stamps = |paths: &BTreeSet<PathBuf>| -> Vec<_> {
                paths.iter().map(|path| stamp(path, DEEPEST)).collect()
            };
            let (mut paths, mut known) = (BTreeSet::new(), Vec::new());
            loop {
                let message = if paths.is_empty() {
                    inbox.recv().map_err(Into::into)
                } else {
                    inbox.recv_timeout(INTERVAL)
                };
                match message {
                    Ok(new) => (known, paths) = (stamps(&new), new),
                    Err(RecvTimeoutError::Timeout)
                        if std::mem::replace(&mut known, stamps(&paths)) != known =>
                    {
                        outbox.send(()).ok();
                        waker.request_repaint();
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        Self {
            watched: BTreeSet::new(),
            paths,
            changes,
        }
    }

    pub fn watch(&mut self, paths: BTreeSet<PathBuf>) {
        if self.watched != paths {
            self.paths.send(BTreeSet::clone(&paths)).ok();
            self.watched = paths;
        }
    }

    /// Whether any has changed since the last call.
    pub fn has_changed(&self) -> bool {
        self.changes.try_iter().count() > 0
    }
}

//! Notices when a file that the graph names is changed by another program.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use eframe::egui;

use crate::graph::{Document, Literal, Setting};

/// Asking for a file's time works on every disk, shared ones too, and at this rate costs nothing.
const INTERVAL: Duration = Duration::from_millis(400);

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
                paths
                    .iter()
                    .map(|path| path.metadata().and_then(|found| Ok((found.modified()?, found.len()))).ok())
                    .collect()
            };
            let (mut paths, mut known) = (BTreeSet::new(), Vec::new());
            loop {
                let message =
                    if paths.is_empty() { inbox.recv().map_err(Into::into) } else { inbox.recv_timeout(INTERVAL) };
                match message {
                    Ok(new) => (known, paths) = (stamps(&new), new),
                    Err(RecvTimeoutError::Timeout) if std::mem::replace(&mut known, stamps(&paths)) != known => {
                        outbox.send(()).ok();
                        waker.request_repaint();
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        Self { watched: BTreeSet::new(), paths, changes }
    }

    /// Watches the document's files, and returns whether one has changed since the last call.
    pub fn has_changed(&mut self, document: &Document) -> bool {
        let networks = [&document.main].into_iter().chain(document.groups.values().map(|group| &group.network));
        let settings = networks.flat_map(|network| {
            network.nodes.values().flat_map(|node| node.inputs.values()).map(|setting| network.resolved(setting))
        });
        let paths = settings
            .filter_map(
                |setting| if let Setting::Value(Literal::File(path)) = setting { Some(path.clone()) } else { None },
            )
            .collect();
        if self.watched != paths {
            self.paths.send(BTreeSet::clone(&paths)).ok();
            self.watched = paths;
        }
        self.changes.try_iter().count() > 0
    }
}

//! Keeps a copy of unsaved work, and finds the copies that a crashed editor left behind.
//!
//! Each editor holds a lock on a file beside its copy. The system lets go of the lock when the
//! process ends, however it ends, so a copy whose lock can be taken has been abandoned.
//!
//! The copy is written on a background thread, and removed as soon as nothing is left unsaved.

use std::cmp::Reverse;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use eframe::egui;

use super::background::BackgroundWorker;
use super::session::Session;
use crate::base::{Error, Result};
use crate::graph::{Document, file};
use crate::host::{FileLock, Host};

pub struct Autosave {
    host: &'static dyn Host,
    /// Where the copies are kept. Without a folder, none is made.
    folder: Option<PathBuf>,
    /// A job of `None` removes the copy.
    worker: BackgroundWorker<Option<UnsavedWork>, Result<()>>,
    /// The document that the copy holds, or soon will.
    copied: Option<Document>,
    /// An abandoned copy that the user recovered. It is removed once our own copy is written.
    recovered: Option<SafetyCopy>,
}

struct UnsavedWork {
    document: Document,
    /// The file that the document belongs in, if it has one.
    graph_path: Option<PathBuf>,
}

impl Autosave {
    pub fn new(host: &'static dyn Host, context: &egui::Context, home: Option<&Path>) -> Self {
        let folder = home.map(|home| home.join("autosave"));
        let mut writer = CopyWriter {
            host,
            folder: folder.clone(),
            copy: None,
        };

        Self {
            host,
            folder,
            worker: BackgroundWorker::new(host, context, move |work, _| {
                writer.write_or_remove(work)
            }),
            copied: None,
            recovered: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Locks and returns the newest copy that no running editor holds.
    pub fn claim_abandoned(&self) -> Option<SafetyCopy> {
        let host = self.host;
        let mut paths = host.list(self.folder.as_ref()?).ok()?;
        paths.retain(|path| path.extension().is_some_and(|suffix| suffix == "ron"));

        let modified = |path: &Path| host.metadata(path).ok()?.modified;
        paths.sort_by_key(|path| Reverse(modified(path)));

        paths
            .into_iter()
            .find_map(|path| SafetyCopy::lock(host, path).ok())
    }

    /// Holds on to a recovered copy until its work is safe in this editor's own copy.
    pub fn adopt(&mut self, copy: SafetyCopy) {
        self.recovered = Some(copy);
    }

    /// Brings the copy up to date. Call it between gestures, with `None` if the session is being
    /// given up. An error is that of an earlier write, which has just ended.
    pub fn update(&mut self, session: Option<&Session>) -> Result<()> {
        let unsaved = session.filter(|session| session.is_modified());
        let document = unsaved.map(|session| &session.document);
        if self.copied.as_ref() != document {
            self.copied = document.cloned();
            self.worker.submit(unsaved.map(|session| UnsavedWork {
                document: session.document.clone(),
                graph_path: session.path().map(Path::to_path_buf),
            }));
        }

        let Some(written) = self.worker.poll() else {
            return Ok(());
        };
        written.map_err(|error| error.within("Unsaved work could not be copied for safety"))?;

        if let Some(recovered) = self.recovered.take() {
            recovered.discard();
        }
        Ok(())
    }
}

/// The state of the background thread, which owns this editor's copy.
struct CopyWriter {
    host: &'static dyn Host,
    folder: Option<PathBuf>,
    copy: Option<SafetyCopy>,
}

impl CopyWriter {
    fn write_or_remove(&mut self, work: Option<UnsavedWork>) -> Result<()> {
        let (Some(work), Some(folder)) = (work, &self.folder) else {
            if let Some(copy) = self.copy.take() {
                copy.discard();
            }
            return Ok(());
        };

        let copy = match self.copy.take() {
            Some(copy) => copy,
            None => SafetyCopy::create(self.host, folder)
                .map_err(|reason| Error::invalid(reason.to_string()).in_file(folder.display()))?,
        };
        self.copy.insert(copy).write(&work)
    }
}

/// A locked copy of a graph. The note in its lock file is the path of the graph's own file.
pub struct SafetyCopy {
    host: &'static dyn Host,
    path: PathBuf,
    lock: Box<dyn FileLock>,
}

impl SafetyCopy {
    fn create(host: &'static dyn Host, folder: &Path) -> io::Result<Self> {
        host.create_folder(folder)?;

        // The name must differ from that of every other editor's copy.
        let random = RandomState::new().hash_one(host.now());
        Self::lock(host, folder.join(format!("work-{random:016x}.ron")))
    }

    /// Fails if another editor holds the copy at this path.
    fn lock(host: &'static dyn Host, path: PathBuf) -> io::Result<Self> {
        let lock = host.try_lock(&lock_path(&path))?;
        Ok(Self { host, path, lock })
    }

    fn write(&mut self, work: &UnsavedWork) -> Result<()> {
        let graph_path = work
            .graph_path
            .as_ref()
            .and_then(|path| std::path::absolute(path).ok())
            .unwrap_or_default();
        self.lock.write_note(&graph_path.to_string_lossy())?;

        file::save(self.host, &work.document, &self.path)
    }

    /// Reads the copy, as a session with unsaved changes.
    pub fn read(&mut self) -> Result<Session> {
        // The note is empty if the graph never had a file.
        let note = self.lock.read_note().unwrap_or_default();
        let graph_path = Some(PathBuf::from(note)).filter(|path| path.is_absolute());

        let document = file::load(self.host, &self.path)?;
        Ok(Session::unsaved(self.host, document, graph_path))
    }

    /// Removes the copy while it is still locked, so that no other editor offers to recover it.
    pub fn discard(self) {
        self.host.remove_file(&self.path).ok();
        drop(self.lock);
        self.host.remove_file(&lock_path(&self.path)).ok();
    }
}

fn lock_path(copy_path: &Path) -> PathBuf {
    copy_path.with_extension("lock")
}

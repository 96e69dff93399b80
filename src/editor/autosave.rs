//! Keeps a copy of unsaved work, and finds the copies that a crashed editor left behind.
//!
//! Each editor holds a lock on a file beside its copy. The system lets go of the lock when the
//! process ends, however it ends, so a copy whose lock can be taken has been abandoned.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use eframe::egui;

use super::background::Background;
use super::session::Session;
use crate::graph::{Document, file};

/// A graph with changes, and the file that it belongs in.
type Unsaved = (Document, Option<PathBuf>);

pub struct Autosave {
    folder: Option<PathBuf>,
    pub worker: Background<Option<Unsaved>, Result<(), String>>,
    /// What the copy holds.
    kept: Option<Document>,
    /// An abandoned copy that was recovered. It goes once our own copy is safe.
    adopted: Option<SafetyCopy>,
}

/// The copy of one editor, or one that was abandoned. The lock file names the graph's own file.
pub struct SafetyCopy {
    path: PathBuf,
    lock: File,
}

impl SafetyCopy {
    fn new(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new()
            .prefix("work-")
            .suffix(".lock")
            .tempfile_in(folder)?
            .keep()?;
        lock.lock()?;
        Ok(Self {
            path: path.with_extension("ron"),
            lock,
        })
    }

    fn write(&mut self, document: &Document, own: Option<&Path>) -> Result<(), String> {
        let name = own
            .and_then(|own| std::path::absolute(own).ok())
            .unwrap_or_default();
        let named = self
            .lock
            .set_len(0)
            .and_then(|()| std::io::Seek::rewind(&mut self.lock));
        named
            .and_then(|()| self.lock.write_all(name.to_string_lossy().as_bytes()))
            .map_err(|error| error.to_string())?;
        file::save(document, &self.path)
    }

    /// The work as a session with unsaved changes.
    pub fn read(&mut self) -> Result<Session, String> {
        let mut own = String::new();
        self.lock.read_to_string(&mut own).ok();
        let path = Some(PathBuf::from(own)).filter(|own| own.is_absolute());
        Ok(Session::unsaved(file::load(&self.path)?, path))
    }

    pub fn discard(self) {
        fs::remove_file(&self.path).ok();
        drop(self.lock);
        fs::remove_file(self.path.with_extension("lock")).ok();
    }
}

impl Autosave {
    pub fn new(context: &egui::Context, home: Option<&Path>) -> Self {
        let folder = home.map(|home| home.join("autosave"));
        let (own_folder, mut copy) = (folder.clone(), None::<SafetyCopy>);
        let worker = Background::new(
            context,
            move |progress: Option<(Document, Option<PathBuf>)>, _| {
                let (Some((document, path)), Some(folder)) = (progress, &own_folder) else {
                    copy.take().into_iter().for_each(SafetyCopy::discard);
                    return Ok(());
                };
                let own = copy
                    .take()
                    .map_or_else(|| SafetyCopy::new(folder), Ok)
                    .map_err(|error| format!("{}: {error}", folder.display()))?;
                copy.insert(own).write(&document, path.as_deref())
            },
        );
        Self {
            folder,
            worker,
            kept: None,
            adopted: None,
        }
    }

    /// The newest copy that no running editor holds.
    pub fn abandoned(&self) -> Option<SafetyCopy> {
        let paths = fs::read_dir(self.folder.as_ref()?)
            .ok()?
            .filter_map(|entry| Some(entry.ok()?.path()));
        let mut copies: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|suffix| suffix == "ron"))
            .collect();
        copies.sort_by_key(|path| {
            std::cmp::Reverse(path.metadata().and_then(|found| found.modified()).ok())
        });
        copies.into_iter().find_map(|path| {
            let lock = File::options()
                .read(true)
                .append(true)
                .create(true)
                .open(path.with_extension("lock"))
                .ok()?;
            lock.try_lock().is_ok().then_some(SafetyCopy { path, lock })
        })
    }

    pub fn adopt(&mut self, copy: SafetyCopy) {
        self.adopted = Some(copy);
    }

    /// Call it between gestures, with the session unless it is being given up. Returns why a copy failed.
    pub fn follow(&mut self, session: Option<&Session>) -> Option<String> {
        let unsaved = session.filter(|session| session.is_modified());
        if self.kept.as_ref() != unsaved.map(|session| &session.document) {
            self.kept = unsaved.map(|session| session.document.clone());
            self.worker.submit(unsaved.map(|session| {
                (
                    session.document.clone(),
                    session.path().map(Path::to_path_buf),
                )
            }));
        }
        let written = self.worker.poll()?;
        self.adopted
            .take_if(|_| written.is_ok())
            .into_iter()
            .for_each(SafetyCopy::discard);
        written
            .err()
            .map(|why| format!("Unsaved work could not be copied for safety: {why}"))
    }
}

//! Keeps a copy of unsaved work, and finds the copies that a crashed editor left behind.
//!
//! Each editor holds a lock on a file beside its copy. The system lets go of the lock when the
//! process ends, however it ends, so a copy whose lock can be taken has been abandoned.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use eframe::egui;

use super::background::Background;
use super::session::Session;
use crate::base::Result;
use crate::graph::{Document, file};
use crate::host::FileLock;
use crate::host::Host;

/// A graph with changes, and the file that it belongs in.
type Unsaved = (Document, Option<PathBuf>);

pub struct Autosave {
    host: &'static dyn Host,
    folder: Option<PathBuf>,
    pub worker: Background<Option<Unsaved>, Result<()>>,
    /// What the copy holds.
    kept: Option<Document>,
    /// An abandoned copy that was recovered. It goes once our own copy is safe.
    adopted: Option<SafetyCopy>,
}

/// The copy of one editor, or one that was abandoned. The lock file names the graph's own file.
pub struct SafetyCopy {
    path: PathBuf,
    lock: Box<dyn FileLock>,
    host: &'static dyn Host,
}

impl SafetyCopy {
    fn new(host: &'static dyn Host, folder: &Path) -> std::io::Result<Self> {
        host.create_folder(folder)?;
        // The name must differ from that of every other editor's copy.
        let random = RandomState::new().hash_one(host.now());
        let path = folder.join(format!("work-{random:016x}.ron"));
        let lock = host.try_lock(&path.with_extension("lock"))?;
        Ok(Self { path, lock, host })
    }

    fn write(&mut self, document: &Document, own: Option<&Path>) -> Result<()> {
        let name = own
            .and_then(|own| std::path::absolute(own).ok())
            .unwrap_or_default();
        self.lock.write_note(&name.to_string_lossy())?;
        file::save(self.host, document, &self.path)
    }

    /// The work as a session with unsaved changes.
    pub fn read(&mut self) -> Result<Session> {
        let own = self.lock.read_note().unwrap_or_default();
        let path = Some(PathBuf::from(own)).filter(|own| own.is_absolute());
        Ok(Session::unsaved(
            self.host,
            file::load(self.host, &self.path)?,
            path,
        ))
    }

    pub fn discard(self) {
        self.host.remove_file(&self.path).ok();
        drop(self.lock);
        self.host
            .remove_file(&self.path.with_extension("lock"))
            .ok();
    }
}

impl Autosave {
    pub fn new(host: &'static dyn Host, context: &egui::Context, home: Option<&Path>) -> Self {
        let folder = home.map(|home| home.join("autosave"));
        let (own_folder, mut copy) = (folder.clone(), None::<SafetyCopy>);
        let worker = Background::new(
            host,
            context,
            move |progress: Option<(Document, Option<PathBuf>)>, _| {
                let (Some((document, path)), Some(folder)) = (progress, &own_folder) else {
                    copy.take().into_iter().for_each(SafetyCopy::discard);
                    return Ok(());
                };
                let own = copy
                    .take()
                    .map_or_else(|| SafetyCopy::new(host, folder), Ok)
                    .map_err(|error| format!("{}: {error}", folder.display()))?;
                copy.insert(own).write(&document, path.as_deref())
            },
        );
        Self {
            host,
            folder,
            worker,
            kept: None,
            adopted: None,
        }
    }

    /// The newest copy that no running editor holds.
    pub fn abandoned(&self) -> Option<SafetyCopy> {
        let host = self.host;
        let paths = host.list(self.folder.as_ref()?).ok()?.into_iter();
        let mut copies: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|suffix| suffix == "ron"))
            .collect();
        copies.sort_by_key(|path| {
            std::cmp::Reverse(
                host.metadata(path)
                    .ok()
                    .and_then(|metadata| metadata.modified),
            )
        });
        copies.into_iter().find_map(|path| {
            let lock = host.try_lock(&path.with_extension("lock")).ok()?;
            Some(SafetyCopy { path, lock, host })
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

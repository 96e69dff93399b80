//! A host for tests, whose files are a map in memory.
//!
//! It has no links, no fonts and no home. Its clock moves on by one tick at each call of `now` and
//! at each write, so a test sees the same times on every run.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use usvg::fontdb;

use super::{Commit, Content, FileKind, FileLock, Host, Metadata};
use crate::base::Result;
use crate::base::limits::STACK_BYTES;

const TICK: Duration = Duration::from_millis(1);

/// A new host with no files. It is leaked, since a host lives as long as the program.
pub fn memory() -> &'static dyn Host {
    Box::leak(Box::new(Memory::default()))
}

#[derive(Clone, Default)]
struct Memory(Arc<Mutex<MemoryState>>);

/// Every path in here is absolute, with no `..` in it.
#[derive(Default)]
struct MemoryState {
    files: BTreeMap<PathBuf, MemoryFile>,
    /// All but the root, which always exists.
    folders: BTreeSet<PathBuf>,
    locked: BTreeSet<PathBuf>,
    clock: Duration,
}

struct MemoryFile {
    bytes: Vec<u8>,
    modified: Duration,
}

impl Memory {
    fn state(&self) -> MutexGuard<'_, MemoryState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl MemoryState {
    fn tick(&mut self) -> Duration {
        self.clock += TICK;
        self.clock
    }

    fn file(&self, path: &Path) -> io::Result<&MemoryFile> {
        self.files.get(path).ok_or(ErrorKind::NotFound.into())
    }

    fn check_folder(&self, folder: &Path) -> io::Result<()> {
        let is_root = folder.parent().is_none();
        if is_root || self.folders.contains(folder) {
            Ok(())
        } else {
            Err(ErrorKind::NotFound.into())
        }
    }

    fn store(&mut self, path: &Path, bytes: Vec<u8>) {
        let modified = self.tick();
        self.files
            .insert(path.into(), MemoryFile { bytes, modified });
    }
}

impl Host for Memory {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let bytes = self.state().file(&normalise(path)?)?.bytes.clone();
        Ok(Box::new(Cursor::new(bytes)))
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let path = normalise(path)?;
        let state = self.state();

        let Ok(file) = state.file(&path) else {
            state.check_folder(&path)?;
            return Ok(Metadata {
                kind: FileKind::Folder,
                is_link: false,
                length: 0,
                modified: None,
                age: None,
            });
        };
        Ok(Metadata {
            kind: FileKind::File,
            is_link: false,
            length: file.bytes.len() as u64,
            modified: Some(SystemTime::UNIX_EPOCH + file.modified),
            age: Some(state.clock - file.modified),
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let real_folder = normalise(folder)?;
        let state = self.state();
        state.check_folder(&real_folder)?;

        let paths = state.files.keys().chain(&state.folders);
        let children = paths.filter(|path| path.parent() == Some(&real_folder));
        let names = children.filter_map(|path| path.file_name());
        Ok(names.map(|name| folder.join(name)).collect())
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.metadata(path)?;
        normalise(path)
    }

    fn write_aside(&self, target: &Path, content: Content) -> Result<Commit> {
        let target = normalise(target)?;
        let folder = target.parent().unwrap_or(&target);
        self.state().check_folder(folder)?;

        let mut bytes = Vec::new();
        content(&mut bytes)?;

        let host = self.clone();
        Ok(Box::new(move || {
            host.state().store(&target, bytes);
            Ok(())
        }))
    }

    fn standard_output(&self) -> Box<dyn Write> {
        Box::new(io::sink())
    }

    fn create_folder(&self, folder: &Path) -> io::Result<()> {
        let folder = normalise(folder)?;
        let below_root = folder.ancestors().filter(|path| path.parent().is_some());
        self.state().folders.extend(below_root.map(PathBuf::from));
        Ok(())
    }

    fn remove_file(&self, path: &Path) -> io::Result<()> {
        match self.state().files.remove(&normalise(path)?) {
            Some(_) => Ok(()),
            None => Err(ErrorKind::NotFound.into()),
        }
    }

    fn try_lock(&self, path: &Path) -> io::Result<Box<dyn FileLock>> {
        let path = normalise(path)?;
        let mut state = self.state();
        state.check_folder(path.parent().unwrap_or(&path))?;
        if state.locked.contains(&path) {
            return Err(ErrorKind::WouldBlock.into());
        }

        state.locked.insert(path.clone());
        if !state.files.contains_key(&path) {
            state.store(&path, Vec::new());
        }
        let host = self.clone();
        Ok(Box::new(MemoryLock { host, path }))
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn load_fonts(&self, _: &mut fontdb::Database) {}

    fn now(&self) -> Duration {
        self.state().tick()
    }

    fn spawn(&self, task: Box<dyn FnOnce() + Send>) {
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(task)
            .expect("the system gives a thread");
    }
}

/// Holds a path in `locked` until it is dropped. Its note is the content of the file at that path.
struct MemoryLock {
    host: Memory,
    path: PathBuf,
}

impl FileLock for MemoryLock {
    fn read_note(&mut self) -> io::Result<String> {
        io::read_to_string(self.host.open(&self.path)?)
    }

    fn write_note(&mut self, note: &str) -> io::Result<()> {
        self.host.state().store(&self.path, note.into());
        Ok(())
    }
}

impl Drop for MemoryLock {
    fn drop(&mut self) {
        self.host.state().locked.remove(&self.path);
    }
}

/// The absolute form of a path, with each `..` taken out.
fn normalise(path: &Path) -> io::Result<PathBuf> {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        if part == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    Ok(normal)
}

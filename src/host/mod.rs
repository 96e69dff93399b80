//! The one door to the outside: files, fonts, the clock and background threads.
//!
//! Code that needs any of these is handed a [`Host`]. [`desktop`] gives the real one, and `memory`
//! gives one that touches nothing, for tests. A new platform implements the trait and changes
//! nothing else. A test checks that no layer below the editor goes around it.
//!
//! The trait has only the primitive steps. What must hold on every host, such as the limit on a
//! file's size, is written once on top of them, in `files`.
//!
//! Parallel loops are no part of this. They run on rayon's current pool, which the program's entry
//! point sets up.

mod desktop;
mod files;
#[cfg(any(fuzzing, test))]
mod memory;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use usvg::fontdb;

pub use desktop::desktop;
pub use files::{StagedFile, cannot, read_limited};
#[cfg(any(fuzzing, test))]
pub use memory::memory;

use crate::base::Result;

/// All that Inkloom asks of the system that it runs on.
pub trait Host: Send + Sync + 'static {
    /// Opens a file for reading.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// What lies at a path. Links are followed.
    fn metadata(&self, path: &Path) -> io::Result<Metadata>;

    /// The paths of all that a folder holds, in no particular order.
    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>>;

    /// The absolute path of something that exists, with no links or `..` in it.
    fn real_path(&self, path: &Path) -> io::Result<PathBuf>;

    /// Stores what `content` writes, without touching `target` until the [`Commit`] is called.
    ///
    /// If anything fails, or the commit is dropped, nothing is left behind.
    fn write_aside(&self, target: &Path, content: Content) -> Result<Commit>;

    /// Where a drawing goes when it is piped to another program.
    fn standard_output(&self) -> Box<dyn Write>;

    /// Makes a folder, and those above it, unless it is there.
    fn create_folder(&self, folder: &Path) -> io::Result<()>;

    fn remove_file(&self, path: &Path) -> io::Result<()>;

    /// Locks a file, which is made if need be. It fails at once if somebody else holds the lock.
    fn try_lock(&self, path: &Path) -> io::Result<Box<dyn FileLock>>;

    /// The folder for packs and preferences, if there is one.
    fn home(&self) -> Option<PathBuf>;

    /// Adds the installed fonts to a database.
    fn load_fonts(&self, fonts: &mut fontdb::Database);

    /// The time since some fixed moment. It never runs backwards.
    fn now(&self) -> Duration;

    /// Starts a task that may run for long, on a thread of its own.
    fn spawn(&self, task: Box<dyn FnOnce() + Send>);
}

/// Writes the bytes of a new file.
pub type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> Result<()> + 'a>;

/// Puts a complete file in its place, in one step.
pub type Commit = Box<dyn FnOnce() -> io::Result<()> + Send>;

/// A locked file that holds a short note. The lock ends when this is dropped or the process dies.
pub trait FileLock: Send {
    fn read_note(&mut self) -> io::Result<String>;
    fn write_note(&mut self, note: &str) -> io::Result<()>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    File,
    Folder,
    /// A pipe, a device or the like. Opening one could wait for ever.
    Special,
}

#[derive(Clone, Copy, Debug)]
pub struct Metadata {
    pub kind: FileKind,
    /// Whether the path itself is a link. The other fields describe what it leads to.
    pub is_link: bool,
    pub length: u64,
    pub modified: Option<SystemTime>,
    /// How long ago it was modified, unless that is unknown or lies in the future.
    pub age: Option<Duration>,
}

/// What is compared to tell whether a file has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileStamp {
    modified: SystemTime,
    length: u64,
}

impl Metadata {
    pub fn stamp(&self) -> Option<FileStamp> {
        Some(FileStamp {
            modified: self.modified?,
            length: self.length,
        })
    }
}

impl dyn Host {
    /// The time since an earlier reading of [`Host::now`].
    pub fn elapsed_since(&self, earlier: Duration) -> Duration {
        self.now().saturating_sub(earlier)
    }
}

//! The host of a desktop computer: its disk, its fonts, its clock and its threads.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use usvg::fontdb;

use super::{Commit, Content, FileKind, FileLock, Host, Metadata};
use crate::base::limits::STACK_BYTES;
use crate::base::{Error, Result};

const WRITE_BUFFER_BYTES: usize = 64 << 10;

/// The moment from which the clock counts.
static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);

pub fn desktop() -> &'static dyn Host {
    &Desktop
}

struct Desktop;

impl Host for Desktop {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let metadata = fs::metadata(path)?;
        let kind = if metadata.is_file() {
            FileKind::File
        } else if metadata.is_dir() {
            FileKind::Folder
        } else {
            FileKind::Special
        };
        let modified = metadata.modified().ok();

        Ok(Metadata {
            kind,
            is_link: path.is_symlink(),
            length: metadata.len(),
            modified,
            age: modified.and_then(|time| time.elapsed().ok()),
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        fs::read_dir(folder)?
            .map(|entry| Ok(entry?.path()))
            .collect()
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        dunce::canonicalize(path)
    }

    fn write_aside(&self, target: &Path, content: Content) -> Result<Commit> {
        // Only a rename within one folder is sure to be a single step.
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));

        // A plain `create_new` gives the permissions of any other new file, not a temporary one's.
        let temporary = tempfile::Builder::new()
            .prefix(".inkloom-")
            .make_in(folder, |name| File::create_new(name))?;
        let file = temporary.as_file();

        if let Ok(old) = fs::metadata(target) {
            if old.permissions().readonly() {
                return Err(Error::invalid("it is read-only."));
            }
            file.set_permissions(old.permissions())?;
        }

        let mut out = BufWriter::with_capacity(WRITE_BUFFER_BYTES, file);
        content(&mut out)?;
        out.flush()?;
        drop(out);
        file.sync_all()?;

        // The file is closed here, so that a batch can stage thousands.
        let temporary = temporary.into_temp_path();
        let target = target.to_path_buf();
        Ok(Box::new(move || {
            temporary.persist(target).map_err(|failure| failure.error)
        }))
    }

    fn standard_output(&self) -> Box<dyn Write> {
        Box::new(io::stdout().lock())
    }

    fn create_folder(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)
    }

    fn remove_file(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn try_lock(&self, path: &Path) -> io::Result<Box<dyn FileLock>> {
        let mut options = File::options();
        options.read(true).write(true).create(true).truncate(false);
        // A note may name the user's files, which are nobody else's business.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);

        let file = options.open(path)?;
        file.try_lock()?;
        Ok(Box::new(LockedFile(file)))
    }

    fn home(&self) -> Option<PathBuf> {
        match std::env::var_os("INKLOOM_HOME") {
            Some(folder) if !folder.is_empty() => Some(folder.into()),
            _ => {
                let folders = directories::ProjectDirs::from("", "", "inkloom")?;
                Some(folders.data_dir().into())
            }
        }
    }

    fn load_fonts(&self, fonts: &mut fontdb::Database) {
        fonts.load_system_fonts();
    }

    fn now(&self) -> Duration {
        EPOCH.elapsed()
    }

    fn spawn(&self, task: Box<dyn FnOnce() + Send>) {
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(task)
            .expect("the system gives a thread");
    }
}

struct LockedFile(File);

impl FileLock for LockedFile {
    fn read_note(&mut self) -> io::Result<String> {
        self.0.rewind()?;
        io::read_to_string(&self.0)
    }

    fn write_note(&mut self, note: &str) -> io::Result<()> {
        self.0.set_len(0)?;
        self.0.rewind()?;
        self.0.write_all(note.as_bytes())
    }
}

//! Reads files within the size limit, and writes them so that none is ever half written.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::base::limits::FILE_BYTES;
use crate::base::{Error, Result};

/// The folder for packs and settings.
pub fn home() -> Option<PathBuf> {
    let named = std::env::var_os("INKLOOM_HOME")
        .filter(|folder| !folder.is_empty())
        .map(PathBuf::from);
    named.or_else(|| {
        Some(
            directories::ProjectDirs::from("", "", "inkloom")?
                .data_dir()
                .into(),
        )
    })
}

/// An I/O error in plain words.
pub fn explain(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder.".into(),
        ErrorKind::PermissionDenied => "permission was denied.".into(),
        ErrorKind::ReadOnlyFilesystem => "the disk is read-only.".into(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full.".into(),
        ErrorKind::FileTooLarge => "the disk takes no file so large.".into(),
        _ => format!("{error}."),
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    // Opening a pipe or a device could wait for ever.
    let opened = ordinary(&fs::metadata(path)).and_then(|()| File::open(path));
    let opened = opened
        .and_then(|file| check_size(file.metadata()?.len()).and_then(|()| read_limited(file)));
    opened.map_err(|error| {
        Error::invalid(format!(
            "cannot read {}: {}",
            path.display(),
            explain(&error)
        ))
    })
}

pub fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    check_size(source.take(FILE_BYTES + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

fn check_size(bytes: u64) -> io::Result<()> {
    if bytes > FILE_BYTES {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {} MB",
            FILE_BYTES >> 20
        )));
    }
    Ok(())
}

/// Replaces a file whole, or not at all.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    Staged::bytes(path, bytes)
        .and_then(Staged::commit)
        .map_err(|error| error.to_string())
}

pub fn make_folder(folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make {}: {}", folder.display(), explain(&error)))
}

pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(suffix))
}

fn ordinary(found: &io::Result<fs::Metadata>) -> io::Result<()> {
    match found {
        Ok(found) if found.is_dir() => Err(io::Error::other("it is a folder")),
        Ok(found) if !found.is_file() => Err(io::Error::other("it is not an ordinary file")),
        _ => Ok(()),
    }
}

/// A file that is complete on disk, beside the one that it will replace.
pub struct Staged {
    /// It is closed, so that a batch can hold thousands.
    file: TempPath,
    target: PathBuf,
}

impl Staged {
    pub fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Self> {
        // Writing through a link changes the file that it points to, and leaves the link.
        let target = dunce::canonicalize(path).unwrap_or_else(|_| path.into());
        let failed = |error: io::Error| cannot_write(path, &explain(&error));
        let old = fs::metadata(&target);
        ordinary(&old).map_err(failed)?;
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // A plain `create_new` gives the permissions of any other new file, not a temporary one's.
        let file = tempfile::Builder::new()
            .prefix(".inkloom-")
            .make_in(folder, |name| File::create_new(name))
            .map_err(failed)?;
        if let Ok(old) = old {
            if old.permissions().readonly() {
                return Err(cannot_write(path, "it is read-only."));
            }
            file.as_file()
                .set_permissions(old.permissions())
                .map_err(failed)?;
        }
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        content(&mut out).map_err(|error| {
            if error.is_cancelled() {
                error
            } else {
                cannot_write(path, &error.to_string())
            }
        })?;
        out.flush()
            .and_then(|()| file.as_file().sync_all())
            .map_err(failed)?;
        drop(out);
        Ok(Self {
            file: file.into_temp_path(),
            target,
        })
    }

    pub fn bytes(path: &Path, bytes: &[u8]) -> Result<Self> {
        Self::write(path, |out| {
            out.write_all(bytes)
                .map_err(|error| Error::invalid(explain(&error)))
        })
    }

    /// Puts the file in place, in one step.
    pub fn commit(self) -> Result<()> {
        self.file
            .persist(&self.target)
            .map_err(|failure| cannot_write(&self.target, &explain(&failure.error)))
    }
}

/// `out.svg` becomes `out-03.svg`, with enough zeros for the names to sort.
pub fn numbered(path: &Path, number: usize, count: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_os_string();
    name.push(format!(
        "-{number:0width$}.",
        width = count.to_string().len()
    ));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

fn cannot_write(path: &Path, why: &str) -> Error {
    Error::invalid(format!("cannot write {}: {why}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_half_way_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.svg");
        fs::write(&path, "earlier").unwrap();
        let half_way = |out: &mut dyn Write| {
            out.write_all(&[0; 100_000]).unwrap();
            Err(Error::invalid("the disk is full."))
        };
        let message = Staged::write(&path, half_way).err().unwrap().to_string();
        assert!(
            message.contains("work.svg") && message.contains("disk is full"),
            "{message}"
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

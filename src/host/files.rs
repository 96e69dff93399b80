//! Reading and writing whole files, in the same way on every host.
//!
//! A file is read only if it is an ordinary one within the size limit. A file is written beside
//! its target first and then swapped in, so none is ever half written.

use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

use super::{Commit, FileKind, Host};
use crate::base::limits::FILE_BYTES;
use crate::base::{Error, Place, Result};

/// A file that is complete, and waits to replace its target. Dropping it leaves the target alone.
pub struct StagedFile {
    target: PathBuf,
    commit: Commit,
}

impl StagedFile {
    pub fn commit(self) -> Result<()> {
        (self.commit)().map_err(cannot("write", &self.target))
    }
}

impl dyn Host {
    pub fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.metadata(path)
            .is_ok_and(|metadata| metadata.kind == FileKind::File)
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path)
            .is_ok_and(|metadata| metadata.kind == FileKind::Folder)
    }

    /// An absolute path with no links or `..` in it. Unlike [`Host::real_path`], it need not exist.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());

        // The host resolves the longest part that exists, and the rest is only tidied.
        let existing = path.ancestors().find_map(|ancestor| {
            let real = self.real_path(ancestor).ok()?;
            Some((real, path.strip_prefix(ancestor).ok()?))
        });
        let (mut resolved, rest) = existing.unwrap_or((PathBuf::new(), &path));

        for part in rest.components() {
            if part == Component::ParentDir {
                resolved.pop();
            } else {
                resolved.push(part);
            }
        }
        resolved
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let read = || {
            let metadata = self.metadata(path)?;
            check_ordinary(metadata.kind)?;
            let file = self.open(path)?;
            check_size(metadata.length)?;
            read_limited(file)
        };
        read().map_err(cannot("read", path))
    }

    /// Replaces a file whole, or not at all.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.stage_bytes(path, bytes)?.commit()
    }

    /// Writes a file that is put in place later, so that several can be replaced together.
    pub fn stage(
        &self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<StagedFile> {
        // Writing through a link changes the file that it points to, and leaves the link.
        let target = self.real_path(path).unwrap_or_else(|_| path.into());
        if let Ok(old) = self.metadata(&target) {
            check_ordinary(old.kind).map_err(cannot("write", path))?;
        }

        let commit = self
            .write_aside(&target, Box::new(content))
            .map_err(cannot("write", path))?;
        Ok(StagedFile { target, commit })
    }

    pub fn stage_bytes(&self, path: &Path, bytes: &[u8]) -> Result<StagedFile> {
        self.stage(path, |out| Ok(out.write_all(bytes)?))
    }

    /// [`Host::create_folder`], with an error that names the folder.
    pub fn make_folder(&self, folder: &Path) -> Result<()> {
        self.create_folder(folder).map_err(cannot("make", folder))
    }
}

/// For `map_err`: makes an error read as `cannot read art/fox.svg: …`.
pub fn cannot<E: Into<Error>>(verb: &str, path: &Path) -> impl FnOnce(E) -> Error {
    move |error| {
        let attempt = Place::default().label(format!("cannot {verb}"));
        error.into().at(attempt.file(path.display()))
    }
}

/// Reads to the end, unless that is more than a file may hold. It also guards decompression.
pub fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(FILE_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

fn check_size(length: u64) -> io::Result<()> {
    if length > FILE_BYTES {
        let megabytes = FILE_BYTES >> 20;
        let message = format!("it is larger than the limit of {megabytes} MB");
        return Err(io::Error::other(message));
    }
    Ok(())
}

fn check_ordinary(kind: FileKind) -> io::Result<()> {
    match kind {
        FileKind::File => Ok(()),
        FileKind::Folder => Err(io::Error::other("it is a folder")),
        FileKind::Special => Err(io::Error::other("it is not an ordinary file")),
    }
}

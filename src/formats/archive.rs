//! Reads the files of a pack, or of map data, from a zip or a folder, and writes zips.
//!
//! An archive may come from a stranger. So its files are only ever held in memory, within limits on
//! their number and size, and nothing is unpacked onto the disk. Symbolic links, and names that
//! lead out of the archive, are refused.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter};

use super::deflate::{DEFAULT_LEVEL, Deflater};
use crate::base::limits::{FILE_BYTES, PACK_BYTES, PACK_FILES};
use crate::base::{Error, Result};
use crate::host::{FileKind, Host, cannot};

/// The contents of files by their paths, which have `/` between their parts.
pub type FileTree = BTreeMap<String, Vec<u8>>;

/// Reads the wanted files of a folder or a zip. A zip may hold them all inside one folder.
pub fn read(host: &dyn Host, path: &Path, is_wanted: fn(&str) -> bool) -> Result<FileTree> {
    let mut collector = FileCollector::new(PACK_BYTES);
    let collected = if host.is_folder(path) {
        collector.add_folder(host, path, "", is_wanted)
    } else {
        let bytes = host.read(path)?;
        collector.add_zip(&bytes)
    };
    collected.map_err(cannot("read", path))?;

    let mut files = strip_common_folder(collector.files);
    files.retain(|name, _| is_wanted(name));
    Ok(files)
}

/// The files of a zip of map data, which may be larger than a pack.
pub fn unzip_data(bytes: &[u8]) -> Result<FileTree> {
    let mut collector = FileCollector::new(FILE_BYTES);
    collector.add_zip(bytes)?;
    Ok(collector.files)
}

/// The same files always give the same bytes.
pub fn zip(files: &FileTree) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);

    for (name, content) in files {
        let (mut entry, config) = archive
            .new_file(name.as_str())
            .compression_method(CompressionMethod::DEFLATE)
            .unix_permissions(0o644)
            .start()
            .map_err(io::Error::other)?;

        let mut writer = config.wrap(Deflater::raw(&mut entry, DEFAULT_LEVEL));
        writer.write_all(content)?;

        // Three writers are nested here, and they are finished from the outermost in.
        let (encoder, descriptor) = writer.finish().map_err(io::Error::other)?;
        encoder.finish()?;
        entry.finish(descriptor).map_err(io::Error::other)?;
    }

    archive.finish().map_err(io::Error::other)?;
    Ok(bytes)
}

/// Gathers files in memory, and fails as soon as they go over a limit.
struct FileCollector {
    files: FileTree,
    /// The entries seen so far, folders included.
    entry_count: usize,
    total_bytes: u64,
    max_bytes: u64,
}

impl FileCollector {
    fn new(max_bytes: u64) -> Self {
        Self {
            files: FileTree::new(),
            entry_count: 0,
            total_bytes: 0,
            max_bytes,
        }
    }

    /// Adds a folder and those below it. `prefix` is its path within the tree, with a final `/`.
    fn add_folder(
        &mut self,
        host: &dyn Host,
        folder: &Path,
        prefix: &str,
        is_wanted: fn(&str) -> bool,
    ) -> Result<()> {
        for path in host.list(folder)? {
            let file_name = path.file_name().unwrap_or_default().to_string_lossy();
            let name = format!("{prefix}{file_name}");
            if is_hidden(&name) || !is_wanted(&name) {
                continue;
            }
            self.count_entry()?;

            match kind_without_following_links(host, &path)? {
                FileKind::Folder => self.add_folder(host, &path, &format!("{name}/"), is_wanted)?,
                FileKind::File => self.add_file(&name, host.open(&path)?)?,
                FileKind::Special => {
                    let reason = "is a link or a device, and a pack may hold only ordinary files";
                    return Err(entry_error(&name, reason));
                }
            }
        }
        Ok(())
    }

    fn add_zip(&mut self, bytes: &[u8]) -> Result<()> {
        let damaged = |_| Error::invalid("it is not a whole zip archive.");
        let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;

        let mut entries = archive.entries();
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            self.count_entry()?;

            let name = String::from_utf8_lossy(entry.file_path().as_bytes()).replace('\\', "/");
            if leads_outside(&name) {
                return Err(entry_error(&name, "leads out of the pack"));
            }
            if entry.mode().is_symlink() {
                let reason = "is a link, and a pack may hold only ordinary files";
                return Err(entry_error(&name, reason));
            }
            if entry.flags().is_encrypted() {
                return Err(entry_error(&name, "is locked with a password"));
            }

            let name = name.trim_start_matches("./");
            let is_folder = name.is_empty() || name.ends_with('/');
            if is_folder || is_hidden(name) {
                continue;
            }

            let stored = archive.get_entry(entry.wayfinder()).map_err(damaged)?;
            match entry.compression_method() {
                CompressionMethod::STORE => {
                    self.add_file(name, stored.verifying_reader(stored.data()))?;
                }
                CompressionMethod::DEFLATE => {
                    let inflated = DeflateDecoder::new(stored.data());
                    self.add_file(name, stored.verifying_reader(inflated))?;
                }
                _ => {
                    let reason = "is compressed by a method other than deflate";
                    return Err(entry_error(name, reason));
                }
            }
        }
        Ok(())
    }

    fn count_entry(&mut self) -> Result<()> {
        self.entry_count += 1;
        if self.entry_count > PACK_FILES {
            let message = format!("it holds more than the limit of {PACK_FILES} files.");
            return Err(Error::invalid(message));
        }
        Ok(())
    }

    fn add_file(&mut self, name: &str, source: impl Read) -> Result<()> {
        // An archive may lie about sizes, so this reads until one byte past the limit at most.
        let bytes_left = self.max_bytes - self.total_bytes;
        let mut content = Vec::new();
        source.take(bytes_left + 1).read_to_end(&mut content)?;

        self.total_bytes += content.len() as u64;
        if self.total_bytes > self.max_bytes {
            let megabytes = self.max_bytes >> 20;
            let message = format!("its contents are larger than the limit of {megabytes} MB.");
            return Err(Error::invalid(message));
        }

        if self.files.contains_key(name) {
            return Err(entry_error(name, "stands in it twice"));
        }
        self.files.insert(name.into(), content);
        Ok(())
    }
}

fn entry_error(name: &str, reason: &str) -> Error {
    Error::invalid(format!("{name:?} {reason}."))
}

/// A symbolic link counts as special. So does one that leads nowhere, and has no metadata.
fn kind_without_following_links(host: &dyn Host, path: &Path) -> io::Result<FileKind> {
    match host.metadata(path) {
        Ok(metadata) if !metadata.is_link => Ok(metadata.kind),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(error),
        _ => Ok(FileKind::Special),
    }
}

/// Whether a name is absolute, climbs upwards, or could name a drive on Windows.
fn leads_outside(name: &str) -> bool {
    name.starts_with('/') || name.contains([':', '\0']) || name.split('/').any(|part| part == "..")
}

/// Whether a path is among those that file managers and version control leave about.
fn is_hidden(name: &str) -> bool {
    name.split('/')
        .any(|part| part.starts_with('.') || part == "__MACOSX")
}

/// If one folder holds every file, takes its name off their paths.
fn strip_common_folder(files: FileTree) -> FileTree {
    let Some(prefix) = common_folder(&files) else {
        return files;
    };
    files
        .into_iter()
        .map(|(name, content)| (name[prefix.len()..].to_string(), content))
        .collect()
}

/// The top folder of every path, with its `/`, if they all have the same one.
fn common_folder(files: &FileTree) -> Option<String> {
    let (folder, _) = files.keys().next()?.split_once('/')?;
    let prefix = format!("{folder}/");
    let is_common = files.keys().all(|name| name.starts_with(&prefix));
    is_common.then_some(prefix)
}

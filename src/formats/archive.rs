//! The files of a pack, from a zip or a folder. They are only ever held in memory, within a size
//! limit, and nothing is unpacked onto the disk.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::path::Path;

use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter};

use crate::base::Result;
use crate::base::limits::{FILE_BYTES, PACK_BYTES, PACK_FILES};
use crate::host::{FileKind, Host, cannot};

/// Contents by their paths, which have `/` between their parts.
pub type Tree = BTreeMap<String, Vec<u8>>;

struct Collector {
    tree: Tree,
    bytes: u64,
    most: u64,
    entries: usize,
}

impl Collector {
    fn new() -> Self {
        Self {
            tree: Tree::new(),
            bytes: 0,
            most: PACK_BYTES,
            entries: 0,
        }
    }

    fn count(&mut self) -> io::Result<()> {
        self.entries += 1;
        if self.entries > PACK_FILES {
            return Err(io::Error::other(format!(
                "it holds more than the limit of {PACK_FILES} files"
            )));
        }
        Ok(())
    }

    /// What is really read counts, whatever size an archive claims.
    fn add(&mut self, name: &str, source: impl Read) -> io::Result<()> {
        let mut content = Vec::new();
        self.bytes += source
            .take(self.most - self.bytes + 1)
            .read_to_end(&mut content)? as u64;
        if self.bytes > self.most {
            return Err(io::Error::other(format!(
                "its contents are larger than the limit of {} MB",
                self.most >> 20
            )));
        }
        self.tree
            .insert(name.into(), content)
            .map_or(Ok(()), |_| Err(refusal(name, "stands in it twice")))
    }

    fn walk(
        &mut self,
        host: &dyn Host,
        folder: &Path,
        prefix: &str,
        wanted: fn(&str) -> bool,
    ) -> io::Result<()> {
        for path in host.list(folder)? {
            let name = format!(
                "{prefix}{}",
                path.file_name().unwrap_or_default().to_string_lossy()
            );
            if is_litter(&name) || !wanted(&name) {
                continue;
            }
            self.count()?;

            // A link that leads nowhere has no metadata, and is refused like any other link.
            let kind = match host.metadata(&path) {
                Ok(metadata) if !metadata.is_link => metadata.kind,
                Err(error) if error.kind() == io::ErrorKind::PermissionDenied => return Err(error),
                _ => FileKind::Special,
            };
            match kind {
                FileKind::Folder => self.walk(host, &path, &format!("{name}/"), wanted)?,
                FileKind::File => self.add(&name, host.open(&path)?)?,
                FileKind::Special => {
                    return Err(refusal(
                        &name,
                        "is a link or a device, and a pack may hold only ordinary files",
                    ));
                }
            }
        }
        Ok(())
    }

    fn unzip(&mut self, bytes: &[u8]) -> io::Result<()> {
        let damaged = |_| io::Error::other("it is not a whole zip archive");
        let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let mut entries = archive.entries();
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            self.count()?;
            let name = String::from_utf8_lossy(entry.file_path().as_bytes()).replace('\\', "/");
            if name.starts_with('/')
                || name.contains([':', '\0'])
                || name.split('/').any(|part| part == "..")
            {
                return Err(refusal(&name, "leads out of the pack"));
            } else if entry.mode().is_symlink() {
                return Err(refusal(
                    &name,
                    "is a link, and a pack may hold only ordinary files",
                ));
            } else if entry.flags().is_encrypted() {
                return Err(refusal(&name, "is locked with a password"));
            }
            let name = name.trim_start_matches("./");
            if name.is_empty() || name.ends_with('/') || is_litter(name) {
                continue;
            }
            let data = archive.get_entry(entry.wayfinder()).map_err(damaged)?;
            match entry.compression_method() {
                CompressionMethod::STORE => self.add(name, data.verifying_reader(data.data()))?,
                CompressionMethod::DEFLATE => self.add(
                    name,
                    data.verifying_reader(flate2::bufread::DeflateDecoder::new(data.data())),
                )?,
                _ => {
                    return Err(refusal(
                        name,
                        "is compressed by a method other than deflate",
                    ));
                }
            }
        }
        Ok(())
    }
}

fn refusal(name: &str, why: &str) -> io::Error {
    io::Error::other(format!("{name:?} {why}"))
}

/// What file managers and version control leave about.
fn is_litter(name: &str) -> bool {
    name.split('/')
        .any(|part| part.starts_with('.') || part == "__MACOSX")
}

/// Reads the files that are `wanted` from a folder or a zip. A zip may hold them inside one folder.
pub fn read(host: &dyn Host, path: &Path, wanted: fn(&str) -> bool) -> Result<Tree> {
    let mut found = Collector::new();
    if host.is_folder(path) {
        found.walk(host, path, "", wanted)
    } else {
        found.unzip(&host.read(path)?)
    }
    .map_err(cannot("read", path))?;
    let first = found
        .tree
        .keys()
        .find_map(|name| name.split_inclusive('/').next())
        .unwrap_or_default()
        .to_string();
    let is_wrapped = first.ends_with('/') && found.tree.keys().all(|name| name.starts_with(&first));
    let unwrapped = |(name, content): (String, _)| {
        (
            name[if is_wrapped { first.len() } else { 0 }..].to_string(),
            content,
        )
    };
    Ok(found
        .tree
        .into_iter()
        .map(unwrapped)
        .filter(|(name, _)| wanted(name))
        .collect())
}

/// The files of a zip of map data.
pub fn unzip_data(bytes: &[u8]) -> Result<Tree> {
    let mut found = Collector {
        most: FILE_BYTES,
        ..Collector::new()
    };
    found
        .unzip(bytes)
        .map(|()| found.tree)
        .map_err(crate::base::Error::from)
}

/// The same files always give the same bytes.
pub fn zip(tree: &Tree) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, content) in tree {
        let file = archive
            .new_file(name.as_str())
            .compression_method(CompressionMethod::DEFLATE)
            .unix_permissions(0o644);
        let (mut entry, config) = file.start().map_err(io::Error::other)?;
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(
            &mut entry,
            flate2::Compression::default(),
        ));
        writer.write_all(content)?;
        let (encoder, descriptor) = writer.finish().map_err(io::Error::other)?;
        encoder.finish()?;
        entry.finish(descriptor).map_err(io::Error::other)?;
    }
    archive.finish().map_err(io::Error::other)?;
    Ok(bytes)
}

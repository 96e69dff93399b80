//! Reads and writes the files that a graph names: links to the disk, and embedded files.
//!
//! Any linked file is drawn, but only a *trusted* one may be copied into an export. A graph may
//! come from a stranger, so a link is trusted only if it stays in the graph's folder, or comes with
//! a digest of the file. Nobody can write that digest without having the file already.
//!
//! Embedded files are kept in base 64, in a table at the end of the graph's text.

use std::collections::BTreeMap;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::record::{Fragment, Record};
use crate::base::{Error, Result};
use crate::graph::{EmbeddedFile, Literal};
use crate::host::Host;

/// How many hexadecimal digits of a file's hash are written beside its link.
const DIGEST_LENGTH: usize = 24;

/// Where the paths in a graph's text may lead.
#[derive(Clone, Copy)]
pub enum LinkScope<'a> {
    /// Anywhere on the disk, starting from this folder.
    Folder {
        host: &'a dyn Host,
        folder: &'a Path,
    },
    /// Only to the files that this function finds, such as those of a pack.
    Confined(&'a dyn Fn(&str) -> Option<Arc<EmbeddedFile>>),
}

impl<'a> LinkScope<'a> {
    /// For a graph that links no files.
    pub const NOWHERE: Self = Self::Confined(&|_| None);

    /// For text that lies in no folder, as on the clipboard. Its paths are absolute.
    pub fn without_folder(host: &'a dyn Host) -> Self {
        Self::Folder {
            host,
            folder: Path::new(""),
        }
    }
}

/// What follows the last `/` of a path.
pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

/// Turns the paths and keys in a graph's text into literals.
pub struct LinkReader<'a> {
    scope: LinkScope<'a>,
    embedded: BTreeMap<String, Arc<EmbeddedFile>>,
}

impl<'a> LinkReader<'a> {
    /// Takes the table of embedded files out of a graph's fields.
    pub fn new(scope: LinkScope<'a>, fields: &mut Record) -> Result<Self> {
        let contents: BTreeMap<String, Vec<u8>> = fields.take_map("files", decode_base64)?;

        let mut embedded = BTreeMap::new();
        for (key, bytes) in contents {
            let file = EmbeddedFile::new(file_name(&key), bytes.into());
            embedded.insert(key, file);
        }
        Ok(Self { scope, embedded })
    }

    /// The meaning of `File("path")` or `File("path", "digest")`.
    pub fn linked_file(&self, written: &str, digest: Option<String>) -> Literal {
        let written = written.replace('\\', "/");
        match self.scope {
            LinkScope::Confined(find) => embedded_or_absent(find(&written), &written),
            LinkScope::Folder { host, folder } => {
                let path = folder.join(&written);
                let is_trusted = stays_within(host, folder, Path::new(&written))
                    || (digest.is_some() && digest == file_digest(host, &path));
                if is_trusted {
                    Literal::File(path)
                } else {
                    Literal::UntrustedFile(path)
                }
            }
        }
    }

    /// The meaning of `Inside("key")`.
    pub fn embedded_file(&self, key: &str) -> Literal {
        embedded_or_absent(self.embedded.get(key).cloned(), key)
    }
}

fn decode_base64(fragment: Fragment) -> Result<Vec<u8>> {
    let text: String = fragment.parse()?;
    BASE64_STANDARD
        .decode(text)
        .map_err(|_| fragment.error("the file that stands here is damaged."))
}

fn embedded_or_absent(file: Option<Arc<EmbeddedFile>>, path: &str) -> Literal {
    match file {
        Some(file) => Literal::Embedded(file),
        None => Literal::Absent(file_name(path).into()),
    }
}

/// A link as it is written in a graph's text.
pub struct WrittenLink {
    /// Relative to the graph's folder if it can be, with `/` between its parts.
    pub path: String,
    /// Only a trusted link that leaves the folder has one.
    pub digest: Option<String>,
}

/// Turns files into paths and keys, and collects the table of embedded files on the way.
pub struct LinkWriter<'a> {
    scope: LinkScope<'a>,
    embedded: BTreeMap<String, Arc<EmbeddedFile>>,
}

impl<'a> LinkWriter<'a> {
    pub fn new(scope: LinkScope<'a>) -> Self {
        Self {
            scope,
            embedded: BTreeMap::new(),
        }
    }

    pub fn link(&self, path: &Path, is_trusted: bool) -> Result<WrittenLink> {
        let LinkScope::Folder { host, folder } = self.scope else {
            let error = Error::invalid("a link to a file cannot be written here.");
            return Err(error.in_file(path.display()));
        };

        let relative = relative_path(host, folder, path);
        let Some(text) = relative.to_str() else {
            let message = format!("the name {} is not valid Unicode.", path.display());
            return Err(Error::invalid(message).hint("Rename the file."));
        };

        let digest = if is_trusted && !stays_within(host, folder, &relative) {
            file_digest(host, path)
        } else {
            None
        };
        Ok(WrittenLink {
            path: text.replace(MAIN_SEPARATOR, "/"),
            digest,
        })
    }

    /// Puts a file in the table and returns its key. That is its name, such as `fox.svg`, or
    /// `2/fox.svg` if a different file has the name already.
    pub fn embed(&mut self, file: &Arc<EmbeddedFile>) -> String {
        let name = &file.data.name;
        let mut key = name.clone();
        let mut number = 1;
        while self.embedded.get(&key).is_some_and(|other| other != file) {
            number += 1;
            key = format!("{number}/{name}");
        }

        self.embedded.insert(key.clone(), file.clone());
        key
    }

    /// Each key of the table, with its file in base 64.
    pub fn into_table(self) -> impl Iterator<Item = (String, String)> {
        self.embedded
            .into_iter()
            .map(|(key, file)| (key, BASE64_STANDARD.encode(&file.data.bytes)))
    }
}

fn relative_path(host: &dyn Host, folder: &Path, path: &Path) -> PathBuf {
    // A path under the folder is not resolved, so it keeps any symbolic links that it goes through.
    if let Ok(relative) = path.strip_prefix(folder) {
        return relative.into();
    }
    pathdiff::diff_paths(host.resolve(path), folder).unwrap_or_else(|| path.into())
}

fn file_digest(host: &dyn Host, path: &Path) -> Option<String> {
    let bytes = host.read(path).ok()?;
    Some(blake3::hash(&bytes).to_hex()[..DIGEST_LENGTH].into())
}

/// Whether a path stays in a folder, even through symbolic links, and names nothing hidden.
///
/// Hidden files are left out because a graph may be saved in a home folder, beside `.ssh`.
fn stays_within(host: &dyn Host, folder: &Path, relative: &Path) -> bool {
    let is_plain = |component: Component| match component {
        Component::Normal(name) => !name.as_encoded_bytes().starts_with(b"."),
        other => other == Component::CurDir,
    };

    // Text from the clipboard has an empty folder, which every path would start with.
    folder.is_absolute()
        && relative.components().all(is_plain)
        && host.resolve(&folder.join(relative)).starts_with(folder)
}

//! The graph file: RON with a version number.
//!
//! `read` takes the text apart with `record`, which tracks the line of every value. `write` puts
//! everything in a fixed order, so that diffs are small. `links` deals with the files that a graph
//! names. Whatever this version of Inkloom does not understand survives a load and a save.

mod links;
mod read;
pub(super) mod record;
pub(super) mod syntax;
#[cfg(test)]
mod tests;
mod write;

use std::path::{Path, PathBuf};

pub use links::{LinkScope, file_name};
pub use read::parse;
pub use write::{setting_text, to_shared_text, to_text};

use super::Document;
use crate::base::Result;
use crate::formats::Format;
use crate::host::Host;

/// The version that is written, and the newest that is read.
pub const VERSION: u64 = 1;

/// The first step takes a graph from version 1 to 2, the second from 2 to 3, and so on. The length
/// depends on [`VERSION`], so a new version does not compile without its step.
const UPGRADES: [fn(Document) -> Document; VERSION as usize - 1] = [];

/// Reads a graph file, or the graph that is embedded in an export.
pub fn load(host: &dyn Host, path: &Path) -> Result<Document> {
    let bytes = host.read(path)?;
    let name = path.display().to_string();
    let folder = &folder_of(host, path);
    parse(&bytes, &name, LinkScope::Folder { host, folder })
}

pub fn save(host: &dyn Host, document: &Document, path: &Path) -> Result<()> {
    let folder = &folder_of(host, path);
    let text = to_text(document, LinkScope::Folder { host, folder })?;
    host.write(path, text.as_bytes())
}

/// Whether a path has the suffix of an export. A graph must never be saved over one.
pub fn is_export(path: &Path) -> bool {
    Format::from_path(path).is_ok()
}

/// The real folder of a graph file. The paths in the file are relative to it.
fn folder_of(host: &dyn Host, path: &Path) -> PathBuf {
    host.resolve(path)
        .parent()
        .map(Path::to_path_buf)
        .unwrap_or_default()
}

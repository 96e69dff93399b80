//! The graph file: RON with a version, written in a fixed order so that diffs are small.

mod links;
mod read;
pub(super) mod record;
#[cfg(test)]
mod tests;
pub(super) mod write;

use crate::base::Result;
use crate::host::Host;
use std::path::{Path, PathBuf};

pub use links::{Reach, last_part};
pub use read::parse;
pub use write::{setting_text, to_shared_text, to_text};

use super::Document;

/// The version that is written, and the newest that is read.
pub const VERSION: u64 = 1;
/// Step N takes a graph from version N to the next, so a new version does not compile without its step.
const UPGRADES: [fn(Document) -> Document; VERSION as usize - 1] = [];

pub fn load(host: &dyn Host, path: &Path) -> Result<Document> {
    let bytes = host.read(path)?;
    let folder = &folder_of(host, path);
    parse(
        &bytes,
        &path.display().to_string(),
        Reach::Folder { host, folder },
    )
}

/// Whether a graph at this path came out of an export, so that it must not be saved over it.
pub fn is_picture(path: &Path) -> bool {
    crate::formats::Format::of(path).is_ok()
}

pub fn save(host: &dyn Host, document: &Document, path: &Path) -> Result<()> {
    let folder = &folder_of(host, path);
    let text = to_text(document, Reach::Folder { host, folder })?;
    host.write(path, text.as_bytes())
}

/// The real folder of a graph file, which the files that it names are relative to.
fn folder_of(host: &dyn Host, path: &Path) -> PathBuf {
    host.resolve(path)
        .parent()
        .map(Path::to_path_buf)
        .unwrap_or_default()
}

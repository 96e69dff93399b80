//! The graph file: RON with a version, written in a fixed order so that diffs are small.

mod links;
mod read;
pub(super) mod record;
#[cfg(test)]
mod tests;
pub(super) mod write;

use std::path::{Component, Path, PathBuf};

pub use links::{Reach, last_part};
pub use read::{parse, parse_within};
pub use write::{setting_text, to_shared_text, to_text};

use super::Document;
use crate::formats::disk;

/// The version that is written, and the newest that is read.
pub const VERSION: u64 = 1;
/// Step N takes a graph from version N to the next, so a new version does not compile without its step.
const UPGRADES: [fn(Document) -> Document; VERSION as usize - 1] = [];

pub fn load(path: &Path) -> Result<Document, String> {
    parse(
        &disk::read(path)?,
        &path.display().to_string(),
        &folder_of(path),
    )
}

/// Whether a graph at this path came out of an export, so that it must not be saved over it.
pub fn is_picture(path: &Path) -> bool {
    crate::formats::Format::of(path).is_ok()
}

pub fn save(document: &Document, path: &Path) -> Result<(), String> {
    let text = to_text(document, &folder_of(path))?;
    disk::write(path, text.as_bytes())
}

/// The real folder of a graph file, which the files that it names are relative to.
fn folder_of(path: &Path) -> PathBuf {
    resolved(path)
        .parent()
        .map(Path::to_path_buf)
        .unwrap_or_default()
}

/// An absolute path with no links or `..` in it, as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let existing = path.ancestors().find_map(|part| {
        Some((
            dunce::canonicalize(part).ok()?,
            path.strip_prefix(part).ok()?,
        ))
    });
    let (mut real, rest) = existing.unwrap_or((PathBuf::new(), &path));
    for part in rest.components() {
        if part == Component::ParentDir {
            _ = real.pop()
        } else {
            real.push(part)
        }
    }
    real
}

//! The kinds of file that nodes read.
//!
//! A kind of file is one constant here. A node's file input, the editor's dialogs, dropping a file
//! on the window and sharing a graph all learn from it which suffixes count.

use std::path::{Path, PathBuf};

use super::photo::is_picture_tiff;
use super::signature::FileContent;
use crate::base::{Error, Result};
use crate::host::Host;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FileType {
    pub suffixes: &'static [&'static str],
    /// The kind of node that reads it, from an input called `file`.
    pub node: &'static str,
    /// The preset that opens when such a file is dropped on an empty graph.
    pub preset: Option<&'static str>,
}

pub const DRAWING: FileType = FileType {
    suffixes: &[
        "svg", "svgz", "pdf", "ai", "dxf", "png", "jpg", "jpeg", "webp", "tif", "tiff", "bmp",
        "gif", "heic", "heif",
    ],
    node: "shape.import",
    preset: Some("art/stained-moth"),
};
pub const PHOTO: FileType = FileType {
    suffixes: &[
        "png", "jpg", "jpeg", "webp", "tif", "tiff", "bmp", "gif", "heic", "heif",
    ],
    node: "field.image",
    preset: Some("art/stippled-photo"),
};
pub const ELEVATION: FileType = FileType {
    suffixes: &["tif", "tiff", "asc", "png"],
    node: "terrain.import",
    preset: Some("maps/rock-hatching"),
};
pub const MAP_LAYER: FileType = FileType {
    suffixes: &["geojson", "json", "shp", "zip"],
    node: "terrain.layer",
    preset: Some("maps/from-layer"),
};
pub const TANGLE_GRAMMAR: FileType = FileType {
    suffixes: &["tangle"],
    node: "tangle.file",
    preset: Some("tangles/from-grammar"),
};
pub const GROWTH_GRAMMAR: FileType = FileType {
    suffixes: &["grow"],
    node: "growth.file",
    preset: None,
};
pub const MESH: FileType = FileType {
    suffixes: &["obj", "ply", "stl"],
    node: "surface.import",
    preset: Some("growth/vines-on-surface"),
};
pub const FLOW_TABLE: FileType = FileType {
    suffixes: &["csv", "tsv", "flow"],
    node: "flow.file",
    preset: None,
};

/// If two types share a suffix, the earlier one wins. So a bitmap is a photo before it is a
/// drawing.
const FILE_TYPES: &[FileType] = &[
    PHOTO,
    DRAWING,
    ELEVATION,
    MAP_LAYER,
    TANGLE_GRAMMAR,
    GROWTH_GRAMMAR,
    MESH,
    FLOW_TABLE,
];

/// A pack is installed, not read by a node. A zip counts as a pack, unless it is given directly to
/// a node's input.
pub const PACK_SUFFIXES: &[&str] = &["inkpack", "zip"];

impl FileType {
    /// The type of a file, going by its name alone.
    pub fn from_path(path: &Path) -> Option<Self> {
        if has_any_suffix(path, PACK_SUFFIXES) {
            return None;
        }
        FILE_TYPES
            .iter()
            .copied()
            .find(|file_type| has_any_suffix(path, file_type.suffixes))
    }

    /// The type of a file that a person has offered. A TIFF is opened to see whether it holds
    /// heights, and a file of no known type to see whether the error can name its format.
    pub fn of_file(host: &dyn Host, path: &Path) -> Result<Self> {
        let is_tiff = has_any_suffix(path, &["tif", "tiff"]);
        match Self::from_path(path) {
            Some(_) if is_tiff && !host.read(path).is_ok_and(|bytes| is_picture_tiff(&bytes)) => {
                Ok(ELEVATION)
            }
            Some(file_type) => Ok(file_type),
            None => Err(match host.read(path).map(|bytes| FileContent::of(&bytes)) {
                Ok(FileContent::Unreadable(format)) => format.error().in_file(path.display()),
                _ => Error::invalid(format!(
                    "{} is not a graph, a pack, a drawing, a photo, or data that a node reads.",
                    path.display()
                )),
            }),
        }
    }

    /// Whether it is a drawing or a photo, and not a grammar or data.
    pub fn is_artwork(self) -> bool {
        self == DRAWING || self == PHOTO
    }
}

/// Each suffix that [`FileType::from_path`] knows, once.
pub fn known_suffixes() -> Vec<&'static str> {
    let mut known = Vec::new();
    for suffix in FILE_TYPES.iter().flat_map(|file_type| file_type.suffixes) {
        if !known.contains(suffix) && !PACK_SUFFIXES.contains(suffix) {
            known.push(*suffix);
        }
    }
    known
}

/// Whether a file's name has this suffix, in upper or lower case.
pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(suffix))
}

pub fn has_any_suffix(path: &Path, suffixes: &[&str]) -> bool {
    suffixes.iter().any(|suffix| has_suffix(path, suffix))
}

/// `out.svg` becomes `out-03.svg`, with enough zeros for `count` names to sort.
pub fn numbered_path(path: &Path, number: usize, count: usize) -> PathBuf {
    let width = count.to_string().len();
    let mut name = path.file_stem().unwrap_or_default().to_os_string();
    name.push(format!("-{number:0width$}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

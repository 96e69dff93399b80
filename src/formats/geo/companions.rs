//! The files that come beside a Shapefile or a grid, under the same name with other suffixes.
//!
//! A node's input holds one file. So the main file and its companions are zipped as they are read
//! from the disk, travel through the cache and into exports as that one zip, and are taken apart
//! again as a [`Bundle`].

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::systems;
use crate::base::{Error, Result};
use crate::formats::archive::{self, FileTree};
use crate::formats::file_types::has_suffix;
use crate::formats::text;
use crate::geometry::georeference::CoordinateSystem;
use crate::host::{FileKind, Host};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

fn companion_suffixes(path: &Path) -> &'static [&'static str] {
    if has_suffix(path, "shp") {
        &["shx", "dbf", "prj", "cpg"]
    } else if has_suffix(path, "asc") {
        &["prj"]
    } else {
        &[]
    }
}

/// The companions that a file has. A link is passed over, since it could lead out of the folder.
pub fn beside(host: &dyn Host, path: &Path) -> Vec<PathBuf> {
    let is_plain_file = |candidate: &PathBuf| {
        host.metadata(candidate)
            .is_ok_and(|metadata| metadata.kind == FileKind::File && !metadata.is_link)
    };

    let mut companions = Vec::new();
    for suffix in companion_suffixes(path) {
        let lower_case = path.with_extension(suffix);
        let upper_case = path.with_extension(suffix.to_uppercase());
        companions.extend([lower_case, upper_case].into_iter().find(is_plain_file));
    }
    companions
}

/// A file's content, or a zip of it and its companions.
pub fn read(host: &dyn Host, path: &Path) -> Result<Vec<u8>> {
    let companions = beside(host, path);
    if companions.is_empty() {
        return host.read(path);
    }

    let mut files = FileTree::new();
    for member in std::iter::once(path).chain(companions.iter().map(PathBuf::as_path)) {
        let suffix = member.extension().unwrap_or_default().to_string_lossy();
        let name = format!("data.{}", suffix.to_lowercase());
        files.insert(name, host.read(member)?);
    }
    Ok(archive::zip(&files)?)
}

/// A main file with its companions, in memory.
pub(super) struct Bundle<'a> {
    pub main: Cow<'a, [u8]>,
    companions: FileTree,
}

impl<'a> Bundle<'a> {
    /// `bytes` are the main file alone, or a zip that holds exactly one file with its `suffix`.
    pub fn open(bytes: &'a [u8], suffix: &str) -> Result<Self> {
        if !bytes.starts_with(ZIP_SIGNATURE) {
            return Ok(Self {
                main: bytes.into(),
                companions: FileTree::new(),
            });
        }

        let mut files = archive::unzip_data(bytes)?;
        let main_names: Vec<String> = files
            .keys()
            .filter(|name| has_suffix(name.as_ref(), suffix))
            .cloned()
            .collect();
        let [main_name] = &main_names[..] else {
            let count = main_names.len();
            return Err(Error::invalid(format!(
                "the zip must hold one .{suffix} file, and it holds {count}."
            )));
        };

        let main = files.remove(main_name).unwrap_or_default();
        let stem = Path::new(main_name).with_extension("");
        files.retain(|name, _| Path::new(name).with_extension("") == stem);
        Ok(Self {
            main: main.into(),
            companions: files,
        })
    }

    /// The companion with a suffix.
    pub fn part(&self, suffix: &str) -> Option<&[u8]> {
        let (_, bytes) = self
            .companions
            .iter()
            .find(|(name, _)| has_suffix(name.as_ref(), suffix))?;
        Some(bytes)
    }

    /// The text of its .prj file.
    pub fn projection(&self) -> Option<String> {
        self.part("prj").map(text::decode)
    }

    pub fn system(&self) -> Option<CoordinateSystem> {
        systems::from_wkt(&self.projection()?)
    }
}

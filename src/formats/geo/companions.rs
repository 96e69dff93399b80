//! A Shapefile or a grid comes with files of the same name beside it. They travel together as one zip.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::systems;
use crate::base::{Error, Result};
use crate::formats::archive::{self, Tree};
use crate::formats::{disk, text};
use crate::geometry::georeference::System;

const COMPANIONS: [(&str, &[&str]); 2] =
    [("shp", &["shx", "dbf", "prj", "cpg"]), ("asc", &["prj"])];

/// Those that are there. A link is passed over, since it could lead out of the folder.
pub fn beside(path: &Path) -> Vec<PathBuf> {
    let suffixes = COMPANIONS
        .iter()
        .filter(|own| disk::has_suffix(path, own.0))
        .flat_map(|own| own.1);
    let found = |suffix: &&str| {
        let paths =
            [suffix.to_string(), suffix.to_uppercase()].map(|suffix| path.with_extension(suffix));
        paths
            .into_iter()
            .find(|path| path.symlink_metadata().is_ok_and(|found| found.is_file()))
    };
    suffixes.filter_map(found).collect()
}

/// A file's content, or a zip of it and its companions.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let others = beside(path);
    if others.is_empty() {
        return disk::read(path);
    }
    let entry = |path: &Path| {
        Ok((
            format!(
                "data.{}",
                path.extension()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .to_lowercase()
            ),
            disk::read(path)?,
        ))
    };
    let tree: Tree = [path]
        .into_iter()
        .chain(others.iter().map(PathBuf::as_path))
        .map(entry)
        .collect::<Result<_>>()?;
    archive::zip(&tree).map_err(|error| Error::invalid(disk::explain(&error)))
}

pub(super) struct Bundle<'a> {
    pub main: Cow<'a, [u8]>,
    others: Tree,
}

impl<'a> Bundle<'a> {
    pub fn open(bytes: &'a [u8], suffix: &str) -> Result<Self> {
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(Self {
                main: bytes.into(),
                others: Tree::new(),
            });
        }
        let mut others = archive::unzip_data(bytes).map_err(Error::invalid)?;
        let mains: Vec<String> = others
            .keys()
            .filter(|name| disk::has_suffix(name.as_ref(), suffix))
            .cloned()
            .collect();
        let [name] = &mains[..] else {
            return Err(Error::invalid(format!(
                "the zip must hold one .{suffix} file, and it holds {}.",
                mains.len()
            )));
        };
        let main = others.remove(name).unwrap_or_default().into();
        others.retain(|other, _| {
            Path::new(other).with_extension("") == Path::new(name).with_extension("")
        });
        Ok(Self { main, others })
    }

    pub fn part(&self, suffix: &str) -> Option<&[u8]> {
        self.others
            .iter()
            .find(|entry| disk::has_suffix(entry.0.as_ref(), suffix))
            .map(|entry| &entry.1[..])
    }

    /// The text of its .prj file.
    pub fn projection(&self) -> Option<String> {
        self.part("prj").map(text::decode)
    }

    pub fn system(&self) -> Option<System> {
        systems::of_wkt(&self.projection()?)
    }
}

//! The files that a graph names, as they are read and written.
//!
//! A graph may come from a stranger, so a link is trusted only if it stays in the graph's folder, or
//! comes with a digest of the file. Nobody can write that digest without having the file already.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::record::Record;

use crate::base::Result;
use crate::graph::{Carried, Literal};
use crate::host::Host;

/// Where the paths in a graph's text may lead.
#[derive(Clone, Copy)]
pub enum Reach<'a> {
    /// Anywhere on the disk, starting from this folder.
    Folder {
        host: &'a dyn Host,
        folder: &'a Path,
    },
    /// Only to what this finds.
    Confined(&'a dyn Fn(&str) -> Option<Arc<Carried>>),
}

impl<'a> Reach<'a> {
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

pub struct Links<'a> {
    reach: Reach<'a>,
    /// The table of files at the end of the text.
    table: RefCell<BTreeMap<String, Arc<Carried>>>,
}

fn digest(host: &dyn Host, path: &Path) -> Option<String> {
    Some(blake3::hash(&host.read(path).ok()?).to_hex()[..24].into())
}

fn stays_within(host: &dyn Host, folder: &Path, relative: &Path) -> bool {
    let is_plain = |part: Component| match part {
        Component::Normal(name) => !name.as_encoded_bytes().starts_with(b"."),
        other => other == Component::CurDir,
    };
    folder.is_absolute()
        && relative.components().all(is_plain)
        && host.resolve(&folder.join(relative)).starts_with(folder)
}

pub fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

impl<'a> Links<'a> {
    pub fn new(reach: Reach<'a>) -> Self {
        Self {
            reach,
            table: RefCell::default(),
        }
    }

    /// Takes the table of files out of a graph's fields.
    pub fn read(reach: Reach<'a>, fields: &mut Record) -> Result<Self> {
        let decode = |part: super::record::Part| {
            BASE64_STANDARD
                .decode(part.parse::<String>()?)
                .map_err(|_| part.error("the file that stands here is damaged.").into())
        };
        let files: Vec<(String, _)> = fields.map_of("files", decode)?;
        let table = files
            .into_iter()
            .map(|(key, bytes)| (key.clone(), Carried::new(last_part(&key), bytes.into())));
        Ok(Self {
            reach,
            table: RefCell::new(table.collect()),
        })
    }

    pub fn linked(&self, written: &str, proof: Option<String>) -> Literal {
        let written = written.replace('\\', "/");
        match self.reach {
            Reach::Confined(find) => find(&written).map_or_else(
                || Literal::Absent(last_part(&written).into()),
                Literal::Inside,
            ),
            Reach::Folder { host, folder } => {
                let path = folder.join(&written);
                let is_trusted = stays_within(host, folder, Path::new(&written))
                    || (proof.is_some() && proof == digest(host, &path));
                if is_trusted {
                    Literal::File(path)
                } else {
                    Literal::Foreign(path)
                }
            }
        }
    }

    pub fn inside(&self, key: &str) -> Literal {
        self.table
            .borrow()
            .get(key)
            .cloned()
            .map_or_else(|| Literal::Absent(last_part(key).into()), Literal::Inside)
    }

    /// A path as it is written, and the digest that vouches for it if it is trusted and needs one.
    pub fn written(&self, path: &Path, is_trusted: bool) -> Result<Vec<String>> {
        let Reach::Folder { host, folder } = self.reach else {
            return Err(
                crate::base::Error::invalid("a link to a file cannot be written here.")
                    .in_file(path.display()),
            );
        };
        // A path under the folder stays as it was written, links and all.
        let written = path.strip_prefix(folder).ok().map(Path::to_path_buf);
        let relative = written
            .or_else(|| pathdiff::diff_paths(host.resolve(path), folder))
            .unwrap_or_else(|| path.into());
        let unicode = relative.to_str().ok_or(format!(
            "the name {} is not valid Unicode. Rename the file.",
            path.display()
        ))?;
        let proof = (is_trusted && !stays_within(host, folder, &relative))
            .then(|| digest(host, path))
            .flatten();
        Ok([unicode.replace(std::path::MAIN_SEPARATOR, "/")]
            .into_iter()
            .chain(proof)
            .collect())
    }

    /// Puts a file in the table, and returns its key there: its name, after a number if that is taken.
    pub fn key_of(&self, file: &Arc<Carried>) -> String {
        let (mut table, name) = (self.table.borrow_mut(), &file.data.name);
        let mut keys = [name.clone()]
            .into_iter()
            .chain((2..).map(|number| format!("{number}/{name}")));
        keys.find(|key| table.entry(key.clone()).or_insert_with(|| file.clone()) == file)
            .unwrap_or_default()
    }

    /// Each key with its file in base 64.
    pub fn into_table(self) -> impl Iterator<Item = (String, String)> {
        self.table
            .into_inner()
            .into_iter()
            .map(|(key, file)| (key, BASE64_STANDARD.encode(&file.data.bytes)))
    }
}

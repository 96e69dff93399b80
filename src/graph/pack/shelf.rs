//! The packs that this computer has: built in, installed, and being worked on.
//!
//! Each installed version is one file, so installing is one atomic step, and an update leaves the
//! older version for the graphs that use it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Origin, Pack, manifest};
use crate::base::Result;
use crate::base::did_you_mean;
use crate::formats::archive::Tree;
use crate::graph::{Definition, Library};
use crate::host::{Host, cannot};

static BUILT_IN: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/nodes.rs"));

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN
        .iter()
        .any(|(path, _)| path.split('/').next() == Some(name))
}

/// The suffix of a file that holds the path of a folder that is being worked on.
const POINTER: &str = "folder";

/// It reads the disk once, when it is first asked. [`Shelf::again`] gives one that reads it anew.
pub struct Shelf {
    pub host: &'static dyn Host,
    pub(super) home: Option<PathBuf>,
    pub(super) library: &'static Library,
    /// The pack folder that the open graph lies in.
    beside: Option<PathBuf>,
    stock: OnceLock<Stock>,
    pub(super) definitions: OnceLock<Vec<Arc<Definition>>>,
}

/// The name of a pack that is now here, and what to tell the user.
pub struct Installed {
    pub name: String,
    pub message: String,
}

#[derive(Default)]
struct Stock {
    /// By name, and then the newest first.
    packs: Vec<Arc<Pack>>,
    /// Why a pack could not be read, by its name.
    broken: BTreeMap<String, crate::base::Error>,
}

impl Shelf {
    /// With no home, it has only the built-in packs.
    pub fn new(host: &'static dyn Host, home: Option<&Path>, library: &'static Library) -> Self {
        Self {
            host,
            home: home.map(Path::to_path_buf),
            library,
            beside: None,
            stock: OnceLock::new(),
            definitions: OnceLock::new(),
        }
    }

    /// The shelf for a graph's file. One that lies in a pack's folder also finds that pack.
    pub fn again(&self, graph: Option<&Path>) -> Self {
        let folder = graph
            .and_then(|graph| Some(self.host.resolve(graph).parent()?.parent()?.to_path_buf()));
        Self {
            beside: folder.filter(|folder| self.host.is_file(&folder.join(manifest::FILE))),
            ..Self::new(self.host, self.home.as_deref(), self.library)
        }
    }

    /// The files of the installed packs, each with its pack's name.
    fn entries(&self) -> Vec<(String, PathBuf)> {
        let found = self
            .home
            .iter()
            .filter_map(|home| self.host.list(&home.join("packs")).ok())
            .flatten();
        let named = found.filter_map(|entry| {
            Some((
                entry
                    .file_name()?
                    .to_str()?
                    .split(['@', '.'])
                    .next()?
                    .to_string(),
                entry,
            ))
        });
        named.filter(|(name, _)| !name.is_empty()).collect()
    }

    /// Where each pack on the disk is read from.
    fn sources(&self) -> impl Iterator<Item = (String, PathBuf)> {
        let source = |(name, path): (String, PathBuf)| match path
            .extension()
            .is_some_and(|suffix| suffix == POINTER)
        {
            true => (
                name,
                self.host
                    .read(&path)
                    .ok()
                    .and_then(|bytes| String::from_utf8(bytes).ok())
                    .map_or(path, PathBuf::from),
            ),
            false => (name, path),
        };
        let beside = self.beside.iter().map(|folder| {
            (
                folder
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into(),
                folder.clone(),
            )
        });
        beside.chain(self.entries().into_iter().map(source))
    }

    /// The folders that are being worked on.
    pub fn folders(&self) -> impl Iterator<Item = PathBuf> {
        self.sources()
            .map(|(_, path)| path)
            .filter(|path| self.host.is_folder(path))
    }

    fn stock(&self) -> &Stock {
        self.stock.get_or_init(|| {
            let mut trees = BTreeMap::<&str, Tree>::new();
            for ((folder, path), bytes) in BUILT_IN
                .iter()
                .filter_map(|(name, bytes)| Some((name.split_once('/')?, bytes)))
            {
                trees
                    .entry(folder)
                    .or_default()
                    .insert(path.into(), bytes.to_vec());
            }
            let built_in = trees.into_iter().map(|(name, tree)| {
                (
                    name.into(),
                    Pack::new(tree, Origin::BuiltIn, name, self.library),
                )
            });
            let mut stock = Stock::default();
            for (name, read) in self
                .sources()
                .map(|(name, path)| (name, Pack::open(self.host, &path, self.library)))
                .chain(built_in)
            {
                match read {
                    Ok(pack) => stock.packs.push(Arc::new(pack)),
                    Err(why) => _ = stock.broken.insert(name, why),
                }
            }
            let order = |pack: &Arc<Pack>| {
                (
                    pack.manifest.name.clone(),
                    Reverse(pack.manifest.version.clone()),
                    pack.origin.clone(),
                )
            };
            stock.packs.sort_by_key(order);
            stock.packs.dedup_by_key(|pack| order(pack));
            stock
        })
    }

    /// Every version of every pack.
    pub fn packs(&self) -> &[Arc<Pack>] {
        &self.stock().packs
    }

    /// The newest first.
    pub fn versions(&self, name: &str) -> impl Iterator<Item = &Arc<Pack>> + Clone {
        self.packs()
            .iter()
            .filter(move |pack| pack.manifest.name == name)
    }

    /// The newest version of each.
    pub fn newest(&self) -> impl Iterator<Item = &Arc<Pack>> {
        self.packs()
            .chunk_by(|a, b| a.manifest.name == b.manifest.name)
            .map(|versions| &versions[0])
    }

    pub fn broken(&self) -> &BTreeMap<String, crate::base::Error> {
        &self.stock().broken
    }

    /// A folder of Inkloom's own, which is made if need be.
    pub(super) fn own_folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self
            .home
            .as_ref()
            .ok_or("there is no folder to keep packs in. Set INKLOOM_HOME.")?
            .join(name);
        self.host.make_folder(&folder)?;
        Ok(folder)
    }

    /// Installs a copy of an archive or a folder.
    pub fn install(&self, source: &Path) -> Result<Installed> {
        let pack = Pack::open(self.host, source, self.library)?;
        let (name, version) = (&pack.manifest.name, &pack.manifest.version);
        let is_twin = |own: &&Arc<Pack>| {
            own.manifest.version == *version && !matches!(own.origin, Origin::Folder(_))
        };
        let message = match self.versions(name).find(is_twin) {
            Some(twin) if twin.files == pack.files => {
                Ok(format!("{name} {version} is installed already."))
            }
            Some(twin) if twin.origin == Origin::BuiltIn => Err(format!(
                "another {name} {version} is part of Inkloom. Give this pack another name or version."
            )),
            Some(_) => Err(format!(
                "another {name} {version} is installed, and replacing it could change pictures. Raise the version in {}, or remove the installed one first.",
                manifest::FILE
            )),
            None => {
                pack.export(
                    self.host,
                    &self
                        .own_folder("packs")?
                        .join(format!("{name}@{version}.inkpack")),
                )?;
                Ok(format!(
                    "Installed {}.{}",
                    pack.manifest.credit(),
                    self.unmet_needs(&pack)
                ))
            }
        }?;
        Ok(Installed {
            name: name.clone(),
            message,
        })
    }

    /// Uses a pack's folder where it lies, so that changes to it show at once.
    pub fn work_on(&self, folder: &Path) -> Result<Installed> {
        let pack = Pack::open(self.host, folder, self.library)?;
        let Origin::Folder(folder) = &pack.origin else {
            return Err(format!("{} is not a folder.", folder.display()).into());
        };
        let path = folder.to_str().ok_or(format!(
            "the name {} is not valid Unicode.",
            folder.display()
        ))?;
        let pointer = self
            .own_folder("packs")?
            .join(format!("{}.{POINTER}", pack.manifest.name));
        self.host.write(&pointer, path.as_bytes())?;
        let message = format!(
            "Working on {} in {path}.{}",
            pack.manifest.name,
            self.unmet_needs(&pack)
        );
        Ok(Installed {
            name: pack.manifest.name.clone(),
            message,
        })
    }

    fn unmet_needs(&self, pack: &Pack) -> String {
        let unmet = pack
            .manifest
            .needs
            .iter()
            .filter(|(name, oldest)| self.compatible(name, oldest).is_none());
        unmet
            .map(|(name, oldest)| format!(" It also needs the pack {name} {oldest}."))
            .collect()
    }

    /// The newest that is at least as new as a version, and has its first number.
    pub(super) fn compatible(&self, name: &str, oldest: &semver::Version) -> Option<&Arc<Pack>> {
        self.versions(name).find(|pack| {
            pack.manifest.version >= *oldest && pack.manifest.version.major == oldest.major
        })
    }

    /// Removes `name@version`, `name.folder`, or every version of `name`. A folder that is being worked on is only forgotten.
    pub fn remove(&self, wanted: &str) -> Result<String> {
        let entries = self.entries();
        let is_wanted = |(name, path): &&(String, PathBuf)| {
            name == wanted || [path.file_stem(), path.file_name()].contains(&Some(wanted.as_ref()))
        };
        let found: Vec<_> = entries.iter().filter(is_wanted).collect();
        if found.is_empty() && is_built_in(wanted) {
            return Err(format!(
                "the pack \"{wanted}\" is part of Inkloom, and cannot be removed."
            )
            .into());
        } else if found.is_empty() {
            let hint = did_you_mean(wanted, entries.iter().map(|entry| &entry.0));
            return Err(format!("no pack \"{wanted}\" is installed.{hint}").into());
        }
        // What is here now is read before it goes, to tell who needed it.
        self.stock();
        for (_, path) in found {
            self.host
                .remove_file(path)
                .map_err(cannot("remove", path))?;
        }
        let done = match wanted.strip_suffix(&format!(".{POINTER}")) {
            Some(name) => format!("Stopped working on {name}. Its folder is untouched."),
            None => format!("Removed {wanted}."),
        };
        let rest = self.again(None);
        let is_stranded = |pack: &&Arc<Pack>| {
            pack.manifest.needs.iter().any(|(name, oldest)| {
                self.compatible(name, oldest).is_some() && rest.compatible(name, oldest).is_none()
            })
        };
        Ok(rest.newest().filter(is_stranded).fold(done, |all, pack| {
            format!("{all} The pack {} needs it.", pack.manifest.name)
        }))
    }
}

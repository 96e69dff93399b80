//! The packs that this computer has: built in, installed, and being worked on.
//!
//! The folder `packs` in Inkloom's home has a file `name@version.inkpack` for each installed
//! version. For each pack that is being worked on, it has a pointer file `name.folder`, which holds
//! the path of the pack's folder. A pack that cannot be read never keeps the others from loading.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use semver::Version;

use super::manifest::MANIFEST_FILE;
use super::{Pack, PackOrigin};
use crate::base::{Error, Result};
use crate::formats::archive::FileTree;
use crate::graph::{Definition, Library};
use crate::host::Host;

/// The files of the built-in packs. Each path starts with the name of its pack.
static BUILT_IN: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/nodes.rs"));

/// The folder in Inkloom's home for installed packs and pointer files.
pub(super) const PACKS_FOLDER: &str = "packs";
pub(super) const POINTER_SUFFIX: &str = "folder";

/// Every pack that graphs can use.
///
/// It reads the disk once, when it is first asked. To see later changes, make a new one.
pub struct Shelf {
    pub host: &'static dyn Host,
    pub(super) home: Option<PathBuf>,
    pub(super) library: &'static Library,
    /// The folder of the pack that the open graph is part of. It need not be installed.
    enclosing_pack: Option<PathBuf>,
    loaded: OnceLock<LoadedPacks>,
    pub(super) definitions: OnceLock<Vec<Arc<Definition>>>,
}

#[derive(Default)]
struct LoadedPacks {
    /// By name, and then the newest first.
    packs: Vec<Arc<Pack>>,
    broken: BTreeMap<String, Error>,
}

/// A file or folder that stands for a pack, with the name that its path suggests.
pub(super) struct PackPath {
    pub name: String,
    pub path: PathBuf,
}

impl Shelf {
    /// With no home, it has only the built-in packs.
    pub fn new(host: &'static dyn Host, home: Option<&Path>, library: &'static Library) -> Self {
        Self {
            host,
            home: home.map(Path::to_path_buf),
            library,
            enclosing_pack: None,
            loaded: OnceLock::new(),
            definitions: OnceLock::new(),
        }
    }

    /// A new shelf that reads the disk again. If the graph's file is part of a pack, such as
    /// `lace/nodes/beads.ron`, the new shelf has that pack too.
    pub fn reloaded_for(&self, graph: Option<&Path>) -> Self {
        Self {
            enclosing_pack: graph.and_then(|graph| enclosing_pack(self.host, graph)),
            ..Self::new(self.host, self.home.as_deref(), self.library)
        }
    }

    /// Every version of every pack.
    pub fn packs(&self) -> &[Arc<Pack>] {
        &self.loaded().packs
    }

    /// Every version of one pack, the newest first.
    pub fn versions(&self, name: &str) -> impl Iterator<Item = &Arc<Pack>> + Clone {
        self.packs()
            .iter()
            .filter(move |pack| pack.manifest.name == name)
    }

    /// The newest version of each pack.
    pub fn newest_packs(&self) -> impl Iterator<Item = &Arc<Pack>> {
        self.packs()
            .chunk_by(|a, b| a.manifest.name == b.manifest.name)
            .map(|versions| &versions[0])
    }

    /// The newest version that is no older than `oldest` and has the same major number.
    pub(super) fn newest_compatible(&self, name: &str, oldest: &Version) -> Option<&Arc<Pack>> {
        self.versions(name).find(|pack| {
            let version = &pack.manifest.version;
            version >= oldest && version.major == oldest.major
        })
    }

    /// The names of the packs that could not be read, each with the reason.
    pub fn broken_packs(&self) -> &BTreeMap<String, Error> {
        &self.loaded().broken
    }

    /// The folders of the packs that are being worked on.
    pub fn working_folders(&self) -> impl Iterator<Item = PathBuf> {
        self.sources()
            .into_iter()
            .map(|source| source.path)
            .filter(|path| self.host.is_folder(path))
    }

    /// A folder in Inkloom's home, which is made if need be.
    pub(super) fn make_home_folder(&self, name: &str) -> Result<PathBuf> {
        let Some(home) = &self.home else {
            let error = Error::invalid("there is no folder to keep packs in.");
            return Err(error.hint("Set INKLOOM_HOME."));
        };

        let folder = home.join(name);
        self.host.make_folder(&folder)?;
        Ok(folder)
    }
}

/// Reading the disk.
impl Shelf {
    /// Reads the packs now, if that has not been done yet.
    pub(super) fn ensure_loaded(&self) {
        self.loaded();
    }

    fn loaded(&self) -> &LoadedPacks {
        self.loaded.get_or_init(|| self.load())
    }

    fn load(&self) -> LoadedPacks {
        let mut loaded = LoadedPacks::default();
        for PackPath { name, path } in self.sources() {
            loaded.add(name, Pack::open(self.host, &path, self.library));
        }
        for (name, files) in built_in_files() {
            let pack = Pack::new(files, PackOrigin::BuiltIn, name, self.library);
            loaded.add(name.into(), pack);
        }

        // The pack around the open graph may also have a pointer file, and so be read twice.
        loaded.packs.sort_by_key(|pack| sort_key(pack));
        loaded.packs.dedup_by_key(|pack| sort_key(pack));
        loaded
    }

    /// The archives and folders that packs are read from.
    fn sources(&self) -> Vec<PackPath> {
        let mut sources = Vec::new();
        if let Some(folder) = &self.enclosing_pack {
            let name = folder.file_name().unwrap_or_default();
            sources.push(PackPath {
                name: name.to_string_lossy().into(),
                path: folder.clone(),
            });
        }

        for PackPath { name, path } in self.installed_files() {
            let path = self.follow_pointer(&path).unwrap_or(path);
            sources.push(PackPath { name, path });
        }
        sources
    }

    /// The archives and pointer files in the folder for packs.
    pub(super) fn installed_files(&self) -> Vec<PackPath> {
        let Some(home) = &self.home else {
            return Vec::new();
        };
        let paths = self.host.list(&home.join(PACKS_FOLDER)).unwrap_or_default();
        paths.into_iter().filter_map(PackPath::installed).collect()
    }

    /// The folder that a pointer file names. Gives nothing for any other file, or a damaged one.
    fn follow_pointer(&self, path: &Path) -> Option<PathBuf> {
        if path.extension()? != POINTER_SUFFIX {
            return None;
        }
        let bytes = self.host.read(path).ok()?;
        String::from_utf8(bytes).ok().map(PathBuf::from)
    }
}

impl LoadedPacks {
    fn add(&mut self, name: String, pack: Result<Pack>) {
        match pack {
            Ok(pack) => self.packs.push(Arc::new(pack)),
            Err(error) => {
                self.broken.insert(name, error);
            }
        }
    }
}

impl PackPath {
    /// Both `lace@1.0.0.inkpack` and `lace.folder` stand for `lace`. A hidden file gives nothing.
    fn installed(path: PathBuf) -> Option<Self> {
        let file_name = path.file_name()?.to_str()?;
        let name = file_name.split(['@', '.']).next()?.to_string();
        (!name.is_empty()).then_some(Self { name, path })
    }
}

fn sort_key(pack: &Pack) -> (String, Reverse<Version>, PackOrigin) {
    (
        pack.manifest.name.clone(),
        Reverse(pack.manifest.version.clone()),
        pack.origin.clone(),
    )
}

/// A pack keeps its graphs one folder below its manifest.
fn enclosing_pack(host: &dyn Host, graph: &Path) -> Option<PathBuf> {
    let graph = host.resolve(graph);
    let folder = graph.parent()?.parent()?;
    let has_manifest = host.is_file(&folder.join(MANIFEST_FILE));
    has_manifest.then(|| folder.to_path_buf())
}

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN
        .iter()
        .any(|(path, _)| path.split('/').next() == Some(name))
}

/// The files of each built-in pack, by the pack's name.
fn built_in_files() -> BTreeMap<&'static str, FileTree> {
    let mut packs: BTreeMap<&str, FileTree> = BTreeMap::new();
    for (path, bytes) in BUILT_IN {
        if let Some((pack, path_in_pack)) = path.split_once('/') {
            let files = packs.entry(pack).or_default();
            files.insert(path_in_pack.into(), bytes.to_vec());
        }
    }
    packs
}

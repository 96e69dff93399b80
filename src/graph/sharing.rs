//! Makes a graph self-contained, to go inside an export or to be sent to someone.
//!
//! Each link to the disk is replaced by the file itself, or else by the bare name of the file. So a
//! shared graph holds no paths. A file is embedded only if it is trusted and is of a kind that a
//! node reads, and drawings and photos lose their private metadata first.
//!
//! A graph from a stranger could link a private file, in the hope of being sent an export with that
//! file inside. So a link that came with the graph and leaves its folder is *untrusted*, until the
//! user says otherwise.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Document, EmbeddedFile, Literal, Network, Setting, file};
use crate::base::convert::round_count;
use crate::base::{Error, Result};
use crate::formats::anonymous::strip_metadata;
use crate::formats::drawing::PageChoice;
use crate::formats::file_types::{DRAWING, FileType, has_suffix};
use crate::formats::geo::{self, companions};
use crate::formats::{Capability, Caption, Format};
use crate::host::Host;

/// A file with one of these suffixes could hold anything, so it is embedded only if it is map data.
const GENERIC_SUFFIXES: [&str; 2] = ["json", "zip"];

/// A copy of a graph with no links to the disk.
struct SelfContained {
    document: Document,
    /// Why each file that should have been embedded was not, in alphabetical order.
    failures: Vec<Error>,
}

impl Document {
    /// The value of every input and parameter, in every network.
    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        let settings = self.networks().flat_map(all_settings);
        settings.filter_map(|setting| match setting {
            Setting::Value(literal) => Some(literal),
            _ => None,
        })
    }

    fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        let settings = self.networks_mut().flat_map(all_settings_mut);
        settings.filter_map(|setting| match setting {
            Setting::Value(literal) => Some(literal),
            _ => None,
        })
    }

    /// The linked files that lie outside the graph's folder, and that the user has not chosen.
    pub fn untrusted_files(&self) -> BTreeSet<&Path> {
        self.literals()
            .filter(|literal| matches!(literal, Literal::UntrustedFile(_)))
            .filter_map(Literal::path)
            .collect()
    }

    /// Lets every linked file be embedded. It is for when the user has asked for that.
    pub fn trust_files(&mut self) {
        for literal in self.literals_mut() {
            if let Literal::UntrustedFile(path) = literal {
                *literal = Literal::File(std::mem::take(path));
            }
        }
    }

    /// Writes one file that holds the graph, its pack nodes and its drawings.
    pub fn share(&self, host: &dyn Host, path: &Path) -> Result<()> {
        let complete = self
            .check_pack_nodes_are_linked()
            .and_then(|()| self.with_all_files_embedded(host))
            .map_err(|error| error.within("the graph cannot be shared whole"))?;

        let text = complete.into_shared_text()?;
        host.write(path, text.as_bytes())
    }

    /// The title and the graph that go into an export, and a warning for each file left out.
    ///
    /// `drawn_from` are the files that made the picture. No others are embedded. With `None`, the
    /// export gets no graph at all.
    pub fn caption(
        &self,
        host: &dyn Host,
        format: Format,
        drawn_from: Option<&BTreeSet<PathBuf>>,
    ) -> Result<(Caption, Vec<String>)> {
        let title = self.main.title.clone();
        let Some(files) = drawn_from.filter(|_| format.has(Capability::CarriesGraph)) else {
            return Ok((Caption { title, graph: None }, Vec::new()));
        };

        let copy = self.embed_files(host, |path| files.contains(path));
        let graph = Some(copy.document.into_shared_text()?);
        let warnings = copy
            .failures
            .iter()
            .map(|failure| format!("{failure} The export carries only its name."))
            .collect();
        Ok((Caption { title, graph }, warnings))
    }

    /// A copy with every linked file embedded. It fails if any cannot be.
    pub fn with_all_files_embedded(&self, host: &dyn Host) -> Result<Self> {
        let copy = self.embed_files(host, |_| true);
        match copy.failures.into_iter().next() {
            Some(failure) => Err(failure),
            None => Ok(copy.document),
        }
    }

    /// Embeds the wanted files where it can, and keeps only the names of the rest.
    fn embed_files(&self, host: &dyn Host, is_wanted: impl Fn(&Path) -> bool) -> SelfContained {
        let mut document = self.clone();
        let mut failures = Vec::new();
        let mut already_read = BTreeMap::new();
        let pages = self.imported_pages();

        for literal in document.literals_mut() {
            let Some(path) = literal.path().map(Path::to_path_buf) else {
                continue;
            };
            let is_trusted = matches!(literal, Literal::File(_));
            let name = path.file_name().unwrap_or_default().to_string_lossy();

            // The path is removed first, so that none is left even if the file is not embedded.
            *literal = Literal::Absent(name.to_string());
            if !is_wanted(&path) {
                continue;
            }
            if !is_trusted {
                failures.push(untrusted_file_error(&path));
                continue;
            }

            let file = already_read
                .entry(path.clone())
                .or_insert_with(|| read_for_embedding(host, &path, &name, &pages));
            match file {
                Ok(file) => *literal = Literal::Embedded(file.clone()),
                Err(error) => failures.push(error.clone()),
            }
        }

        failures.sort_by_cached_key(Error::to_string);
        failures.dedup();
        SelfContained { document, failures }
    }

    /// The pages that the graph's nodes take from PDFs. No others are embedded.
    fn imported_pages(&self) -> PageChoice {
        let mut pages = BTreeSet::new();
        for network in self.networks() {
            for node in network
                .nodes
                .values()
                .filter(|node| node.kind == DRAWING.node)
            {
                // What a group's parameter holds depends on where the group is used.
                let setting = match node.inputs.get("page") {
                    Some(Setting::Parameter(name)) if std::ptr::eq(network, &self.main) => {
                        let parameter = network
                            .parameters
                            .iter()
                            .find(|parameter| parameter.name == *name);
                        parameter.and_then(|parameter| parameter.value.as_ref())
                    }
                    setting => setting,
                };
                match setting {
                    None => pages.insert(1),
                    Some(Setting::Value(Literal::Number(page))) => pages.insert(round_count(*page)),
                    Some(_) => return PageChoice::Any,
                };
            }
        }
        PageChoice::Only(pages)
    }

    fn check_pack_nodes_are_linked(&self) -> Result<()> {
        for kind in self.pack_node_kinds() {
            if !self.groups.contains_key(&kind) {
                return Err(self.missing_pack_node_error(&kind));
            }
        }
        Ok(())
    }

    fn into_shared_text(mut self) -> Result<String> {
        for pack_use in self.packs.values_mut() {
            pack_use.is_embedded = true;
        }
        file::to_shared_text(&self)
    }
}

fn all_settings(network: &Network) -> impl Iterator<Item = &Setting> {
    let nodes = network.nodes.values();
    let parameters = network.parameters.iter();
    nodes
        .flat_map(|node| node.inputs.values())
        .chain(parameters.filter_map(|parameter| parameter.value.as_ref()))
}

fn all_settings_mut(network: &mut Network) -> impl Iterator<Item = &mut Setting> {
    let nodes = network.nodes.values_mut();
    let parameters = network.parameters.iter_mut();
    nodes
        .flat_map(|node| node.inputs.values_mut())
        .chain(parameters.filter_map(|parameter| parameter.value.as_mut()))
}

fn untrusted_file_error(path: &Path) -> Error {
    Error::invalid(format!(
        "{} lies outside the graph's folder, and is not trusted.",
        path.display()
    ))
}

fn read_for_embedding(
    host: &dyn Host,
    path: &Path,
    name: &str,
    pages: &PageChoice,
) -> Result<Arc<EmbeddedFile>> {
    let bytes = companions::read(host, path)?;
    let Some(content) = shareable_content(path, bytes, pages) else {
        return Err(Error::invalid(format!(
            "{} is not a drawing, a photo, a grammar or data that a node reads.",
            path.display()
        )));
    };
    Ok(EmbeddedFile::new(name, content.into()))
}

/// What may be shared of a file. Gives nothing if it is of no kind that a node reads.
fn shareable_content(path: &Path, bytes: Vec<u8>, pages: &PageChoice) -> Option<Vec<u8>> {
    let is_generic = GENERIC_SUFFIXES
        .iter()
        .any(|suffix| has_suffix(path, suffix));
    if is_generic {
        let mut unused_notes = Vec::new();
        let is_map_data = geo::read_layer(&bytes, &mut unused_notes).is_ok();
        return is_map_data.then_some(bytes);
    }

    let is_data = FileType::from_path(path).is_some_and(|file_type| !file_type.is_artwork());
    if is_data {
        Some(bytes)
    } else {
        // This goes by the content, and gives nothing unless that is a drawing or a photo.
        strip_metadata(&bytes, pages)
    }
}

//! Makes a graph self-contained, to go inside an export or to be sent to someone.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::{Carried, Document, Literal, Setting, file};
use crate::base::Result;
use crate::formats::Capability;
use crate::formats::anonymous::anonymous;
use crate::formats::file_types::FileType;
use crate::formats::file_types::has_suffix;
use crate::formats::geo::{self, companions};
use crate::formats::{Caption, Format};
use crate::host::Host;

/// Much else is kept in files with these suffixes, so one is carried only if it is map data.
const COMMON: [&str; 2] = ["json", "zip"];

impl Document {
    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        let settings = self.networks().flat_map(|network| {
            let inputs = network.nodes.values().flat_map(|node| node.inputs.values());
            inputs.chain(
                network
                    .parameters
                    .iter()
                    .filter_map(|parameter| parameter.value.as_ref()),
            )
        });
        settings.filter_map(|setting| {
            if let Setting::Value(literal) = setting {
                Some(literal)
            } else {
                None
            }
        })
    }

    fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        let settings = self.networks_mut().flat_map(|network| {
            let inputs = network
                .nodes
                .values_mut()
                .flat_map(|node| node.inputs.values_mut());
            inputs.chain(
                network
                    .parameters
                    .iter_mut()
                    .filter_map(|parameter| parameter.value.as_mut()),
            )
        });
        settings.filter_map(|setting| {
            if let Setting::Value(literal) = setting {
                Some(literal)
            } else {
                None
            }
        })
    }

    /// The files outside its folder that nobody here has chosen.
    pub fn foreign_files(&self) -> BTreeSet<&Path> {
        self.literals()
            .filter(|literal| matches!(literal, Literal::Foreign(_)))
            .filter_map(Literal::path)
            .collect()
    }

    pub fn trust_files(&mut self) {
        for literal in self.literals_mut() {
            if let Literal::Foreign(path) = literal {
                *literal = Literal::File(std::mem::take(path));
            }
        }
    }

    /// A copy with no links. It carries the trusted files that are `wanted`, and only the names of the rest.
    /// Also gives why each wanted one that it lacks was left out.
    fn with_files(
        &self,
        host: &dyn Host,
        wanted: impl Fn(&Path) -> bool,
    ) -> (Self, BTreeSet<String>) {
        let (mut copy, mut read, mut lacking) = (self.clone(), BTreeMap::new(), BTreeSet::new());
        for literal in copy.literals_mut() {
            let Some(path) = literal.path().map(Path::to_path_buf) else {
                continue;
            };
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let carry = || {
                let bytes = companions::read(host, &path)?;
                let is_one_of =
                    |suffixes: &[&str]| suffixes.iter().any(|suffix| has_suffix(&path, suffix));
                let kept = if is_one_of(&COMMON) {
                    geo::read_layer(&bytes, &mut Vec::new())
                        .is_ok()
                        .then_some(bytes)
                } else if FileType::of(&path).is_some_and(|file_type| !file_type.is_artwork()) {
                    Some(bytes)
                } else {
                    anonymous(&bytes)
                };
                let kept = kept.ok_or(format!(
                    "{} is not a drawing, a photo, a grammar or data that a node reads.",
                    path.display()
                ))?;
                Ok(Carried::new(&name, kept.into()))
            };
            let carried = wanted(&path).then(|| match literal {
                Literal::File(_) => read.entry(path.clone()).or_insert_with(carry).clone(),
                _ => Err(format!(
                    "{} lies outside the graph's folder, and is not trusted.",
                    path.display()
                )),
            });
            let carried =
                carried.and_then(|carried| carried.map_err(|why| lacking.insert(why)).ok());
            *literal = carried.map_or_else(|| Literal::Absent(name.into()), Literal::Inside);
        }
        (copy, lacking)
    }

    /// A copy that carries every file that it links, or why there can be none.
    pub fn with_all_files(&self, host: &dyn Host) -> Result<Self> {
        let (copy, mut lacking) = self.with_files(host, |_| true);
        lacking.pop_first().map_or(Ok(copy), |why| Err(why.into()))
    }

    fn shared_text(mut self) -> Result<String> {
        self.packs.values_mut().for_each(|pack| pack.carried = true);
        file::to_shared_text(&self)
    }

    /// Writes one file that holds the graph, its pack nodes and its drawings.
    pub fn share(&self, host: &dyn Host, path: &Path) -> Result<()> {
        let refused = |why: crate::base::Error| format!("the graph cannot be shared whole: {why}");
        if let Some(kind) = self
            .pack_nodes()
            .into_iter()
            .find(|kind| !self.groups.contains_key(kind))
        {
            return Err(refused(self.why_absent(&kind)).into());
        }
        let text = self.with_all_files(host).map_err(refused)?.shared_text()?;
        host.write(path, text.as_bytes())
    }

    /// What an export says of this graph, with warnings. `drawn_from` are the files that made the
    /// picture; with none, the export is to carry no graph.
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
        let (copy, lacking) = self.with_files(host, |path| files.contains(path));
        let warnings = lacking
            .iter()
            .map(|why| format!("{why} The export carries only its name."))
            .collect();
        Ok((
            Caption {
                title,
                graph: Some(copy.shared_text()?),
            },
            warnings,
        ))
    }
}

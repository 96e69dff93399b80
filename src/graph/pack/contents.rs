//! One version of one pack, read and checked whole.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::manifest::{self, Manifest, checked_name};
use super::pack_of;
use crate::base::Result;
use crate::formats::archive::{self, Tree};
use crate::formats::text;
use crate::graph::file::{self, Reach};
use crate::graph::{
    Body, Carried, Catalogue, Document, Group, GroupOutput, Library, Literal, Network, Node,
    NodeId, Parameter, Setting, sentence_case,
};
use crate::host::Host;

const SCRIPT: &str = "map.script";

/// Where two have one name and version, the earlier is used.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// A folder that is being worked on, and is read where it lies.
    Folder(PathBuf),
    Archive,
    BuiltIn,
}

pub struct Pack {
    pub manifest: Manifest,
    pub origin: Origin,
    /// Its nodes by their kinds, each with the graph that shows it off, which may be empty.
    pub nodes: BTreeMap<String, Network>,
    /// Its nodes, and the groups that those use privately, which are called `pack:node.group`.
    pub groups: BTreeMap<String, Group>,
    pub examples: BTreeMap<String, Document>,
    pub files: Tree,
}

/// Anything else in a pack's folder is left behind.
fn belongs(path: &str) -> bool {
    let top = path.split('/').next().unwrap_or_default();
    [manifest::FILE, "nodes", "presets", "drawings"].contains(&top)
        || ["readme", "licen"]
            .iter()
            .any(|start| top.to_lowercase().starts_with(start))
}

/// The path that `written` names when it stands in a file of `folder`, if it stays in the pack.
fn within_pack(folder: &str, written: &str) -> Option<String> {
    let mut parts = vec![folder];
    for part in written.split('/') {
        match part {
            "" => return None,
            "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

impl Pack {
    /// Reads a folder or an `.inkpack`.
    pub fn open(host: &dyn Host, path: &Path, library: &Library) -> Result<Self> {
        let origin = if host.is_folder(path) {
            Origin::Folder(host.resolve(path))
        } else {
            Origin::Archive
        };
        Self::new(
            archive::read(host, path, belongs)?,
            origin,
            &path.display().to_string(),
            library,
        )
    }

    /// `source` names it in messages.
    pub fn new(files: Tree, origin: Origin, source: &str, library: &Library) -> Result<Self> {
        let text = files.get(manifest::FILE).ok_or(format!(
            "{source} is not a pack: it has no {}.",
            manifest::FILE
        ))?;
        let manifest = Manifest::parse(text, &format!("{source}/{}", manifest::FILE))?;
        let drawings = files.iter().filter(|(path, _)| !path.ends_with(".ron"));
        let drawings: BTreeMap<_, Arc<Carried>> = drawings
            .map(|(path, bytes)| {
                (
                    path,
                    Carried::new(file::last_part(path), bytes.clone().into()),
                )
            })
            .collect();
        let (nodes, groups, examples, no_files) = Default::default();
        let mut pack = Self {
            manifest,
            origin,
            nodes,
            groups,
            examples,
            files: no_files,
        };
        for (path, bytes) in &files {
            let Some((folder, (stem, suffix))) = path
                .split_once('/')
                .and_then(|(top, name)| Some((top, name.rsplit_once('.')?)))
            else {
                continue;
            };
            let place = format!("{source}/{path}");
            let find = |written: &str| drawings.get(&within_pack(folder, written)?).cloned();
            let graph = || file::parse(bytes, &place, Reach::Confined(&find));
            let added = match (folder, &*suffix.to_lowercase()) {
                ("nodes", "ron") => pack.add_node(stem, graph()?, library),
                ("nodes", "rhai") => script_node(stem, &text::decode(bytes), library)
                    .and_then(|node| pack.add_node(stem, node, library)),
                ("presets", "ron") => pack.add_example(stem, graph()?),
                _ => Ok(()),
            };
            added.map_err(|why| format!("{place}: {why}"))?;
        }
        pack.check_kinds(library)
            .map_err(|why| format!("{source}: {why}"))?;
        Ok(Self { files, ..pack })
    }

    fn add_node(&mut self, name: &str, mut source: Document, library: &Library) -> Result<()> {
        let kind = format!("{}:{}", self.manifest.name, checked_name(name)?);
        check_files(&source)?;
        Catalogue::new(library, &source)
            .group(name)
            .map_err(|why| format!("{why} The node is the group that has the file's name."))?;
        source.groups.retain(|own, _| pack_of(own).is_none());
        source.rename_groups(|own| {
            if own == name {
                kind.clone()
            } else {
                format!("{kind}.{own}")
            }
        });
        if let Some(Group { network, .. }) = source.groups.get_mut(&kind) {
            if network.title.is_empty() {
                network.title = sentence_case(name);
            }
            network.credits.push(format!(
                "\"{}\" from {}",
                network.title,
                self.manifest.credit()
            ));
        }
        // They are not lines of the graphs that will use it.
        source
            .networks_mut()
            .flat_map(|network| network.nodes.values_mut())
            .for_each(|node| node.line = Default::default());
        self.groups.extend(source.groups);
        self.nodes.insert(kind, source.main).map_or(Ok(()), |_| {
            Err(format!("there is another node called \"{name}\".").into())
        })
    }

    fn add_example(&mut self, name: &str, example: Document) -> Result<()> {
        check_files(&example)?;
        self.examples.insert(name.into(), example);
        Ok(())
    }

    fn check_kinds(&self, library: &Library) -> Result<()> {
        self.nodes
            .first_key_value()
            .ok_or("it has no nodes. They go in its folder \"nodes\".")?;
        let check = |kind: &str| match pack_of(kind) {
            _ if self.groups.contains_key(kind) => Ok(()),
            Some(other)
                if self.manifest.needs.contains_key(other) && other != self.manifest.name =>
            {
                Ok(())
            }
            Some(other) if other != self.manifest.name => Err(format!(
                "it uses \"{kind}\". This pack is called \"{}\", and \"needs\" in {} must list any other.",
                self.manifest.name,
                manifest::FILE
            )),
            _ => Err(format!("it uses \"{kind}\", which is not in the pack.")),
        };
        for (name, group) in &self.groups {
            let mut nodes = group.network.nodes.values();
            let known = nodes.try_for_each(|node| {
                node.group().map_or_else(
                    || library.find(&node.kind).map(drop).map_err(Into::into),
                    check,
                )
            });
            known.map_err(|why| format!("node \"{name}\": {why}"))?;
        }
        for (name, example) in &self.examples {
            let mut linked = example
                .pack_nodes()
                .into_iter()
                .filter(|kind| !example.groups.contains_key(kind));
            linked
                .try_for_each(|kind| check(&kind))
                .map_err(|why| format!("example \"{name}\": {why}"))?;
        }
        Ok(())
    }

    /// Writes it as an `.inkpack`.
    pub fn export(&self, host: &dyn Host, path: &Path) -> Result<()> {
        let bytes = archive::zip(&self.files)?;
        host.write(path, &bytes)
    }
}

fn check_files(graph: &Document) -> Result<()> {
    let absent = graph
        .literals()
        .find(|literal| matches!(literal, Literal::Absent(_)));
    absent.map_or(Ok(()), |name| {
        Err(
            format!("it links \"{name}\", which is not in the pack. Put it in \"drawings\".")
                .into(),
        )
    })
}

/// Wraps a script in a group with the same inputs. Its opening comment is its description, but for a
/// line such as `// cells: edges`.
fn script_node(name: &str, source: &str, library: &Library) -> Result<Document> {
    let comment = source
        .trim_start()
        .lines()
        .map_while(|line| line.strip_prefix("//"))
        .map(str::trim);
    let (cells, description): (Vec<_>, Vec<_>) =
        comment.partition(|line| line.starts_with("cells:"));
    let cells = cells
        .first()
        .map_or("faces", |line| line["cells:".len()..].trim());
    let fixed = [("script", source), ("cells", cells)]
        .map(|(input, text)| (input.into(), Setting::Value(text.into())));
    let mut node = Node {
        kind: SCRIPT.into(),
        inputs: fixed.into(),
        ..Node::default()
    };
    let (mut document, mut network) = (
        Document::default(),
        Network {
            description: description.join(" "),
            ..Network::default()
        },
    );
    let definition = Catalogue::new(library, &document).definition(&network, &node)?;
    if let Body::Broken(why) = &definition.body {
        return Err(why.clone());
    }
    for input in &definition.inputs {
        if let Some(Setting::Value(value)) = node.inputs.get(&input.name) {
            input.value_of(value)?;
            continue;
        }
        node.inputs
            .insert(input.name.clone(), Setting::Parameter(input.name.clone()));
        let value = input.default.clone().map(Setting::Value);
        network.parameters.push(Parameter {
            name: input.name.clone(),
            value,
            ..Parameter::default()
        });
    }
    network.nodes.insert("script".into(), node);
    let result = GroupOutput {
        name: "result".into(),
        from: NodeId::from("script").into(),
        unknown: Default::default(),
    };
    document.groups.insert(
        name.into(),
        Group {
            network,
            each: None,
            outputs: vec![result],
        },
    );
    Ok(document)
}

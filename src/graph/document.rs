//! A graph in memory. It holds whatever its file held, understood or not, so saving loses nothing.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::pack::{PackUse, pack_of};
use super::{Catalogue, Input, Library, Literal, OUTPUT};
use crate::base::Result;
use crate::base::{did_you_mean, limits};
use crate::formats::tile::Repeat;
use crate::geometry::PageSize;

/// The kind of a node that runs a group is this and then the group's name.
const GROUP_PREFIX: &str = "group.";

/// The kind of a node that runs a group. A pack's group is called `pack:node`, which serves as it is.
pub fn kind_of_group(name: &str) -> String {
    if pack_of(name).is_some() {
        name.into()
    } else {
        format!("{GROUP_PREFIX}{name}")
    }
}

/// The name of a node within its graph. Nothing ever changes it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub Arc<str>);

impl From<&str> for NodeId {
    fn from(name: &str) -> Self {
        Self(name.into())
    }
}

impl std::fmt::Display for NodeId {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

/// Fields that a later Inkloom wrote, with their values as they stood in the file.
pub type Unknown = BTreeMap<String, String>;

/// The line that something was read from, for messages. It never makes two documents differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct SourceLine(pub Option<usize>);

impl PartialEq for SourceLine {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub seed: u64,
    pub main: Network,
    /// Its own, and those that have been linked from packs.
    pub groups: BTreeMap<String, Group>,
    pub packs: BTreeMap<String, PackUse>,
}

/// A network that is used as a node. Its parameters are that node's inputs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    pub network: Network,
    /// For a *for each* group, the cells that it is run for: "faces", "edges" or "vertices".
    pub each: Option<String>,
    pub outputs: Vec<GroupOutput>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GroupOutput {
    pub name: String,
    pub from: Setting,
    pub unknown: Unknown,
}

/// The far end of a wire: a node, and which of its outputs if not the first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wire {
    pub node: NodeId,
    pub output: Option<String>,
}

impl From<NodeId> for Setting {
    fn from(node: NodeId) -> Self {
        Self::Wire(Wire { node, output: None })
    }
}

/// Nodes wired together, and the parameters that they expose.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub title: String,
    pub description: String,
    /// The pack nodes that it was made from, with their authors and licences.
    pub credits: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub nodes: BTreeMap<NodeId, Node>,
    pub unknown: Unknown,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub kind: String,
    /// Its top left corner on the canvas.
    pub at: [i32; 2],
    /// Inputs that are not here have their defaults.
    pub inputs: BTreeMap<String, Setting>,
    /// It passes its input on unchanged.
    pub bypassed: bool,
    pub unknown: Unknown,
    pub line: SourceLine,
}

/// Where an input gets its value.
#[derive(Clone, Debug, PartialEq)]
pub enum Setting {
    Value(Literal),
    Wire(Wire),
    Parameter(String),
    /// Written by a later Inkloom, and kept as it stood.
    Unknown(String),
}

/// A value that is offered to the graph's user. Its type and limits are those of the inputs that use it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub title: String,
    pub help: String,
    /// A group's input that takes only wires has none.
    pub value: Option<Setting>,
    pub slider: Option<(f64, f64)>,
    pub unknown: Unknown,
}

impl Setting {
    pub fn wire(&self) -> Option<&Wire> {
        if let Self::Wire(wire) = self {
            Some(wire)
        } else {
            None
        }
    }
}

impl Parameter {
    pub fn shown_title(&self) -> String {
        if self.title.is_empty() {
            super::sentence_case(&self.name)
        } else {
            self.title.clone()
        }
    }
}

impl Node {
    /// The name of the group that it runs.
    pub fn group(&self) -> Option<&str> {
        self.kind
            .strip_prefix(GROUP_PREFIX)
            .or(pack_of(&self.kind).map(|_| &*self.kind))
    }
}

impl Network {
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters
            .iter()
            .find(|parameter| parameter.name == name)
    }

    /// A setting, or the value of the parameter that it names.
    pub fn resolved<'a>(&'a self, setting: &'a Setting) -> &'a Setting {
        let Setting::Parameter(name) = setting else {
            return setting;
        };
        self.parameter(name)
            .and_then(|parameter| parameter.value.as_ref())
            .unwrap_or(setting)
    }

    /// The inputs that take their value from a parameter.
    pub fn uses_of<'a>(&'a self, parameter: &'a str) -> impl Iterator<Item = (&'a Node, &'a str)> {
        let settings = self
            .nodes
            .values()
            .flat_map(|node| node.inputs.iter().map(move |entry| (node, entry)));
        settings
            .filter(move |(_, (_, setting))| matches!(setting, Setting::Parameter(name) if name == parameter))
            .map(|(node, (input, _))| (node, &**input))
    }
}

impl Document {
    pub fn networks(&self) -> impl Iterator<Item = &Network> {
        [&self.main]
            .into_iter()
            .chain(self.groups.values().map(|group| &group.network))
    }

    pub fn networks_mut(&mut self) -> impl Iterator<Item = &mut Network> {
        [&mut self.main]
            .into_iter()
            .chain(self.groups.values_mut().map(|group| &mut group.network))
    }

    /// Gives every group a new name, also where it is used.
    pub fn rename_groups(&mut self, new_name: impl Fn(&str) -> String) {
        let names: BTreeMap<_, _> = self
            .groups
            .keys()
            .map(|name| (name.clone(), new_name(name)))
            .collect();
        for node in self
            .networks_mut()
            .flat_map(|network| network.nodes.values_mut())
        {
            if let Some(new) = node.group().and_then(|name| names.get(name)) {
                node.kind = kind_of_group(new);
            }
        }
        self.groups = names
            .into_values()
            .zip(std::mem::take(&mut self.groups).into_values())
            .collect();
    }

    pub fn output(&self) -> Option<&NodeId> {
        self.main
            .nodes
            .iter()
            .find(|(_, node)| node.kind == OUTPUT)
            .map(|(id, _)| id)
    }

    /// The nodes that a path such as `outer/inner` passes through, as far as they exist.
    pub fn nodes_along<'a>(&'a self, path: &'a NodeId) -> impl Iterator<Item = &'a Node> {
        path.0.split('/').scan(Some(&self.main), |network, id| {
            let node = (*network)?.nodes.get(&id.into())?;
            *network = node
                .group()
                .and_then(|name| self.groups.get(name))
                .map(|group| &group.network);
            Some(node)
        })
    }

    /// The place of an exposed parameter, and how it is typed.
    fn exposed(&self, name: &str, library: &Library) -> Result<(usize, Input)> {
        let parameters = &self.main.parameters;
        let Some(place) = parameters
            .iter()
            .position(|parameter| parameter.name == name)
        else {
            let hint = did_you_mean(name, parameters.iter().map(|parameter| &parameter.name));
            return Err(format!("the graph has no parameter \"{name}\".{hint}").into());
        };
        let input = Catalogue::new(library, self).parameter_input(&self.main, &parameters[place]);
        Ok((
            place,
            input.ok_or(format!("no node uses the parameter \"{name}\"."))?,
        ))
    }

    /// Sets an exposed parameter from what a person typed.
    pub fn set_parameter(&mut self, name: &str, typed: &str, library: &Library) -> Result<()> {
        let (place, input) = self.exposed(name, library)?;
        let literal = input
            .parse(typed)
            .map_err(|why| format!("parameter \"{name}\": {why}"))?;
        self.main.parameters[place].value = Some(Setting::Value(literal));
        Ok(())
    }

    /// A copy for each of a parameter's values.
    pub fn swept(&self, name: &str, values: &str, library: &Library) -> Result<Vec<Self>> {
        let values: Vec<_> = self.exposed(name, library)?.1.values_in(values).collect();
        limits::BATCH.check(
            values.len() as f64,
            || "the sweep".into(),
            "Give it fewer values.",
        )?;
        let variant = |value: &str| {
            let mut variant = self.clone();
            variant
                .set_parameter(name, value, library)
                .map(|()| variant)
        };
        values.into_iter().map(variant).collect()
    }

    /// Gives the page a size, in place of its own or its drawing's.
    pub fn set_size(&mut self, size: PageSize) {
        for node in self
            .main
            .nodes
            .values_mut()
            .filter(|node| node.kind == OUTPUT)
        {
            node.inputs.remove("page_from");
            node.inputs.insert(
                "size".into(),
                Setting::Value(Literal::Text(size.to_string())),
            );
        }
    }

    /// How the output is set to repeat, unless a parameter decides that.
    pub fn repeat(&self) -> Option<Repeat> {
        let inputs = &self.main.nodes[self.output()?].inputs;
        let is = |name: &str, value: Literal| inputs.get(name) == Some(&Setting::Value(value));
        let half_drop = is("repeat", "half-drop".into());
        let repeat = Repeat {
            half_drop,
            fills_page: is("tile_size", "page".into()),
            as_swatch: is("swatch", true.into()),
        };
        (half_drop || is("repeat", "straight".into())).then_some(repeat)
    }

    pub fn set_repeat(&mut self, repeat: Option<Repeat>) {
        let settings: [(&str, Option<Literal>); 3] = [
            (
                "repeat",
                repeat.map(|repeat| {
                    if repeat.half_drop {
                        "half-drop"
                    } else {
                        "straight"
                    }
                    .into()
                }),
            ),
            (
                "tile_size",
                repeat
                    .filter(|repeat| repeat.fills_page)
                    .map(|_| "page".into()),
            ),
            (
                "swatch",
                repeat
                    .filter(|repeat| repeat.as_swatch)
                    .map(|_| true.into()),
            ),
        ];
        for node in self
            .main
            .nodes
            .values_mut()
            .filter(|node| node.kind == OUTPUT)
        {
            for (name, value) in settings.clone() {
                node.inputs.remove(name);
                node.inputs
                    .extend(value.map(|value| (name.into(), Setting::Value(value))));
            }
        }
    }
}

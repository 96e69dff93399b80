//! Makes a whole graph into the pattern of a fill.
//!
//! What feeds the graph's output becomes a group, whose inputs are the graph's parameters. The
//! output's colours and pen become the fill's. So the fill looks as the graph did on its own page.

use std::collections::{BTreeMap, BTreeSet};

use super::fills::THIS_REGION;
use super::outputs::SOLE_OUTPUT;
use super::{COLUMN_WIDTH, NetworkEditor};
use crate::base::{Error, Result};
use crate::graph::{
    Document, Group, GroupOutput, Network, Node, NodeId, Parameter, Setting, kind_of_group,
};

const TANGLE: &str = "tangle.expand";

/// The settings of an output that say how its pattern looks, each with the fill's input for it.
pub(super) const OUTPUT_STYLE: [(&str, &str); 5] = [
    ("stroke", "line_colour"),
    ("stroke_width", "line_width"),
    ("fill", "face_colour"),
    ("background", "colour"),
    ("bleed", "bleed"),
];

impl NetworkEditor<'_> {
    /// Adds a node that draws what `source` does. Returns the settings for a fill that shows it.
    pub fn add_pattern_of(&mut self, mut source: Document) -> Result<BTreeMap<String, Setting>> {
        let output = source.output().map(|id| source.main.nodes[id].clone());
        let drawn = output.as_ref().and_then(|node| node.inputs.get("pattern"));
        let (Some(output), Some(Setting::Wire(drawn))) = (&output, drawn) else {
            return Err(Error::invalid("That graph draws nothing to fill with."));
        };

        let mut settings = BTreeMap::new();
        for (from, to) in OUTPUT_STYLE {
            if let Some(setting) = output.inputs.get(from) {
                settings.insert(to.into(), source.main.resolve_parameter(setting).clone());
            }
        }
        settings.retain(|_, setting: &mut Setting| setting.as_literal().is_some());

        tangle_the_region(&mut source.main);
        keep_only_sources_of(&mut source.main, &drawn.node);
        expose_tangle_edits(&mut source.main);
        self.take_packs(&mut source);
        self.take_groups(&mut source)?;

        let pattern = if is_one_pack_node(&source.main) {
            let copies = self.insert_copies(&source.main, [0, 0], |_| None);
            copies[&drawn.node].clone()
        } else {
            let result = GroupOutput::new(SOLE_OUTPUT.into(), Setting::Wire(drawn.clone()));
            self.add_shared_group(Group {
                network: source.main,
                for_each: None,
                outputs: vec![result],
            })
        };
        settings.insert("pattern".into(), pattern.into());
        Ok(settings)
    }

    /// Adds a node that runs a group. If the document has just that group already, it is shared.
    fn add_shared_group(&mut self, group: Group) -> NodeId {
        let groups = &self.document.groups;
        if let Some((name, _)) = groups.iter().find(|(_, known)| **known == group) {
            let node = Node {
                kind: kind_of_group(name),
                ..Node::default()
            };
            return self.insert_node(&name.clone(), node);
        }

        let title = group.network.title.to_lowercase();
        let words = title.split(|letter: char| !letter.is_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let stem = if words.is_empty() {
            "pattern".into()
        } else {
            words.join("-")
        };
        self.add_group(&stem, group, [0, 0], BTreeMap::new())
    }
}

/// A tangle that cuts a shape of its own is made to cut the region that is being filled.
pub(super) fn tangle_the_region(network: &mut Network) {
    let is_shape = |id: &NodeId| {
        let node = network.nodes.get(id);
        node.is_some_and(|node| node.kind.starts_with("shape."))
    };
    let tangles: Vec<NodeId> = network
        .nodes
        .iter()
        .filter(|(_, node)| node.kind == TANGLE)
        .filter(|(_, node)| node.source("pattern").is_some_and(is_shape))
        .map(|(id, _)| id.clone())
        .collect();

    for tangle in tangles {
        let region = network.unused_id("region");
        let Some(tangle) = network.nodes.get_mut(&tangle) else {
            continue;
        };
        tangle
            .inputs
            .insert("pattern".into(), region.clone().into());

        let [x, y] = tangle.position;
        let node = Node {
            kind: THIS_REGION.into(),
            position: [x - COLUMN_WIDTH, y - COLUMN_WIDTH],
            ..Node::default()
        };
        network.nodes.insert(region, node);
    }
}

/// Exposes the edits of a network's tangle, so that each fill of it can have its own.
fn expose_tangle_edits(network: &mut Network) {
    let mut nodes = network.nodes.values_mut();
    let Some(tangle) = nodes.find(|node| node.kind == TANGLE) else {
        return;
    };

    for name in ["steps", "edits"] {
        let value = tangle.inputs.get(name).cloned();
        let is_plain = value.as_ref().is_none_or(|it| it.as_literal().is_some());
        if is_plain && network.parameters.iter().all(|known| known.name != name) {
            tangle
                .inputs
                .insert(name.into(), Setting::Parameter(name.into()));
            network.parameters.push(Parameter {
                name: name.into(),
                value,
                ..Parameter::default()
            });
        }
    }
}

/// Drops the nodes that `last` does not need, and the parameters that only they used.
fn keep_only_sources_of(network: &mut Network, last: &NodeId) {
    let needed: BTreeSet<NodeId> = network.upstream([last]).into_iter().cloned().collect();
    network
        .nodes
        .retain(|id, _| id == last || needed.contains(id));

    let mut parameters = std::mem::take(&mut network.parameters);
    parameters.retain(|parameter| network.uses_of(&parameter.name).next().is_some());
    network.parameters = parameters;
}

/// Whether a network only runs one group on the region. That has its own sliders, which another
/// group around it would hide.
fn is_one_pack_node(network: &Network) -> bool {
    let mut others = network
        .nodes
        .values()
        .filter(|node| node.kind != THIS_REGION);
    let runs_group = others.next().is_some_and(|node| node.group().is_some());
    runs_group && others.next().is_none() && network.parameters.is_empty()
}

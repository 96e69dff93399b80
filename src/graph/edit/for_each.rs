//! Makes a new *for each* group. It starts with a few nodes inside, so that it draws at once.

use std::collections::BTreeMap;

use super::outputs::SOLE_OUTPUT;
use super::{COLUMN_WIDTH, NetworkEditor};
use crate::graph::{Group, GroupOutput, Network, Node, NodeId, Setting};

/// The inputs that the node of a *for each* group has beside the group's parameters.
pub(super) const FOR_EACH_INPUTS: [&str; 2] = ["pattern", "keep_pattern"];

/// The id of the node that feeds the new group's output.
const LAST_NODE: &str = "drawn";

impl NetworkEditor<'_> {
    /// Adds a *for each* group, and returns its node. `cell` is "face", "edge" or "vertex".
    pub fn add_for_each(&mut self, cell: &str, position: [i32; 2]) -> NodeId {
        let (plural, nodes) = match cell {
            "vertex" => ("vertices".into(), circle_at_vertex()),
            _ => (format!("{cell}s"), shrunken_outline()),
        };
        let network = Network {
            description: format!("Draws a shape for each {cell}. Double-click it to change what."),
            nodes,
            ..Network::default()
        };
        let group = Group {
            network,
            for_each: Some(plural),
            outputs: vec![GroupOutput::new(SOLE_OUTPUT.into(), wire_from(LAST_NODE))],
        };

        let name = format!("for-each-{cell}");
        self.add_group(&name, group, position, BTreeMap::new())
    }
}

fn circle_at_vertex() -> BTreeMap<NodeId, Node> {
    let mut placed = new_node("shape.match-point", [COLUMN_WIDTH, 0]);
    placed.inputs.insert("shape".into(), wire_from("circle"));
    placed.inputs.insert("to".into(), wire_from("position"));

    BTreeMap::from([
        ("circle".into(), new_node("shape.circle", [0, 0])),
        ("position".into(), new_node("cell.position", [0, 160])),
        (LAST_NODE.into(), placed),
    ])
}

fn shrunken_outline() -> BTreeMap<NodeId, Node> {
    let scale = Setting::Value(0.8.into());
    let mut shrunken = new_node("shape.transform", [COLUMN_WIDTH, 0]);
    shrunken.inputs.insert("shape".into(), wire_from("outline"));
    shrunken.inputs.insert("scale".into(), scale);

    BTreeMap::from([
        ("outline".into(), new_node("cell.outline", [0, 0])),
        (LAST_NODE.into(), shrunken),
    ])
}

fn new_node(kind: &str, position: [i32; 2]) -> Node {
    Node {
        kind: kind.into(),
        position,
        ..Node::default()
    }
}

fn wire_from(id: &str) -> Setting {
    NodeId::from(id).into()
}

//! Builds a small graph that shows off a node whose maker gave it none.
//!
//! Each input that must be wired gets a stock source. If the node gives no pattern, its result is
//! shown on a grid: a shape is placed in the faces, and a colour or a toggle fills them.

use crate::graph::{Definition, Kind, Literal, Network, Node, NodeId, OUTPUT, Setting};

/// The distance between the columns of nodes on the canvas, and between the rows.
const NODE_SPACING: i32 = 220;

pub fn demo_network(definition: &Definition) -> Network {
    let mut network = Network {
        title: definition.title.clone(),
        ..Network::default()
    };

    let mut inputs = Vec::new();
    for input in &definition.inputs {
        let needs_wire = input.default.is_none() && !input.optional;
        if needs_wire && let Some(source) = add_source(&mut network, input.kind) {
            inputs.push((&*input.name, source));
        }
    }
    let mut result = add_node(&mut network, "node", &definition.kind, [1, 0], &inputs);
    let mut kind = definition
        .output(None)
        .map_or(Kind::Pattern, |output| output.kind);

    if kind == Kind::Number {
        let inputs = [("position", result)];
        result = add_node(&mut network, "ramp", "colour.ramp", [2, 0], &inputs);
        kind = Kind::Colour;
    }

    let mut output_column = 2;
    if let Some(display) = GridDisplay::for_kind(kind) {
        result = display.add_to(&mut network, result);
        output_column = 4;
    }

    let inputs = [("pattern", result), ("size", value("400x400"))];
    add_node(&mut network, OUTPUT, OUTPUT, [output_column, 0], &inputs);
    network
}

/// Adds a node that gives a kind of value, if there is an obvious one, and returns a wire from it.
fn add_source(network: &mut Network, kind: Kind) -> Option<Setting> {
    Some(match kind {
        Kind::Pattern => {
            let inputs = [("size", value(110))];
            add_node(network, "cells", "partition.uniform", [0, 0], &inputs)
        }
        Kind::Shape => add_node(network, "star", "shape.star", [0, 1], &[]),
        Kind::Number => add_node(network, "noise", "field.noise", [0, 2], &[]),
        _ => return None,
    })
}

/// How a value that is no pattern is made visible on a grid.
struct GridDisplay {
    /// The node that takes both the grid and the value.
    node_kind: &'static str,
    /// Its input for the value.
    input: &'static str,
    /// In px.
    cell_size: i32,
}

impl GridDisplay {
    fn for_kind(kind: Kind) -> Option<Self> {
        let (node_kind, input, cell_size) = match kind {
            Kind::Shape => ("map.place-in-faces", "shape", 200),
            Kind::Colour => ("style.fill", "colour", 20),
            Kind::Toggle => ("style.fill", "select", 20),
            _ => return None,
        };
        Some(Self {
            node_kind,
            input,
            cell_size,
        })
    }

    /// Adds the grid and the node, and returns a wire from the resulting pattern.
    fn add_to(&self, network: &mut Network, shown: Setting) -> Setting {
        let size = ["width", "height"].map(|side| (side, value(self.cell_size)));
        let grid = add_node(network, "grid", "partition.grid", [2, 1], &size);

        let inputs = [("pattern", grid), (self.input, shown)];
        add_node(network, "shown", self.node_kind, [3, 0], &inputs)
    }
}

/// Adds a node, in place of any with the same id, and returns a wire from it.
fn add_node(
    network: &mut Network,
    id: &str,
    kind: &str,
    [column, row]: [i32; 2],
    inputs: &[(&str, Setting)],
) -> Setting {
    let inputs = inputs
        .iter()
        .map(|(name, setting)| (name.to_string(), setting.clone()))
        .collect();
    let node = Node {
        kind: kind.into(),
        position: [NODE_SPACING * column, NODE_SPACING * row],
        inputs,
        ..Node::default()
    };

    network.nodes.insert(id.into(), node);
    NodeId::from(id).into()
}

fn value(literal: impl Into<Literal>) -> Setting {
    Setting::Value(literal.into())
}

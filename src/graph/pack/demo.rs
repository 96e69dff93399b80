//! A small graph that shows off a node whose maker gave it none.

use crate::graph::{Definition, Kind, Literal, Network, Node, NodeId, OUTPUT, Setting};

pub fn network(definition: &Definition) -> Network {
    let mut network = Network {
        title: definition.title.clone(),
        ..Network::default()
    };
    let mut add = |id: &str, kind: &str, [column, row]: [i32; 2], inputs: Vec<(&str, Setting)>| {
        let inputs = inputs
            .into_iter()
            .map(|(name, setting)| (name.into(), setting))
            .collect();
        network.nodes.insert(
            id.into(),
            Node {
                kind: kind.into(),
                at: [220 * column, 220 * row],
                inputs,
                ..Node::default()
            },
        );
        Setting::from(NodeId::from(id))
    };
    let value = |literal: Literal| Setting::Value(literal);
    let mut inputs = Vec::new();
    for input in definition
        .inputs
        .iter()
        .filter(|input| input.default.is_none() && !input.optional)
    {
        let source = match input.kind {
            Kind::Pattern => add(
                "cells",
                "partition.uniform",
                [0, 0],
                vec![("size", value(110.into()))],
            ),
            Kind::Shape => add("star", "shape.star", [0, 1], Vec::new()),
            Kind::Number => add("noise", "field.noise", [0, 2], Vec::new()),
            _ => continue,
        };
        inputs.push((&*input.name, source));
    }
    let mut shown = add("node", &definition.kind, [1, 0], inputs);
    let mut kind = definition
        .output(None)
        .map_or(Kind::Pattern, |output| output.kind);
    if kind == Kind::Number {
        (shown, kind) = (
            add("ramp", "colour.ramp", [2, 0], vec![("position", shown)]),
            Kind::Colour,
        );
    }
    let user = match kind {
        Kind::Shape => Some(("map.place-in-faces", "shape", 200)),
        Kind::Colour => Some(("style.fill", "colour", 20)),
        Kind::Toggle => Some(("style.fill", "select", 20)),
        _ => None,
    };
    if let Some((kind, input, side)) = user {
        let grid = add(
            "grid",
            "partition.grid",
            [2, 1],
            ["width", "height"]
                .map(|name| (name, value(side.into())))
                .into(),
        );
        shown = add(
            "shown",
            kind,
            [3, 0],
            vec![("pattern", grid), (input, shown)],
        );
    }
    add(
        OUTPUT,
        OUTPUT,
        [if user.is_some() { 4 } else { 2 }, 0],
        vec![("pattern", shown), ("size", value("400x400".into()))],
    );
    network
}

//! Builds a graph as text, opens it, and renders three of its seeds to a folder: `cargo run --example seeds FOLDER`.

use std::path::PathBuf;

use inkloom::{Format, Graph, Renderer};

const PEBBLES: &str = r#"(
    version: 1,
    parameters: [(name: "size", value: 40)],
    nodes: {
        "cells": (kind: "partition.uniform", inputs: {"size": Param("size")}),
        "apart": (kind: "map.inset", inputs: {"pattern": From("cells"), "distance": 3}),
        "round": (kind: "map.smooth", inputs: {"pattern": From("apart")}),
        "output": (kind: "output", inputs: {"pattern": From("round")}),
    },
)"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(
        std::env::args_os()
            .nth(1)
            .ok_or("name a folder to write to")?,
    );
    std::fs::write(folder.join("pebbles.ron"), PEBBLES)?;
    let (mut graph, mut renderer) = (
        Graph::open(folder.join("pebbles.ron"))?,
        Renderer::default(),
    );
    graph.set("size", "12mm")?;
    graph.set_size("A5")?;
    for seed in 1..=3 {
        graph.set_seed(seed);
        std::fs::write(
            folder.join(format!("pebbles-{seed}.pdf")),
            renderer.render(&graph)?.encode(Format::Pdf)?,
        )?;
    }
    Ok(())
}

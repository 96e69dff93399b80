//! Writes a graph as text, opens it, and renders three of its seeds as PDFs.
//!
//! Run it with `cargo run --example seeds FOLDER`.

use std::path::PathBuf;
use std::{env, fs};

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
    let argument = env::args_os().nth(1).ok_or("name a folder to write to")?;
    let folder = PathBuf::from(argument);
    let graph_file = folder.join("pebbles.ron");
    fs::write(&graph_file, PEBBLES)?;

    let mut graph = Graph::open(&graph_file)?;
    graph.set("size", "12mm")?;
    graph.set_size("A5")?;

    // A renderer keeps a cache, so it is worth using one for all the renderings.
    let mut renderer = Renderer::default();
    for seed in 1..=3 {
        graph.set_seed(seed);
        let pdf = renderer.render(&graph)?.encode(Format::Pdf)?;
        fs::write(folder.join(format!("pebbles-{seed}.pdf")), pdf)?;
    }
    Ok(())
}

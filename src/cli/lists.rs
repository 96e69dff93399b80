//! The `presets` and `nodes` commands. Both list what is built in, and then what packs add.

use serde_json::{Value, json};

use super::Failure;
use super::messages::{print, print_json, print_lines};
use crate::formats::{Capability, Format};
use crate::graph::pack::Shelf;
use crate::graph::{Catalogue, Document, Kind, Parameter, presets};
use crate::library::{self, reference};

pub fn nodes(shelf: &Shelf, as_json: bool, as_markdown: bool) -> Result<(), Failure> {
    let built_in = &library::built_in().definitions;
    let all = built_in.iter().chain(shelf.definitions());

    if as_json {
        print_json(&all.map(|node| reference::node_json(node)).collect())
    } else if as_markdown {
        print(&reference::markdown())
    } else {
        print_lines(all.map(|node| format!("{:26} {}", node.kind, node.help)))
    }
}

pub fn presets(shelf: &Shelf, as_json: bool) -> Result<(), Failure> {
    let mut all: Vec<(String, Document)> = Vec::new();
    for name in presets::names() {
        all.push((name.into(), presets::preset(name)?));
    }
    all.extend(shelf.examples());

    let all = all.iter();
    if as_json {
        print_json(&all.map(|(name, graph)| preset_json(name, graph)).collect())
    } else {
        print_lines(all.map(|(name, graph)| preset_line(name, graph)))
    }
}

fn preset_line(name: &str, document: &Document) -> String {
    let title = &document.main.title;
    let parameters = document.main.parameters.iter();
    let parameter_names: Vec<&str> = parameters
        .map(|parameter| parameter.name.as_str())
        .collect();
    format!("{name:30} {title:24} {}", parameter_names.join(", "))
}

fn preset_json(name: &str, document: &Document) -> Value {
    let main = &document.main;
    let is_surface = output_kind(document) == Some(Kind::Surface);
    let formats: Vec<&str> = Format::all()
        .filter(|format| is_surface || !format.has(Capability::Mesh))
        .map(Format::suffix)
        .collect();
    let parameters: Vec<Value> = main
        .parameters
        .iter()
        .map(|parameter| parameter_json(parameter, document))
        .collect();

    json!({
        "name": name,
        "title": main.title,
        "description": main.description,
        "formats": formats,
        "parameters": parameters,
    })
}

fn parameter_json(parameter: &Parameter, document: &Document) -> Value {
    let catalogue = Catalogue::new(library::built_in(), document);
    let input = catalogue.parameter_input(&document.main, parameter);
    json!({
        "name": parameter.name,
        "title": parameter.title,
        "type": input.map(|input| input.kind.name()),
        "value": parameter.literal().map(reference::literal_json),
    })
}

/// The kind of value that is wired into a document's output.
fn output_kind(document: &Document) -> Option<Kind> {
    let output = &document.main.nodes[document.output()?];
    let setting = output.inputs.get("pattern")?;
    Catalogue::new(library::built_in(), document).kind_on_wire(&document.main, setting)
}

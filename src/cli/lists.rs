//! The `presets` and `nodes` commands.

use serde_json::json;

use super::Failure;
use super::messages::{print, printable};
use crate::base::Result;
use crate::formats::Capability;
use crate::formats::Format;
use crate::graph::pack::Shelf;
use crate::graph::{Catalogue, Document, Kind, Parameter, Setting, presets};
use crate::library::{self, reference};

pub fn presets(shelf: &Shelf, as_json: bool) -> Result<(), Failure> {
    let mut all = presets::names()
        .map(|name| Ok((name.into(), presets::preset(name)?)))
        .collect::<Result<Vec<_>>>()?;
    all.extend(shelf.examples());
    if as_json {
        return print(&format!(
            "{:#}\n",
            all.iter()
                .map(|(name, document)| preset_json(name, document))
                .collect::<serde_json::Value>()
        ));
    }
    let line = |(name, document): &(String, Document)| {
        let parameters: Vec<_> = document
            .main
            .parameters
            .iter()
            .map(|parameter| &*parameter.name)
            .collect();
        printable(&format!(
            "{name:30} {:24} {}",
            document.main.title,
            parameters.join(", ")
        )) + "\n"
    };
    print(&all.iter().map(line).collect::<String>())
}

fn draws_surface(document: &Document) -> bool {
    let kind = || {
        let wire = document.main.nodes[document.output()?]
            .inputs
            .get("pattern")?
            .wire()?;
        let definition = Catalogue::new(library::built_in(), document)
            .definition(&document.main, document.main.nodes.get(&wire.node)?)
            .ok()?;
        Some(definition.output(wire.output.as_deref())?.kind)
    };
    kind() == Some(Kind::Surface)
}

fn preset_json(name: &str, document: &Document) -> serde_json::Value {
    let parameter = |parameter: &Parameter| {
        let value = if let Some(Setting::Value(literal)) = &parameter.value {
            Some(reference::literal_json(literal))
        } else {
            None
        };
        let input = Catalogue::new(library::built_in(), document)
            .parameter_input(&document.main, parameter);
        json!({ "name": parameter.name, "title": parameter.title, "type": input.map(|input| input.kind.name()), "value": value })
    };
    json!({
        "name": name,
        "title": document.main.title,
        "description": document.main.description,
        "formats": Format::all().filter(|format| !format.has(Capability::Mesh) || draws_surface(document)).map(Format::suffix).collect::<Vec<_>>(),
        "parameters": document.main.parameters.iter().map(parameter).collect::<Vec<_>>(),
    })
}

pub fn nodes(shelf: &Shelf, as_json: bool, as_markdown: bool) -> Result<(), Failure> {
    let all = library::built_in()
        .definitions
        .iter()
        .chain(shelf.definitions());
    print(&match (as_json, as_markdown) {
        (true, _) => format!(
            "{:#}\n",
            all.map(|node| reference::node_json(node))
                .collect::<serde_json::Value>()
        ),
        (_, true) => reference::markdown(),
        _ => all
            .map(|node| printable(&format!("{:26} {}", node.kind, node.help)) + "\n")
            .collect(),
    })
}

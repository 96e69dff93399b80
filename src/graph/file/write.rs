//! Writes a graph file, with one setting to a line and everything in a fixed order.

use std::path::Path;

use super::{VERSION, resolved};
use crate::graph::document::Unknown;
use crate::graph::{Document, Group, GroupOutput, Literal, Network, Node, Parameter, Setting, Wire};

type Text = Result<String, String>;

pub fn to_text(document: &Document, folder: &Path) -> Text {
    let mut fields = vec![format!("version: {VERSION}"), format!("seed: {}", document.seed)];
    fields.extend(network(&document.main, folder, 1)?);
    if !document.groups.is_empty() {
        let entry = |(name, each): (&String, _)| Ok(format!("{}: {}", quoted(name), group(each, folder)?));
        fields.push(format!(
            "groups: {}",
            block("{}", document.groups.iter().map(entry).collect::<Result<_, String>>()?, 1)
        ));
    }
    Ok(block("()", fields, 0) + "\n")
}

/// Items between two brackets, one to a line. `depth` is that of the line that the block opens on.
fn block(brackets: &str, items: Vec<String>, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let lines: String = items.iter().map(|item| format!("{indent}    {item},\n")).collect();
    if items.is_empty() { brackets.into() } else { format!("{}\n{lines}{indent}{}", &brackets[..1], &brackets[1..]) }
}

fn texts<'a>(fields: [(&'a str, &'a str); 2]) -> impl Iterator<Item = String> {
    fields.into_iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| format!("{name}: {}", quoted(text)))
}

fn kept(unknown: &Unknown) -> impl Iterator<Item = String> {
    let plain = |name: &str| {
        name.chars().all(|c| c.is_alphanumeric() || c == '_') && !name.starts_with(|c: char| c.is_ascii_digit())
    };
    unknown.iter().map(move |(name, text)| format!("{}{name}: {text}", if plain(name) { "" } else { "r#" }))
}

fn group(group: &Group, folder: &Path) -> Text {
    let output = |output: &GroupOutput| {
        let known = [format!("name: {}", quoted(&output.name)), format!("from: {}", setting(&output.from, folder)?)];
        Ok(format!("({})", known.into_iter().chain(kept(&output.unknown)).collect::<Vec<_>>().join(", ")))
    };
    let mut fields = Vec::from_iter(group.each.iter().map(|each| format!("each: {}", quoted(each))));
    fields.push(format!(
        "outputs: [{}]",
        group.outputs.iter().map(output).collect::<Result<Vec<_>, String>>()?.join(", ")
    ));
    fields.extend(network(&group.network, folder, 3)?);
    Ok(block("()", fields, 2))
}

fn network(network: &Network, folder: &Path, depth: usize) -> Result<Vec<String>, String> {
    let mut fields: Vec<_> = texts([("title", &network.title), ("description", &network.description)]).collect();
    if !network.parameters.is_empty() {
        let parameters = network.parameters.iter().map(|each| parameter(each, folder)).collect::<Result<_, _>>()?;
        fields.push(format!("parameters: {}", block("[]", parameters, depth)));
    }
    let entry =
        |(id, each): (&crate::graph::NodeId, _)| Ok(format!("{}: {}", quoted(&id.0), node(each, folder, depth + 1)?));
    fields.push(format!(
        "nodes: {}",
        block("{}", network.nodes.iter().map(entry).collect::<Result<_, String>>()?, depth)
    ));
    fields.extend(kept(&network.unknown));
    Ok(fields)
}

fn parameter(parameter: &Parameter, folder: &Path) -> Text {
    let mut fields = vec![format!("name: {}", quoted(&parameter.name))];
    fields.extend(
        parameter
            .value
            .as_ref()
            .map(|value| setting(value, folder))
            .transpose()?
            .map(|value| format!("value: {value}")),
    );
    fields.extend(parameter.slider.map(|(low, high)| format!("slider: ({low}, {high})")));
    fields.extend(texts([("title", &parameter.title), ("help", &parameter.help)]).chain(kept(&parameter.unknown)));
    Ok(format!("({})", fields.join(", ")))
}

fn node(node: &Node, folder: &Path, depth: usize) -> Text {
    let mut fields = vec![format!("kind: {}", quoted(&node.kind)), format!("at: ({}, {})", node.at[0], node.at[1])];
    if !node.inputs.is_empty() {
        let entry = |(name, each): (&String, _)| Ok(format!("{}: {}", quoted(name), setting(each, folder)?));
        fields.push(format!(
            "inputs: {}",
            block("{}", node.inputs.iter().map(entry).collect::<Result<_, String>>()?, depth + 1)
        ));
    }
    fields.extend(node.bypassed.then(|| "bypassed: true".into()));
    fields.extend(kept(&node.unknown));
    Ok(block("()", fields, depth))
}

fn setting(setting: &Setting, folder: &Path) -> Text {
    Ok(match setting {
        Setting::Value(value) => literal(value, folder)?,
        Setting::Wire(Wire { node, output: None }) => format!("From({})", quoted(&node.0)),
        Setting::Wire(Wire { node, output: Some(output) }) => format!("From({}, {})", quoted(&node.0), quoted(output)),
        Setting::Parameter(name) => format!("Param({})", quoted(name)),
        Setting::Unknown(text) => text.clone(),
    })
}

fn literal(value: &Literal, folder: &Path) -> Text {
    // Beyond this, a number with no point or exponent is too long for RON's integers.
    let number = |number: f64| if number.abs() < 1e15 { number.to_string() } else { format!("{number:?}") };
    Ok(match value {
        Literal::Number(value) => number(*value),
        Literal::Toggle(on) => on.to_string(),
        Literal::Text(text) => quoted(text),
        Literal::Pair(x, y) => format!("({}, {})", number(*x), number(*y)),
        Literal::List(items) => {
            format!("[{}]", items.iter().map(|item| literal(item, folder)).collect::<Result<Vec<_>, _>>()?.join(", "))
        }
        Literal::Builtin(name) => format!("Builtin({})", quoted(name)),
        Literal::File(path) => {
            // A path under the folder stays as it was written, links and all.
            let written = path.strip_prefix(folder).ok().map(Path::to_path_buf);
            let relative =
                written.or_else(|| pathdiff::diff_paths(resolved(path), folder)).unwrap_or_else(|| path.clone());
            let unicode = relative
                .to_str()
                .ok_or(format!("the name {} is not valid Unicode. Rename the file.", path.display()))?;
            format!("File({})", quoted(&unicode.replace(std::path::MAIN_SEPARATOR, "/")))
        }
    })
}

/// Text with several lines is written raw, so that it can be read and compared line by line.
fn quoted(text: &str) -> String {
    if text.contains('\n') && !text.contains(|c: char| c.is_control() && c != '\n' && c != '\t') {
        let hashes = (1..)
            .map(|count| "#".repeat(count))
            .find(|hashes| !text.contains(&format!("\"{hashes}")))
            .unwrap_or_default();
        return format!("r{hashes}\"{text}\"{hashes}");
    }
    let escape =
        |c: char| if c.is_control() || c == '"' || c == '\\' { c.escape_default().to_string() } else { c.into() };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

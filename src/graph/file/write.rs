//! Writes a graph file, with one setting to a line and everything in a fixed order.

use super::VERSION;
use super::links::{Links, Reach};
use crate::base::Result;
use crate::graph::document::Unknown;
use crate::graph::pack::pack_of;
use crate::graph::{
    Document, Group, GroupOutput, Literal, Network, Node, Parameter, Setting, Wire,
};

type Text = Result<String>;

pub fn to_text(document: &Document, reach: Reach) -> Text {
    whole(document, reach, false)
}

/// Marks it as shared, so that whoever opens it knows that it reads nothing from their disk.
pub fn to_shared_text(document: &Document) -> Text {
    whole(document, Reach::NOWHERE, true)
}

pub fn setting_text(own: &Setting) -> Option<String> {
    setting(own, &Links::new(Reach::NOWHERE)).ok()
}

fn whole(document: &Document, reach: Reach, is_shared: bool) -> Text {
    let (links, packs, used) = (
        Links::new(reach),
        document.packs_in_use(),
        document.pack_nodes(),
    );
    let map = |field: &str, entries: Vec<(String, String)>| {
        let lines: Vec<_> = entries
            .iter()
            .map(|(key, text)| format!("{}: {text}", quoted(key)))
            .collect();
        (!lines.is_empty()).then(|| format!("{field}: {}", block("{}", lines, 1)))
    };
    let mut fields = vec![
        format!("version: {VERSION}"),
        format!("seed: {}", document.seed),
    ];
    fields.extend(is_shared.then(|| "shared: true".into()));
    fields.extend(map(
        "packs",
        packs
            .iter()
            .map(|(name, record)| (name.clone(), record.to_text()))
            .collect(),
    ));
    fields.extend(network(&document.main, &links, 1)?);
    let is_written = |name: &str| {
        pack_of(name).is_none_or(|pack| {
            used.contains(name) && packs.get(pack).is_some_and(|own| own.carried)
        })
    };
    let groups = document.groups.iter().filter(|(name, _)| is_written(name));
    fields.extend(map(
        "groups",
        groups
            .map(|(name, own)| Ok((name.clone(), group(own, &links)?)))
            .collect::<Result<_>>()?,
    ));
    fields.extend(map(
        "files",
        links
            .into_table()
            .map(|(key, text)| (key, format!("\"{text}\"")))
            .collect(),
    ));
    Ok(block("()", fields, 0) + "\n")
}

/// Items between two brackets, one to a line. `depth` is that of the line that the block opens on.
pub fn block(brackets: &str, items: Vec<String>, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let lines: String = items
        .iter()
        .map(|item| format!("{indent}    {item},\n"))
        .collect();
    if items.is_empty() {
        brackets.into()
    } else {
        format!("{}\n{lines}{indent}{}", &brackets[..1], &brackets[1..])
    }
}

fn texts<'a>(fields: [(&'a str, &'a str); 2]) -> impl Iterator<Item = String> {
    fields
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| format!("{name}: {}", quoted(text)))
}

pub fn kept(unknown: &Unknown) -> impl Iterator<Item = String> {
    let plain = |name: &str| {
        name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !name.starts_with(|c: char| c.is_ascii_digit())
    };
    unknown
        .iter()
        .map(move |(name, text)| format!("{}{name}: {text}", if plain(name) { "" } else { "r#" }))
}

fn group(group: &Group, links: &Links) -> Text {
    let output = |output: &GroupOutput| {
        let known = [
            format!("name: {}", quoted(&output.name)),
            format!("from: {}", setting(&output.from, links)?),
        ];
        Ok(format!(
            "({})",
            known
                .into_iter()
                .chain(kept(&output.unknown))
                .collect::<Vec<_>>()
                .join(", ")
        ))
    };
    let mut fields = Vec::from_iter(
        group
            .each
            .iter()
            .map(|each| format!("each: {}", quoted(each))),
    );
    fields.push(format!(
        "outputs: [{}]",
        group
            .outputs
            .iter()
            .map(output)
            .collect::<Result<Vec<_>>>()?
            .join(", ")
    ));
    fields.extend(network(&group.network, links, 3)?);
    Ok(block("()", fields, 2))
}

fn network(network: &Network, links: &Links, depth: usize) -> Result<Vec<String>> {
    let mut fields: Vec<_> = texts([
        ("title", &network.title),
        ("description", &network.description),
    ])
    .collect();
    if !network.credits.is_empty() {
        fields.push(format!(
            "credits: {}",
            block(
                "[]",
                network
                    .credits
                    .iter()
                    .map(|credit| quoted(credit))
                    .collect(),
                depth
            )
        ));
    }
    if !network.parameters.is_empty() {
        let parameters = network
            .parameters
            .iter()
            .map(|each| parameter(each, links))
            .collect::<Result<_, _>>()?;
        fields.push(format!("parameters: {}", block("[]", parameters, depth)));
    }
    let entry = |(id, each): (&crate::graph::NodeId, _)| {
        Ok(format!(
            "{}: {}",
            quoted(&id.0),
            node(each, links, depth + 1)?
        ))
    };
    fields.push(format!(
        "nodes: {}",
        block(
            "{}",
            network.nodes.iter().map(entry).collect::<Result<_>>()?,
            depth
        )
    ));
    fields.extend(kept(&network.unknown));
    Ok(fields)
}

fn parameter(parameter: &Parameter, links: &Links) -> Text {
    let mut fields = vec![format!("name: {}", quoted(&parameter.name))];
    fields.extend(
        parameter
            .value
            .as_ref()
            .map(|value| setting(value, links))
            .transpose()?
            .map(|value| format!("value: {value}")),
    );
    fields.extend(
        parameter
            .slider
            .map(|(low, high)| format!("slider: ({low}, {high})")),
    );
    fields.extend(
        texts([("title", &parameter.title), ("help", &parameter.help)])
            .chain(kept(&parameter.unknown)),
    );
    Ok(format!("({})", fields.join(", ")))
}

fn node(node: &Node, links: &Links, depth: usize) -> Text {
    let mut fields = vec![
        format!("kind: {}", quoted(&node.kind)),
        format!("at: ({}, {})", node.at[0], node.at[1]),
    ];
    if !node.inputs.is_empty() {
        let entry =
            |(name, each): (&String, _)| Ok(format!("{}: {}", quoted(name), setting(each, links)?));
        fields.push(format!(
            "inputs: {}",
            block(
                "{}",
                node.inputs.iter().map(entry).collect::<Result<_>>()?,
                depth + 1
            )
        ));
    }
    fields.extend(node.bypassed.then(|| "bypassed: true".into()));
    fields.extend(kept(&node.unknown));
    Ok(block("()", fields, depth))
}

fn setting(setting: &Setting, links: &Links) -> Text {
    Ok(match setting {
        Setting::Value(value) => literal(value, links)?,
        Setting::Wire(Wire { node, output: None }) => format!("From({})", quoted(&node.0)),
        Setting::Wire(Wire {
            node,
            output: Some(output),
        }) => format!("From({}, {})", quoted(&node.0), quoted(output)),
        Setting::Parameter(name) => format!("Param({})", quoted(name)),
        Setting::Unknown(text) => text.clone(),
    })
}

fn literal(value: &Literal, links: &Links) -> Text {
    // Beyond this, a number with no point or exponent is too long for RON's integers.
    let number = |number: f64| {
        if number.abs() < 1e15 {
            number.to_string()
        } else {
            format!("{number:?}")
        }
    };
    Ok(match value {
        Literal::Number(value) => number(*value),
        Literal::Toggle(on) => on.to_string(),
        Literal::Text(text) => quoted(text),
        Literal::Pair(x, y) => format!("({}, {})", number(*x), number(*y)),
        Literal::List(items) => {
            format!(
                "[{}]",
                items
                    .iter()
                    .map(|item| literal(item, links))
                    .collect::<Result<Vec<_>, _>>()?
                    .join(", ")
            )
        }
        Literal::Builtin(name) => format!("Builtin({})", quoted(name)),
        Literal::Inside(file) => format!("Inside({})", quoted(&links.key_of(file))),
        Literal::Absent(name) => format!("Absent({})", quoted(name)),
        Literal::File(path) | Literal::Foreign(path) => {
            let parts = links.written(path, matches!(value, Literal::File(_)))?;
            format!(
                "File({})",
                parts
                    .iter()
                    .map(|part| quoted(part))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        }
    })
}

/// Text with several lines is written raw, so that it can be read and compared line by line.
pub fn quoted(text: &str) -> String {
    if text.contains('\n') && !text.contains(|c: char| c.is_control() && c != '\n' && c != '\t') {
        let hashes = (1..)
            .map(|count| "#".repeat(count))
            .find(|hashes| !text.contains(&format!("\"{hashes}")))
            .unwrap_or_default();
        return format!("r{hashes}\"{text}\"{hashes}");
    }
    let escape = |c: char| {
        if c.is_control() || c == '"' || c == '\\' {
            c.escape_default().to_string()
        } else {
            c.into()
        }
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

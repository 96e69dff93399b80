//! Reads a graph file.
//!
//! Only the file's syntax and its version can make reading fail. What the nodes mean is checked
//! when the graph is evaluated, so a graph with mistakes still opens.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::links::{LinkReader, LinkScope};
use super::record::{Fragment, Record};
use super::{UPGRADES, VERSION};
use crate::base::{Error, Result};
use crate::formats::{remix, text};
use crate::graph::pack::{PackUse, pack_of};
use crate::graph::{
    Document, Group, GroupOutput, Literal, Network, Node, NodeId, Parameter, Setting, SourceLine,
    Wire,
};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// Nodes that lie further than this from the origin of the canvas are moved in.
const MAX_CANVAS_COORDINATE: f64 = 1e6;

/// Reads the text of a graph, or an export with a graph embedded in it. `file` names it in errors.
pub fn parse(bytes: &[u8], file: &str, scope: LinkScope) -> Result<Document> {
    if bytes.starts_with(ZIP_SIGNATURE) {
        let error = Error::invalid(format!("{file} is an archive, not a graph."));
        let hint = format!("If it is a pack, install it: inkloom pack install {file}");
        return Err(error.hint(hint));
    }

    let embedded_graph = remix::embedded_graph(bytes)
        .transpose()
        .map_err(|error| error.in_file(file))?;
    let source = text::decode(embedded_graph.as_deref().unwrap_or(bytes));
    if source.trim().is_empty() {
        return Err(Error::invalid(format!("{file} is empty.")));
    }

    let mut fields = Fragment::whole_file(file, &source).fields()?;
    let version = read_version(fields.require("version")?)?;

    // A graph that was made to be sent to others may read nothing from their disks.
    let is_shared = fields.take_or_default("shared")? || embedded_graph.is_some();
    let scope = if is_shared { LinkScope::NOWHERE } else { scope };

    let mut document = read_document(fields, scope)?;
    for upgrade in &UPGRADES[version as usize - 1..] {
        document = upgrade(document);
    }
    Ok(document)
}

fn read_version(fragment: Fragment) -> Result<u64> {
    match fragment.parse()? {
        version @ 1..=VERSION => Ok(version),
        0 => Err(fragment.error("there is no version 0 of the graph format.")),
        newer => {
            let message = format!(
                "it is a version {newer} graph, and this Inkloom reads up to version {VERSION}."
            );
            Err(fragment.error(message).hint("Update Inkloom to open it."))
        }
    }
}

fn read_document(mut fields: Record, scope: LinkScope) -> Result<Document> {
    let links = &LinkReader::new(scope, &mut fields)?;
    let groups: BTreeMap<String, Group> =
        fields.take_map("groups", |group| read_group(group, links))?;
    let mut packs: BTreeMap<String, PackUse> = fields.take_map("packs", PackUse::read)?;

    // A pack's groups are in the file only if the pack is embedded.
    for pack in groups.keys().filter_map(|name| pack_of(name)) {
        packs.entry(pack.into()).or_default().is_embedded = true;
    }

    Ok(Document {
        seed: fields.take_or_default("seed")?,
        groups,
        packs,
        main: read_network(fields, links)?,
    })
}

fn read_group(fragment: Fragment, links: &LinkReader) -> Result<Group> {
    let mut fields = fragment.fields()?;
    let outputs = fields
        .take_list("outputs")?
        .into_iter()
        .map(|output| read_group_output(output, links))
        .collect::<Result<_>>()?;

    Ok(Group {
        for_each: fields.take("each").map(Fragment::parse).transpose()?,
        outputs,
        network: read_network(fields, links)?,
    })
}

fn read_group_output(fragment: Fragment, links: &LinkReader) -> Result<GroupOutput> {
    let mut fields = fragment.fields()?;
    Ok(GroupOutput {
        name: fields.require("name")?.parse()?,
        from: read_setting(fields.require("from")?, links),
        unknown: fields.into_unknown(),
    })
}

/// A network has no brackets of its own: it is what is left of a document's or a group's fields.
fn read_network(mut fields: Record, links: &LinkReader) -> Result<Network> {
    let mut parameters: Vec<Parameter> = Vec::new();
    for fragment in fields.take_list("parameters")? {
        let parameter = read_parameter(fragment, links)?;
        let name = &parameter.name;
        if parameters.iter().any(|other| other.name == *name) {
            return Err(fragment.error(format!("there are two parameters called \"{name}\".")));
        }
        parameters.push(parameter);
    }

    Ok(Network {
        title: fields.take_or_default("title")?,
        description: fields.take_or_default("description")?,
        credits: fields.take_or_default("credits")?,
        parameters,
        nodes: fields.take_map("nodes", |node| read_node(node, links))?,
        unknown: fields.into_unknown(),
    })
}

fn read_parameter(fragment: Fragment, links: &LinkReader) -> Result<Parameter> {
    let mut fields = fragment.fields()?;
    Ok(Parameter {
        name: fields.require("name")?.parse()?,
        title: fields.take_or_default("title")?,
        help: fields.take_or_default("help")?,
        value: fields.take("value").map(|value| read_setting(value, links)),
        slider: fields.take("slider").map(read_slider).transpose()?,
        unknown: fields.into_unknown(),
    })
}

fn read_slider(fragment: Fragment) -> Result<(f64, f64)> {
    let (low, high): (f64, f64) = fragment.parse()?;
    if low < high && (high - low).is_finite() {
        Ok((low, high))
    } else {
        Err(fragment.error("a slider must run from a lower number to a higher one."))
    }
}

fn read_node(fragment: Fragment, links: &LinkReader) -> Result<Node> {
    let mut fields = fragment.fields()?;
    let kind = fields.require("kind")?.parse()?;
    let position: [f64; 2] = fields.take_or_default("at")?;

    Ok(Node {
        kind,
        position: position.map(canvas_coordinate),
        inputs: fields.take_map("inputs", |setting| Ok(read_setting(setting, links)))?,
        bypassed: fields.take_or_default("bypassed")?,
        unknown: fields.into_unknown(),
        line: SourceLine(Some(fragment.line)),
    })
}

fn canvas_coordinate(written: f64) -> i32 {
    let clamped = written.clamp(-MAX_CANVAS_COORDINATE, MAX_CANVAS_COORDINATE);
    clamped.round() as i32
}

/// The settings that are written as `Tag("text")`.
#[derive(Deserialize)]
enum TaggedText {
    From(String),
    Param(String),
    File(String),
    Builtin(String),
    Inside(String),
    Absent(String),
}

/// The settings that are written as `Tag("text", "text")`.
#[derive(Deserialize)]
enum TaggedPair {
    /// A node, and which of its outputs.
    From(String, String),
    /// A path, and the digest of the file.
    File(String, String),
}

/// This cannot fail: a setting in an unknown form is kept as text.
fn read_setting(fragment: Fragment, links: &LinkReader) -> Setting {
    if let Some(tagged) = fragment.try_parse() {
        return match tagged {
            TaggedText::From(node) => NodeId::from(node.as_str()).into(),
            TaggedText::Param(name) => Setting::Parameter(name),
            TaggedText::File(path) => Setting::Value(links.linked_file(&path, None)),
            TaggedText::Builtin(name) => Setting::Value(Literal::Builtin(name)),
            TaggedText::Inside(key) => Setting::Value(links.embedded_file(&key)),
            TaggedText::Absent(name) => Setting::Value(Literal::Absent(name)),
        };
    }

    if let Some(tagged) = fragment.try_parse() {
        return match tagged {
            TaggedPair::From(node, output) => Setting::Wire(Wire {
                node: node.as_str().into(),
                output: Some(output),
            }),
            TaggedPair::File(path, digest) => {
                Setting::Value(links.linked_file(&path, Some(digest)))
            }
        };
    }

    match read_literal(fragment) {
        Some(literal) => Setting::Value(literal),
        None => Setting::Unknown(fragment.text.into()),
    }
}

/// The first character tells the type. `r` opens a raw string, and `t` or `f` a boolean.
fn read_literal(fragment: Fragment) -> Option<Literal> {
    match fragment.text.as_bytes().first()? {
        b'[' => {
            let items = fragment.items().ok()?;
            let literals: Option<Vec<Literal>> = items.into_iter().map(read_literal).collect();
            literals.map(Literal::List)
        }
        b'(' => fragment.try_parse::<(f64, f64)>().map(Literal::from),
        b'"' | b'r' => fragment.try_parse().map(Literal::Text),
        b't' | b'f' => fragment.try_parse().map(Literal::Toggle),
        _ => fragment.try_parse().map(Literal::Number),
    }
}

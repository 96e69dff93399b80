//! Reads a graph file. Only its syntax and its version can make it fail: what the nodes mean is
//! checked when it is evaluated, so a graph with mistakes still opens.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::links::{Links, Reach};
use super::record::{Part, Record};
use super::{UPGRADES, VERSION};
use crate::base::Result;
use crate::formats::{remix, text};
use crate::graph::pack::{PackUse, pack_of};
use crate::graph::{
    Document, Group, GroupOutput, Literal, Network, Node, NodeId, Parameter, Setting, SourceLine,
    Wire,
};

/// `file` names the source in messages, and `folder` is what its paths are relative to.
pub fn parse(bytes: &[u8], file: &str, reach: Reach) -> Result<Document> {
    if bytes.starts_with(b"PK\x03\x04") {
        return Err(format!(
            "{file} is an archive, not a graph. If it is a pack, install it: inkloom pack install {file}"
        ).into());
    }
    let exported = remix::graph_in(bytes)
        .transpose()
        .map_err(|why| format!("{file}: {why}"))?;
    let whole = text::decode(exported.as_deref().unwrap_or(bytes));
    if whole.trim().is_empty() {
        return Err(format!("{file} is empty.").into());
    }
    let mut fields = Part::whole(file, &whole).fields()?;
    let version = fields.require("version")?;
    let upgrades = match version.parse()? {
        own @ 1..=VERSION => &UPGRADES[own as usize - 1..],
        0 => {
            return Err(version
                .error("there is no version 0 of the graph format.")
                .into());
        }
        newer => {
            let why = format!(
                "it is a version {newer} graph, and this Inkloom reads up to version {VERSION}. Update Inkloom to open it."
            );
            return Err(version.error(why).into());
        }
    };
    let is_shared = fields.or_default("shared")? || exported.is_some();
    let links = &Links::read(if is_shared { Reach::NOWHERE } else { reach }, &mut fields)?;
    let groups: BTreeMap<String, _> =
        fields.map_of("groups", |part| group(part.fields()?, links))?;
    let mut packs: BTreeMap<String, _> = fields.map_of("packs", PackUse::read)?;
    groups
        .keys()
        .filter_map(|name| pack_of(name))
        .for_each(|pack| packs.entry(pack.into()).or_default().carried = true);
    let document = Document {
        seed: fields.or_default("seed")?,
        groups,
        packs,
        main: network(fields, links)?,
    };
    Ok(upgrades
        .iter()
        .fold(document, |document, upgrade| upgrade(document)))
}

fn group(mut fields: Record, links: &Links) -> Result<Group> {
    let output = |part: Part| {
        let mut fields = part.fields()?;
        Ok(GroupOutput {
            name: fields.require("name")?.parse()?,
            from: setting(fields.require("from")?, links),
            unknown: fields.rest(),
        })
    };
    let outputs = fields
        .list("outputs")?
        .into_iter()
        .map(output)
        .collect::<Result<_>>()?;
    Ok(Group {
        each: fields.take("each").map(Part::parse).transpose()?,
        outputs,
        network: network(fields, links)?,
    })
}

fn network(mut fields: Record, links: &Links) -> Result<Network> {
    let mut parameters = Vec::<Parameter>::new();
    for part in fields.list("parameters")? {
        let parameter = parameter(part.fields()?, links)?;
        if parameters.iter().any(|other| other.name == parameter.name) {
            return Err(part
                .error(format!(
                    "there are two parameters called \"{}\".",
                    parameter.name
                ))
                .into());
        }
        parameters.push(parameter);
    }
    Ok(Network {
        title: fields.or_default("title")?,
        description: fields.or_default("description")?,
        credits: fields.or_default("credits")?,
        parameters,
        nodes: fields.map_of("nodes", |part| node(part, links))?,
        unknown: fields.rest(),
    })
}

fn parameter(mut fields: Record, links: &Links) -> Result<Parameter> {
    let slider = |part: Part| match part.parse::<(f64, f64)>()? {
        (low, high) if low < high && (high - low).is_finite() => Ok((low, high)),
        _ => Err(part.error("a slider must run from a lower number to a higher one.")),
    };
    Ok(Parameter {
        name: fields.require("name")?.parse()?,
        title: fields.or_default("title")?,
        help: fields.or_default("help")?,
        value: fields.take("value").map(|part| setting(part, links)),
        slider: fields.take("slider").map(slider).transpose()?,
        unknown: fields.rest(),
    })
}

fn node(part: Part, links: &Links) -> Result<Node> {
    let mut fields = part.fields()?;
    Ok(Node {
        kind: fields.require("kind")?.parse()?,
        at: fields
            .or_default::<[f64; 2]>("at")?
            .map(|place| place.clamp(-1e6, 1e6).round() as i32),
        inputs: fields.map_of("inputs", |part| Ok(setting(part, links)))?,
        bypassed: fields.or_default("bypassed")?,
        unknown: fields.rest(),
        line: SourceLine(Some(part.line)),
    })
}

/// The settings that are written as `Name("text")`.
#[derive(Deserialize)]
enum Named {
    From(String),
    Param(String),
    File(String),
    Builtin(String),
    Inside(String),
    Absent(String),
}

/// A wire from one of a node's several outputs, and a link with a digest.
#[derive(Deserialize)]
enum NamedPair {
    From(String, String),
    File(String, String),
}

fn setting(part: Part, links: &Links) -> Setting {
    match read(part) {
        Some(Named::From(node)) => NodeId::from(&*node).into(),
        Some(Named::Param(name)) => Setting::Parameter(name),
        Some(Named::File(path)) => Setting::Value(links.linked(&path, None)),
        Some(Named::Inside(key)) => Setting::Value(links.inside(&key)),
        Some(Named::Absent(name)) => Setting::Value(Literal::Absent(name)),
        Some(Named::Builtin(name)) => Setting::Value(Literal::Builtin(name)),
        None => match read(part) {
            Some(NamedPair::File(path, digest)) => {
                Setting::Value(links.linked(&path, Some(digest)))
            }
            Some(NamedPair::From(node, output)) => Setting::Wire(Wire {
                node: node.as_str().into(),
                output: Some(output),
            }),
            None => {
                literal(part).map_or_else(|| Setting::Unknown(part.text.into()), Setting::Value)
            }
        },
    }
}

fn read<'a, T: Deserialize<'a>>(part: Part<'a>) -> Option<T> {
    ron::from_str(part.text).ok()
}

fn literal(part: Part) -> Option<Literal> {
    match part.text.as_bytes().first()? {
        b'[' => part
            .items()
            .ok()?
            .into_iter()
            .map(literal)
            .collect::<Option<_>>()
            .map(Literal::List),
        b'(' => read::<(f64, f64)>(part).map(Literal::from),
        b'"' | b'r' => read(part).map(Literal::Text),
        b't' | b'f' => read(part).map(Literal::Toggle),
        _ => read(part).map(Literal::Number),
    }
}

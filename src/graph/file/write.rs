//! Writes a graph file.
//!
//! Each setting has a line of its own and everything comes in a fixed order, so changing one value
//! changes one line. Fields that have their default values are mostly left out.

use std::collections::BTreeMap;
use std::path::Path;

use super::VERSION;
use super::links::{LinkScope, LinkWriter};
use super::syntax::{
    list_block, map_block, map_entry, number_text, quoted, struct_block, text_field, unknown_fields,
};
use crate::base::Result;
use crate::graph::pack::{PackUse, pack_of};
use crate::graph::{
    Document, Group, GroupOutput, Literal, Network, Node, Parameter, Setting, Wire,
};

pub fn to_text(document: &Document, scope: LinkScope) -> Result<String> {
    GraphWriter::new(scope).document(document, Audience::Author)
}

/// Marks the graph as shared, so that it will read nothing from the disk of whoever opens it.
pub fn to_shared_text(document: &Document) -> Result<String> {
    GraphWriter::new(LinkScope::NOWHERE).document(document, Audience::Anyone)
}

/// One setting as it is written in a file. Gives nothing for a link to the disk.
pub fn setting_text(setting: &Setting) -> Option<String> {
    GraphWriter::new(LinkScope::NOWHERE).setting(setting).ok()
}

/// Who a graph is written for.
#[derive(Clone, Copy, PartialEq)]
enum Audience {
    Author,
    Anyone,
}

/// Each method gives the text of one part of a graph. `depth` is the indentation of its first line.
struct GraphWriter<'a> {
    links: LinkWriter<'a>,
}

impl<'a> GraphWriter<'a> {
    fn new(scope: LinkScope<'a>) -> Self {
        Self {
            links: LinkWriter::new(scope),
        }
    }

    fn document(mut self, document: &Document, audience: Audience) -> Result<String> {
        let mut fields = vec![
            format!("version: {VERSION}"),
            format!("seed: {}", document.seed),
        ];
        if audience == Audience::Anyone {
            fields.push("shared: true".into());
        }

        let packs = document.packs_in_use();
        let pack_entries: Vec<String> = packs
            .iter()
            .map(|(name, pack_use)| map_entry(name, &pack_use.to_text(2)))
            .collect();
        fields.extend(optional_map_field("packs", &pack_entries, 1));

        fields.extend(self.network_fields(&document.main, 1)?);

        let group_entries = self.group_entries(document, &packs, 2)?;
        fields.extend(optional_map_field("groups", &group_entries, 1));

        // The table is complete only now that every setting has been written.
        let table = self.links.into_table();
        let file_entries: Vec<String> = table
            .map(|(key, base64)| map_entry(&key, &format!("\"{base64}\"")))
            .collect();
        fields.extend(optional_map_field("files", &file_entries, 1));

        Ok(struct_block(&fields, 0) + "\n")
    }

    /// The graph's own groups, and those that it uses from embedded packs.
    fn group_entries(
        &mut self,
        document: &Document,
        packs: &BTreeMap<String, PackUse>,
        depth: usize,
    ) -> Result<Vec<String>> {
        let used_kinds = document.pack_node_kinds();
        let is_embedded = |pack: &str| packs.get(pack).is_some_and(|record| record.is_embedded);

        let mut entries = Vec::new();
        for (name, group) in &document.groups {
            let is_written = match pack_of(name) {
                Some(pack) => used_kinds.contains(name) && is_embedded(pack),
                None => true,
            };
            if is_written {
                entries.push(map_entry(name, &self.group(group, depth)?));
            }
        }
        Ok(entries)
    }

    fn group(&mut self, group: &Group, depth: usize) -> Result<String> {
        let mut fields = Vec::new();
        if let Some(cells) = &group.for_each {
            fields.push(text_field("each", cells));
        }

        let mut outputs = Vec::new();
        for output in &group.outputs {
            outputs.push(self.group_output(output)?);
        }
        fields.push(format!("outputs: [{}]", outputs.join(", ")));

        fields.extend(self.network_fields(&group.network, depth + 1)?);
        Ok(struct_block(&fields, depth))
    }

    fn group_output(&mut self, output: &GroupOutput) -> Result<String> {
        let mut fields = vec![
            text_field("name", &output.name),
            format!("from: {}", self.setting(&output.from)?),
        ];
        fields.extend(unknown_fields(&output.unknown));
        Ok(format!("({})", fields.join(", ")))
    }

    /// A network has no brackets of its own: its fields join those of its document or group.
    fn network_fields(&mut self, network: &Network, depth: usize) -> Result<Vec<String>> {
        let mut fields = Vec::new();
        fields.extend(optional_text_field("title", &network.title));
        fields.extend(optional_text_field("description", &network.description));

        let credits: Vec<String> = network.credits.iter().map(|text| quoted(text)).collect();
        fields.extend(optional_list_field("credits", &credits, depth));

        let mut parameters = Vec::new();
        for parameter in &network.parameters {
            parameters.push(self.parameter(parameter)?);
        }
        fields.extend(optional_list_field("parameters", &parameters, depth));

        let mut nodes = Vec::new();
        for (id, node) in &network.nodes {
            nodes.push(map_entry(&id.to_string(), &self.node(node, depth + 1)?));
        }
        fields.push(format!("nodes: {}", map_block(&nodes, depth)));

        fields.extend(unknown_fields(&network.unknown));
        Ok(fields)
    }

    fn parameter(&mut self, parameter: &Parameter) -> Result<String> {
        let mut fields = vec![text_field("name", &parameter.name)];
        if let Some(value) = &parameter.value {
            fields.push(format!("value: {}", self.setting(value)?));
        }
        if let Some((low, high)) = parameter.slider {
            fields.push(format!("slider: ({low}, {high})"));
        }
        fields.extend(optional_text_field("title", &parameter.title));
        fields.extend(optional_text_field("help", &parameter.help));
        fields.extend(unknown_fields(&parameter.unknown));

        Ok(format!("({})", fields.join(", ")))
    }

    fn node(&mut self, node: &Node, depth: usize) -> Result<String> {
        let [x, y] = node.position;
        let mut fields = vec![text_field("kind", &node.kind), format!("at: ({x}, {y})")];

        let mut inputs = Vec::new();
        for (name, setting) in &node.inputs {
            inputs.push(map_entry(name, &self.setting(setting)?));
        }
        fields.extend(optional_map_field("inputs", &inputs, depth + 1));

        if node.bypassed {
            fields.push("bypassed: true".into());
        }
        fields.extend(unknown_fields(&node.unknown));
        Ok(struct_block(&fields, depth))
    }

    fn setting(&mut self, setting: &Setting) -> Result<String> {
        Ok(match setting {
            Setting::Value(literal) => self.literal(literal)?,
            Setting::Wire(Wire { node, output }) => {
                tagged_pair("From", &node.to_string(), output.as_deref())
            }
            Setting::Parameter(name) => tagged("Param", name),
            Setting::Unknown(text) => text.clone(),
        })
    }

    fn literal(&mut self, literal: &Literal) -> Result<String> {
        Ok(match literal {
            Literal::Number(number) => number_text(*number),
            Literal::Toggle(is_on) => is_on.to_string(),
            Literal::Text(text) => quoted(text),
            Literal::Pair(x, y) => format!("({}, {})", number_text(*x), number_text(*y)),
            Literal::List(items) => self.list(items)?,
            Literal::Builtin(name) => tagged("Builtin", name),
            Literal::Embedded(file) => tagged("Inside", &self.links.embed(file)),
            Literal::Absent(name) => tagged("Absent", name),
            Literal::File(path) | Literal::UntrustedFile(path) => {
                let is_trusted = matches!(literal, Literal::File(_));
                self.link(path, is_trusted)?
            }
        })
    }

    fn list(&mut self, items: &[Literal]) -> Result<String> {
        let mut texts = Vec::new();
        for item in items {
            texts.push(self.literal(item)?);
        }
        Ok(format!("[{}]", texts.join(", ")))
    }

    fn link(&self, path: &Path, is_trusted: bool) -> Result<String> {
        let link = self.links.link(path, is_trusted)?;
        Ok(tagged_pair("File", &link.path, link.digest.as_deref()))
    }
}

/// `Tag("text")`.
fn tagged(tag: &str, text: &str) -> String {
    format!("{tag}({})", quoted(text))
}

/// `Tag("first", "second")`, or `Tag("first")` if there is no second.
fn tagged_pair(tag: &str, first: &str, second: Option<&str>) -> String {
    match second {
        Some(second) => format!("{tag}({}, {})", quoted(first), quoted(second)),
        None => tagged(tag, first),
    }
}

// These three give nothing for an empty value, so that its field is left out.

fn optional_text_field(name: &str, text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text_field(name, text))
}

fn optional_list_field(name: &str, items: &[String], depth: usize) -> Option<String> {
    (!items.is_empty()).then(|| format!("{name}: {}", list_block(items, depth)))
}

fn optional_map_field(name: &str, entries: &[String], depth: usize) -> Option<String> {
    (!entries.is_empty()).then(|| format!("{name}: {}", map_block(entries, depth)))
}

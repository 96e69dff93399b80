//! Describes the nodes from their declarations, in Markdown for people and in JSON for programs.

use serde_json::json;

use super::{FAMILIES, built_in};
use crate::geometry::Quantity;
use crate::graph::{Definition, Input, Kind, Literal};

const PREFACE: &str = "\
# Node reference

This page is the output of `inkloom nodes --markdown`. \
The name in brackets is the node's `kind` in a graph file.
An input marked *per cell* is asked afresh at each cell, \
so a field wired into it varies across the pattern.
[Patterns](patterns.md) explains cells, labels and the border modes.
";

const INPUT_TABLE_HEADER: &str = "
| Input | Takes | Default | Meaning |
|---|---|---|---|
";

/// The manual's page on all the built-in nodes, by family.
pub fn markdown() -> String {
    let mut page = String::from(PREFACE);
    for (family, heading) in FAMILIES {
        page += &format!("\n## {heading}\n");
        for node in &built_in().definitions {
            if node.family() == family {
                page += &node_section(node);
            }
        }
    }
    page
}

fn node_section(node: &Definition) -> String {
    let gives = match node.output(None) {
        Some(output) => output.kind.in_words(),
        None => "nothing".into(),
    };

    let mut section = format!("\n### {} (`{}`)\n", node.title, node.kind);
    section += &format!("\n{} Gives {gives}.\n", node.help);
    if !node.inputs.is_empty() {
        section += INPUT_TABLE_HEADER;
        section.extend(node.inputs.iter().map(|input| input_row(input)));
    }
    section
}

fn input_row(input: &Input) -> String {
    let takes = match input.kind {
        Kind::Choice(names) => names.join(", "),
        kind => {
            let mark = if input.per_cell { ", *per cell*" } else { "" };
            format!("{}{mark}", kind.name())
        }
    };
    let default = match &input.default {
        Some(_) if input.kind == Kind::Code => "an example".into(),
        Some(default) => format!("{default}{}", input.quantity.suffix()),
        None if input.optional => String::new(),
        None => "required".into(),
    };

    let name = format!("`{}`", input.name);
    let cells = [&name, &takes, &default, &input.help].map(|text| escape_table_cell(text));
    format!("| {} |\n", cells.join(" | "))
}

/// In a Markdown table, a bar would end the cell and a line break would end the row.
fn escape_table_cell(text: &str) -> String {
    text.replace('|', "\\|").replace('\n', " ")
}

/// A value as JSON. One for which JSON has no type is written as text.
pub fn literal_json(literal: &Literal) -> serde_json::Value {
    match literal {
        Literal::Number(number) => json!(number),
        Literal::Toggle(on) => json!(on),
        Literal::Pair(x, y) => json!([x, y]),
        Literal::List(items) => items.iter().map(literal_json).collect(),
        _ => json!(literal.to_string()),
    }
}

pub fn node_json(node: &Definition) -> serde_json::Value {
    let inputs: Vec<_> = node.inputs.iter().map(|input| input_json(input)).collect();
    json!({
        "kind": node.kind,
        "synonyms": node.synonyms,
        "title": node.title,
        "help": node.help,
        "gives": node.output(None).map(|output| output.kind.name()),
        "inputs": inputs,
    })
}

fn input_json(input: &Input) -> serde_json::Value {
    let unit = match input.quantity {
        Quantity::Length => "px",
        quantity => quantity.suffix(),
    };
    let choices = match input.kind {
        Kind::Choice(names) => Some(names),
        _ => None,
    };
    let is_number = matches!(input.kind, Kind::Number | Kind::Whole);

    json!({
        "name": input.name,
        "title": input.title,
        "type": input.kind.name(),
        "help": input.help,
        "default": input.default.as_ref().map(literal_json),
        "required": input.default.is_none() && !input.optional,
        "per_cell": input.per_cell,
        "unit": unit,
        "slider": input.slider,
        "limits": is_number.then_some(input.limits),
        "choices": choices,
    })
}

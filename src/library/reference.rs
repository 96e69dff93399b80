//! Describes the nodes from their declarations, for people and for programs.

use serde_json::json;

use super::{FAMILIES, built_in};
use crate::geometry::Quantity;
use crate::graph::{Definition, Input, Kind, Literal};

const PREFACE: &str = "# Node reference

This page is the output of `inkloom nodes --markdown`. The name in brackets is the node's `kind` in a graph file.
An input marked *per cell* is asked afresh at each cell, so a field wired into it varies across the pattern.
[Patterns](patterns.md) explains cells, labels and the border modes.
";

pub fn markdown() -> String {
    let mut page = String::from(PREFACE);
    for (family, heading) in FAMILIES {
        page += &format!("\n## {heading}\n");
        for node in built_in()
            .definitions
            .iter()
            .filter(|node| node.family() == family)
        {
            page += &format!(
                "\n### {} (`{}`)\n\n{} Gives {}.\n",
                node.title,
                node.kind,
                node.help,
                node.output(None)
                    .map_or("nothing".into(), |output| output.kind.in_words())
            );
            if !node.inputs.is_empty() {
                page += "\n| Input | Takes | Default | Meaning |\n|---|---|---|---|\n";
                page.extend(node.inputs.iter().map(|input| row(input)));
            }
        }
    }
    page
}

fn row(input: &Input) -> String {
    let takes = match input.kind {
        Kind::Choice(names) => names.join(", "),
        kind => format!(
            "{}{}",
            kind.name(),
            if input.per_cell { ", *per cell*" } else { "" }
        ),
    };
    let default = match &input.default {
        Some(_) if input.kind == Kind::Code => "an example".into(),
        Some(default) => format!("{default}{}", input.quantity.suffix()),
        None => if input.optional { "" } else { "required" }.into(),
    };
    let cells = [
        format!("`{}`", input.name),
        takes,
        default,
        input.help.clone(),
    ];
    format!(
        "| {} |\n",
        cells
            .map(|cell| cell.replace('|', "\\|").replace('\n', " "))
            .join(" | ")
    )
}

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
    let input = |input: &std::sync::Arc<Input>| {
        json!({
            "name": input.name,
        "title": input.title,
            "type": input.kind.name(),
            "help": input.help,
            "default": input.default.as_ref().map(literal_json),
            "required": input.default.is_none() && !input.optional,
            "per_cell": input.per_cell,
            "unit": if input.quantity == Quantity::Length { "px" } else { input.quantity.suffix() },
            "slider": input.slider,
            "limits": matches!(input.kind, Kind::Number | Kind::Whole).then_some(input.limits),
            "choices": if let Kind::Choice(names) = input.kind { Some(names) } else { None },
        })
    };
    let inputs: Vec<_> = node.inputs.iter().map(input).collect();
    json!({ "kind": node.kind,
"synonyms": node.synonyms, "title": node.title, "help": node.help, "gives": node.output(None).map(|output| output.kind.name()), "inputs": inputs })
}

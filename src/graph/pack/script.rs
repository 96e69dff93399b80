//! Makes a pack's node from a script, by wrapping it in a group with the same inputs.
//!
//! The comment that opens the script is the node's description. A line of it such as
//! `// cells: edges` is no part of that, and says which cells the script is run for.

use crate::base::Result;
use crate::graph::document::UnknownFields;
use crate::graph::{
    Body, Catalogue, Document, Group, GroupOutput, Library, Network, Node, NodeId, Parameter,
    Setting,
};

/// The kind of the node that runs a script.
const SCRIPT_KIND: &str = "map.script";
/// The id of that node within the group.
const SCRIPT_ID: &str = "script";

pub fn script_as_group(script: &str, library: &Library) -> Result<Group> {
    let header = ScriptHeader::read(script);
    let mut network = Network {
        description: header.description,
        ..Network::default()
    };
    let mut node = Node {
        kind: SCRIPT_KIND.into(),
        inputs: [
            ("script".into(), Setting::Value(script.into())),
            ("cells".into(), Setting::Value(header.cells.into())),
        ]
        .into(),
        ..Node::default()
    };

    // The definition has the inputs that the script declares, as well as those of any script node.
    let empty = Document::default();
    let definition = Catalogue::new(library, &empty).definition(&network, &node)?;
    if let Body::Broken(error) = &definition.body {
        return Err(error.clone());
    }

    // The two inputs that are set above are only checked. Every other becomes a parameter.
    for input in &definition.inputs {
        if let Some(Setting::Value(value)) = node.inputs.get(&input.name) {
            input.value_of(value)?;
            continue;
        }
        let from_parameter = Setting::Parameter(input.name.clone());
        node.inputs.insert(input.name.clone(), from_parameter);
        network.parameters.push(Parameter {
            name: input.name.clone(),
            value: input.default.clone().map(Setting::Value),
            ..Parameter::default()
        });
    }
    network.nodes.insert(SCRIPT_ID.into(), node);

    let output = GroupOutput {
        name: "result".into(),
        from: NodeId::from(SCRIPT_ID).into(),
        unknown: UnknownFields::new(),
    };
    Ok(Group {
        network,
        for_each: None,
        outputs: vec![output],
    })
}

/// What the opening comment of a script says.
struct ScriptHeader<'a> {
    description: String,
    cells: &'a str,
}

impl<'a> ScriptHeader<'a> {
    fn read(script: &'a str) -> Self {
        let lines = script.trim_start().lines();
        let comment = lines.map_while(|line| line.strip_prefix("//"));

        let mut description = Vec::new();
        let mut cells = None;
        for line in comment.map(str::trim) {
            match line.strip_prefix("cells:") {
                Some(stated) => cells = cells.or(Some(stated.trim())),
                None => description.push(line),
            }
        }

        Self {
            description: description.join(" "),
            cells: cells.unwrap_or("faces"),
        }
    }
}

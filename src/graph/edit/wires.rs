//! Makes wires, and follows them.
//!
//! A wire is made only if its input accepts what it carries, and if it closes no loop.

use std::collections::BTreeSet;

use super::{GROUP_INPUTS, GROUP_OUTPUTS, NetworkEditor};
use crate::base::{Error, Result};
use crate::graph::{Input, Kind, Network, NodeId, Setting, Wire};

/// A wire, together with the input where it ends.
pub(super) struct WiredInput {
    pub wire: Wire,
    /// A node, or [`GROUP_OUTPUTS`].
    pub target: NodeId,
    pub input: String,
}

/// What a wire starts at.
struct WireSource {
    /// The title of the node or of the group's input, for messages.
    title: String,
    kind: Kind,
}

impl Network {
    /// The nodes that are wired into some others, directly or through other nodes.
    pub(super) fn upstream<'a>(
        &'a self,
        starts: impl IntoIterator<Item = &'a NodeId>,
    ) -> BTreeSet<&'a NodeId> {
        let mut found = BTreeSet::new();
        let mut to_visit = Vec::from_iter(starts);

        while let Some(id) = to_visit.pop() {
            let Some(node) = self.nodes.get(id) else {
                continue;
            };
            for wire in node.inputs.values().filter_map(Setting::wire) {
                let is_new = found.insert(&wire.node);
                if is_new {
                    to_visit.push(&wire.node);
                }
            }
        }
        found
    }
}

impl NetworkEditor<'_> {
    /// Wires an output to an input, in place of whatever that had.
    pub fn connect(&mut self, from: &Wire, to: &NodeId, input: &str) -> Result<()> {
        if to.as_str() == GROUP_OUTPUTS {
            return self.connect_group_output(from, input);
        }

        let target = self.definition(to)?;
        let Some(declared) = target.input(input) else {
            let message = format!("{} has no input \"{input}\".", target.title);
            return Err(Error::invalid(message));
        };

        let parameter = parameter_at_start(from);
        if parameter == Some("") {
            self.expose_as_new_group_input(to, declared);
            return Ok(());
        }

        self.check_kinds_fit(from, declared)?;
        if from.node == *to || self.network().upstream([&from.node]).contains(to) {
            return Err(Error::invalid(format!(
                "That wire would make a loop: {} would need its own result.",
                target.title
            )));
        }

        let setting = match parameter {
            Some(name) => Setting::Parameter(name.into()),
            None => Setting::Wire(from.clone()),
        };
        self.set(to, input, Some(setting));
        Ok(())
    }

    fn connect_group_output(&mut self, from: &Wire, output: &str) -> Result<()> {
        let source = self.source_of(from)?;
        if parameter_at_start(from).is_some() {
            let message = "An input of a group cannot go straight to its outputs.";
            return Err(Error::invalid(message));
        }
        if self.is_in_for_each() && source.kind != Kind::Shape {
            return Err(Error::invalid(format!(
                "{} gives {}, but a for-each group must give a shape.",
                source.title,
                source.kind.in_words()
            )));
        }

        self.set_group_output(output, Some(Setting::Wire(from.clone())));
        Ok(())
    }

    /// An input that is exposed already stays as it is.
    fn expose_as_new_group_input(&mut self, id: &NodeId, input: &Input) {
        let is_exposed = matches!(self.setting(id, &input.name), Some(Setting::Parameter(_)));
        if !is_exposed {
            self.toggle_exposed(id, input);
        }
    }

    fn check_kinds_fit(&self, from: &Wire, input: &Input) -> Result<()> {
        let source = self.source_of(from)?;

        // A parameter can also be shared by inputs that take no wires, such as texts.
        let shares_parameter = parameter_at_start(from).is_some() && input.kind == source.kind;
        if input.kind.accepts(source.kind) || shares_parameter {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "{} gives {}, but \"{}\" takes {}.",
            source.title,
            source.kind.in_words(),
            input.title,
            input.kind.in_words()
        )))
    }

    fn source_of(&self, wire: &Wire) -> Result<WireSource> {
        if let Some(name) = parameter_at_start(wire) {
            let network = self.network();
            let input = network
                .parameter(name)
                .and_then(|parameter| self.catalogue().parameter_input(network, parameter))
                .ok_or_else(|| Error::invalid("Wire that input to a node in the group."))?;
            return Ok(WireSource {
                title: input.title,
                kind: input.kind,
            });
        }

        let definition = self.definition(&wire.node)?;
        let title = definition.title.clone();
        let Some(output) = definition.output(wire.output.as_deref()) else {
            return Err(Error::invalid(format!("{title} has no such output.")));
        };
        Ok(WireSource {
            title,
            kind: output.kind,
        })
    }

    /// Puts the node `id` into the wire that ends at an input of the node `to`.
    pub fn splice(&mut self, id: &NodeId, to: &NodeId, input: &str) -> Result<()> {
        let Some(old_wire) = self.setting(to, input).and_then(Setting::wire).cloned() else {
            return Err(Error::invalid("That wire cannot take a node."));
        };

        let definition = self.definition(id)?;
        let wire_kind = self.source_of(&old_wire)?.kind;
        let Some(entry) = definition.input_for(wire_kind) else {
            let message = format!(
                "{} does not take {}.",
                definition.title,
                wire_kind.in_words()
            );
            return Err(Error::invalid(message));
        };

        self.connect(&Wire::from_first_output(id.clone()), to, input)?;
        self.connect(&old_wire, id, &entry.name)
    }

    /// The inputs that a node is wired to. The open group's outputs count as inputs here.
    pub(super) fn inputs_wired_from(&self, source: &NodeId) -> Vec<WiredInput> {
        let mut wired_inputs = Vec::new();
        let mut add_if_from_source = |target: &NodeId, input: &str, setting: &Setting| {
            if let Some(wire) = setting.wire()
                && wire.node == *source
            {
                wired_inputs.push(WiredInput {
                    wire: wire.clone(),
                    target: target.clone(),
                    input: input.into(),
                });
            }
        };

        for (id, node) in &self.network().nodes {
            for (input, setting) in &node.inputs {
                add_if_from_source(id, input, setting);
            }
        }
        if let Some(group) = self.open_group() {
            for output in &group.outputs {
                add_if_from_source(&GROUP_OUTPUTS.into(), &output.name, &output.from);
            }
        }
        wired_inputs
    }
}

/// If a wire starts at the open group's inputs, the name of that parameter. A new one's is empty.
fn parameter_at_start(wire: &Wire) -> Option<&str> {
    let name = wire.output.as_deref().unwrap_or_default();
    (wire.node.as_str() == GROUP_INPUTS).then_some(name)
}

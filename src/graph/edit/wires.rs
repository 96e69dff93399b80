//! Edits to wires.

use std::collections::BTreeSet;

use super::{Editing, GROUP_INPUTS, GROUP_OUTPUTS, unused_name};
use crate::base::Result;
use crate::graph::{Catalogue, GroupOutput, Kind, Network, NodeId, Setting, Wire};

impl Network {
    /// The nodes that are wired into some others, however indirectly.
    pub(super) fn upstream<'a>(
        &'a self,
        of: impl IntoIterator<Item = &'a NodeId>,
    ) -> BTreeSet<&'a NodeId> {
        let (mut seen, mut frontier) = (BTreeSet::new(), Vec::from_iter(of));
        while let Some(id) = frontier.pop() {
            let wires = self
                .nodes
                .get(id)
                .into_iter()
                .flat_map(|node| node.inputs.values())
                .filter_map(Setting::wire);
            frontier.extend(
                wires
                    .map(|wire| &wire.node)
                    .filter(|&source| seen.insert(source)),
            );
        }
        seen
    }
}

impl Editing<'_> {
    /// The title of a wire's node, and what the wire carries.
    fn source(&self, from: &Wire) -> Result<(String, Kind)> {
        if &*from.node.0 == GROUP_INPUTS {
            let parameter = self
                .network()
                .parameter(from.output.as_deref().unwrap_or_default());
            let input = parameter.and_then(|own| {
                Catalogue::new(self.library, self.document).parameter_input(self.network(), own)
            });
            return input
                .map(|input| (input.title, input.kind))
                .ok_or("Wire that input to a node in the group.".into());
        }
        let definition = self.definition(&from.node)?;
        let output = definition
            .output(from.output.as_deref())
            .ok_or(format!("{} has no such output.", definition.title))?;
        Ok((definition.title.clone(), output.kind))
    }

    /// Wires an output to an input, in place of whatever that had.
    pub fn connect(&mut self, from: &Wire, to: &NodeId, input: &str) -> Result<()> {
        let is_parameter = &*from.node.0 == GROUP_INPUTS;
        let name = from.output.clone().unwrap_or_default();
        if &*to.0 == GROUP_OUTPUTS {
            let (title, kind) = self.source(from)?;
            if is_parameter {
                return Err("An input of a group cannot go straight to its outputs.".into());
            } else if self.is_for_each() && kind != Kind::Shape {
                return Err(format!(
                    "{title} gives {}, but a for-each group must give a shape.",
                    kind.in_words()
                )
                .into());
            }
            self.set_output(input, Some(Setting::Wire(from.clone())));
            return Ok(());
        }
        let target = self.definition(to)?;
        let port = target
            .input(input)
            .ok_or(format!("{} has no input \"{input}\".", target.title))?;
        if is_parameter && name.is_empty() {
            if !matches!(
                self.network().nodes[to].inputs.get(input),
                Some(Setting::Parameter(_))
            ) {
                self.toggle_exposed(to, port);
            }
            return Ok(());
        }
        let (title, kind) = self.source(from)?;
        if !(port.kind.accepts(kind) || (is_parameter && port.kind == kind)) {
            return Err(format!(
                "{title} gives {}, but \"{}\" takes {}.",
                kind.in_words(),
                port.title,
                port.kind.in_words()
            )
            .into());
        }
        if from.node == *to || self.network().upstream([&from.node]).contains(to) {
            return Err(format!(
                "That wire would make a loop: {} would need its own result.",
                target.title
            )
            .into());
        }
        self.set(
            to,
            input,
            Some(if is_parameter {
                Setting::Parameter(name)
            } else {
                Setting::Wire(from.clone())
            }),
        );
        Ok(())
    }

    /// Puts a node into the wire that ends at an input.
    pub fn splice(&mut self, id: &NodeId, to: &NodeId, input: &str) -> Result<()> {
        let from = match self
            .network()
            .nodes
            .get(to)
            .and_then(|node| node.inputs.get(input))
        {
            Some(Setting::Wire(wire)) => wire.clone(),
            _ => return Err("That wire cannot take a node.".into()),
        };
        let (definition, kind) = (self.definition(id)?, self.source(&from)?.1);
        let own = definition.input_for(kind).ok_or(format!(
            "{} does not take {}.",
            definition.title,
            kind.in_words()
        ))?;
        self.connect(
            &Wire {
                node: id.clone(),
                output: None,
            },
            to,
            input,
        )?;
        self.connect(&from, id, &own.name)
    }

    pub fn toggle_bypassed(&mut self, id: &NodeId) -> Result<()> {
        let definition = self.definition(id)?;
        definition.through_input().ok_or(format!(
            "{} has no input that it could pass on.",
            definition.title
        ))?;
        self.network_mut()
            .nodes
            .entry(id.clone())
            .and_modify(|node| node.bypassed = !node.bypassed);
        Ok(())
    }

    /// Rewires, adds or removes an output of the open group.
    pub(super) fn set_output(&mut self, name: &str, from: Option<Setting>) {
        let own = self.group.clone().unwrap_or_default();
        let Some(group) = self.document.groups.get_mut(&own) else {
            return;
        };
        match (
            group.outputs.iter().position(|output| output.name == name),
            from,
        ) {
            (Some(place), Some(from)) => group.outputs[place].from = from,
            (None, Some(from)) => {
                let stem = from
                    .wire()
                    .filter(|_| !group.outputs.is_empty())
                    .map_or("result", |wire| &wire.node.0);
                let name = unused_name(stem, |name| {
                    group.outputs.iter().any(|output| output.name == name)
                });
                group.outputs.push(GroupOutput {
                    name,
                    from,
                    unknown: Default::default(),
                });
            }
            (Some(place), None) => {
                group.outputs.remove(place);
                // Wires to a last output stay, to be served by whichever is wired next.
                if !group.outputs.is_empty() {
                    self.unplug_users(&own, |wire| {
                        wire.output
                            .as_deref()
                            .map_or(place == 0, |output| output == name)
                    });
                }
            }
            (None, None) => {}
        }
    }

    fn unplug_users(&mut self, group: &str, is_dead: impl Fn(&Wire) -> bool) {
        for network in self.document.networks_mut() {
            let users: Vec<_> = network
                .nodes
                .iter()
                .filter(|(_, node)| node.group() == Some(group))
                .map(|(id, _)| id.clone())
                .collect();
            for node in network.nodes.values_mut() {
                node.inputs.retain(|_, setting| {
                    !setting
                        .wire()
                        .is_some_and(|wire| users.contains(&wire.node) && is_dead(wire))
                });
            }
        }
    }
}

//! Makes a group of some nodes, without changing the picture.
//!
//! The nodes move into a new network, and one node that runs it takes their place. The wires and
//! parameters that came into them become the group's inputs. The wires that left them become its
//! outputs.

use std::collections::{BTreeMap, BTreeSet};

use super::NetworkEditor;
use super::names::unused_name;
use super::outputs::SOLE_OUTPUT;
use super::wires::WiredInput;
use crate::base::{Error, Result};
use crate::graph::{
    Group, GroupOutput, Network, Node, NodeId, OUTPUT, Parameter, Setting, Wire, kind_of_group,
};

impl NetworkEditor<'_> {
    /// Replaces the chosen nodes with one that runs them as a group, and returns that node.
    pub fn make_group(&mut self, chosen: &BTreeSet<NodeId>) -> Result<NodeId> {
        let mut inner = Network {
            nodes: self.clone_chosen_nodes(chosen),
            ..Network::default()
        };
        let Some(position) = rightmost_position(&inner) else {
            return Err(Error::invalid("Select the nodes to group first."));
        };
        let members: BTreeSet<NodeId> = inner.nodes.keys().cloned().collect();
        check_no_wire_returns(self.network(), &members)?;

        // The wires that cross the edge of the selection become the group's inputs and outputs.
        let inputs = expose_incoming(self.network(), &mut inner, &members);
        let outgoing = self.outgoing_wires(&members);
        let output_wires = self.output_wires(&members, &outgoing);
        let has_several_outputs = output_wires.len() > 1;
        let group = Group {
            network: inner,
            for_each: None,
            outputs: outputs_for(output_wires),
        };

        let nodes = &mut self.network_mut().nodes;
        nodes.retain(|id, _| !members.contains(id));
        let id = self.add_group("group", group, position, inputs);

        // What the members fed is now fed by the group's node. A sole output need not be named.
        for wired in outgoing {
            let from_group = Setting::Wire(Wire {
                node: id.clone(),
                output: has_several_outputs.then(|| output_name(&wired.wire)),
            });
            self.set(&wired.target, &wired.input, Some(from_group));
        }
        Ok(id)
    }

    /// The chosen nodes, apart from the graph's output, which is never grouped or copied.
    pub(super) fn clone_chosen_nodes(&self, chosen: &BTreeSet<NodeId>) -> BTreeMap<NodeId, Node> {
        let mut nodes = self.network().nodes.clone();
        nodes.retain(|id, node| chosen.contains(id) && node.kind != OUTPUT);
        nodes
    }

    /// Adds a group under an unused name like `stem`, and a node that runs it.
    pub(super) fn add_group(
        &mut self,
        stem: &str,
        group: Group,
        position: [i32; 2],
        inputs: BTreeMap<String, Setting>,
    ) -> NodeId {
        let name = unused_name(stem, |name| self.document.groups.contains_key(name));
        let node = Node {
            kind: kind_of_group(&name),
            position,
            inputs,
            ..Node::default()
        };

        let id = self.insert_node(&name, node);
        self.document.groups.insert(name, group);
        id
    }

    /// The wires that go from the members to anything else.
    fn outgoing_wires(&self, members: &BTreeSet<NodeId>) -> Vec<WiredInput> {
        members
            .iter()
            .flat_map(|id| self.inputs_wired_from(id))
            .filter(|wired| !members.contains(&wired.target))
            .collect()
    }

    /// What the group is to give: all that is used outside it, or else all that nothing uses.
    fn output_wires(&self, members: &BTreeSet<NodeId>, outgoing: &[WiredInput]) -> BTreeSet<Wire> {
        if !outgoing.is_empty() {
            let wires = outgoing.iter().map(|wired| wired.wire.clone());
            return wires.collect();
        }

        let has_output = |id: &NodeId| {
            self.definition(id)
                .is_ok_and(|definition| !definition.outputs.is_empty())
        };
        members
            .iter()
            .filter(|id| self.inputs_wired_from(id).is_empty() && has_output(id))
            .map(|id| Wire::from_first_output(id.clone()))
            .collect()
    }
}

/// The position of a network's rightmost node, which is where the node of its group stands.
pub(super) fn rightmost_position(network: &Network) -> Option<[i32; 2]> {
    // Arrays compare by their first item first, which is x.
    network.nodes.values().map(|node| node.position).max()
}

/// A path that leaves the members and comes back would become a loop through the group's node.
fn check_no_wire_returns(outer: &Network, members: &BTreeSet<NodeId>) -> Result<()> {
    let mut outside_sources = outer.upstream(members);
    outside_sources.retain(|id| !members.contains(*id));

    let their_sources = outer.upstream(outside_sources);
    if their_sources.iter().any(|id| members.contains(*id)) {
        let message = "A wire leaves these nodes and comes back to them.";
        return Err(Error::invalid(message).hint("Select the nodes on its way too."));
    }
    Ok(())
}

/// Gives `inner` a parameter for each wire and each parameter that reaches its nodes from `outer`.
///
/// Returns the settings that the group's node needs to feed those parameters.
fn expose_incoming(
    outer: &Network,
    inner: &mut Network,
    members: &BTreeSet<NodeId>,
) -> BTreeMap<String, Setting> {
    let mut group_inputs: BTreeMap<String, Setting> = BTreeMap::new();

    for (input, setting) in inner.nodes.values_mut().flat_map(|node| &mut node.inputs) {
        let outer_parameter = setting
            .parameter_name()
            .and_then(|name| outer.parameter(name));
        let is_wired_from_outside = setting
            .wire()
            .is_some_and(|wire| !members.contains(&wire.node));
        if outer_parameter.is_none() && !is_wired_from_outside {
            continue;
        }

        // Inputs with the same source share one parameter.
        if let Some((name, _)) = group_inputs.iter().find(|(_, known)| **known == *setting) {
            *setting = Setting::Parameter(name.clone());
            continue;
        }

        let stem = outer_parameter.map_or(input, |parameter| &parameter.name);
        let name = unused_name(stem, |name| group_inputs.contains_key(name));
        inner.parameters.push(Parameter {
            name: name.clone(),
            ..outer_parameter.cloned().unwrap_or_default()
        });
        group_inputs.insert(name.clone(), setting.clone());
        *setting = Setting::Parameter(name);
    }
    group_inputs
}

fn outputs_for(wires: BTreeSet<Wire>) -> Vec<GroupOutput> {
    let is_sole = wires.len() == 1;
    let to_output = |wire: Wire| {
        let name = if is_sole {
            SOLE_OUTPUT.into()
        } else {
            output_name(&wire)
        };
        GroupOutput::new(name, Setting::Wire(wire))
    };
    wires.into_iter().map(to_output).collect()
}

/// The name of one of several outputs, after the node and the output that feed it.
fn output_name(wire: &Wire) -> String {
    match &wire.output {
        Some(output) => format!("{}-{output}", wire.node),
        None => wire.node.to_string(),
    }
}

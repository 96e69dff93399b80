//! Plans one node, according to what it is.
//!
//! An ordinary node becomes a step, and a bypassed one passes an input on. A plain group is
//! inlined. A *for each* group is inlined too, and becomes a built-in node that draws the group's
//! output in every cell.
//!
//! To inline a group is to make a new *instance* of its network, so one node of the document may be
//! planned many times. The planner tells these apart by their *address*: the instance and the id.
//! Messages and the plan itself use their *path*, such as `outer/inner`.

use std::sync::Arc;

use super::inputs::ScopedSetting;
use super::{
    GroupCaller, NetworkInstance, NetworkInstanceId, NodeAddress, Planner, WireValue, unknown_field,
};
use crate::base::{Error, Result};
use crate::eval::Severity;
use crate::eval::plan::{KeyedArgument, PlannedNode};
use crate::eval::step::{Operation, StepId};
use crate::graph::{
    Body, Definition, FOR_EACH, Group, Input, Kind, Node, NodeId, OUTPUT, Output, Setting, Value,
    Wire,
};
use crate::planar::Pattern;

/// The fields that a node may have in a graph's file.
const NODE_FIELDS: [&str; 4] = ["kind", "at", "inputs", "bypassed"];
/// What a *for each* group can be run for.
const CELL_KINDS: [&str; 3] = ["faces", "edges", "vertices"];

impl<'a> Planner<'a> {
    /// Plans the `node` at the far end of a wire, unless that has been done.
    ///
    /// A mistake in the node is reported here, and gives a failing step. An error that is returned
    /// is a problem of the node at the near end, such as a wire from an output that does not exist.
    pub(super) fn plan_node(
        &mut self,
        instance: NetworkInstanceId,
        wire: &Wire,
        node: &'a Node,
    ) -> Result<WireValue> {
        let path = self.path(instance, &wire.node);
        let address = NodeAddress {
            instance,
            id: wire.node.clone(),
        };

        // A node that is planned is reused at once, or else after the name of the wire's output has
        // been checked.
        let planned = self.planned.get(&address).copied();
        if let (Some(value), None) = (planned, &wire.output) {
            return Ok(value);
        }
        let network = self.instances[instance.index()].network;
        let definition = match self.catalogue.definition(network, node) {
            Ok(definition) => definition,
            Err(error) => return Ok(self.fail_without_kind(&path, error)),
        };
        let output = find_output(&definition, wire)?;
        if let Some(value) = planned {
            return Ok(value);
        }

        self.warn_about_unknown_settings(&path, node, &definition);
        self.register(&path, node);
        let setting_of = |input: &str| ScopedSetting::of_input(instance, node, input);

        if node.bypassed
            && let Some(input) = definition.bypass_input()
        {
            let value = self.plan_bypass(&path, input, setting_of(&input.name));
            return Ok(*self.planned.entry(address).or_insert(value));
        }

        let step = match &definition.body {
            Body::Broken(error) => self.fail(&path, error.clone()),
            Body::Group(name) => {
                let group = &self.document.groups[name];
                let inner = self.inline_group(&address, node, group);
                let Some(cells) = &group.for_each else {
                    // This is not recorded in `planned`, since each output has its own value.
                    return Ok(self.plan_group_output(&path, inner, group, &output.name));
                };
                if let Err(error) = check_cell_kind(cells) {
                    return Ok(self.fail_without_kind(&path, error));
                }
                self.plan_for_each(&path, GroupCaller { instance, node }, inner, group, cells)?
            }
            _ => self.plan_run(&path, &definition, setting_of),
        };

        let kind = Some(output.kind);
        let value = WireValue { step, kind };
        self.planned.insert(address, value);
        Ok(value)
    }

    /// Lists a node in the plan, as yet with no steps.
    fn register(&mut self, path: &NodeId, node: &Node) {
        let entry = self.plan.nodes.entry(path.clone());
        entry.or_insert_with(|| PlannedNode {
            kind: node.kind.clone(),
            step: None,
            first_output: None,
        });
    }

    fn warn_about_unknown_settings(&mut self, path: &NodeId, node: &Node, definition: &Definition) {
        for name in node.inputs.keys() {
            if definition.input(name).is_none() {
                let message = format!("it has no input \"{name}\", so that setting does nothing.");
                let known_names = definition.inputs.iter().map(|input| &input.name);
                let error = Error::invalid(message).did_you_mean(name, known_names);
                self.report(path, Severity::Warning, error);
            }
        }
        for field in node.unknown.keys() {
            self.report(path, Severity::Warning, unknown_field(field, &NODE_FIELDS));
        }
    }

    /// Plans a bypassed node, which gives one of its inputs unchanged.
    fn plan_bypass(
        &mut self,
        path: &NodeId,
        input: &Input,
        setting: ScopedSetting<'a>,
    ) -> WireValue {
        // Whether the value is made for each cell, or once on the page, is left to the input that
        // it goes on to.
        let plain_input = Input {
            per_cell: false,
            on_page: false,
            ..input.clone()
        };

        let step = match self.plan_input(path, &plain_input, setting) {
            Ok(keyed) => match keyed.argument.step() {
                Some(step) => step,
                // A wire carries the result of a step, so a constant needs a step to hold it.
                None => self.plan.push(path, Operation::Pin, vec![keyed]),
            },
            Err(error) => self.fail(path, error),
        };
        WireValue {
            step,
            kind: Some(input.kind),
        }
    }

    /// The instance of a group for the node that uses it. It is made when it is first asked for.
    fn inline_group(
        &mut self,
        address: &NodeAddress,
        node: &'a Node,
        group: &'a Group,
    ) -> NetworkInstanceId {
        if let Some(&inner) = self.inlined.get(address) {
            return inner;
        }

        let instance = address.instance;
        let path = self.path(instance, &address.id);
        let inner = NetworkInstanceId::new(self.instances.len());
        self.instances.push(NetworkInstance {
            network: &group.network,
            path_prefix: format!("{path}/"),
            caller: Some(GroupCaller { instance, node }),
        });
        self.inlined.insert(address.clone(), inner);
        inner
    }

    /// Follows the wire that leads to one of a plain group's outputs, within its instance `inner`.
    fn plan_group_output(
        &mut self,
        path: &NodeId,
        inner: NetworkInstanceId,
        group: &Group,
        name: &str,
    ) -> WireValue {
        let output = group.outputs.iter().find(|output| output.name == name);
        let value = match output.map(|output| &output.from) {
            Some(Setting::Wire(wire)) => self.follow(inner, wire),
            _ => Err(Error::invalid("it must be wired from a node in the group.")),
        };

        value.unwrap_or_else(|error| {
            self.fail_without_kind(path, error.within(format!("its output \"{name}\"")))
        })
    }

    /// Plans a *for each* group as the built-in node, with the group's output as what it draws.
    fn plan_for_each(
        &mut self,
        path: &NodeId,
        caller: GroupCaller<'a>,
        inner: NetworkInstanceId,
        group: &'a Group,
        cells: &str,
    ) -> Result<StepId> {
        let definition = self.catalogue.library.find(FOR_EACH)?;
        let cells = Setting::Value(cells.into());
        let drawing = group.outputs.first().map(|output| &output.from);

        let GroupCaller { instance, node } = caller;
        let setting_of = |input: &str| match input {
            "cells" => ScopedSetting::new(instance, Some(&cells)),
            "draw" => ScopedSetting::new(inner, drawing),
            "pattern" | "keep_pattern" => ScopedSetting::of_input(instance, node, input),
            _ => ScopedSetting::new(instance, None),
        };
        Ok(self.plan_run(path, &definition, setting_of))
    }

    /// Plans a node's inputs and then the step that runs it. Gives the step that has its value.
    fn plan_run<'s>(
        &mut self,
        path: &NodeId,
        definition: &Arc<Definition>,
        setting_of: impl Fn(&str) -> ScopedSetting<'s>,
    ) -> StepId
    where
        'a: 's,
    {
        let mut arguments = Vec::new();
        for input in &definition.inputs {
            match self.plan_input(path, input, setting_of(&input.name)) {
                Ok(argument) => arguments.push(argument),
                Err(error) => {
                    let failure = self.fail(path, error);
                    arguments.push(self.plan.argument_from(failure));
                }
            }
        }

        if definition.kind == OUTPUT && self.plan.blank_page.is_none() {
            self.plan_blank_page(path, definition, arguments.clone());
        }

        let operation = Operation::Run(definition.clone());
        let step = self.plan.push(path, operation, arguments);
        if let Some(node) = self.plan.nodes.get_mut(path) {
            node.step = Some(step);
        }

        // The node gives a field, but its wire carries the field's value at whatever cell or point
        // is being drawn. So the nodes downstream can treat it as a plain value.
        match definition.body {
            Body::Field(_) => self.plan.push_after(path, Operation::Sample, step),
            _ => step,
        }
    }

    /// Adds a copy of the output's step, with an empty pattern in place of each that it takes.
    ///
    /// Running that gives the page, which must be known before any pattern can be drawn.
    fn plan_blank_page(
        &mut self,
        path: &NodeId,
        definition: &Arc<Definition>,
        mut arguments: Vec<KeyedArgument>,
    ) {
        for (argument, input) in arguments.iter_mut().zip(&definition.inputs) {
            if input.kind == Kind::Pattern {
                *argument = KeyedArgument::constant(Value::Pattern(Pattern::default()), "(blank)");
            }
        }

        let operation = Operation::Run(definition.clone());
        self.plan.blank_page = Some(self.plan.push(path, operation, arguments));
    }
}

/// The output that a wire comes from.
fn find_output<'d>(definition: &'d Definition, wire: &Wire) -> Result<&'d Output> {
    if let Some(output) = definition.output(wire.output.as_deref()) {
        return Ok(output);
    }

    let node = &wire.node;
    Err(match &wire.output {
        Some(name) => {
            let known_names = definition.outputs.iter().map(|output| &output.name);
            Error::invalid(format!("\"{node}\" has no output \"{name}\"."))
                .did_you_mean(name, known_names)
        }
        None => Error::invalid(format!("the group \"{node}\" has no output."))
            .hint("Open it, and wire something to its outputs."),
    })
}

fn check_cell_kind(cells: &str) -> Result<()> {
    if CELL_KINDS.contains(&cells) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "its group is for each of \"{cells}\", which must be faces, edges or vertices."
    )))
}

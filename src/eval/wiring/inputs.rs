//! Turns the setting of one input into the argument of a step.
//!
//! A setting that names a parameter is first traced outwards through the groups. What is left is a
//! wire, which is followed and checked, or a literal, which becomes a constant. Either way, the
//! argument's key changes whenever its value may.

use super::{NetworkInstanceId, Planner};
use crate::base::{Error, Place, Result};
use crate::eval::plan::KeyedArgument;
use crate::eval::step::Argument;
use crate::geometry::Key;
use crate::graph::{Input, Kind, Literal, Network, Node, NodeId, Parameter, Setting, Value, Wire};

/// A setting, and the instance in which the node or parameter that it names is to be found.
#[derive(Clone, Copy)]
pub(super) struct ScopedSetting<'a> {
    instance: NetworkInstanceId,
    /// It is `None` if the input has not been set.
    setting: Option<&'a Setting>,
}

impl<'a> ScopedSetting<'a> {
    pub fn new(instance: NetworkInstanceId, setting: Option<&'a Setting>) -> Self {
        Self { instance, setting }
    }

    /// The setting of an input of a node that stands in `instance`.
    pub fn of_input(instance: NetworkInstanceId, node: &'a Node, input: &str) -> Self {
        Self::new(instance, node.inputs.get(input))
    }
}

/// A setting that no longer names a parameter.
struct ResolvedSetting<'a> {
    scoped: ScopedSetting<'a>,
    /// What messages call it: the outermost parameter that it came through, or else the input.
    subject: Place,
}

impl<'a> Planner<'a> {
    /// Plans the argument for one input of the node at `path`.
    pub(super) fn plan_input<'s>(
        &mut self,
        path: &NodeId,
        input: &Input,
        setting: ScopedSetting<'s>,
    ) -> Result<KeyedArgument>
    where
        'a: 's,
    {
        let ResolvedSetting { scoped, subject } = self.resolve_parameters(input, setting)?;

        let argument = match (scoped.setting, &input.default) {
            (Some(Setting::Wire(wire)), _) => self.plan_wire(path, input, scoped.instance, wire),
            (Some(Setting::Value(literal)), _) | (None, Some(literal)) => {
                self.plan_literal(input, literal)
            }
            (Some(Setting::Unknown(text) | Setting::Parameter(text)), _) => {
                Err(unknown_value(text))
            }
            (None, None) if input.optional => {
                Ok(KeyedArgument::constant(Value::Nothing, "(nothing)"))
            }
            (None, None) => return Err(missing_value(input.kind, &subject)),
        };
        argument.map_err(|error| error.at(subject))
    }

    /// Replaces a parameter with what the group's caller gave for it, or else with its own value.
    /// The caller may have given one of its own network's parameters, and so on outwards.
    fn resolve_parameters<'s>(
        &self,
        input: &Input,
        mut scoped: ScopedSetting<'s>,
    ) -> Result<ResolvedSetting<'s>>
    where
        'a: 's,
    {
        let mut subject = Place::default().input(&input.name);

        while let Some(Setting::Parameter(name)) = scoped.setting {
            let instance = &self.instances[scoped.instance.index()];
            let parameter = find_parameter(instance.network, name, input)?;
            subject = Place::default().parameter(name);

            if let Some(caller) = instance.caller
                && let Some(given) = caller.node.inputs.get(name)
            {
                debug_assert!(caller.instance < scoped.instance);
                scoped = ScopedSetting::new(caller.instance, Some(given));
            } else if matches!(parameter.value, Some(Setting::Parameter(_))) {
                let message = format!("{subject} must have a value of its own.");
                return Err(Error::invalid(message));
            } else {
                scoped.setting = parameter.value.as_ref();
            }
        }
        Ok(ResolvedSetting { scoped, subject })
    }

    fn plan_wire(
        &mut self,
        path: &NodeId,
        input: &Input,
        instance: NetworkInstanceId,
        wire: &Wire,
    ) -> Result<KeyedArgument> {
        let value = self.follow(instance, wire)?;
        if let Some(kind) = value.kind
            && !input.kind.accepts(kind)
        {
            return Err(wrong_kind(input.kind, &wire.node, kind));
        }

        let step = self.plan.adapt(path, value.step, value.kind, input);
        Ok(self.plan.argument_from(step))
    }

    fn plan_literal(&mut self, input: &Input, literal: &Literal) -> Result<KeyedArgument> {
        // A file's key is a hash of its content, so that changing the file changes the key.
        if let (Kind::File(_), Some(file)) = (input.kind, self.files.read(literal)) {
            let file = file?;
            if let Some(path) = literal.path() {
                self.plan.files.insert(path.into());
            }
            return Ok(KeyedArgument {
                argument: Argument::Constant(Value::File(file.data.clone())),
                key: file.hash,
            });
        }

        Ok(match (input.kind, input.value_of(literal)?) {
            // A node's seed is mixed with the document's, so that one number can change them all.
            (Kind::Seed, Value::Number(number)) => {
                let node_seed = (number as i64).cast_unsigned();
                let seed = Key::default().with(self.document.seed).with(node_seed);
                KeyedArgument::constant(Value::Seed(seed), &format!("{seed:?}"))
            }
            (_, value) => KeyedArgument::constant(value, &format!("{literal:?}")),
        })
    }
}

fn find_parameter<'n>(network: &'n Network, name: &str, user: &Input) -> Result<&'n Parameter> {
    network.parameter(name).ok_or_else(|| {
        let input = &user.name;
        let message = format!("\"{input}\" uses a parameter \"{name}\", which does not exist.");
        let known_names = network.parameters.iter().map(|parameter| &parameter.name);
        Error::invalid(message).did_you_mean(name, known_names)
    })
}

fn unknown_value(text: &str) -> Error {
    Error::invalid(format!("{text} is not a value that this Inkloom knows."))
        .hint("Text goes in quotes.")
}

fn missing_value(kind: Kind, subject: &Place) -> Error {
    Error::invalid(if kind.takes_wires() {
        format!("wire {} into {subject}.", kind.in_words())
    } else {
        format!("choose {} for {subject}.", kind.in_words())
    })
}

fn wrong_kind(wanted: Kind, source: &NodeId, given: Kind) -> Error {
    Error::invalid(format!(
        "it takes {}, but \"{source}\" gives {}.",
        wanted.in_words(),
        given.in_words()
    ))
}

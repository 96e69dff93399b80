//! Sets the inputs of nodes, and exposes them as parameters.
//!
//! A parameter takes its type from the inputs that use it, so it is removed with its last use.

use super::for_each::FOR_EACH_INPUTS;
use super::names::unused_name;
use super::{GROUP_OUTPUTS, NetworkEditor};
use crate::graph::{Input, NodeId, Parameter, Setting};

impl NetworkEditor<'_> {
    /// Gives an input a setting, or with `None` its default. Unlike [`Self::connect`], it does not
    /// check that the setting suits the input.
    pub fn set(&mut self, id: &NodeId, input: &str, setting: Option<Setting>) {
        if id.as_str() == GROUP_OUTPUTS {
            self.set_group_output(input, setting);
            return;
        }
        let Some(node) = self.node_mut(id) else {
            return;
        };

        let replaced = match setting {
            Some(setting) => node.inputs.insert(input.into(), setting),
            None => node.inputs.remove(input),
        };
        if let Some(replaced) = replaced {
            self.release_parameter(&replaced);
        }
    }

    /// Removes the parameter that a discarded setting named, if that was its last use.
    pub(super) fn release_parameter(&mut self, discarded: &Setting) {
        let Some(name) = discarded.parameter_name() else {
            return;
        };
        if self.network().uses_of(name).next().is_some() {
            return;
        }

        let parameters = &mut self.network_mut().parameters;
        parameters.retain(|parameter| parameter.name != name);

        // A group's parameter was an input of every node that runs the group.
        if let Some(open_group) = self.group.as_deref() {
            for node in self.document.all_nodes_mut() {
                if node.group() == Some(open_group) {
                    node.inputs.remove(name);
                }
            }
        }
    }

    /// Turns an input's value into an exposed parameter, or an exposed one back into a plain value.
    pub fn toggle_exposed(&mut self, id: &NodeId, input: &Input) {
        let setting = match self.setting(id, &input.name).cloned() {
            Some(Setting::Parameter(name)) => {
                let parameter = self.network().parameter(&name);
                parameter.and_then(|parameter| parameter.value.clone())
            }
            Some(value @ Setting::Value(_)) => Some(self.add_parameter(&input.name, Some(value))),
            _ => {
                let default = input.default.clone().map(Setting::Value);
                Some(self.add_parameter(&input.name, default))
            }
        };
        self.set(id, &input.name, setting);
    }

    /// Adds a parameter under an unused name like `stem`, and returns a setting that uses it.
    fn add_parameter(&mut self, stem: &str, value: Option<Setting>) -> Setting {
        let is_reserved = |name: &str| self.is_in_for_each() && FOR_EACH_INPUTS.contains(&name);
        let name = unused_name(stem, |name| {
            self.network().parameter(name).is_some() || is_reserved(name)
        });

        self.network_mut().parameters.push(Parameter {
            name: name.clone(),
            value,
            ..Parameter::default()
        });
        Setting::Parameter(name)
    }
}

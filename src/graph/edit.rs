//! The edits that the editor makes to a document. Each leaves it whole, or refuses in words.

use std::collections::BTreeSet;

use super::{Definition, Document, Input, Kind, Library, Literal, Network, Node, NodeId, Parameter, Setting};

impl Network {
    /// Adds a node under a fresh id made from its kind.
    pub fn add(&mut self, definition: &Definition, at: [i32; 2]) -> NodeId {
        let stem = definition.kind.rsplit('.').next().unwrap_or_default();
        let id = NodeId::from(&*unused_name(stem, |name| self.nodes.contains_key(&name.into())));
        let mut node = Node { kind: definition.kind.clone(), at, ..Node::default() };
        // With one seed, two random nodes would rise and fall together.
        if definition.input("seed").is_some_and(|input| input.kind == Kind::Seed) {
            let taken = |seed: &Setting| self.nodes.values().any(|node| node.inputs.get("seed") == Some(seed));
            node.inputs.extend(
                (1..)
                    .map(|seed| Setting::Value(seed.into()))
                    .find(|seed| !taken(seed))
                    .map(|seed| ("seed".into(), seed)),
            );
        }
        self.nodes.insert(id.clone(), node);
        id
    }

    /// Removes a node with its wires, and the parameters that only it used.
    pub fn remove(&mut self, id: &NodeId) {
        let removed = self.nodes.remove(id);
        let wire = Setting::Wire(id.clone());
        self.nodes.values_mut().for_each(|node| node.inputs.retain(|_, setting| *setting != wire));
        removed.into_iter().flat_map(|node| node.inputs.into_values()).for_each(|setting| self.release(Some(setting)));
    }

    /// Gives an input a setting, or with `None` its default.
    pub fn set(&mut self, id: &NodeId, input: &str, setting: Option<Setting>) {
        let Some(node) = self.nodes.get_mut(id) else { return };
        let old = match setting {
            Some(setting) => node.inputs.insert(input.into(), setting),
            None => node.inputs.remove(input),
        };
        self.release(old);
    }

    fn release(&mut self, old: Option<Setting>) {
        if let Some(Setting::Parameter(name)) = old
            && self.uses_of(&name).next().is_none()
        {
            self.parameters.retain(|parameter| parameter.name != name);
        }
    }

    /// Turns an input's value into an exposed parameter, or an exposed one back into a plain value.
    pub fn toggle_exposed(&mut self, id: &NodeId, input: &Input) {
        let value = match self.nodes.get(id).and_then(|node| node.inputs.get(&input.name)) {
            Some(Setting::Parameter(name)) => {
                let value = self.parameter(name).map(|parameter| parameter.value.clone());
                return self.set(id, &input.name, value);
            }
            Some(Setting::Value(literal)) => Some(literal.clone()),
            Some(Setting::Wire(_) | Setting::Unknown(_)) => None,
            None => input.default.clone(),
        };
        let Some(value): Option<Literal> = value else { return };
        let name = unused_name(&input.name, |name| self.parameter(name).is_some());
        let (title, help) = (super::input::sentence_case(&name), String::new());
        self.set(id, &input.name, Some(Setting::Parameter(name.clone())));
        self.parameters.push(Parameter {
            name,
            title,
            help,
            value: Setting::Value(value),
            slider: None,
            unknown: Default::default(),
        });
    }

    /// Whether `source` is `id` or is wired into it, however indirectly.
    fn feeds(&self, source: &NodeId, id: &NodeId) -> bool {
        let (mut seen, mut frontier) = (BTreeSet::from([id]), vec![id]);
        while let Some(id) = frontier.pop() {
            for setting in self.nodes.get(id).into_iter().flat_map(|node| node.inputs.values()) {
                if let Setting::Wire(from) = setting
                    && seen.insert(from)
                {
                    frontier.push(from);
                }
            }
        }
        seen.contains(source)
    }
}

impl Document {
    /// Wires a node's output to another's input, in place of whatever that had.
    pub fn connect(&mut self, from: &NodeId, to: &NodeId, input: &str, library: &Library) -> Result<(), String> {
        let definition =
            |id: &NodeId| library.definition(self.main.nodes.get(id).ok_or(format!("there is no node \"{id}\"."))?);
        let (source, target) = (definition(from)?, definition(to)?);
        let port = target.input(input).ok_or(format!("{} has no input \"{input}\".", target.title))?;
        if !port.kind.accepts(source.output) {
            let (given, wanted) = (source.output.name(), port.kind.name());
            return Err(format!("{} gives a {given}, but \"{}\" takes a {wanted}.", source.title, port.title()));
        }
        if self.main.feeds(to, from) {
            return Err(format!("That wire would make a loop: {} would need its own result.", target.title));
        }
        self.main.set(to, input, Some(Setting::Wire(from.clone())));
        Ok(())
    }
}

fn unused_name(stem: &str, taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}"));
    std::iter::once(stem.into()).chain(numbered).find(|name: &String| !taken(name)).unwrap_or_default()
}

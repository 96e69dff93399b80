//! The list of steps that a document comes to. `wiring` decides which steps to add.
//!
//! Steps are only ever appended, and each uses only earlier ones. So all that follows from a step's
//! sources, such as its key and whether it varies, is worked out once, as it is added.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use blake3::Hash;

use super::Problem;
use super::properties::StepProperties;
use super::recipe::Recipe;
use super::step::{Argument, Operation, Step, StepId};
use crate::graph::{Input, Kind, NodeId, Value};

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    /// The nodes by their paths. Groups are inlined, so each use of one has its own nodes here.
    pub nodes: BTreeMap<NodeId, PlannedNode>,
    pub output: Option<StepId>,
    /// The output with no pattern, which tells the size of the page.
    pub blank_page: Option<StepId>,
    pub problems: Vec<Problem>,
    /// The files on the disk that it reads.
    pub files: BTreeSet<PathBuf>,
}

pub struct PlannedNode {
    pub kind: String,
    /// The step that runs it. A plain group, or a node that is bypassed or broken, has none.
    pub step: Option<StepId>,
    pub first_output: Option<PlannedOutput>,
}

/// The step that gives one of a node's outputs, and the kind of its value.
#[derive(Clone, Copy)]
pub struct PlannedOutput {
    pub step: StepId,
    pub kind: Kind,
}

/// An argument with the key of its value.
#[derive(Clone)]
pub struct KeyedArgument {
    pub argument: Argument,
    pub key: Hash,
}

impl KeyedArgument {
    /// The key is a hash of `description`, which must tell the value from every other.
    pub fn constant(value: Value, description: &str) -> Self {
        Self {
            argument: Argument::Constant(value),
            key: hash_of(description, &[]),
        }
    }
}

impl Plan {
    /// The steps of all the nodes that can run without the page.
    pub fn pageless_node_steps(&self) -> Vec<StepId> {
        self.nodes
            .values()
            .filter_map(|node| node.step)
            .filter(|step| !self.steps[step.index()].needs_page)
            .collect()
    }

    /// A step's result as the argument of a later step.
    pub fn argument_from(&self, step: StepId) -> KeyedArgument {
        KeyedArgument {
            argument: Argument::Step(step),
            key: self.steps[step.index()].key,
        }
    }

    /// Appends a step on behalf of `node`.
    pub fn push(
        &mut self,
        node: &NodeId,
        operation: Operation,
        arguments: Vec<KeyedArgument>,
    ) -> StepId {
        let id = StepId::new(self.steps.len());
        let reads_site = operation.reads_site();
        let mut step = Step {
            node: node.clone(),
            key: hash_of(&key_tag(&operation), &arguments),
            operation,
            arguments: arguments.into_iter().map(|keyed| keyed.argument).collect(),
            varies: reads_site,
            needs_page: reads_site,
            properties: StepProperties::default(),
        };
        debug_assert!(step.sources().all(|source| source < id));
        if let Operation::Run(definition) = &step.operation {
            debug_assert_eq!(step.arguments.len(), definition.inputs.len());
        }

        step.properties = step.own_properties();
        let is_pinned = matches!(step.operation, Operation::Pin);
        for source in step.arguments.iter().filter_map(Argument::step) {
            let source = &self.steps[source.index()];
            step.properties = step.properties.union(source.properties);
            step.varies |= source.varies && !is_pinned;
            step.needs_page |= source.needs_page;
        }
        debug_assert!(step.needs_page || !step.varies);

        self.steps.push(step);
        id
    }

    /// Appends a step whose only argument is the result of `source`.
    pub fn push_after(&mut self, node: &NodeId, operation: Operation, source: StepId) -> StepId {
        self.push(node, operation, vec![self.argument_from(source)])
    }

    /// Adds the steps that bring a result of some `kind` into the form that an input of `node`
    /// takes. Gives the last of them, or `source` if none is needed.
    pub fn adapt(
        &mut self,
        node: &NodeId,
        source: StepId,
        kind: Option<Kind>,
        input: &Input,
    ) -> StepId {
        let mut step = source;
        if let Some(conversion) = kind.and_then(|kind| conversion(kind, input)) {
            step = self.push_after(node, conversion, step);
        }
        if input.on_page {
            step = self.push_after(node, Operation::Pin, step);
        }
        if input.per_cell && self.steps[step.index()].varies {
            step = self.defer(node, step, kind);
        }
        step
    }

    /// Turns a step that varies into a field, which a node can ask at each of its cells.
    fn defer(&mut self, node: &NodeId, step: StepId, kind: Option<Kind>) -> StepId {
        let (recipe, captured) = Recipe::extract(&self.steps, step);

        // A recipe that only samples a field is no better than the field. A flow is not a field.
        if recipe.only_samples()
            && kind != Some(Kind::Flow)
            && let [field] = captured[..]
        {
            return field;
        }

        let arguments = captured.iter().map(|&id| self.argument_from(id)).collect();
        let deferred = self.push(node, Operation::Defer(Arc::new(recipe)), arguments);
        debug_assert!(!self.steps[deferred.index()].varies);
        deferred
    }
}

/// The operation that converts a value of some kind for an input, if one is needed.
fn conversion(kind: Kind, input: &Input) -> Option<Operation> {
    match (kind, input.kind) {
        (Kind::Surface, Kind::Pattern) if input.takes_surfaces => None,
        (Kind::Shape | Kind::Surface | Kind::Fills, Kind::Pattern) => Some(Operation::Place),
        (Kind::Flow, Kind::Number) => Some(Operation::Sample),
        _ => None,
    }
}

/// The text that stands for an operation in a step's key.
fn key_tag(operation: &Operation) -> String {
    match operation {
        Operation::Run(definition) => definition.kind.clone(),
        Operation::Sample => "(sample)".into(),
        Operation::Place => "(place)".into(),
        // A recipe names its nodes in its errors, so it must not be shared with a copy whose nodes
        // have other names.
        Operation::Defer(recipe) => recipe
            .steps
            .iter()
            .map(|step| format!("({} {})", step.node, step.key))
            .collect(),
        Operation::Pin => "(pin)".into(),
        Operation::Unfold(_) => "(unfold)".into(),
        Operation::Fail => "(fail)".into(),
    }
}

fn hash_of(tag: &str, arguments: &[KeyedArgument]) -> Hash {
    let mut hasher = blake3::Hasher::new();

    // The length marks where the tag ends and the keys begin.
    hasher.update(&tag.len().to_le_bytes());
    hasher.update(tag.as_bytes());
    for argument in arguments {
        hasher.update(argument.key.as_bytes());
    }
    hasher.finalize()
}

//! The steps that a document comes to, and the keys of their results. `wiring` decides which they are.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use blake3::Hash;

use super::Problem;
use super::recipe::Recipe;
use super::step::{Argument, Operation, Step, StepId};
use crate::graph::{Input, Kind, NodeId, Value};

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    /// By their paths. Groups are opened out, so each use of one has its own nodes here.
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
    /// The step that runs it. A plain group has none of its own.
    pub step: Option<StepId>,
    /// The step that gives its first output, and the kind of that.
    pub result: Option<(StepId, Kind)>,
}

/// An argument with the key of its value.
#[derive(Clone)]
pub struct Source {
    pub argument: Argument,
    pub key: Hash,
}

impl Source {
    /// `description` must tell the value from every other.
    pub fn constant(value: Value, description: &str) -> Self {
        Self {
            argument: Argument::Constant(value),
            key: hash_of(description, []),
        }
    }
}

fn hash_of(tag: &str, parts: impl IntoIterator<Item = Hash>) -> Hash {
    let mut hasher = blake3::Hasher::new();
    hasher
        .update(&tag.len().to_le_bytes())
        .update(tag.as_bytes());
    parts
        .into_iter()
        .for_each(|part| _ = hasher.update(part.as_bytes()));
    hasher.finalize()
}

impl Plan {
    pub fn source(&self, step: StepId) -> Source {
        Source {
            argument: Argument::Step(step),
            key: self.steps[step.index()].key,
        }
    }

    pub fn push(&mut self, node: &NodeId, operation: Operation, sources: Vec<Source>) -> StepId {
        let (tag, reads_site) = match &operation {
            Operation::Run(definition) => (
                definition.kind.clone(),
                definition
                    .outputs
                    .iter()
                    .any(|output| matches!(output.kind, Kind::Pattern | Kind::Picture)),
            ),
            Operation::Sample => ("(sample)".into(), true),
            Operation::Place => ("(place)".into(), true),
            // A recipe names its nodes in its faults, so it is not shared with a twin of other names.
            Operation::Defer(recipe) => (
                recipe
                    .steps
                    .iter()
                    .map(|step| format!("({} {})", step.node, step.key))
                    .collect(),
                false,
            ),
            Operation::Pin => ("(pin)".into(), false),
            Operation::Unfold(_) => ("(unfold)".into(), true),
            Operation::Fail => ("(fail)".into(), false),
        };
        let key = hash_of(&tag, sources.iter().map(|source| source.key));
        let arguments = sources.into_iter().map(|source| source.argument).collect();
        let mut step = Step {
            node: node.clone(),
            operation,
            arguments,
            key,
            varies: false,
            needs_page: false,
            traits: Default::default(),
        };
        step.traits = step.sources().fold(step.own_traits(), |all, source| {
            all.with(self.steps[source.index()].traits)
        });
        let any_source = |test: fn(&Step) -> bool| {
            step.sources()
                .any(|source| test(&self.steps[source.index()]))
        };
        let inherits =
            !matches!(step.operation, Operation::Pin) && any_source(|source| source.varies);
        (step.varies, step.needs_page) = (
            reads_site || inherits,
            reads_site || any_source(|source| source.needs_page),
        );
        self.steps.push(step);
        StepId::new(self.steps.len() - 1)
    }

    pub fn push_after(&mut self, node: &NodeId, operation: Operation, step: StepId) -> StepId {
        self.push(node, operation, vec![self.source(step)])
    }

    /// Adds the steps that bring a value of some kind into the form that an input takes.
    pub fn adapt(
        &mut self,
        node: &NodeId,
        mut step: StepId,
        kind: Option<Kind>,
        input: &Input,
    ) -> Source {
        match (input.kind, kind) {
            (Kind::Pattern, Some(Kind::Surface)) if input.takes_surfaces => {}
            (Kind::Pattern, Some(Kind::Shape | Kind::Surface)) => {
                step = self.push_after(node, Operation::Place, step)
            }
            (Kind::Number, Some(Kind::Flow)) => {
                step = self.push_after(node, Operation::Sample, step)
            }
            _ => {}
        }
        if input.on_page {
            step = self.push_after(node, Operation::Pin, step);
        }
        if input.per_cell && self.steps[step.index()].varies {
            let (recipe, captured) = Recipe::new(&self.steps, step);
            step = match (&recipe.steps[..], &captured[..]) {
                (
                    [
                        Step {
                            operation: Operation::Sample,
                            ..
                        },
                    ],
                    &[field],
                ) if kind != Some(Kind::Flow) => field,
                _ => self.push(
                    node,
                    Operation::Defer(Arc::new(recipe)),
                    captured.iter().map(|&step| self.source(step)).collect(),
                ),
            };
        }
        self.source(step)
    }
}

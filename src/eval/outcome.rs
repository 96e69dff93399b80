//! What an evaluation found: the picture, the problems, and what each node did.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::plan::{Plan, PlannedNode};
use super::schedule::Finished;
use super::step::{Argument, Operation, Step, StepId};
use super::traits::{periods, upstream};
use crate::base::{Error, Place};
use crate::formats::Picture;
use crate::geometry::Period;
use crate::graph::{Document, Kind, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The node has no result.
    Error,
    /// The graph holds a mistake, but can be drawn.
    Warning,
    /// Something was left out or approximated.
    Note,
}

/// Something that the user should know of an evaluation.
#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    /// A node in a group is named by its path: `outer/inner`.
    pub node: Option<NodeId>,
    /// A warning or a note has a cause, places and hints too, so it is held in the same type.
    pub error: Error,
}

impl Problem {
    pub fn of_graph(severity: Severity, error: Error) -> Self {
        Self {
            severity,
            node: None,
            error,
        }
    }

    /// The error, with the file, line and node that it is about.
    pub fn located(&self, source: &str, document: &Document) -> Error {
        let mut place = Place::default().file(source);
        if let Some(id) = &self.node {
            place = place.node(id);
            place.line = document
                .nodes_along(id)
                .filter_map(|node| node.line.0)
                .last();
        }
        self.error.clone().at(place)
    }

    /// Problems are listed gravest first, then by node, then alphabetically. Two that read alike
    /// are the same problem.
    fn sort_key(&self) -> (Severity, Option<&NodeId>, String) {
        (self.severity, self.node.as_ref(), self.error.to_string())
    }
}

impl Ord for Problem {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Problem {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Problem {}

#[derive(Clone, Debug, Default)]
pub struct NodeRun {
    pub kind: String,
    /// False if the cache served it.
    pub computed: bool,
    /// Whether the output uses it, and its result was there already.
    pub cached: bool,
    /// The time of a node that runs for another's cells counts towards that other node.
    pub took: Duration,
    pub offers: Vec<String>,
    pub summary: Option<String>,
    pub history: Option<Arc<crate::tangle::History>>,
    /// That of its pattern, if it has one.
    pub period: Option<Period>,
    /// It ran on a patch, and its result was held as a tiled map.
    pub tiled: bool,
}

#[derive(Debug, Default)]
pub struct Evaluation {
    /// The files on the disk that it read.
    pub files: std::collections::BTreeSet<std::path::PathBuf>,
    pub picture: Option<Arc<Picture>>,
    /// The gravest first.
    pub problems: Vec<Problem>,
    pub nodes: BTreeMap<NodeId, NodeRun>,
    pub took: Duration,
    /// If the picture rests on regular patterns alone and so goes on past the page, the moves that leave it as it is.
    pub endless: Option<Period>,
}

impl Evaluation {
    #[cfg(any(fuzzing, test))]
    pub fn has_panicked(&self) -> bool {
        self.problems
            .iter()
            .any(|problem| matches!(problem.error.cause(), crate::base::Cause::Panicked(_)))
    }

    pub(super) fn gather(
        mut plan: Plan,
        finished: &[Option<Finished>],
        tiled: &[bool],
        picture: Option<Arc<Picture>>,
        took: Duration,
    ) -> Self {
        let mut problems = std::mem::take(&mut plan.problems);
        let run = |(id, node): (&NodeId, &PlannedNode)| {
            (
                id.clone(),
                NodeRun {
                    kind: node.kind.clone(),
                    ..NodeRun::default()
                },
            )
        };
        let mut nodes: BTreeMap<_, _> = plan.nodes.iter().map(run).collect();
        for (index, (step, finished)) in plan.steps.iter().zip(finished).enumerate() {
            let (Some(finished), Some(run)) = (finished, nodes.get_mut(&step.node)) else {
                continue;
            };
            if let Err(Some(error)) = &finished.result
                && let Some(node) = error.blamed_node()
            {
                problems.push(Problem {
                    severity: Severity::Error,
                    node: Some(NodeId(node.clone())),
                    error: error.clone(),
                });
            }
            let note = |message: &String| Problem {
                severity: Severity::Note,
                node: Some(step.node.clone()),
                error: Error::invalid(message),
            };
            if plan.nodes[&step.node].step != Some(StepId::new(index)) {
                continue;
            }
            problems.extend(finished.report.notes.iter().map(note));
            problems.extend(
                asked_once(step, &plan.steps)
                    .iter()
                    .filter(|_| finished.result.is_ok())
                    .map(note),
            );
            run.offers.extend_from_slice(&finished.report.offers);
            run.history.clone_from(&finished.report.history);
            run.summary.clone_from(&finished.report.summary);
            if let Some(took) = finished.took {
                (run.computed, run.took) = (true, took);
                mark_recipes(step, &plan.steps, &mut nodes);
            }
        }
        let periods = periods(&plan.steps, finished);
        for (id, (step, _)) in plan
            .nodes
            .iter()
            .filter_map(|(id, node)| Some((id, node.result?)))
        {
            let is_drawn = finished[step.index()]
                .as_ref()
                .is_some_and(|run| run.result.is_ok());
            let period = periods[step.index()].filter(|&period| {
                period != Period::Any && is_drawn && plan.steps[step.index()].traits.draws
            });
            nodes
                .entry(id.clone())
                .and_modify(|run| (run.period, run.tiled) = (period, tiled[step.index()]));
        }
        // A group did what the nodes in it did.
        for (id, inner) in nodes.clone() {
            for (end, _) in id.0.match_indices('/') {
                nodes.entry(id.0[..end].into()).and_modify(|run| {
                    (run.computed, run.took) =
                        (run.computed || inner.computed, run.took + inner.took)
                });
            }
        }
        let is_used = plan
            .output
            .map(|output| upstream(&plan.steps, output.index()))
            .unwrap_or_default();
        let (mut goes_on, mut is_periodic) = (
            picture
                .as_ref()
                .is_some_and(|picture| picture.bleed.is_some() && picture.repeat.is_none()),
            false,
        );
        for (index, step) in plan.steps.iter().enumerate() {
            if is_used.get(index) == Some(&true) {
                let is_source = step.gives(Kind::Pattern)
                    && !step
                        .sources()
                        .any(|source| plan.steps[source.index()].gives(Kind::Pattern));
                goes_on &= !is_source || periods[index].is_some();
                is_periodic |= is_source;
                let inner = if let Operation::Defer(recipe) = &step.operation {
                    &recipe.steps[..]
                } else {
                    &[]
                };
                for step in inner.iter().chain([step]).filter(|_| picture.is_some()) {
                    nodes
                        .entry(step.node.clone())
                        .and_modify(|run| run.cached = !run.computed);
                }
            }
        }
        problems.sort();
        problems.dedup();
        let endless = plan
            .output
            .filter(|_| goes_on && is_periodic)
            .map(|output| periods[output.index()].unwrap_or_default());
        Self {
            files: plan.files,
            picture,
            problems,
            nodes,
            took,
            endless,
        }
    }
}

/// The nodes in a step's recipes ran when it did.
fn mark_recipes(step: &Step, steps: &[Step], nodes: &mut BTreeMap<NodeId, NodeRun>) {
    let (mut frontier, mut seen) = (
        Vec::from_iter(step.sources()),
        std::collections::HashSet::new(),
    );
    while let Some(source) = frontier.pop() {
        let source = &steps[source.index()];
        if let Operation::Defer(recipe) = &source.operation {
            for inner in recipe
                .steps
                .iter()
                .filter(|inner| matches!(inner.operation, Operation::Run(_)))
            {
                nodes
                    .entry(inner.node.clone())
                    .and_modify(|run| run.computed = true);
            }
            frontier.extend(source.sources().filter(|&further| seen.insert(further)));
        }
    }
}

/// A field that is wired into a plain input of a pattern on the page has only one value there.
fn asked_once(step: &Step, steps: &[Step]) -> Vec<String> {
    let Operation::Run(definition) = &step.operation else {
        return Vec::new();
    };
    let varies = |argument: &Argument| matches!(argument, Argument::Step(source) if steps[source.index()].varies);
    let inputs = definition
        .inputs
        .iter()
        .zip(&step.arguments)
        .filter(|(input, argument)| input.kind == Kind::Number && varies(argument));
    let note = |name: &str| {
        format!(
            "\"{name}\" is asked only once, in the middle of the page. It varies when this pattern fills faces."
        )
    };
    inputs
        .filter(|_| {
            definition
                .output(None)
                .is_some_and(|output| output.kind == Kind::Pattern)
        })
        .map(|(input, _)| note(&input.name))
        .collect()
}

//! What an evaluation found: the picture, the problems, and what each node did.
//!
//! The evaluator works in steps, but the user thinks in nodes. This module reads the runs of the
//! steps once they are over, and credits each to its node. It runs nothing itself.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::plan::Plan;
use super::properties::periods;
use super::step::{Operation, Step, StepId, upstream_steps};
use super::step_run::{StepResult, StepRun, picture_at, value_at};
use super::{Problem, Severity};
use crate::base::Error;
use crate::formats::Picture;
use crate::geometry::Period;
use crate::graph::{Kind, NodeId};
use crate::tangle::{History, PlacedHistory};

/// What one node did in an evaluation.
#[derive(Clone, Debug, Default)]
pub struct NodeRun {
    pub kind: String,
    /// Whether it ran. It did not if the cache served it, or if nothing needed it.
    pub computed: bool,
    /// Whether the output uses it, and its result was there already.
    pub cached: bool,
    /// The time of a node that runs for another's cells counts towards that other node.
    pub duration: Duration,
    /// Names that its list inputs could hold, for the editor to offer.
    pub offers: Vec<String>,
    /// What it found, in a few words.
    pub summary: Option<String>,
    /// How its tangle was expanded, if it drew one.
    pub history: Option<Arc<History>>,
    /// The same for each tangle that it drew in a region of a drawing.
    pub placed_histories: Vec<PlacedHistory>,
    /// The period of its pattern, if that repeats.
    pub period: Option<Period>,
    /// Whether it ran on a patch, and its result was held as a tiled map.
    pub tiled: bool,
}

#[derive(Debug, Default)]
pub struct Evaluation {
    /// The files on the disk that it read.
    pub files: BTreeSet<PathBuf>,
    pub picture: Option<Arc<Picture>>,
    /// The gravest comes first, and none is listed twice.
    pub problems: Vec<Problem>,
    /// Every node that was planned, by its path.
    pub nodes: BTreeMap<NodeId, NodeRun>,
    pub duration: Duration,
    /// The picture's period, if it is built on regular patterns alone and so goes on past the page.
    pub endless_period: Option<Period>,
}

impl Evaluation {
    #[cfg(any(fuzzing, test))]
    pub fn has_panicked(&self) -> bool {
        use crate::base::Cause;

        let is_panic = |problem: &Problem| matches!(problem.error.cause(), Cause::Panicked(_));
        self.problems.iter().any(is_panic)
    }

    /// Sums up a plan that has been run. `runs` and `is_tiled` have an entry for each step.
    pub(super) fn gather(
        plan: Plan,
        runs: &[Option<StepRun>],
        is_tiled: &[bool],
        duration: Duration,
    ) -> Self {
        debug_assert_eq!(runs.len(), plan.steps.len());
        debug_assert_eq!(is_tiled.len(), plan.steps.len());

        let picture = plan.output.and_then(|output| picture_at(runs, output));
        let periods = periods(&plan.steps, runs);

        let mut nodes = node_runs(&plan, runs);
        record_periods(&mut nodes, &plan, runs, &periods, is_tiled);
        add_up_groups(&mut nodes);

        let mut endless_period = None;
        if let (Some(output), Some(picture)) = (plan.output, &picture) {
            mark_cached(&mut nodes, &plan.steps, output);
            endless_period = period_beyond_page(picture, &plan.steps, output, &periods);
        }

        let problems_of_runs = problems_of_runs(&plan, runs);
        let mut problems = plan.problems;
        problems.extend(problems_of_runs);
        problems.sort();
        problems.dedup();

        Self {
            files: plan.files,
            picture,
            problems,
            nodes,
            duration,
            endless_period,
        }
    }
}

/// The errors and notes that arose as the steps ran.
fn problems_of_runs(plan: &Plan, runs: &[Option<StepRun>]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (id, step) in StepId::all(plan.steps.len()).zip(&plan.steps) {
        let (Some(run), Some(node)) = (&runs[id.index()], plan.nodes.get(&step.node)) else {
            continue;
        };

        // The node to blame may be one in a recipe. A cancellation blames none, and is not listed.
        if let StepResult::Failed(error) = &run.result
            && let Some(blamed) = error.blamed_node()
        {
            let path = NodeId(blamed.clone());
            problems.push(Problem::of_node(&path, Severity::Error, error.clone()));
        }

        if node.step == Some(id) {
            let mut notes = run.report.notes.clone();
            if run.succeeded() {
                notes.extend(notes_on_fields_sampled_once(step, &plan.steps));
            }
            for note in notes {
                let note = Error::invalid(note);
                problems.push(Problem::of_node(&step.node, Severity::Note, note));
            }
        }
    }
    problems
}

/// A field that is wired into a plain number input of a pattern has only one value on the page.
/// That can surprise, so each such input gets a note.
fn notes_on_fields_sampled_once(step: &Step, steps: &[Step]) -> Vec<String> {
    let Operation::Run(definition) = &step.operation else {
        return Vec::new();
    };
    if definition.output(None).map(|output| output.kind) != Some(Kind::Pattern) {
        return Vec::new();
    }

    let mut notes = Vec::new();
    for (input, argument) in definition.inputs.iter().zip(&step.arguments) {
        if input.kind == Kind::Number
            && let Some(source) = argument.step()
            && steps[source.index()].varies
        {
            notes.push(format!(
                "\"{}\" is asked only once, in the middle of the page. \
                 It varies when this pattern fills faces.",
                input.name
            ));
        }
    }
    notes
}

/// An entry for every planned node, with what its own step reported.
fn node_runs(plan: &Plan, runs: &[Option<StepRun>]) -> BTreeMap<NodeId, NodeRun> {
    let mut nodes = BTreeMap::new();
    let mut computed_steps = Vec::new();

    for (path, planned) in &plan.nodes {
        let mut node = NodeRun {
            kind: planned.kind.clone(),
            ..NodeRun::default()
        };
        if let Some(step) = planned.step
            && let Some(run) = &runs[step.index()]
        {
            node.offers.extend_from_slice(&run.report.offers);
            node.history.clone_from(&run.report.history);
            node.placed_histories
                .clone_from(&run.report.placed_histories);
            node.summary.clone_from(&run.report.summary);
            if let Some(duration) = run.duration {
                node.computed = true;
                node.duration = duration;
                computed_steps.push(step);
            }
        }
        nodes.insert(path.clone(), node);
    }

    for step in computed_steps {
        mark_recipes_computed(&mut nodes, &plan.steps, step);
    }
    nodes
}

/// Marks the nodes in a step's recipes, and in the recipes that those use. They ran when it did.
fn mark_recipes_computed(nodes: &mut BTreeMap<NodeId, NodeRun>, steps: &[Step], user: StepId) {
    let mut frontier: Vec<StepId> = steps[user.index()].sources().collect();
    let mut seen = HashSet::new();

    while let Some(id) = frontier.pop() {
        let source = &steps[id.index()];
        let Operation::Defer(recipe) = &source.operation else {
            continue;
        };

        for step in &recipe.steps {
            if matches!(step.operation, Operation::Run(_))
                && let Some(node) = nodes.get_mut(&step.node)
            {
                node.computed = true;
            }
        }
        for captured in source.sources() {
            if seen.insert(captured) {
                frontier.push(captured);
            }
        }
    }
}

/// Gives each node the period of the pattern that it drew, and says whether that was tiled.
fn record_periods(
    nodes: &mut BTreeMap<NodeId, NodeRun>,
    plan: &Plan,
    runs: &[Option<StepRun>],
    periods: &[Option<Period>],
    is_tiled: &[bool],
) {
    for (path, planned) in &plan.nodes {
        let (Some(output), Some(node)) = (planned.first_output, nodes.get_mut(path)) else {
            continue;
        };
        let index = output.step.index();

        let has_drawn = plan.steps[index].properties.draws && value_at(runs, output.step).is_some();
        node.period = periods[index].filter(|&period| has_drawn && period != Period::Any);
        node.tiled = is_tiled[index];
    }
}

/// Credits each group with the work of all the nodes in it, at any depth.
fn add_up_groups(nodes: &mut BTreeMap<NodeId, NodeRun>) {
    for (NodeId(path), member) in nodes.clone() {
        for (slash, _) in path.match_indices('/') {
            if let Some(group) = nodes.get_mut(&NodeId::from(&path[..slash])) {
                group.computed |= member.computed;
                group.duration += member.duration;
            }
        }
    }
}

/// Marks the nodes that the output uses, but that did not have to run.
fn mark_cached(nodes: &mut BTreeMap<NodeId, NodeRun>, steps: &[Step], output: StepId) {
    for (_, used) in upstream_steps(steps, output) {
        for step in used.with_recipe_steps() {
            if let Some(node) = nodes.get_mut(&step.node) {
                node.cached = !node.computed;
            }
        }
    }
}

/// The period with which a picture goes on past its page, if all its base patterns are periodic.
/// A base pattern is one that is made from no other.
fn period_beyond_page(
    picture: &Picture,
    steps: &[Step],
    output: StepId,
    periods: &[Option<Period>],
) -> Option<Period> {
    let is_cropped_to_page = picture.bleed.is_some() && picture.repeat.is_none();
    if !is_cropped_to_page {
        return None;
    }

    let gives_pattern = |id: StepId| steps[id.index()].gives(Kind::Pattern);
    let base_periods: Vec<Option<Period>> = upstream_steps(steps, output)
        .filter(|&(id, step)| gives_pattern(id) && !step.sources().any(gives_pattern))
        .map(|(id, _)| periods[id.index()])
        .collect();

    let goes_on = !base_periods.is_empty() && base_periods.iter().all(Option::is_some);
    goes_on.then(|| periods[output.index()].unwrap_or_default())
}

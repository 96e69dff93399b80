//! Runs a plan's steps on the page, or on trial in some other window.
//!
//! `tiling` and `seamless` learn about a pattern by drawing it in windows of their own choosing.
//! Such a trial leaves no trace in the runs on the page, except for results that need no page.

use super::cache::Cache;
use super::context::RunContext;
use super::schedule;
use super::step::{Operation, Step, StepId, upstream_steps};
use super::step_run::StepRun;
use crate::geometry::{Rect, Wrap};
use crate::graph::Kind;

/// A window so small that a partition costs next to nothing to draw in it.
const TINY_WINDOW: Rect = Rect::new(0.0, 0.0, 0.01, 0.01);

pub struct PlanRunner<'a> {
    pub steps: &'a [Step],
    pub page: &'a RunContext,
    pub cache: &'a mut Cache,
    /// How each step has run on the page, so far.
    pub runs: &'a mut [Option<StepRun>],
}

impl PlanRunner<'_> {
    pub fn run_on_page(&mut self, targets: &[StepId]) {
        schedule::run(self.steps, targets, self.page, self.cache, self.runs);
    }

    /// Runs some steps in another window, and tells how each step of the plan ran there.
    pub fn run_in_window(
        &mut self,
        targets: &[StepId],
        window: Rect,
        bleed: f64,
        wrap: Option<Wrap>,
    ) -> Vec<Option<StepRun>> {
        let context = self.page.for_window(window, bleed, wrap);
        let mut window_runs = self.runs.to_vec();
        schedule::run(self.steps, targets, &context, self.cache, &mut window_runs);

        // A result that needs no page is the same in every window, so it is kept for the page.
        for (index, step) in self.steps.iter().enumerate() {
            if !step.needs_page && self.runs[index].is_none() {
                self.runs[index].clone_from(&window_runs[index]);
            }
        }
        window_runs
    }

    /// Draws a speck of each regular partition that `target` uses, so that each reports its period.
    pub fn sample_partitions(&mut self, target: StepId) -> Vec<Option<StepRun>> {
        let partitions: Vec<StepId> = upstream_steps(self.steps, target)
            .filter(|(_, step)| is_regular_partition(step, self.steps))
            .map(|(id, _)| id)
            .collect();
        self.run_in_window(&partitions, TINY_WINDOW, 0.0, None)
    }
}

/// Whether a step runs a node that makes a regular pattern from no other pattern.
fn is_regular_partition(step: &Step, steps: &[Step]) -> bool {
    matches!(step.operation, Operation::Run(_))
        && step.gives(Kind::Pattern)
        && !step.properties.is_irregular
        && !step.uses_patterns(steps)
}

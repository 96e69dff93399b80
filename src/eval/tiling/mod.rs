//! Finds the periodic parts of a plan, and puts tiled maps in their place (Loi, section 4.2).
//!
//! The nodes of such a part run as ever, but only on a small `patch`. The result is folded to one
//! period, and unfolded over the page for the nodes that follow. The search goes upstream from the
//! output, so that each part is as large as it can be.
//!
//! Tiling is only a short cut. Later nodes must get the random values that a direct evaluation
//! would give them, and `needs` works out what that asks of each part. A part that cannot meet
//! those needs, or that fails here in any way, is drawn directly.

mod needs;
mod patch;

use self::needs::{KeysNeeded, Needs};
use super::runner::PlanRunner;
use super::schedule;
use super::step::{Operation, Step, StepId};
use super::step_run::StepRun;
use crate::graph::Kind;

/// A plan's steps with its periodic parts replaced. Every step keeps its id.
struct TiledPlan {
    steps: Vec<Step>,
    /// How each step that a tiled map stands for ran on its patch.
    patch_runs: Vec<Option<StepRun>>,
}

/// Draws the output on the page. Tells for each step whether it ran on a patch instead.
pub fn draw(runner: &mut PlanRunner, output: StepId) -> Vec<bool> {
    let TiledPlan { steps, patch_runs } = replace_periodic_parts(runner, output);
    schedule::run(&steps, &[output], runner.page, runner.cache, runner.runs);

    // The nodes of a tiled part did their work on the patch, so that is the run to report.
    let mut is_tiled = vec![false; steps.len()];
    for (index, patch_run) in patch_runs.into_iter().enumerate() {
        let step = &steps[index];
        let was_replaced = match &runner.runs[index] {
            Some(run) => matches!(step.operation, Operation::Unfold(_)) && run.succeeded(),
            None => true,
        };

        if step.needs_page && was_replaced && patch_run.is_some() {
            runner.runs[index] = patch_run;
            is_tiled[index] = true;
        }
    }
    is_tiled
}

fn replace_periodic_parts(runner: &mut PlanRunner, output: StepId) -> TiledPlan {
    let steps = runner.steps;
    let mut tiled = TiledPlan {
        steps: steps.to_vec(),
        patch_runs: vec![None; steps.len()],
    };

    // This stays `None` for a step that nothing on the page uses. Going backwards, all the users
    // of a step have added their needs before it is reached.
    let mut needs_by_step = vec![None; steps.len()];
    needs_by_step[output.index()] = Some(Needs::default());

    for id in StepId::all(steps.len()).rev() {
        let step = &steps[id.index()];
        let Some(needs) = needs_by_step[id.index()] else {
            continue;
        };

        let may_tile = step.gives(Kind::Pattern)
            && !step.properties.is_irregular
            && needs.keys < KeysNeeded::All;
        if may_tile && let Some(folded) = patch::fold(runner, id, needs) {
            tiled.replace(id, folded);
        } else {
            needs.pass_upstream(step, steps, &mut needs_by_step);
        }
    }

    tiled.change_cache_keys(steps);
    tiled
}

impl TiledPlan {
    /// Makes a step unfold a tiled map, in place of using its sources.
    fn replace(&mut self, id: StepId, folded: patch::FoldedPatch) {
        let step = &mut self.steps[id.index()];
        step.operation = Operation::Unfold(folded.map);
        step.arguments.clear();

        for (known, run) in self.patch_runs.iter_mut().zip(folded.runs) {
            if known.is_none() {
                *known = run;
            }
        }
    }

    /// Gives new cache keys to the replaced steps and to all that is downstream of them. Their
    /// results may differ from a direct evaluation's, and must not be taken for those.
    fn change_cache_keys(&mut self, original: &[Step]) {
        for index in 0..self.steps.len() {
            let step = &self.steps[index];
            let key_of = |source: StepId| self.steps[source.index()].key;
            let has_new_key = |source: StepId| key_of(source) != original[source.index()].key;

            if matches!(step.operation, Operation::Unfold(_)) || step.sources().any(has_new_key) {
                // Results that need no page are shared with the patches, so none may change.
                debug_assert!(step.needs_page);

                let mut hasher = blake3::Hasher::new_keyed(step.key.as_bytes());
                for source in step.sources() {
                    hasher.update(key_of(source).as_bytes());
                }
                self.steps[index].key = hasher.finalize();
            }
        }
    }
}

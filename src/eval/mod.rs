//! Evaluates a document, and reuses whatever an earlier evaluation has computed.
//!
//! An evaluation has four stages:
//!
//! 1. `wiring` follows the document's wires, and makes a `plan`: a flat list of steps.
//! 2. The output node runs with no pattern, to find the page that patterns are drawn on.
//! 3. `schedule` runs, in parallel, the steps that the output needs and the `cache` lacks. Periodic
//!    parts take a short cut through `tiling`, and a repeat is drawn by `seamless`.
//! 4. `evaluation` gathers the picture, the problems and what each node did.
//!
//! A step *varies* if its result depends on the site: the region, cell or point that it is asked
//! about. Steps that a node must run again for each of its cells are packed into a `recipe`.
//!
//! # Invariants
//!
//! These hold for every document, however badly it is wired.
//!
//! - A step's sources come before it in the plan. So there are no cycles, and one pass forwards or
//!   backwards visits the steps in order of dependency.
//! - A step that runs a node has one argument for each of the node's inputs. An input that cannot
//!   be planned gets a step that fails, so planning itself never does.
//! - A step's key is a hash of all that its result depends on, apart from the site. So nothing is
//!   ever marked dirty, undo is a cache hit, and moving a node costs nothing.
//! - A step that varies needs the page, and the page is then part of its key in the cache. Any
//!   other result may be shared between pages, windows and patches.
//! - A recipe holds only steps that vary, and captures only values that do not.
//! - A scheduled step starts only when all its sources have finished, and finishes exactly once:
//!   with a value, with an error, or skipped for want of a source. Only values are cached.

pub mod batch;
mod cache;
mod context;
mod evaluation;
mod files;
mod plan;
mod probe;
mod problem;
mod properties;
mod recipe;
mod runner;
mod schedule;
mod seamless;
mod step;
mod step_run;
#[cfg(test)]
mod tests;
mod tiling;
mod wiring;

use std::sync::Arc;

pub use evaluation::Evaluation;
pub use probe::ProbedNode;
pub use problem::{Problem, Severity};

use self::cache::Cache;
use self::context::RunContext;
use self::files::FileCache;
use self::plan::Plan;
use self::runner::PlanRunner;
use self::step_run::{StepRun, picture_at};
use crate::base::Progress;
use crate::formats::Picture;
use crate::geometry::Rect;
use crate::graph::{Document, Library};
use crate::host::Host;

/// The memory that cached results may hold.
const CACHE_BYTES: usize = 768 << 20;

/// How much of a graph to evaluate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// What the output needs.
    Picture,
    /// All that can be known without drawing a pattern, wired to the output or not.
    Check,
    /// Both the picture and the check.
    Everything,
}

impl Extent {
    fn checks_every_node(self) -> bool {
        self != Self::Picture
    }

    fn draws_picture(self) -> bool {
        self != Self::Check
    }
}

/// Evaluates documents, and keeps their results and files from one evaluation to the next.
pub struct Evaluator {
    host: &'static dyn Host,
    library: &'static Library,
    cache: Cache,
    files: FileCache,
    /// Whether patterns are kept for the next evaluation.
    keeps_patterns: bool,
    /// Whether periodic parts are drawn as tiled maps.
    uses_tiling: bool,
}

impl Evaluator {
    pub fn new(host: &'static dyn Host, library: &'static Library) -> Self {
        Self::with_budget(host, library, CACHE_BYTES)
    }

    /// An evaluator whose cache holds at most `bytes` between evaluations.
    pub fn with_budget(host: &'static dyn Host, library: &'static Library, bytes: usize) -> Self {
        Self {
            host,
            library,
            cache: Cache::new(bytes),
            files: FileCache::new(host),
            keeps_patterns: true,
            uses_tiling: true,
        }
    }

    /// For one evaluation. It frees each pattern as soon as the next node has used it.
    pub fn single_use(host: &'static dyn Host, library: &'static Library) -> Self {
        Self {
            keeps_patterns: false,
            ..Self::new(host, library)
        }
    }

    /// An evaluator that makes no tiled maps, for tests to compare with one that does.
    #[cfg(test)]
    pub fn without_tiling(host: &'static dyn Host, library: &'static Library) -> Self {
        Self {
            uses_tiling: false,
            ..Self::new(host, library)
        }
    }

    /// Evaluates a document on its own page.
    ///
    /// A cancelled evaluation has no picture, but the steps that it finished are kept for the next.
    pub fn evaluate(
        &mut self,
        document: &Document,
        extent: Extent,
        progress: &Arc<Progress>,
    ) -> Evaluation {
        self.evaluate_in_window(document, extent, None, progress)
    }

    /// Evaluates a document. Given a window, it draws that part of the plane in place of the page.
    pub fn evaluate_in_window(
        &mut self,
        document: &Document,
        extent: Extent,
        window: Option<Rect>,
        progress: &Arc<Progress>,
    ) -> Evaluation {
        let started = self.host.now();
        let every_node = extent.checks_every_node();
        let mut plan = Plan::new(document, self.library, &mut self.files, every_node);
        let mut runs = vec![None; plan.steps.len()];

        let page = self.find_page(&plan, progress, &mut runs);
        let mut context = RunContext::new(self.host, page.as_deref(), window, progress);
        context.keeps_patterns = self.keeps_patterns;
        let mut runner = PlanRunner {
            steps: &plan.steps,
            page: &context,
            cache: &mut self.cache,
            runs: &mut runs,
        };

        if every_node {
            runner.run_on_page(&plan.pageless_node_steps());
        }

        let mut is_tiled = vec![false; plan.steps.len()];
        if extent.draws_picture()
            && let Some(output) = plan.output
            && let Some(page) = page
        {
            if let Some(repeat) = page.repeat {
                runs = seamless::draw(&mut runner, output, &page, repeat);
                let problems = seamless::problems(&plan.steps, output, &runs);
                plan.problems.extend(problems);
            } else if self.uses_tiling && page.bleed.is_some() {
                is_tiled = tiling::draw(&mut runner, output);
            } else {
                runner.run_on_page(&[output]);
            }
        }

        self.cache.trim();
        Evaluation::gather(plan, &runs, &is_tiled, self.host.elapsed_since(started))
    }

    /// Runs the output with no pattern. Patterns are drawn on its page, so that must come first.
    fn find_page(
        &mut self,
        plan: &Plan,
        progress: &Arc<Progress>,
        runs: &mut [Option<StepRun>],
    ) -> Option<Arc<Picture>> {
        let blank_page = plan.blank_page.as_slice();
        let no_page = RunContext::new(self.host, None, None, progress);
        schedule::run(&plan.steps, blank_page, &no_page, &mut self.cache, runs);
        let page = plan.blank_page.and_then(|step| picture_at(runs, step));

        // Steps that need the page had only a stand-in for it, and must run again on the real one.
        for (step, run) in plan.steps.iter().zip(runs) {
            if step.needs_page && run.as_ref().is_some_and(StepRun::succeeded) {
                *run = None;
            }
        }
        page
    }
}

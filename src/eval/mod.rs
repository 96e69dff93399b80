//! Evaluates a document: `wiring` turns its nodes into a `plan` of steps with keys, `schedule` runs those that the
//! `cache` lacks, and `recipe` packs the steps that a node runs for each of its cells.
//!
//! A step's key is a hash of all that its result depends on. So nothing is ever marked dirty, undo is
//! a cache hit, and moving a node costs nothing.

mod cache;
mod files;
mod outcome;
mod plan;
mod recipe;
mod schedule;
mod step;
#[cfg(test)]
mod tests;
mod wiring;

use std::sync::Arc;
use std::time::Instant;

pub use outcome::{Evaluation, Problem, Severity};

use self::cache::Cache;
use self::files::Files;
use self::plan::Plan;
use self::schedule::{Context, Finished};
use crate::base::Work;
use crate::graph::{Document, Library, Value};

/// The memory that cached results may hold.
const CACHE_BYTES: usize = 768 << 20;

/// How much of a graph to evaluate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// What the output needs.
    Picture,
    /// All that can be known without drawing a pattern, wired to the output or not.
    Check,
    /// Both.
    #[cfg_attr(not(feature = "editor"), expect(dead_code))]
    Everything,
}

pub struct Evaluator {
    library: &'static Library,
    cache: Cache,
    files: Files,
}

impl Evaluator {
    pub fn new(library: &'static Library) -> Self {
        Self { library, cache: Cache::new(CACHE_BYTES), files: Files::default() }
    }

    /// A cancelled evaluation has no picture, but the steps that it finished are kept for the next.
    pub fn evaluate(&mut self, document: &Document, extent: Extent, work: &Arc<Work>) -> Evaluation {
        let started = Instant::now();
        let plan = Plan::new(document, self.library, &mut self.files, extent != Extent::Picture);
        let mut finished = vec![None; plan.steps.len()];
        let picture_at =
            |finished: &[Option<Finished>], step: Option<step::StepId>| match &finished[step?.index()].as_ref()?.result
            {
                Ok(Value::Picture(picture)) => Some(picture.clone()),
                _ => None,
            };

        // The page is the region that every pattern is drawn in, so it has to be known first.
        let blank = Vec::from_iter(plan.blank_page);
        schedule::run(&plan.steps, &blank, &Context::new(None, work), &mut self.cache, &mut finished);
        let page = picture_at(&finished, plan.blank_page);
        // Steps that need the page had only a stand-in for it, and must run again on the real one.
        for (step, finished) in plan.steps.iter().zip(&mut finished) {
            finished.take_if(|finished| step.needs_page && finished.result.is_ok());
        }

        let mut targets = Vec::from_iter(plan.output.filter(|_| page.is_some() && extent != Extent::Check));
        if extent != Extent::Picture {
            targets.extend(
                plan.nodes.values().filter_map(|node| node.step).filter(|step| !plan.steps[step.index()].needs_page),
            );
        }
        schedule::run(&plan.steps, &targets, &Context::new(page.as_deref(), work), &mut self.cache, &mut finished);
        self.cache.trim();
        let picture = picture_at(&finished, plan.output);
        Evaluation::gather(plan, &finished, picture, started.elapsed())
    }
}

//! Evaluates a document: `wiring` turns its nodes into a `plan` of steps with keys, `schedule` runs those that the
//! `cache` lacks, and `recipe` packs the steps that a node runs for each of its cells.
//!
//! A step's key is a hash of all that its result depends on. So nothing is ever marked dirty, undo is
//! a cache hit, and moving a node costs nothing.

pub mod batch;
mod cache;
mod files;
mod outcome;
mod plan;
mod probe;
mod recipe;
mod schedule;
mod seamless;
mod step;
#[cfg(test)]
mod tests;
mod tiling;
mod traits;
mod wiring;

use std::sync::Arc;

pub use outcome::{Evaluation, Problem, Severity};
pub use probe::Probed;

use self::cache::Cache;
use self::files::Files;
use self::plan::Plan;
use self::schedule::{Context, Finished};
use self::step::Operation;
use self::tiling::{Tiler, Tiling};
use crate::base::Progress;
use crate::formats::Picture;
use crate::geometry::Rect;
use crate::graph::{Document, Library, Value};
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
    /// Both.
    Everything,
}

pub struct Evaluator {
    host: &'static dyn Host,
    library: &'static Library,
    cache: Cache,
    files: Files,
    /// Whether patterns are kept for the next evaluation.
    keeps: bool,
    /// Whether periodic parts are drawn as tiled maps.
    tiles: bool,
}

impl Evaluator {
    pub fn new(host: &'static dyn Host, library: &'static Library) -> Self {
        Self::with_budget(host, library, CACHE_BYTES)
    }

    pub fn with_budget(host: &'static dyn Host, library: &'static Library, bytes: usize) -> Self {
        Self {
            host,
            library,
            cache: Cache::new(bytes),
            files: Files::new(host),
            keeps: true,
            tiles: true,
        }
    }

    /// For one evaluation. It lets each pattern go as soon as the next node has used it.
    pub fn once(host: &'static dyn Host, library: &'static Library) -> Self {
        Self {
            keeps: false,
            ..Self::new(host, library)
        }
    }

    #[cfg(test)]
    pub fn direct(host: &'static dyn Host, library: &'static Library) -> Self {
        Self {
            tiles: false,
            ..Self::new(host, library)
        }
    }

    /// A cancelled evaluation has no picture, but the steps that it finished are kept for the next.
    pub fn evaluate(
        &mut self,
        document: &Document,
        extent: Extent,
        progress: &Arc<Progress>,
    ) -> Evaluation {
        self.evaluate_in(document, extent, None, progress)
    }

    /// With a window, that part of the plane is drawn in place of the page.
    pub fn evaluate_in(
        &mut self,
        document: &Document,
        extent: Extent,
        window: Option<Rect>,
        progress: &Arc<Progress>,
    ) -> Evaluation {
        let started = self.host.now();
        let mut plan = Plan::new(
            document,
            self.library,
            &mut self.files,
            extent != Extent::Picture,
        );
        let mut finished = vec![None; plan.steps.len()];
        let page = self.find_page(&plan, progress, &mut finished);
        let mut context = Context::new(self.host, page.as_deref(), window, progress);
        context.keeps = self.keeps;
        if extent != Extent::Picture {
            let pageless = plan
                .nodes
                .values()
                .filter_map(|node| node.step)
                .filter(|step| !plan.steps[step.index()].needs_page);
            schedule::run(
                &plan.steps,
                &pageless.collect::<Vec<_>>(),
                &context,
                &mut self.cache,
                &mut finished,
            );
        }
        let mut tiled = vec![false; plan.steps.len()];
        if let (Some(output), Some(page)) = (plan.output.filter(|_| extent != Extent::Check), page)
        {
            let mut tiler = Tiler {
                steps: &plan.steps,
                page: &context,
                cache: &mut self.cache,
                finished: &mut finished,
            };
            if let Some(repeat) = page.repeat {
                let (runs, problems) = tiler.repeat(output, &page, repeat);
                finished = runs;
                plan.problems.extend(problems);
            } else if self.tiles && page.bleed.is_some() {
                let Tiling { steps, patched } = tiler.tiling(output);
                schedule::run(&steps, &[output], &context, &mut self.cache, &mut finished);
                for (index, patched) in patched
                    .into_iter()
                    .enumerate()
                    .filter(|(index, _)| steps[*index].needs_page)
                {
                    let is_unfolded = matches!(steps[index].operation, Operation::Unfold(_));
                    if patched.is_some()
                        && finished[index]
                            .as_ref()
                            .is_none_or(|run| is_unfolded && run.result.is_ok())
                    {
                        (finished[index], tiled[index]) = (patched, true);
                    }
                }
            } else {
                schedule::run(
                    &plan.steps,
                    &[output],
                    &context,
                    &mut self.cache,
                    &mut finished,
                );
            }
        }
        self.cache.trim();
        let picture = picture_at(&finished, plan.output);
        Evaluation::gather(
            plan,
            &finished,
            &tiled,
            picture,
            self.host.elapsed_since(started),
        )
    }

    /// The page is the region that every pattern is drawn in, so it has to be known first.
    fn find_page(
        &mut self,
        plan: &Plan,
        progress: &Arc<Progress>,
        finished: &mut [Option<Finished>],
    ) -> Option<Arc<Picture>> {
        schedule::run(
            &plan.steps,
            plan.blank_page.as_slice(),
            &Context::new(self.host, None, None, progress),
            &mut self.cache,
            finished,
        );
        let page = picture_at(finished, plan.blank_page);
        // Steps that need the page had only a stand-in for it, and must run again on the real one.
        for (step, finished) in plan.steps.iter().zip(finished) {
            finished.take_if(|finished| step.needs_page && finished.result.is_ok());
        }
        page
    }
}

fn picture_at(finished: &[Option<Finished>], step: Option<step::StepId>) -> Option<Arc<Picture>> {
    if let Ok(Value::Picture(picture)) = &finished[step?.index()].as_ref()?.result {
        Some(picture.clone())
    } else {
        None
    }
}

//! Runs the steps that the targets need and the cache lacks.
//!
//! A step's *sources* are the steps whose results it takes. They always come before it in the list.
//!
//! The cache is read first, the missing steps run in parallel, and the cache is written last. Each
//! step counts its unfinished sources, and is handed to rayon when the last of them finishes. No
//! task waits for another, so work stealing cannot deadlock.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::cache::Cache;
use super::context::RunContext;
use super::step::{Operation, Step, StepId};
use super::step_run::{StepResult, StepRun};
use crate::base::{Cause, Error, Jagged, Result};
use crate::graph::{Call, Report, Value};

/// Fills in `runs`, which has an entry for each step, for the targets and all that they need. Runs
/// that are there already are used.
pub fn run(
    steps: &[Step],
    targets: &[StepId],
    context: &RunContext,
    cache: &mut Cache,
    runs: &mut [Option<StepRun>],
) {
    debug_assert_eq!(runs.len(), steps.len());

    let missing = fill_from_cache(steps, targets, context, cache, runs);

    // A value that is not kept is freed after its last use, and is never cached. Only those that
    // are drawn on the page are treated so, since patterns are what fills the memory.
    let is_kept = |id: StepId| {
        context.keeps_patterns || !steps[id.index()].needs_page || targets.contains(&id)
    };

    let scheduler = Scheduler::new(steps, context, runs, &missing, is_kept);
    scheduler.run_all(&missing);

    // Sources go into the cache before their users, so they are the first to be evicted.
    for &id in missing.iter().rev() {
        let run = scheduler.run_of(id).take();
        debug_assert!(run.is_some(), "a scheduled step never ran");

        if let Some(run) = &run
            && let Some(value) = run.value()
            && is_kept(id)
        {
            let key = context.cache_key(&steps[id.index()]);
            cache.insert(key, value.clone(), run.report.clone());
        }
        runs[id.index()] = run;
    }
    debug_assert!(targets.iter().all(|id| runs[id.index()].is_some()));
}

/// Looks up all that is upstream of the targets. Gives the steps that must run, the last first.
fn fill_from_cache(
    steps: &[Step],
    targets: &[StepId],
    context: &RunContext,
    cache: &mut Cache,
    runs: &mut [Option<StepRun>],
) -> Vec<StepId> {
    // A step is needed if it is a target, or if a step that must run uses it.
    let mut is_needed = vec![false; steps.len()];
    for target in targets {
        is_needed[target.index()] = true;
    }
    let mut is_upstream = is_needed.clone();

    let mut missing = Vec::new();
    for (index, step) in steps.iter().enumerate().rev() {
        if !is_upstream[index] {
            continue;
        }

        // Steps behind a cache hit are not needed, but are looked up too. That keeps them from
        // being evicted, and brings back their notes.
        if runs[index].is_none() {
            runs[index] = cache.get(&context.cache_key(step));
        }

        let must_run = is_needed[index] && runs[index].is_none();
        if must_run {
            missing.push(StepId::new(index));
        }
        for source in step.sources() {
            is_upstream[source.index()] = true;
            is_needed[source.index()] |= must_run;
        }
    }
    missing
}

/// The state that the parallel tasks share. Each list has an entry for every step.
///
/// A step that takes one source twice counts twice in all of them.
struct Scheduler<'a> {
    steps: &'a [Step],
    context: &'a RunContext,
    runs: Vec<Mutex<Option<StepRun>>>,
    /// How many steps have yet to use its value, plus one if it is kept. At 0 the value is freed.
    reference_counts: Vec<AtomicUsize>,
    /// How many of its sources have yet to finish. At 0 it is started.
    unfinished_sources: Vec<AtomicUsize>,
    /// The missing steps that wait for it.
    dependents: Jagged<StepId>,
}

impl<'a> Scheduler<'a> {
    fn new(
        steps: &'a [Step],
        context: &'a RunContext,
        runs: &[Option<StepRun>],
        missing: &[StepId],
        is_kept: impl Fn(StepId) -> bool,
    ) -> Self {
        let mut reference_counts: Vec<usize> = StepId::all(steps.len())
            .map(|id| usize::from(is_kept(id)))
            .collect();
        let mut unfinished_sources = vec![0; steps.len()];
        let mut dependents_by_source = Vec::new();

        for &id in missing {
            for source in steps[id.index()].sources() {
                reference_counts[source.index()] += 1;
                if runs[source.index()].is_none() {
                    unfinished_sources[id.index()] += 1;
                    dependents_by_source.push((source.index(), id));
                }
            }
        }

        let atomic = |counts: Vec<usize>| counts.into_iter().map(AtomicUsize::new).collect();
        Self {
            steps,
            context,
            runs: runs.iter().cloned().map(Mutex::new).collect(),
            reference_counts: atomic(reference_counts),
            unfinished_sources: atomic(unfinished_sources),
            dependents: Jagged::grouped(steps.len(), dependents_by_source.iter().copied()),
        }
    }

    /// Starts the steps that wait for nothing, and returns when all have finished.
    fn run_all(&self, missing: &[StepId]) {
        // These are picked before any starts, or a step that became ready could start twice.
        let ready: Vec<StepId> = missing
            .iter()
            .copied()
            .filter(|id| self.unfinished_sources[id.index()].load(Ordering::Acquire) == 0)
            .collect();

        self.context.site.progress().steps.expect(missing.len());
        rayon::scope(|scope| {
            for id in ready {
                self.spawn(id, scope);
            }
        });
    }

    fn run_of(&self, id: StepId) -> MutexGuard<'_, Option<StepRun>> {
        let slot = &self.runs[id.index()];
        slot.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs a step as a task, which then starts the steps that were waiting only for it.
    fn spawn<'s>(&'s self, id: StepId, scope: &rayon::Scope<'s>) {
        scope.spawn(move |scope| {
            let step = &self.steps[id.index()];
            debug_assert!(self.run_of(id).is_none(), "a step ran twice");
            debug_assert!(step.sources().all(|source| self.run_of(source).is_some()));

            let run = self.execute(step);
            *self.run_of(id) = Some(run);
            for source in step.sources() {
                self.release(source, scope);
            }
            self.context.site.progress().steps.advance(1);

            for &dependent in &self.dependents[id.index()] {
                let unfinished = count_down(&self.unfinished_sources[dependent.index()]);
                if unfinished == 0 {
                    self.spawn(dependent, scope);
                }
            }
        });
    }

    /// Counts off one use of a step's value, and frees the value after the last.
    fn release(&self, id: StepId, scope: &rayon::Scope<'_>) {
        let references = count_down(&self.reference_counts[id.index()]);
        if references == 0
            && let Some(run) = &mut *self.run_of(id)
            && let StepResult::Done(value) = &mut run.result
        {
            // Freeing a large pattern takes time, which the next step need not wait for.
            let spent = std::mem::replace(value, Value::Nothing);
            scope.spawn(move |_| drop(spent));
        }
    }

    /// Runs a step whose sources have all finished, and times it.
    fn execute(&self, step: &Step) -> StepRun {
        // In both cases the cause is reported elsewhere: by the planner, or by the failed source.
        if matches!(step.operation, Operation::Fail) {
            return StepRun::skipped();
        }
        let Some(source_values) = self.source_values(step) else {
            return StepRun::skipped();
        };

        // The site is where the step draws. Partitions report their periods to the site's survey,
        // so each step gets an empty one, and its findings are about that step alone.
        let mut site = self.context.site.clone();
        Arc::make_mut(&mut site.scope).survey = Arc::default();
        let mut call = Call {
            site: &site,
            report: Report::default(),
        };

        let started = self.context.host.now();
        let result = match run_catching_panics(step, &mut call, &source_values) {
            Ok(value) => StepResult::Done(value),
            Err(error) => StepResult::Failed(error),
        };
        call.report.findings = std::mem::take(&mut site.scope.survey.findings());

        StepRun {
            result,
            report: call.report,
            duration: Some(self.context.host.elapsed_since(started)),
        }
    }

    /// The value of each of a step's sources, or `None` if any has none.
    fn source_values(&self, step: &Step) -> Option<Vec<(StepId, Value)>> {
        let mut values = Vec::new();
        for source in step.sources() {
            let value = self.run_of(source).as_ref()?.value()?.clone();
            values.push((source, value));
        }
        Some(values)
    }
}

/// Takes one from a counter, and gives what is left.
fn count_down(counter: &AtomicUsize) -> usize {
    let before = counter.fetch_sub(1, Ordering::AcqRel);
    debug_assert!(before > 0);
    before - 1
}

/// Runs a step, unless the work is cancelled. A panic becomes an error of the step's node.
fn run_catching_panics(
    step: &Step,
    call: &mut Call,
    source_values: &[(StepId, Value)],
) -> Result<Value> {
    let value_of = |source: StepId| match source_values.iter().find(|(id, _)| *id == source) {
        Some((_, value)) => value,
        None => &Value::Nothing,
    };
    let attempt = || {
        call.site.progress().check_cancelled()?;
        step.run(call, value_of)
    };

    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|payload| {
        let cause = Cause::Panicked(panic_message(&*payload).into());
        Err(Error::new(cause).blame_node(&step.node.0))
    })
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    if let Some(message) = payload.downcast_ref::<String>() {
        message
    } else if let Some(message) = payload.downcast_ref::<&str>() {
        message
    } else {
        "no cause was given"
    }
}

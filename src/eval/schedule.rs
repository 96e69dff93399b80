//! Runs the steps that the targets need and the cache lacks.
//!
//! A step is handed to rayon when the last of its sources finishes. No task waits for another, so
//! branches run in parallel and work stealing cannot deadlock.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use blake3::Hash;

use super::cache::Cache;
use super::step::{Operation, Step, StepId};
use crate::base::Cause;
use crate::base::{Error, Jagged, Progress};
use crate::field::Site;
use crate::formats::Picture;
use crate::geometry::{Border, Rect, Region, Wrap};
use crate::graph::{Call, Report, Value};
use crate::host::Host;

#[derive(Clone)]
pub struct Finished {
    /// With no fault, the step did not run because a source failed.
    pub result: Result<Value, Option<Error>>,
    pub report: Report,
    /// How long it ran, unless the cache served it.
    pub took: Option<Duration>,
}

/// The page as a site, and its part of the key of every step that needs it.
pub struct Context {
    host: &'static dyn Host,
    pub site: Site,
    description: String,
    /// Whether results that need the page outlive the steps that use them.
    pub keeps: bool,
}

impl Context {
    /// With a `window`, only that part of the page is drawn.
    pub fn new(
        host: &'static dyn Host,
        page: Option<&Picture>,
        window: Option<Rect>,
        progress: &Arc<Progress>,
    ) -> Self {
        let whole = page.map_or_else(|| Region::rectangle(Rect::ZERO), Picture::region);
        let description = format!(
            "{:?} {window:?}",
            page.map(|page| (page.size.rect(), page.bleed))
        );
        let mut site = Site::page(whole.bounds(), whole, progress.clone());
        if let Some(window) = window {
            Arc::make_mut(&mut site.scope).region = Arc::new(
                Region::rectangle(window)
                    .with_bleed(page.and_then(|page| page.bleed).unwrap_or(0.0)),
            );
        }
        Self {
            host,
            site,
            description,
            keeps: true,
        }
    }

    /// Another window on the same page, or on one tile if the plane wraps seamlessly.
    pub fn elsewhere(&self, window: Rect, bleed: f64, wrap: Option<Wrap>) -> Self {
        let page = wrap
            .filter(|wrap| wrap.is_seamless)
            .map_or(self.site.scope.page, |wrap| wrap.rect());
        let mut site = Site::page(
            page,
            Region::rectangle(window).with_bleed(bleed),
            self.site.scope.progress.clone(),
        );
        Arc::make_mut(&mut site.scope).wrap = wrap;
        Self {
            host: self.host,
            site,
            description: format!("{page:?} {window:?} {bleed} {wrap:?}"),
            keeps: true,
        }
    }

    /// The box that partitions cover.
    pub fn window(&self) -> Rect {
        self.site.region().cover(Border::Overlap)
    }

    fn key(&self, step: &Step) -> Hash {
        if step.needs_page {
            blake3::keyed_hash(step.key.as_bytes(), self.description.as_bytes())
        } else {
            step.key
        }
    }
}

struct Round<'a> {
    host: &'a dyn Host,
    steps: &'a [Step],
    site: &'a Site,
    results: Vec<Mutex<Option<Finished>>>,
    /// For each step, how many users are still to finish before its value is let go.
    holders: Vec<AtomicUsize>,
    /// For each step, how many of its sources are still to finish.
    waiting: Vec<AtomicUsize>,
    users: Jagged<StepId>,
}

pub fn run(
    steps: &[Step],
    targets: &[StepId],
    context: &Context,
    cache: &mut Cache,
    finished: &mut [Option<Finished>],
) {
    let (mut upstream, mut needed) = (vec![false; steps.len()], vec![false; steps.len()]);
    targets
        .iter()
        .for_each(|target| (upstream[target.index()], needed[target.index()]) = (true, true));
    let mut missing = Vec::new();
    for (index, step) in steps.iter().enumerate().rev() {
        if !upstream[index] {
            continue;
        }
        // Steps behind a cache hit are looked up too. That keeps them fresh, and brings back their notes.
        if finished[index].is_none() {
            finished[index] = cache
                .get(&context.key(step))
                .map(|(value, report)| Finished {
                    result: Ok(value),
                    report,
                    took: None,
                });
        }
        let must_run = needed[index] && finished[index].is_none();
        missing.extend(must_run.then_some(StepId::new(index)));
        for source in step.sources() {
            upstream[source.index()] = true;
            needed[source.index()] |= must_run;
        }
    }

    let unfinished = |step: StepId| {
        steps[step.index()]
            .sources()
            .filter(|source| finished[source.index()].is_none())
    };
    let is_kept = |step: usize| {
        context.keeps || !steps[step].needs_page || targets.contains(&StepId::new(step))
    };
    let mut holders: Vec<usize> = (0..steps.len()).map(|step| is_kept(step).into()).collect();
    missing
        .iter()
        .flat_map(|user| steps[user.index()].sources())
        .for_each(|source| holders[source.index()] += 1);
    let round = Round {
        host: context.host,
        steps,
        site: &context.site,
        results: finished
            .iter()
            .map(|known| Mutex::new(known.clone()))
            .collect(),
        holders: holders.into_iter().map(AtomicUsize::new).collect(),
        waiting: (0..steps.len())
            .map(|step| unfinished(StepId::new(step)).count().into())
            .collect(),
        users: Jagged::grouped(
            steps.len(),
            missing
                .iter()
                .flat_map(|&user| unfinished(user).map(move |source| (source.index(), user))),
        ),
    };
    let ready: Vec<_> = missing
        .iter()
        .copied()
        .filter(|&step| unfinished(step).next().is_none())
        .collect();
    context.site.progress().steps.expect(missing.len());
    rayon::scope(|scope| ready.into_iter().for_each(|step| round.spawn(step, scope)));

    for step in missing.into_iter().rev().map(StepId::index) {
        finished[step] = round.result(StepId::new(step)).take();
        if let Some(Finished {
            result: Ok(value),
            report,
            ..
        }) = &finished[step]
            && is_kept(step)
        {
            cache.insert(context.key(&steps[step]), value.clone(), report.clone());
        }
    }
}

impl Round<'_> {
    fn result(&self, step: StepId) -> MutexGuard<'_, Option<Finished>> {
        self.results[step.index()]
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn spawn<'s>(&'s self, id: StepId, scope: &rayon::Scope<'s>) {
        scope.spawn(move |scope| {
            let finished = self.perform(&self.steps[id.index()]);
            *self.result(id) = Some(finished);
            for source in self.steps[id.index()].sources() {
                if self.holders[source.index()].fetch_sub(1, Ordering::AcqRel) == 1
                    && let Some(Finished {
                        result: Ok(value), ..
                    }) = &mut *self.result(source)
                {
                    let spent = std::mem::replace(value, Value::Nothing);
                    scope.spawn(move |_| drop(spent));
                }
            }
            self.site.progress().steps.advance(1);
            for &user in &self.users[id.index()] {
                if self.waiting[user.index()].fetch_sub(1, Ordering::AcqRel) == 1 {
                    self.spawn(user, scope);
                }
            }
        });
    }

    fn perform(&self, step: &Step) -> Finished {
        let values: Option<Vec<_>> = step
            .sources()
            .map(|source| Some((source, self.result(source).as_ref()?.result.clone().ok()?)))
            .collect();
        let Some(values) = values.filter(|_| !matches!(step.operation, Operation::Fail)) else {
            return Finished {
                result: Err(None),
                report: Report::default(),
                took: None,
            };
        };
        let value = |source: StepId| {
            values
                .iter()
                .find(|known| known.0 == source)
                .map(|known| &known.1)
        };
        let mut site = self.site.clone();
        Arc::make_mut(&mut site.scope).survey = Arc::default();
        let (started, mut call) = (
            self.host.now(),
            Call {
                site: &site,
                report: Report::default(),
            },
        );
        let attempt = || {
            self.site.progress().check_cancelled().and_then(|()| {
                step.run(&mut call, |source| value(source).unwrap_or(&Value::Nothing))
            })
        };
        let result = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|panic| {
            let cause = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            let message = cause.unwrap_or("no cause was given");
            Err(Error::new(Cause::Panicked(message.into())).blame_node(&step.node.0))
        });
        call.report.findings = std::mem::take(&mut site.scope.survey.findings());
        Finished {
            result: result.map_err(Some),
            report: call.report,
            took: Some(self.host.elapsed_since(started)),
        }
    }
}

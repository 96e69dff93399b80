//! The run that is in progress on this thread: its site, its seed, and how much work it has done.
//!
//! A run is one script for one cell. The engine is shared, so the functions that a script calls
//! find their run here, in a thread-local stack.
//!
//! Work is counted in two ways. Operations are the steps of the interpreter. Points stand for the
//! geometry that is made inside a function, which the interpreter sees as a single step. Neither
//! count depends on time, so a script that stops on one machine stops on all.

use std::cell::RefCell;
use std::sync::Arc;

use rhai::Dynamic;

use super::errors::{ScriptResult, TooManyOperations, throw};
use crate::field::Site;
use crate::geometry::{Key, Shape};

const MAX_OPERATIONS: u64 = 1_000_000;
/// The most points in all the shapes of one run, with those that the script throws away.
const MAX_POINTS: usize = 10_000_000;
/// What each charge costs on top of its points, so that small shapes are not free.
const POINTS_PER_CHARGE: usize = 100;

struct ScriptRun {
    site: Site,
    seed: Key,
    points: usize,
    /// rhai has a count of its own, but that starts afresh in each callback.
    operations: u64,
}

thread_local! {
    /// This is a stack, because a script's fields and patterns may run other scripts.
    static RUNS: RefCell<Vec<ScriptRun>> = const { RefCell::new(Vec::new()) };
}

/// Calls `work` as a new run, with a full budget.
pub fn within_run<T>(site: &Site, seed: Key, work: impl FnOnce() -> T) -> T {
    let run = ScriptRun {
        site: site.clone(),
        seed,
        points: 0,
        operations: 0,
    };

    RUNS.with_borrow_mut(|runs| runs.push(run));
    let result = work();
    RUNS.with_borrow_mut(Vec::pop);
    result
}

fn with_current_run<T>(access: impl FnOnce(&mut ScriptRun) -> T) -> ScriptResult<T> {
    match RUNS.with_borrow_mut(|runs| runs.last_mut().map(access)) {
        Some(result) => Ok(result),
        None => throw("no cell is being mapped."),
    }
}

/// The site of the cell that is being mapped.
pub fn current_site() -> ScriptResult<Site> {
    with_current_run(|run| run.site.clone())
}

/// The seed of the Script node that is running.
pub fn current_seed() -> ScriptResult<Key> {
    with_current_run(|run| run.seed)
}

/// Counts one step of the interpreter, and gives the reason to stop the script if there is one.
pub fn count_operation() -> Option<Dynamic> {
    let reason_to_stop = with_current_run(|run| {
        run.operations += 1;
        if run.operations > MAX_OPERATIONS {
            return Some(Dynamic::from(TooManyOperations));
        }
        let cancellation = run.site.progress().check_cancelled().err();
        cancellation.map(Dynamic::from)
    });
    reason_to_stop.ok().flatten()
}

/// Counts work that the interpreter cannot see, and fails if the run has done too much of it.
pub fn charge_points(points: usize) -> ScriptResult<()> {
    let total = with_current_run(|run| {
        run.points += points + POINTS_PER_CHARGE;
        run.points
    })?;

    if total > MAX_POINTS {
        return throw("it makes too many shapes for one cell. Does a loop never end?");
    }
    Ok(())
}

/// Charges for a new shape, and wraps it as scripts hold shapes.
pub fn charge_shape(shape: Shape) -> ScriptResult<Arc<Shape>> {
    charge_points(point_count(&shape))?;
    Ok(Arc::new(shape))
}

pub fn point_count(shape: &Shape) -> usize {
    shape.curves().points().items().len()
}

//! The engine that scripts run in. It has no files, network or clock, and every run is bounded.
//!
//! rhai is built without modules and without time, which removes `import` and `timestamp`.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use rhai::{AST, Array, Dynamic, Engine, EvalAltResult, Position, Scope};

use super::{cell_functions, list_functions, number_functions, pattern_functions, shape_functions};
use crate::base::{Error, Result};
use crate::field::Site;
use crate::geometry::{Key, Shape};

/// The most steps that a script may take for one cell.
const OPERATIONS: u64 = 1_000_000;
/// The most points that its shapes may have between them, those that it throws away included.
const POINTS: usize = 10_000_000;
/// The most items in a list, with those of the lists in it, and the most letters.
pub const ITEMS: usize = 20_000;
pub const LETTERS: usize = 10_000;
/// How deep lists of shapes may nest.
const DEEPEST: usize = 64;

pub type Answer<T> = Result<T, Box<EvalAltResult>>;

/// What the script on this thread is being run for.
struct Run {
    site: Site,
    seed: Key,
    points: usize,
    /// rhai's own count starts afresh in each callback.
    operations: u64,
}

/// Why a script was stopped, beside a fault.
#[derive(Clone)]
struct TooManySteps;

impl Run {
    /// Gives the reason to stop, if there is one.
    fn step(&mut self) -> Option<Dynamic> {
        self.operations += 1;
        if self.operations > OPERATIONS {
            return Some(Dynamic::from(TooManySteps));
        }
        self.site
            .progress()
            .check_cancelled()
            .err()
            .map(Dynamic::from)
    }
}

thread_local! {
    /// A stack, because a script's fields and patterns may run other scripts.
    static RUNS: RefCell<Vec<Run>> = const { RefCell::new(Vec::new()) };
}

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    engine
        .set_max_call_levels(24)
        .set_max_expr_depths(48, 32)
        .set_max_variables(1000);
    engine
        .set_max_string_size(LETTERS)
        .set_max_array_size(ITEMS)
        .set_max_map_size(1000)
        .set_strict_variables(true);
    engine
        .disable_symbol("eval")
        .on_print(|_| {})
        .on_debug(|_, _, _| {});
    engine.register_fn("sleep", |_: i64| refuse::<()>("scripts have no clock."));
    engine.register_fn("sleep", |_: f64| refuse::<()>("scripts have no clock."));
    engine.on_progress(|_| with_run(Run::step).ok()?);
    list_functions::register(&mut engine);
    number_functions::register(&mut engine);
    cell_functions::register(&mut engine);
    shape_functions::register(&mut engine);
    pattern_functions::register(&mut engine);
    engine
});

pub fn refuse<T>(why: impl ToString) -> Answer<T> {
    Err(why.to_string().into())
}

/// Passes on the result of the engine's own work. The fault of another node stays that node's.
pub fn answer<T>(outcome: Result<T>) -> Answer<T> {
    outcome.map_err(|error| {
        if error.is_cancelled() || error.blamed_node().is_some() {
            EvalAltResult::ErrorTerminated(Dynamic::from(error), Position::NONE).into()
        } else {
            error.to_string().into()
        }
    })
}

/// Takes a whole number or a fraction.
pub fn number(value: &Dynamic) -> Answer<f64> {
    match value
        .as_float()
        .or_else(|_| value.as_int().map(|whole| whole as f64))
    {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(number) => refuse(format!(
            "a calculation gave {number}. Is something divided by 0?"
        )),
        Err(name) => refuse(format!(
            "a number is needed here, and this is {}.",
            type_in_words(name)
        )),
    }
}

fn type_in_words(name: &str) -> String {
    match ENGINE.map_type_name(name) {
        "i64" | "f64" => "a number".into(),
        "()" => "nothing".into(),
        "array" => "a list".into(),
        other => format!("a {other}"),
    }
}

fn with_run<T>(read: impl FnOnce(&mut Run) -> T) -> Answer<T> {
    RUNS.with_borrow_mut(|runs| runs.last_mut().map(read))
        .map_or_else(|| refuse("no cell is being mapped."), Ok)
}

pub fn site() -> Answer<Site> {
    with_run(|run| run.site.clone())
}

pub fn seed() -> Answer<Key> {
    with_run(|run| run.seed)
}

/// Counts work that the engine cannot see, in points.
pub fn spend(points: usize) -> Answer<()> {
    /// What any operator costs, however small its shape.
    const OVERHEAD: usize = 100;
    let spent = with_run(|run| {
        run.points += points + OVERHEAD;
        run.points
    })?;
    if spent > POINTS {
        refuse("it makes too many shapes for one cell. Does a loop never end?")
    } else {
        Ok(())
    }
}

/// Hands a new shape to the script.
pub fn made(shape: Shape) -> Answer<Arc<Shape>> {
    spend(shape.curves().points().items().len()).map(|()| Arc::new(shape))
}

/// A shape, a list of them, or nothing, as one shape.
pub fn as_shape(value: Dynamic) -> Answer<Arc<Shape>> {
    joined(value, 0)
}

fn joined(value: Dynamic, depth: usize) -> Answer<Arc<Shape>> {
    if depth > DEEPEST {
        return refuse(format!(
            "its lists of shapes nest more than {DEEPEST} deep."
        ));
    }
    if value.is_array() {
        let parts = value
            .cast::<Array>()
            .into_iter()
            .map(|part| joined(part, depth + 1))
            .collect::<Answer<Vec<_>>>()?;
        return made(answer(Shape::joined(parts.iter().map(|part| &**part)))?);
    }
    match value.try_cast_result() {
        Ok(shape) => Ok(shape),
        Err(value) if value.is_unit() => Ok(Arc::default()),
        Err(value) => refuse(format!(
            "a shape or a list of shapes is needed, and this is {}.",
            type_in_words(value.type_name())
        )),
    }
}

pub fn compile<'a>(body: &str, variables: impl Iterator<Item = &'a str>) -> Result<AST, String> {
    let mut scope = Scope::new();
    variables.for_each(|name| _ = scope.push(name, ()));
    ENGINE
        .compile_with_scope(&scope, list_functions::with_bounded_curry(body))
        .map_err(|error| format!("script line {}: {}.", error.1.line().unwrap_or(1), error.0))
}

pub fn run(ast: &AST, scope: &mut Scope, site: &Site, seed: Key) -> Result<Arc<Shape>> {
    RUNS.with_borrow_mut(|runs| {
        runs.push(Run {
            site: site.clone(),
            seed,
            points: 0,
            operations: 0,
        })
    });
    let result = ENGINE
        .eval_ast_with_scope::<Dynamic>(scope, ast)
        .and_then(as_shape);
    RUNS.with_borrow_mut(Vec::pop);
    result.map_err(|error| explain(*error, Position::NONE))
}

fn explain(mut error: EvalAltResult, outer: Position) -> Error {
    let position = error.take_position().or_else(outer);
    let why = match error {
        EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => return explain(*inner, position),
        EvalAltResult::ErrorTerminated(why, _) if !why.is::<TooManySteps>() => {
            return why.try_cast().unwrap_or_else(Error::cancelled);
        }
        EvalAltResult::ErrorTerminated(..) => {
            "it took more than a million steps for one cell. Does a loop never end?".into()
        }
        EvalAltResult::ErrorRuntime(message, _) => message.to_string(),
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            format!(
                "there is no function {}.",
                call.replace("(())", "(nothing)")
                    .replace("i64", "whole number")
                    .replace("f64", "fraction")
            )
        }
        EvalAltResult::ErrorMismatchDataType(wanted, given, _)
            if (&*wanted, &*given) == ("i64", "f64") =>
        {
            "a whole number is needed here. Use floor or round to make one.".into()
        }
        other => format!("{other}."),
    };
    Error::invalid(position.line().map_or_else(
        || format!("at the end of the script: {why}"),
        |line| format!("script line {line}: {why}"),
    ))
}

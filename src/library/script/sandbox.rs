//! The engine that scripts run in. It has no files, network or clock, and every run is bounded.
//!
//! rhai is built without modules and without time, which removes `import` and `timestamp`. The
//! engine limits the sizes of values and the depth of calls, and `budget` limits the work. One
//! engine serves all scripts on all threads.

use std::sync::{Arc, LazyLock};

use rhai::{AST, Dynamic, Engine, Scope};

use super::errors::{self, ScriptResult, throw};
use super::{
    budget, cell_functions, list_functions, number_functions, pattern_functions, shape_functions,
    values,
};
use crate::base::Result;
use crate::field::Site;
use crate::geometry::{Key, Shape};

/// The most items in a list, with those of the lists in it.
pub const MAX_LIST_ITEMS: usize = 20_000;
pub const MAX_STRING_LENGTH: usize = 10_000;
const MAX_MAP_ENTRIES: usize = 1000;
const MAX_VARIABLES: usize = 1000;
const MAX_CALL_DEPTH: usize = 24;
const MAX_EXPRESSION_DEPTH: usize = 48;
const MAX_EXPRESSION_DEPTH_IN_FUNCTION: usize = 32;

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    set_limits(&mut engine);
    isolate(&mut engine);
    // A misspelt variable is then found when the script is compiled.
    engine.set_strict_variables(true);

    list_functions::register(&mut engine);
    number_functions::register(&mut engine);
    cell_functions::register(&mut engine);
    shape_functions::register(&mut engine);
    pattern_functions::register(&mut engine);
    engine
});

fn set_limits(engine: &mut Engine) {
    engine
        .set_max_call_levels(MAX_CALL_DEPTH)
        .set_max_expr_depths(MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_DEPTH_IN_FUNCTION)
        .set_max_variables(MAX_VARIABLES)
        .set_max_string_size(MAX_STRING_LENGTH)
        .set_max_array_size(MAX_LIST_ITEMS)
        .set_max_map_size(MAX_MAP_ENTRIES)
        .on_progress(|_| budget::count_operation());
}

/// Takes away rhai's ways to print, to wait, and to run text as code.
fn isolate(engine: &mut Engine) {
    fn refuse_sleep() -> ScriptResult<()> {
        throw("scripts have no clock.")
    }

    engine
        .disable_symbol("eval")
        .on_print(|_| {})
        .on_debug(|_, _, _| {})
        .register_fn("sleep", |_: i64| refuse_sleep())
        .register_fn("sleep", |_: f64| refuse_sleep());
}

/// Compiles code that may read the given variables without declaring them.
pub fn compile<'a>(code: &str, variables: impl Iterator<Item = &'a str>) -> Result<AST> {
    let mut scope = Scope::new();
    for name in variables {
        scope.push(name, ());
    }

    ENGINE
        .compile_with_scope(&scope, list_functions::with_bounded_curry(code))
        .map_err(|error| errors::from_parse_error(&error))
}

/// Runs a script for the cell of a site. Its last value is the shape to draw.
pub fn run(ast: &AST, scope: &mut Scope, site: &Site, seed: Key) -> Result<Arc<Shape>> {
    let shape = budget::within_run(site, seed, || {
        let last_value = ENGINE.eval_ast_with_scope::<Dynamic>(scope, ast)?;
        values::to_shape(last_value)
    });
    shape.map_err(|error| errors::from_run_error(*error))
}

/// The name by which scripts know a Rust type.
pub fn script_type_name(rust_name: &str) -> &str {
    ENGINE.map_type_name(rust_name)
}

//! The Script node: a mapper whose rhai script runs for each cell, and gives what to draw there.
//!
//! A script declares inputs of its own, so each text has its own [`Definition`]. `header` reads
//! those declarations, `sandbox` compiles the rest, and `mapper` runs it over the cells. The
//! `*_functions` modules are what a script can call: the operators that the Cells nodes have.
//!
//! A script reaches nothing outside its graph, and `budget` bounds the work of each run. An error
//! in a script carries its line, wherever that is known.

mod budget;
mod cell_functions;
mod errors;
mod header;
mod list_functions;
mod mapper;
mod number_functions;
mod pattern_functions;
mod sandbox;
mod shape_functions;
mod values;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use self::header::ParsedScript;
use self::mapper::{CELL_VARIABLE, ScriptMapper};
use crate::base::Result;
use crate::graph::{Body, Definition, Kind, Output, Symmetry};

/// When more scripts than this are cached, the cache is emptied.
const MAX_CACHED_SCRIPTS: usize = 256;

pub fn definitions() -> Vec<Definition> {
    vec![Definition {
        kind: "map.script".into(),
        title: "Script".into(),
        help: "A mapper that you write in rhai.".into(),
        synonyms: "code program custom rhai",
        inputs: mapper::fixed_inputs().map(Arc::new).into(),
        outputs: Output::only(Kind::Pattern),
        body: Body::Script(cached_definition),
        symmetry: Some(Symmetry::Unknown),
    }]
}

/// The editor asks for every node's definition on every frame, so each text is compiled only once.
fn cached_definition(base: &Definition, source: &str) -> Definition {
    static CACHE: LazyLock<Mutex<HashMap<String, Definition>>> = LazyLock::new(Mutex::default);

    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if cache.len() > MAX_CACHED_SCRIPTS {
        cache.clear();
    }
    cache
        .entry(source.into())
        .or_insert_with(|| definition_for(base, source))
        .clone()
}

/// The definition of the Script node, with the inputs and the body of one script.
fn definition_for(base: &Definition, source: &str) -> Definition {
    let is_reserved = |name: &str| name == CELL_VARIABLE || base.input(name).is_some();
    let script = header::parse(source, is_reserved);

    // A script with a mistake keeps the inputs that it does declare, so their wires stay in place.
    let mut inputs = base.inputs.clone();
    inputs.extend(script.inputs.iter().map(|declared| declared.input.clone()));

    Definition {
        inputs,
        body: compile_body(script).unwrap_or_else(Body::Broken),
        ..base.clone()
    }
}

fn compile_body(script: ParsedScript) -> Result<Body> {
    if let Some(error) = script.first_error {
        return Err(error);
    }

    let mapper = Arc::new(ScriptMapper::compile(&script.code, script.inputs)?);
    Ok(Body::Function(Arc::new(move |call, inputs, values| {
        mapper.clone().map_cells(call.site, inputs, values)
    })))
}

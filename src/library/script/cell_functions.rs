//! What a script can ask of a cell: its related cells, measures, labels and random values.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::budget::{charge_points, charge_shape, current_seed};
use super::errors::ScriptResult;
use super::values::{named_choices, to_number};
use crate::geometry::{Point, lerp};
use crate::planar::{Cell, Measure, Relation};
use crate::texture::operators;

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Cell>("cell")
        .register_fn("==", |a: Cell, b: Cell| is_same_cell(&a, &b))
        .register_fn("!=", |a: Cell, b: Cell| !is_same_cell(&a, &b));

    for (name, relation) in named_choices::<Relation>() {
        engine.register_fn(name, move |cell: Cell| related(&cell, relation));
    }
    for (name, measure) in named_choices::<Measure>() {
        engine.register_fn(name, move |cell: Cell| cell.measure(measure));
    }

    engine
        .register_fn("centre", |cell: Cell| cell.centre())
        .register_fn("at", point_along)
        .register_fn("outline", |cell: Cell| {
            charge_shape(operators::outline(&cell))
        })
        .register_fn("on_boundary", |cell: Cell| cell.is_on_boundary());

    engine
        .register_fn("labels", label_names)
        .register_fn("has_label", has_label)
        .register_fn("has_label", any_has_label)
        // An edge on the boundary has nothing on one side, and a script may still ask about it.
        .register_fn("has_label", |(): (), _: &str| false);

    engine
        .register_fn("random", random)
        .register_fn("random", |cell: Cell, from: Dynamic, to: Dynamic| {
            random(cell, from, to, 0)
        });
}

fn is_same_cell(a: &Cell, b: &Cell) -> bool {
    a.id == b.id && Arc::ptr_eq(&a.map, &b.map)
}

/// A list of cells. For an end or a side of an edge it is the one cell, or nothing.
fn related(cell: &Cell, relation: Relation) -> ScriptResult<Dynamic> {
    let mut cells = cell.related(relation).into_iter().map(Dynamic::from);
    charge_points(cells.len())?;

    let is_single = matches!(
        relation,
        Relation::Source | Relation::Target | Relation::Left | Relation::Right
    );
    if is_single {
        Ok(cells.next().unwrap_or_default())
    } else {
        Ok(cells.collect::<Array>().into())
    }
}

fn point_along(cell: Cell, fraction: Dynamic) -> ScriptResult<Point> {
    Ok(cell.point_at(to_number(&fraction)?))
}

fn label_names(cell: Cell) -> Array {
    cell.labels().names().map(Dynamic::from).collect()
}

fn has_label(cell: Cell, label: &str) -> bool {
    cell.labels().matches(label)
}

/// Items that are not cells are skipped.
fn any_has_label(list: Array, label: &str) -> bool {
    list.into_iter()
        .filter_map(Dynamic::try_cast::<Cell>)
        .any(|cell| has_label(cell, label))
}

/// Each `roll` gives the cell another value. Roll 0 is that of a Random node with the same seed.
fn random(cell: Cell, from: Dynamic, to: Dynamic, roll: i64) -> ScriptResult<f64> {
    let mut key = current_seed()?.with_key(cell.key());
    if roll != 0 {
        key = key.with(roll.cast_unsigned());
    }
    Ok(lerp(
        to_number(&from)?,
        to_number(&to)?,
        key.random_fraction(),
    ))
}

//! What a script can ask of a cell.

use rhai::{Array, Dynamic, Engine};

use super::sandbox::{Answer, made, number, seed, spend};
use crate::geometry::{Key, lerp};
use crate::graph::{Kind, Port};
use crate::planar::{Cell, Measure, Relation};
use crate::texture::operators;

/// Each name of a choice with its value, so that scripts use the words that the nodes do.
pub fn choices<T: Port>() -> impl Iterator<Item = (&'static str, T)> {
    let names = if let Kind::Choice(names) = T::KIND {
        names
    } else {
        &[]
    };
    let input = std::sync::Arc::new(T::declare("", ""));
    names.iter().filter_map(move |&name| {
        Some((
            name,
            T::take(&crate::graph::Value::Text(name.into()), &input).ok()?,
        ))
    })
}

pub fn register(engine: &mut Engine) {
    engine.register_type_with_name::<Cell>("cell");
    for (name, relation) in choices::<Relation>() {
        let is_single = matches!(
            relation,
            Relation::Source | Relation::Target | Relation::Left | Relation::Right
        );
        engine.register_fn(name, move |cell: Cell| -> Answer<Dynamic> {
            let mut found = cell.related(relation).into_iter().map(Dynamic::from);
            spend(found.len())?;
            Ok(if is_single {
                found.next().unwrap_or_default()
            } else {
                found.collect::<Array>().into()
            })
        });
    }
    for (name, measure) in choices::<Measure>() {
        engine.register_fn(name, move |cell: Cell| cell.measure(measure));
    }
    let same = |a: Cell, b: Cell| a.id == b.id && std::sync::Arc::ptr_eq(&a.map, &b.map);
    engine
        .register_fn("==", same)
        .register_fn("!=", move |a: Cell, b: Cell| !same(a, b));
    engine.register_fn("centre", |cell: Cell| cell.centre());
    engine.register_fn("at", |cell: Cell, share: Dynamic| {
        number(&share).map(|share| cell.point_at(share))
    });
    engine.register_fn("outline", |cell: Cell| made(operators::outline(&cell)));
    engine.register_fn("on_boundary", |cell: Cell| cell.is_on_boundary());
    engine.register_fn("labels", |cell: Cell| {
        cell.labels().names().map(Dynamic::from).collect::<Array>()
    });
    engine.register_fn("has_label", |cell: Cell, label: &str| {
        cell.labels().matches(label)
    });
    engine.register_fn("has_label", |cells: Array, label: &str| {
        cells
            .into_iter()
            .filter_map(Dynamic::try_cast::<Cell>)
            .any(|cell| cell.labels().matches(label))
    });
    // An edge on the boundary has nothing on one side, and nothing has no label.
    engine.register_fn("has_label", |(): (), _: &str| false);
    engine.register_fn("random", |cell: Cell, from: Dynamic, to: Dynamic| {
        random(cell.key(), &from, &to, 0)
    });
    engine.register_fn(
        "random",
        |cell: Cell, from: Dynamic, to: Dynamic, roll: i64| random(cell.key(), &from, &to, roll),
    );
}

/// Roll 0 is the value that a Random node with the same seed gives.
fn random(cell: Key, from: &Dynamic, to: &Dynamic, roll: i64) -> Answer<f64> {
    let key = seed()?.and(cell);
    Ok(lerp(
        number(from)?,
        number(to)?,
        if roll == 0 {
            key
        } else {
            key.with(roll as u64)
        }
        .unit(),
    ))
}

//! Converts a script's dynamic values to Rust's types, or tells the script what was needed.

use std::sync::Arc;

use rhai::{Array, Dynamic};

use super::budget::charge_shape;
use super::errors::{OrThrow, ScriptResult, throw};
use super::sandbox::script_type_name;
use crate::geometry::{Colour, Point, Shape};
use crate::graph::{InputPort, Kind, Value};

/// How deep lists of shapes may nest.
const MAX_LIST_DEPTH: usize = 64;

/// Takes an integer or a finite float.
pub fn to_number(value: &Dynamic) -> ScriptResult<f64> {
    let number = value
        .as_float()
        .or_else(|_| value.as_int().map(|integer| integer as f64));

    match number {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(number) => throw(format!(
            "a calculation gave {number}. Is something divided by 0?"
        )),
        Err(type_name) => {
            let given = type_in_words(type_name);
            throw(format!("a number is needed here, and this is {given}."))
        }
    }
}

/// Takes a colour, or text that names one.
pub fn to_colour(value: Dynamic) -> ScriptResult<Colour> {
    match value.try_cast_result::<Colour>() {
        Ok(colour) => Ok(colour),
        Err(other) => other.to_string().parse::<Colour>().or_throw(),
    }
}

/// Takes a list of two or more points.
pub fn to_points(list: Array) -> ScriptResult<Vec<Point>> {
    let points: Option<Vec<Point>> = list.into_iter().map(Dynamic::try_cast).collect();
    match points {
        Some(points) if points.len() >= 2 => Ok(points),
        _ => throw("a list of two or more points is needed here."),
    }
}

/// Takes a shape, nothing, or a list of these, which it joins into one shape. Lists may nest.
pub fn to_shape(value: Dynamic) -> ScriptResult<Arc<Shape>> {
    to_shape_at_depth(value, 0)
}

fn to_shape_at_depth(value: Dynamic, depth: usize) -> ScriptResult<Arc<Shape>> {
    if depth > MAX_LIST_DEPTH {
        return throw(format!(
            "its lists of shapes nest more than {MAX_LIST_DEPTH} deep."
        ));
    }

    if value.is_array() {
        let parts: Vec<Arc<Shape>> = value
            .cast::<Array>()
            .into_iter()
            .map(|part| to_shape_at_depth(part, depth + 1))
            .collect::<ScriptResult<_>>()?;
        let joined = Shape::stacked(parts.iter().map(Arc::as_ref)).or_throw()?;
        return charge_shape(joined);
    }

    match value.try_cast_result() {
        Ok(shape) => Ok(shape),
        Err(other) if other.is_unit() => Ok(Arc::default()),
        Err(other) => {
            let given = type_in_words(other.type_name());
            throw(format!(
                "a shape or a list of shapes is needed, and this is {given}."
            ))
        }
    }
}

fn type_in_words(rust_name: &str) -> String {
    match script_type_name(rust_name) {
        "i64" | "f64" => "a number".into(),
        "()" => "nothing".into(),
        "array" => "a list".into(),
        other => format!("a {other}"),
    }
}

/// Each variant of a `choice!` enum with its name, so that scripts use the words that nodes do.
pub fn named_choices<T: InputPort>() -> impl Iterator<Item = (&'static str, T)> {
    let names = match T::KIND {
        Kind::Choice(names) => names,
        _ => &[],
    };

    // The only way from a name to its variant is to read it as the value of an input.
    let input = Arc::new(T::declare("", ""));
    names.iter().filter_map(move |&name| {
        let variant = T::from_value(&Value::Text(name.into()), &input).ok()?;
        Some((name, variant))
    })
}

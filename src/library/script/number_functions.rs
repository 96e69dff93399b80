//! Numbers and points in a script. They behave as they do in the nodes: 1/2 is a half, and angles are degrees.

use std::any::TypeId;

use rhai::{Dynamic, Engine};

use super::sandbox::{Answer, number};
use crate::geometry::{Point, angle_of, direction, norm};

type OfNumber = fn(f64) -> f64;

pub fn register(engine: &mut Engine) {
    // The optimiser would turn `a = a / 2` into an operator that keeps `a` whole.
    engine
        .set_fast_operators(false)
        .set_optimization_level(rhai::OptimizationLevel::None);
    let quotient = |a: i64, b: i64| {
        if a.checked_rem(b) == Some(0) {
            Dynamic::from(a / b)
        } else {
            Dynamic::from(a as f64 / b as f64)
        }
    };
    engine.register_fn("/", quotient).register_raw_fn(
        "/=",
        [TypeId::of::<i64>(); 2],
        move |_, arguments| {
            *arguments[0] = quotient(arguments[0].as_int()?, arguments[1].as_int()?);
            Ok(())
        },
    );
    let roundings: [(&str, OfNumber); 3] = [
        ("floor", f64::floor),
        ("ceiling", f64::ceil),
        ("round", f64::round),
    ];
    for (name, round) in roundings {
        engine
            .register_fn(name, move |a: f64| round(a) as i64)
            .register_fn(name, |a: i64| a);
    }
    engine.register_fn("atan", |y: Dynamic, x: Dynamic| -> Answer<_> {
        Ok(angle_of((number(&x)?, number(&y)?).into()))
    });

    let functions: [(&str, OfNumber); 7] = [
        ("sin", |a| direction(a).y),
        ("cos", |a| direction(a).x),
        ("tan", |a| direction(a).y / direction(a).x),
        ("asin", |a| libm::asin(a).to_degrees()),
        ("acos", |a| libm::acos(a).to_degrees()),
        ("atan", |a| libm::atan(a).to_degrees()),
        ("sqrt", f64::sqrt),
    ];
    for (name, function) in functions {
        engine
            .register_fn(name, function)
            .register_fn(name, move |a: i64| function(a as f64));
    }
    engine
        .register_type_with_name::<Point>("point")
        .register_get("x", |point: &mut Point| point.x)
        .register_get("y", |point: &mut Point| point.y);
    engine.register_fn("point", |x: Dynamic, y: Dynamic| -> Answer<_> {
        Ok(Point::new(number(&x)?, number(&y)?))
    });
    engine.register_fn("direction", |angle: Dynamic| {
        number(&angle).map(|angle| direction(angle).to_point())
    });
    engine
        .register_fn("+", |a: Point, b: Point| a + b.to_vec2())
        .register_fn("-", |a: Point, b: Point| a - b.to_vec2());
    engine.register_fn("*", |a: Point, by: Dynamic| {
        number(&by).map(|by| (a.to_vec2() * by).to_point())
    });
    engine.register_fn("*", |by: Dynamic, a: Point| {
        number(&by).map(|by| (a.to_vec2() * by).to_point())
    });
    engine.register_fn("/", |a: Point, by: Dynamic| {
        number(&by).map(|by| (a.to_vec2() / by).to_point())
    });
    engine.register_fn("mix", |a: Point, b: Point, share: Dynamic| {
        number(&share).map(|share| a.lerp(b, share))
    });
    engine
        .register_fn("distance", |a: Point, b: Point| norm(b - a))
        .register_fn("angle", |a: Point, b: Point| angle_of(b - a));
}

//! Numbers and points in a script.
//!
//! They behave as they do in the nodes, and not as in plain rhai: `1 / 2` is a half, angles are in
//! degrees, and rounding gives an integer that can index a list.

use std::any::TypeId;

use rhai::{Dynamic, Engine, OptimizationLevel};

use super::errors::ScriptResult;
use super::values::to_number;
use crate::base::convert::{ceil_int, floor_int, round_int};
use crate::geometry::{Point, Vec2, angle_of, direction, norm};

pub fn register(engine: &mut Engine) {
    register_division(engine);

    register_rounding(engine, "floor", floor_int);
    register_rounding(engine, "ceiling", ceil_int);
    register_rounding(engine, "round", round_int);

    register_real_function(engine, "sqrt", f64::sqrt);
    register_trigonometry(engine);
    register_points(engine);
}

fn register_division(engine: &mut Engine) {
    // Fast operators would bypass these functions, and the optimiser would turn `a = a / 2` into
    // an operator that keeps `a` an integer.
    engine
        .set_fast_operators(false)
        .set_optimization_level(OptimizationLevel::None);

    engine.register_fn("/", divide_integers);

    // Only a raw function can change the type of the variable that it assigns to.
    engine.register_raw_fn("/=", [TypeId::of::<i64>(); 2], |_, arguments| {
        let dividend = arguments[0].as_int()?;
        let divisor = arguments[1].as_int()?;
        *arguments[0] = divide_integers(dividend, divisor);
        Ok(())
    });
}

/// The quotient is an integer if the division is exact, and a float otherwise.
fn divide_integers(dividend: i64, divisor: i64) -> Dynamic {
    if dividend.checked_rem(divisor) == Some(0) {
        Dynamic::from(dividend / divisor)
    } else {
        Dynamic::from(dividend as f64 / divisor as f64)
    }
}

fn register_rounding(engine: &mut Engine, name: &str, round: fn(f64) -> i64) {
    engine
        .register_fn(name, round)
        .register_fn(name, |integer: i64| integer);
}

/// Registers a function of a float so that it takes an integer too.
fn register_real_function(engine: &mut Engine, name: &str, function: fn(f64) -> f64) {
    engine
        .register_fn(name, function)
        .register_fn(name, move |integer: i64| function(integer as f64));
}

fn register_trigonometry(engine: &mut Engine) {
    register_real_function(engine, "sin", |angle| direction(angle).y);
    register_real_function(engine, "cos", |angle| direction(angle).x);
    register_real_function(engine, "tan", |angle| {
        let unit = direction(angle);
        unit.y / unit.x
    });

    register_real_function(engine, "asin", |sine| libm::asin(sine).to_degrees());
    register_real_function(engine, "acos", |cosine| libm::acos(cosine).to_degrees());
    register_real_function(engine, "atan", |slope| libm::atan(slope).to_degrees());
    engine.register_fn("atan", atan2);
}

fn atan2(y: Dynamic, x: Dynamic) -> ScriptResult<f64> {
    Ok(angle_of(Vec2::new(to_number(&x)?, to_number(&y)?)))
}

/// Scripts have one type for both points and vectors.
fn register_points(engine: &mut Engine) {
    engine
        .register_type_with_name::<Point>("point")
        .register_fn("point", new_point)
        .register_fn("direction", unit_vector)
        .register_get("x", |point: &mut Point| point.x)
        .register_get("y", |point: &mut Point| point.y);

    engine
        .register_fn("+", |a: Point, b: Point| a + b.to_vec2())
        .register_fn("-", |a: Point, b: Point| a - b.to_vec2())
        .register_fn("*", multiply_point)
        .register_fn("*", |factor: Dynamic, point: Point| {
            multiply_point(point, factor)
        })
        .register_fn("/", divide_point);

    engine
        .register_fn("mix", lerp_points)
        .register_fn("distance", |a: Point, b: Point| norm(b - a))
        .register_fn("angle", |a: Point, b: Point| angle_of(b - a));
}

fn new_point(x: Dynamic, y: Dynamic) -> ScriptResult<Point> {
    Ok(Point::new(to_number(&x)?, to_number(&y)?))
}

fn unit_vector(angle: Dynamic) -> ScriptResult<Point> {
    Ok(direction(to_number(&angle)?).to_point())
}

fn multiply_point(point: Point, factor: Dynamic) -> ScriptResult<Point> {
    Ok((point.to_vec2() * to_number(&factor)?).to_point())
}

fn divide_point(point: Point, divisor: Dynamic) -> ScriptResult<Point> {
    Ok((point.to_vec2() / to_number(&divisor)?).to_point())
}

fn lerp_points(from: Point, to: Point, fraction: Dynamic) -> ScriptResult<Point> {
    Ok(from.lerp(to, to_number(&fraction)?))
}

//! The functions that a formula can call. The rules of a growth grammar can call them too.
//!
//! Angles are in degrees. Where mathematics has no answer, as for the root of a negative number, a
//! function gives some number all the same, so that one bad point does not cost the picture.

use crate::base::arithmetic::{is_true, quotient};
use crate::geometry::noise::noise;
use crate::geometry::{Key, Point, Vec2, angle_of, direction, lerp, norm};

/// The arguments of a call, padded with zeros. No function takes more than three.
pub type PaddedArguments = [f64; 3];

#[derive(Clone, Copy, Debug)]
pub struct MathFunction {
    pub name: &'static str,
    /// How many arguments it takes.
    pub arity: usize,
    pub apply: fn(PaddedArguments) -> f64,
}

impl MathFunction {
    /// The function with exactly this name.
    pub fn named(name: &str) -> Option<Self> {
        FUNCTIONS.into_iter().find(|function| function.name == name)
    }

    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        FUNCTIONS.into_iter().map(|function| function.name)
    }
}

const FUNCTIONS: [MathFunction; 18] = [
    function("sin", 1, |[a, ..]| direction(a).y),
    function("cos", 1, |[a, ..]| direction(a).x),
    function("tan", 1, |[a, ..]| quotient(direction(a).y, direction(a).x)),
    function("angle", 2, |[x, y, _]| angle_of(Vec2::new(x, y))),
    function("length", 2, |[x, y, _]| norm(Vec2::new(x, y))),
    function("sqrt", 1, |[a, ..]| a.max(0.0).sqrt()),
    function("exp", 1, |[a, ..]| libm::exp(a)),
    function("ln", 1, |[a, ..]| libm::log(a.max(f64::MIN_POSITIVE))),
    function("abs", 1, |[a, ..]| a.abs()),
    function("floor", 1, |[a, ..]| a.floor()),
    function("round", 1, |[a, ..]| a.round()),
    function("fract", 1, |[a, ..]| a - a.floor()),
    function("min", 2, |[a, b, _]| a.min(b)),
    function("max", 2, |[a, b, _]| a.max(b)),
    function("clamp", 3, |[a, low, high]| a.max(low).min(high)),
    function("mix", 3, |[a, b, t]| lerp(a, b, t)),
    function("if", 3, |[test, a, b]| if is_true(test) { a } else { b }),
    function("noise", 2, |[x, y, _]| unit_noise(Point::new(x, y))),
];

const fn function(
    name: &'static str,
    arity: usize,
    apply: fn(PaddedArguments) -> f64,
) -> MathFunction {
    MathFunction { name, arity, apply }
}

/// One octave of noise, with a fixed seed and features about 1 across.
fn unit_noise(point: Point) -> f64 {
    noise(Key(0), point, 1.0, 1, None)
}

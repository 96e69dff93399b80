//! Nodes that work on numbers.
//!
//! They are written for plain numbers. With a field wired in, a node is run wherever its result is
//! sampled, and so gives a field.

use crate::base::arithmetic::{power, quotient, remainder};
use crate::geometry::{lerp, smoothstep};
use crate::graph::{choice, nodes};

/// Numbers that differ by less than this are equal. Lengths are only known to the grid's 1/1024 px.
const EQUALITY_TOLERANCE: f64 = 1e-3;

#[derive(Clone, Copy)]
enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Least,
    Greatest,
    Difference,
    Remainder,
    RoundTo,
}

#[derive(Clone, Copy)]
enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    More,
}

#[derive(Clone, Copy)]
enum Logic {
    Both,
    Either,
    JustOne,
    Neither,
    FirstOnly,
}

choice!(Arithmetic {
    "add" => Add,
    "subtract" => Subtract,
    "multiply" => Multiply,
    "divide" => Divide,
    "power" => Power,
    "least" => Least,
    "greatest" => Greatest,
    "difference" => Difference,
    "remainder" => Remainder,
    "round-to" => RoundTo,
});
choice!(Comparison {
    "less" => Less,
    "at-most" => AtMost,
    "equal" => Equal,
    "unequal" => Unequal,
    "at-least" => AtLeast,
    "more" => More,
});
choice!(Logic {
    "both" => Both,
    "either" => Either,
    "just-one" => JustOne,
    "neither" => Neither,
    "first-only" => FirstOnly,
});

nodes! {
    /// Adds, multiplies or otherwise combines two numbers.
    "math.calculate", "Calculate",
    "maths add subtract multiply divide times plus minus min max modulo snap" => fn(
        _,
        /// The first number.
        a: f64 = 0; slider(-10, 10),
        /// What to do. Dividing by 0 gives 0.
        operation: Arithmetic = "multiply",
        /// The second number.
        b: f64 = 1; slider(-10, 10),
    ) -> f64 {
        Ok(match operation {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply => a * b,
            Arithmetic::Divide => quotient(a, b),
            Arithmetic::Power => power(a, b),
            Arithmetic::Least => a.min(b),
            Arithmetic::Greatest => a.max(b),
            Arithmetic::Difference => (a - b).abs(),
            Arithmetic::Remainder => remainder(a, b),
            Arithmetic::RoundTo => quotient(a, b).round() * b,
        })
    }

    /// Yes where one number is more than another, or less, or equal.
    "math.compare", "Compare", "threshold greater smaller if" => fn(
        _,
        /// The first number.
        a: f64 = 0; slider(-10, 10),
        /// How it must stand to the second.
        is: Comparison = "more",
        /// The second number.
        b: f64 = 0.5; slider(-10, 10),
    ) -> bool {
        let equal = (a - b).abs() < EQUALITY_TOLERANCE;
        Ok(match is {
            Comparison::Less => a < b,
            Comparison::AtMost => a < b || equal,
            Comparison::Equal => equal,
            Comparison::Unequal => !equal,
            Comparison::AtLeast => a > b || equal,
            Comparison::More => a > b,
        })
    }

    /// Combines two answers of yes or no. With one wire, "neither" turns it round.
    "math.logic", "Logic", "and or not xor invert" => fn(
        _,
        /// The first answer.
        a: bool = false,
        /// When the result is yes.
        when: Logic = "both",
        /// The second answer.
        b: bool = false,
    ) -> bool {
        Ok(match when {
            Logic::Both => a && b,
            Logic::Either => a || b,
            Logic::JustOne => a != b,
            Logic::Neither => !a && !b,
            Logic::FirstOnly => a && !b,
        })
    }

    /// Blends between two numbers. With a yes or no wired into "share", it picks one of them.
    "math.mix", "Mix", "blend lerp switch interpolate if" => fn(
        _,
        /// 0 or no gives the first, and 1 or yes the second.
        share: f64 = 0.5; slider(0, 1),
        /// The first number.
        from: f64 = 0; slider(-10, 10),
        /// The second number.
        to: f64 = 1; slider(-10, 10),
    ) -> f64 {
        Ok(lerp(from, to, share))
    }

    /// Takes a number from one range to another.
    "math.remap", "Remap", "range levels curve scale clamp" => fn(
        _,
        /// The number to change.
        value: f64 = 0; slider(0, 1),
        /// This value gives "from".
        low: f64 = 0; slider(0, 1),
        /// This value gives "to".
        high: f64 = 1; slider(0, 1),
        /// The start of the new range.
        from: f64 = 0; slider(-10, 10),
        /// The end of the new range. The result never goes beyond either.
        to: f64 = 1; slider(-10, 10),
        /// Above 1, the result stays near "from" for longer.
        curve: f64 = 1; within(0.05, 20); slider(0.2, 5),
        /// Starts and ends gently.
        ease: bool = false,
    ) -> f64 {
        let linear = fraction_of_range(value, low, high);
        let curved = if curve == 1.0 { linear } else { power(linear, curve) };
        let eased = if ease { smoothstep(curved) } else { curved };
        Ok(lerp(from, to, eased))
    }
}

/// How far a value lies from `low` towards `high`, in `0..=1`. An empty range is a threshold.
fn fraction_of_range(value: f64, low: f64, high: f64) -> f64 {
    if low == high {
        f64::from(value >= low)
    } else {
        ((value - low) / (high - low)).clamp(0.0, 1.0)
    }
}

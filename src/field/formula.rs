//! A typed formula, compiled once into closures. Every number is a fraction, and angles are degrees.

use crate::base::did_you_mean;
use crate::geometry::noise::noise;
use crate::geometry::{Key, Point, Vec2, angle_of, direction, lerp, norm};

/// The parser and the closures both recurse, so a formula may hold only so many operations.
const MOST_TERMS: usize = 400;

/// Takes the values of the variables, in the order in which they were named.
pub type Formula = Box<dyn Fn(&[f64]) -> f64 + Send + Sync>;

type Operator = (&'static str, u8, fn(f64, f64) -> f64);

/// With how tightly each binds. Longer signs come before those that they start with.
pub const OPERATORS: [Operator; 14] = [
    ("||", 1, |a, b| (a >= 0.5 || b >= 0.5).into()),
    ("&&", 2, |a, b| (a >= 0.5 && b >= 0.5).into()),
    ("<=", COMPARISON, |a, b| (a <= b).into()),
    (">=", COMPARISON, |a, b| (a >= b).into()),
    ("==", COMPARISON, |a, b| (a == b).into()),
    ("!=", COMPARISON, |a, b| (a != b).into()),
    ("<", COMPARISON, |a, b| (a < b).into()),
    (">", COMPARISON, |a, b| (a > b).into()),
    ("+", 4, |a, b| a + b),
    ("-", 4, |a, b| a - b),
    ("*", 5, |a, b| a * b),
    ("/", 5, quotient),
    ("%", 5, remainder),
    ("^", POWER, power),
];
const COMPARISON: u8 = 3;
pub const POWER: u8 = 6;

type Function = (&'static str, usize, fn([f64; 3]) -> f64);

pub const FUNCTIONS: [Function; 18] = [
    ("sin", 1, |[a, ..]| direction(a).y),
    ("cos", 1, |[a, ..]| direction(a).x),
    ("tan", 1, |[a, ..]| quotient(direction(a).y, direction(a).x)),
    ("angle", 2, |[x, y, _]| angle_of(Vec2::new(x, y))),
    ("length", 2, |[x, y, _]| norm(Vec2::new(x, y))),
    ("sqrt", 1, |[a, ..]| a.max(0.0).sqrt()),
    ("exp", 1, |[a, ..]| libm::exp(a)),
    ("ln", 1, |[a, ..]| libm::log(a.max(f64::MIN_POSITIVE))),
    ("abs", 1, |[a, ..]| a.abs()),
    ("floor", 1, |[a, ..]| a.floor()),
    ("round", 1, |[a, ..]| a.round()),
    ("fract", 1, |[a, ..]| a - a.floor()),
    ("min", 2, |[a, b, _]| a.min(b)),
    ("max", 2, |[a, b, _]| a.max(b)),
    ("clamp", 3, |[a, low, high]| a.max(low).min(high)),
    ("mix", 3, |[a, b, share]| lerp(a, b, share)),
    (
        "if",
        3,
        |[test, yes, no]| if test >= 0.5 { yes } else { no },
    ),
    ("noise", 2, |[x, y, _]| {
        noise(Key(0), Point::new(x, y), 1.0, 1, None)
    }),
];

// A field is sampled at many thousands of points, and one bad point should not cost the picture.
// So these three give 0 where arithmetic has no answer.

pub fn quotient(a: f64, b: f64) -> f64 {
    if b == 0.0 { 0.0 } else { a / b }
}

pub fn remainder(a: f64, b: f64) -> f64 {
    if b == 0.0 { 0.0 } else { a.rem_euclid(b) }
}

pub fn power(a: f64, b: f64) -> f64 {
    Some(libm::pow(a, b))
        .filter(|result| !result.is_nan())
        .unwrap_or(0.0)
}

pub fn compile(source: &str, variables: &[&str]) -> Result<Formula, String> {
    let mut parser = Parser {
        source,
        rest: source,
        variables,
        terms: 0,
    };
    let formula = parser.expression(0)?;
    match parser.rest.trim().chars().next() {
        None => Ok(formula),
        Some(',') => Err(parser.error("fractions are written with a point.")),
        Some(_) => Err(parser.error("a sign such as + or * is missing.")),
    }
}

struct Parser<'a> {
    source: &'a str,
    rest: &'a str,
    variables: &'a [&'a str],
    terms: usize,
}

impl<'a> Parser<'a> {
    fn error(&self, why: &str) -> String {
        let column = 1 + self.source[..self.source.len() - self.rest.trim_start().len()]
            .chars()
            .count();
        format!("the formula, at letter {column}: {why}")
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(sign)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn expect(&mut self, sign: &str, why: &str) -> Result<(), String> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.error(why))
        }
    }

    fn peek_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        self.rest = self.rest.trim_start();
        &self.rest[..self
            .rest
            .find(|letter| !wanted(letter))
            .unwrap_or(self.rest.len())]
    }

    /// Reads on for as long as the operators bind at least so tightly.
    fn expression(&mut self, least: u8) -> Result<Formula, String> {
        let (mut formula, mut compared) = (self.term()?, false);
        while let Some((_, binding, apply)) = OPERATORS
            .into_iter()
            .find(|&(sign, binding, _)| binding >= least && self.eat(sign))
        {
            if binding == COMPARISON && std::mem::replace(&mut compared, true) {
                return Err(
                    self.error("write two comparisons with && between them, as in 1 < x && x < 2.")
                );
            }
            let (left, right) = (
                formula,
                self.expression(binding + u8::from(binding != POWER))?,
            );
            formula = Box::new(move |values| apply(left(values), right(values)));
        }
        Ok(formula)
    }

    fn term(&mut self) -> Result<Formula, String> {
        self.terms += 1;
        if self.terms > MOST_TERMS {
            return Err(self.error(&format!("it has more than {MOST_TERMS} terms.")));
        }
        if self.eat("-") {
            let inner = self.expression(POWER)?;
            return Ok(Box::new(move |values| -inner(values)));
        }
        if self.eat("(") {
            let inner = self.expression(0)?;
            return self
                .expect(
                    ")",
                    "a closing bracket is missing. Fractions are written with a point.",
                )
                .map(|()| inner);
        }
        let digits = self.peek_while(|letter| letter.is_ascii_digit() || letter == '.');
        if let Ok(number) = digits.parse::<f64>() {
            self.eat(digits);
            return Ok(Box::new(move |_| number));
        }
        let name = self.peek_while(char::is_alphabetic);
        if let Some(index) = self.variables.iter().position(|&variable| variable == name) {
            self.eat(name);
            return Ok(Box::new(move |values| values[index]));
        }
        match FUNCTIONS.into_iter().find(|function| function.0 == name) {
            Some(function) => self.call(function),
            None if name.is_empty() => Err(self.error("a number or a name is missing.")),
            None => {
                let known = self
                    .variables
                    .iter()
                    .copied()
                    .chain(FUNCTIONS.map(|function| function.0));
                Err(self.error(&format!(
                    "there is nothing called \"{name}\".{}",
                    did_you_mean(name, known)
                )))
            }
        }
    }

    fn call(&mut self, (name, count, apply): Function) -> Result<Formula, String> {
        self.eat(name);
        let usage = format!(
            "{name} takes {count} {} in brackets.",
            if count == 1 { "number" } else { "numbers" }
        );
        let mut arguments = Vec::new();
        for index in 0..count {
            self.expect(if index == 0 { "(" } else { "," }, &usage)?;
            arguments.push(self.expression(0)?);
        }
        self.expect(")", &usage)?;
        Ok(Box::new(move |values| {
            apply(std::array::from_fn(|i| {
                arguments.get(i).map_or(0.0, |argument| argument(values))
            }))
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_follow_the_rules_of_school_arithmetic() {
        let cases = [
            ("1/2", 0.5),
            ("1 + 2*x", 7.0),
            ("-x^2", -9.0),
            ("2^3^2", 512.0),
            ("8-2-1", 5.0),
            ("-1 % x", 2.0),
            ("if(x >= 3 && 1 < 2, sin(90), 7)", 1.0),
        ];
        for (source, value) in cases {
            assert_eq!(compile(source, &["x"]).unwrap()(&[3.0]), value, "{source}");
        }
    }

    #[test]
    fn mistakes_are_named_with_their_place() {
        let deep = "(".repeat(100_000);
        for (source, cause) in [
            ("2 x", "letter 3"),
            ("0,5 * x", "with a point"),
            ("1 + sqr(2)", "\"sqrt\""),
            ("min(1)", "2 numbers"),
            ("", "missing"),
            ("1 < x < 2", "&&"),
            ("é+", "é"),
            (&deep, "terms"),
        ] {
            assert!(
                compile(source, &["x"]).err().unwrap().contains(cause),
                "{cause}"
            );
        }
    }
}

//! A formula that the user types, such as `0.5 + 0.5 * sin(x)`, compiled once into closures.
//!
//! [`base::arithmetic`](crate::base::arithmetic) parses the operators and brackets. This module
//! reads the numbers, variables and calls between them, straight from the text. Every number is a
//! real number, so `1/2` is 0.5. Once a formula has compiled, evaluating it cannot fail.

mod functions;
#[cfg(test)]
mod tests;

use crate::base::arithmetic::{
    ArithmeticLanguage, ArithmeticParser, BinaryOperator, UnaryOperator, decimal_prefix,
    prefix_while,
};
use crate::base::{Error, Result};

pub use functions::{MathFunction, PaddedArguments};

/// A compiled formula. It takes the values of the variables, in the order that they were named in.
pub type Formula = Box<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// Compiles a formula that may use the given variables.
pub fn compile(source: &str, variables: &[&str]) -> Result<Formula> {
    let mut parser = ArithmeticParser::new(FormulaLanguage {
        source,
        unread: source.trim_start(),
        variables,
    });
    let formula = parser.expression()?;

    // Any text that is left could not continue the expression.
    let language = parser.language;
    match language.unread.chars().next() {
        None => Ok(formula),
        Some(',') => Err(language.error("fractions are written with a point.")),
        Some(_) => Err(language.error("a sign such as + or * is missing.")),
    }
}

/// What the parser needs to read a formula: the text, how far it has got, and the variables' names.
struct FormulaLanguage<'a> {
    source: &'a str,
    /// The rest of `source`. It never starts with white space.
    unread: &'a str,
    variables: &'a [&'a str],
}

impl FormulaLanguage<'_> {
    /// Moves past a word that the unread text starts with, and past any white space after it.
    fn skip(&mut self, word: &str) {
        self.unread = self.unread[word.len()..].trim_start();
    }

    fn unknown_name(&self, name: &str) -> Error {
        let known = self.variables.iter().copied().chain(MathFunction::names());
        self.error(&format!("there is nothing called \"{name}\"."))
            .did_you_mean(name, known)
    }
}

impl ArithmeticLanguage for FormulaLanguage<'_> {
    type Output = Formula;

    const UNARY_OPERATORS: &'static [UnaryOperator] = &[UnaryOperator::Minus];
    const ALLOWS_CHAINED_COMPARISONS: bool = false;
    const MAX_TERMS: usize = 400;

    fn is_next(&self, sign: &str) -> bool {
        self.unread.starts_with(sign)
    }

    fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.is_next(sign);
        if is_next {
            self.skip(sign);
        }
        is_next
    }

    /// An error at the next unread character, counted from 1.
    fn error(&self, message: &str) -> Error {
        let read = &self.source[..self.source.len() - self.unread.len()];
        let letter = 1 + read.chars().count();
        Error::invalid(message).within(format!("the formula, at letter {letter}"))
    }

    fn too_many_terms_message() -> String {
        format!("it has more than {} terms.", Self::MAX_TERMS)
    }

    /// Parses a number, a variable or a call. Returns `None` if none of those comes next.
    fn atom(parser: &mut ArithmeticParser<Self>) -> Result<Option<Formula>> {
        let language = &mut parser.language;

        let digits = decimal_prefix(language.unread);
        if let Ok(number) = digits.parse::<f64>() {
            language.skip(digits);
            return Ok(Some(Box::new(move |_| number)));
        }

        let name = prefix_while(language.unread, char::is_alphabetic);
        if let Some(index) = language.variables.iter().position(|&known| known == name) {
            language.skip(name);
            return Ok(Some(Box::new(move |values| values[index])));
        }
        if let Some(function) = MathFunction::named(name) {
            language.skip(name);
            return parse_call(parser, function).map(Some);
        }

        if name.is_empty() {
            Ok(None)
        } else {
            Err(language.unknown_name(name))
        }
    }

    fn unary(operator: UnaryOperator, operand: Formula) -> Formula {
        Box::new(move |values| operator.apply(operand(values)))
    }

    fn binary(operator: BinaryOperator, left: Formula, right: Formula) -> Formula {
        Box::new(move |values| operator.apply(left(values), right(values)))
    }
}

/// Parses the brackets after a function's name, which must hold just as many arguments as it takes.
fn parse_call(
    parser: &mut ArithmeticParser<FormulaLanguage>,
    function: MathFunction,
) -> Result<Formula> {
    let MathFunction { name, arity, apply } = function;
    let noun = if arity == 1 { "number" } else { "numbers" };
    let usage = format!("{name} takes {arity} {noun} in brackets.");

    let mut arguments = Vec::new();
    for index in 0..arity {
        let sign_before = if index == 0 { "(" } else { "," };
        parser.expect(sign_before, &usage)?;
        arguments.push(parser.expression()?);
    }
    parser.expect(")", &usage)?;

    // Every function takes an array of one size, so a call allocates nothing.
    Ok(Box::new(move |values| {
        let mut padded = PaddedArguments::default();
        for (slot, argument) in padded.iter_mut().zip(&arguments) {
            *slot = argument(values);
        }
        apply(padded)
    }))
}

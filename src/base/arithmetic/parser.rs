//! Parses an arithmetic expression by precedence climbing.
//!
//! ```text
//! expression = term { binary-operator term }
//! term       = unary-operator term | "(" expression ")" | atom
//! ```
//!
//! An atom is a number, a name or a call, and the language parses it. Terms are counted against the
//! language's limit, which bounds the recursion both here and when the result is evaluated.

use super::operators::{BinaryOperator, Precedence, UnaryOperator};
use crate::base::{Error, Result};

/// What one language brings to the parser: its rules, and a way to build its output.
///
/// The type that implements it is the language's lexer, which holds the text that is still unread.
pub trait ArithmeticLanguage: Sized {
    /// What an expression is parsed into.
    type Output;

    const UNARY_OPERATORS: &'static [UnaryOperator];
    /// Whether `a < b < c` is accepted. If it is, it means `(a < b) < c`.
    const ALLOWS_CHAINED_COMPARISONS: bool;
    /// How many terms one parser will read.
    const MAX_TERMS: usize;

    /// Whether a sign, such as `<=` or `(`, comes next.
    fn is_next(&self, sign: &str) -> bool;

    /// Consumes a sign if it comes next, and tells whether it did.
    fn eat(&mut self, sign: &str) -> bool;

    /// An error that is placed at whatever comes next.
    fn error(&self, message: &str) -> Error;

    /// What to say when there are over [`Self::MAX_TERMS`].
    fn too_many_terms_message() -> String;

    /// Parses a number, a name or a call. Gives `None` if none of them comes next.
    fn atom(parser: &mut ArithmeticParser<Self>) -> Result<Option<Self::Output>>;

    fn unary(operator: UnaryOperator, operand: Self::Output) -> Self::Output;

    fn binary(operator: BinaryOperator, left: Self::Output, right: Self::Output) -> Self::Output;
}

/// Reads expressions of one language. The limit on terms is for all of its expressions together.
pub struct ArithmeticParser<L> {
    pub language: L,
    term_count: usize,
}

impl<L: ArithmeticLanguage> ArithmeticParser<L> {
    pub fn new(language: L) -> Self {
        Self {
            language,
            term_count: 0,
        }
    }

    /// Parses as long an expression as it can, and leaves what follows unread.
    pub fn expression(&mut self) -> Result<L::Output> {
        self.expression_above(None)
    }

    /// Consumes a sign, or fails with a message if something else comes next.
    pub fn expect(&mut self, sign: &str, message: &str) -> Result<()> {
        if self.language.eat(sign) {
            Ok(())
        } else {
            Err(self.language.error(message))
        }
    }

    /// Parses terms for as long as the operators between them bind more tightly than `floor`.
    /// With no floor, it takes every operator.
    fn expression_above(&mut self, floor: Option<Precedence>) -> Result<L::Output> {
        let mut left = self.term()?;
        let mut has_compared = false;

        while let Some(operator) = self.eat_operator_above(floor) {
            let precedence = operator.precedence();
            if precedence == Precedence::Comparison {
                if has_compared && !L::ALLOWS_CHAINED_COMPARISONS {
                    let message = "write two comparisons with && between them, \
                                   as in 1 < x && x < 2.";
                    return Err(self.language.error(message));
                }
                has_compared = true;
            }

            // Only powers group from the right: 2^3^2 is 2^(3^2), but 8-2-1 is (8-2)-1.
            let right = match precedence {
                Precedence::Power => self.term_with_powers()?,
                _ => self.expression_above(Some(precedence))?,
            };
            left = L::binary(operator, left, right);
        }
        Ok(left)
    }

    /// Parses a term, with any powers that it is raised to.
    fn term_with_powers(&mut self) -> Result<L::Output> {
        // Only a power binds more tightly than a product.
        self.expression_above(Some(Precedence::Product))
    }

    /// Consumes the binary operator that comes next, if it binds more tightly than `floor`.
    fn eat_operator_above(&mut self, floor: Option<Precedence>) -> Option<BinaryOperator> {
        let (sign, operator) = BinaryOperator::SIGNS
            .into_iter()
            .find(|(sign, _)| self.language.is_next(sign))?;
        if floor.is_some_and(|floor| operator.precedence() <= floor) {
            return None;
        }
        self.language.eat(sign);
        Some(operator)
    }

    fn term(&mut self) -> Result<L::Output> {
        self.term_count += 1;
        if self.term_count > L::MAX_TERMS {
            return Err(self.language.error(&L::too_many_terms_message()));
        }

        for &operator in L::UNARY_OPERATORS {
            if self.language.eat(operator.sign()) {
                // As at school, -x^2 is -(x^2).
                let operand = match operator {
                    UnaryOperator::Minus => self.term_with_powers()?,
                    UnaryOperator::Plus | UnaryOperator::Not => self.term()?,
                };
                return Ok(L::unary(operator, operand));
            }
        }

        if self.language.eat("(") {
            let inner = self.expression()?;
            // A decimal comma, as in (0,5), also ends up here.
            let message = "a closing bracket is missing. Fractions are written with a point.";
            self.expect(")", message)?;
            return Ok(inner);
        }

        L::atom(self)?.ok_or_else(|| self.language.error("a number or a name is missing."))
    }
}

//! Parses the arithmetic in a rule's arguments, condition and probability.
//!
//! [`base::arithmetic`](crate::base::arithmetic) parses the operators and brackets. This module
//! resolves the names between them: variables, queries of a flow, the functions of formulas, and
//! `Rand` and `Clear`.

use super::tokens::{Token, TokenKind, TokenStream};
use crate::base::arithmetic::{
    ArithmeticLanguage, ArithmeticParser, BinaryOperator, UnaryOperator,
};
use crate::base::{Error, Result};
use crate::field::formula::MathFunction;
use crate::growth::expression::{Expression, Variable};
use crate::growth::queries::FlowQuery;

/// What to say when a list of arguments neither goes on nor ends.
pub const UNCLOSED_ARGUMENTS: &str = "a comma or a closing bracket is missing.";

/// The names that one rule can use, besides the built-in ones.
#[derive(Clone, Copy)]
pub struct VariableNames<'a> {
    /// The rule's own parameters.
    pub parameters: &'a [&'a str],
    /// The numbers that are wired into the node.
    pub inputs: &'a [&'a str],
}

impl VariableNames<'_> {
    /// A parameter hides an input of the same name, and both hide a built-in variable.
    fn resolve(self, name: &str) -> Result<Variable> {
        if let Some(index) = self.parameters.iter().position(|&known| known == name) {
            return Ok(Variable::Parameter(index));
        }
        if let Some(index) = self.inputs.iter().position(|&known| known == name) {
            return Ok(Variable::Input(index));
        }
        if let Some(&(_, variable)) = Variable::BUILT_IN.iter().find(|(known, _)| *known == name) {
            return Ok(variable);
        }

        let built_in = Variable::BUILT_IN.map(|(known, _)| known);
        let all_names = [self.parameters, self.inputs, &built_in].concat();
        let error = Error::invalid(format!("there is nothing called \"{name}\"."));
        Err(error.did_you_mean(name, all_names))
    }
}

pub fn parse_expression(tokens: &mut TokenStream, names: VariableNames) -> Result<Expression> {
    ArithmeticParser::new(GrowthLanguage { tokens, names }).expression()
}

/// Parses `(a, b, …)`, whose arguments share one limit of terms. With no brackets there are none.
pub fn parse_arguments(tokens: &mut TokenStream, names: VariableNames) -> Result<Vec<Expression>> {
    argument_list(&mut ArithmeticParser::new(GrowthLanguage { tokens, names }))
}

/// A position among the tokens of a rule.
struct GrowthLanguage<'a, 'source> {
    tokens: &'a mut TokenStream<'source>,
    names: VariableNames<'a>,
}

impl ArithmeticLanguage for GrowthLanguage<'_, '_> {
    type Output = Expression;

    const UNARY_OPERATORS: &'static [UnaryOperator] = &[
        UnaryOperator::Plus,
        UnaryOperator::Minus,
        UnaryOperator::Not,
    ];
    const ALLOWS_CHAINED_COMPARISONS: bool = true;
    const MAX_TERMS: usize = 300;

    fn is_next(&self, sign: &str) -> bool {
        self.tokens.is_next(sign)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.tokens.eat(sign)
    }

    fn error(&self, message: &str) -> Error {
        self.tokens.peek().error(message)
    }

    fn too_many_terms_message() -> String {
        format!("this has more than {} terms.", Self::MAX_TERMS)
    }

    fn atom(parser: &mut ArithmeticParser<Self>) -> Result<Option<Expression>> {
        let token = parser.language.tokens.peek();
        match token.kind {
            TokenKind::Number(number) => {
                parser.language.tokens.skip(1);
                Ok(Some(Expression::Number(number)))
            }
            TokenKind::Name(name) => {
                parser.language.tokens.skip(1);
                named_atom(parser, name, token).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn unary(operator: UnaryOperator, operand: Expression) -> Expression {
        Expression::Unary(operator, Box::new(operand))
    }

    fn binary(operator: BinaryOperator, left: Expression, right: Expression) -> Expression {
        Expression::Binary(operator, Box::new([left, right]))
    }
}

/// Parses a call, a query or a variable, whose name has just been consumed as `token`.
fn named_atom(
    parser: &mut ArithmeticParser<GrowthLanguage>,
    name: &str,
    token: Token,
) -> Result<Expression> {
    let resolved = if parser.language.is_next("(") {
        let arguments = argument_list(parser)?;
        resolve_call(name, arguments)
    } else if name.contains('.') {
        FlowQuery::named(name).map(Expression::Query)
    } else {
        let names = parser.language.names;
        names.resolve(name).map(Expression::Variable)
    };
    resolved.map_err(|error| error.at(token.place()))
}

fn argument_list(parser: &mut ArithmeticParser<GrowthLanguage>) -> Result<Vec<Expression>> {
    if !parser.language.eat("(") || parser.language.eat(")") {
        return Ok(Vec::new());
    }

    let mut arguments = vec![parser.expression()?];
    while parser.language.eat(",") {
        arguments.push(parser.expression()?);
    }
    parser.expect(")", UNCLOSED_ARGUMENTS)?;
    Ok(arguments)
}

/// Finds a function by its name in any case, and checks the number of its arguments.
fn resolve_call(name: &str, mut arguments: Vec<Expression>) -> Result<Expression> {
    let wrong_count = |arity: usize| Error::invalid(format!("{name} takes {arity} values."));
    let pair = |arguments: Vec<Expression>| {
        Box::<[Expression; 2]>::try_from(arguments).map_err(|_| wrong_count(2))
    };

    match name.to_lowercase().as_str() {
        // `Rand()` is `Rand(0, 1)`, and `Rand(high)` is `Rand(0, high)`.
        "rand" if arguments.len() < 2 => {
            let high = arguments.pop().unwrap_or(Expression::Number(1.0));
            Ok(Expression::Rand(Box::new([Expression::Number(0.0), high])))
        }
        "rand" => pair(arguments).map(Expression::Rand),
        "clear" => pair(arguments).map(Expression::Clear),
        lower_case => {
            let function = MathFunction::named(lower_case).ok_or_else(|| unknown_function(name))?;
            if arguments.len() != function.arity {
                return Err(wrong_count(function.arity));
            }
            Ok(Expression::Call(function, arguments))
        }
    }
}

fn unknown_function(name: &str) -> Error {
    Error::invalid(format!("there is no function \"{name}\"."))
        .did_you_mean(name, MathFunction::names().chain(["Rand", "Clear"]))
}

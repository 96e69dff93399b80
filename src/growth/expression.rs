//! The arithmetic in a grammar's arguments and conditions. Its signs and functions are those of formulas.

use super::queries::Query;
use super::tokens::{Tokens, Word};
use crate::base::{Result, did_you_mean};
use crate::field::formula::{FUNCTIONS, OPERATORS, POWER};

/// Reading and working out both recurse.
const MOST_TERMS: usize = 300;

#[derive(Clone, Copy, Debug)]
pub enum Variable {
    /// Of the rule, by its place.
    Parameter(usize),
    /// One of the node's, by its place.
    Input(usize),
    /// Shares of the way across, down and to the front.
    Place(usize),
    Size(usize),
    Normal(usize),
    Lift,
    Depth,
}

const OWN: [(&str, Variable); 11] = [
    ("x", Variable::Place(0)),
    ("y", Variable::Place(1)),
    ("z", Variable::Place(2)),
    ("sx", Variable::Size(0)),
    ("sy", Variable::Size(1)),
    ("sz", Variable::Size(2)),
    ("nx", Variable::Normal(0)),
    ("ny", Variable::Normal(1)),
    ("nz", Variable::Normal(2)),
    ("lift", Variable::Lift),
    ("depth", Variable::Depth),
];

#[derive(Clone, Debug)]
pub enum Expression {
    Number(f64),
    Variable(Variable),
    Query(Query),
    Operation(fn(f64, f64) -> f64, Box<[Expression; 2]>),
    /// `&&` and `||`, which ask the second only if the first is this.
    Logic(bool, Box<[Expression; 2]>),
    Function(fn([f64; 3]) -> f64, Vec<Expression>),
    Rand(Box<[Expression; 2]>),
    /// Whether no line passes within a radius of a point some way ahead.
    Clear(Box<[Expression; 2]>),
}

/// The names that may be used.
pub struct Names<'a> {
    pub parameters: &'a [&'a str],
    pub inputs: &'a [&'a str],
}

struct Reader<'a, 'b> {
    tokens: &'b mut Tokens<'a>,
    names: &'b Names<'b>,
    terms: usize,
}

pub fn read(tokens: &mut Tokens, names: &Names) -> Result<Expression> {
    Reader {
        tokens,
        names,
        terms: 0,
    }
    .expression(0)
}

/// What stands in brackets, if there are any.
pub fn arguments(tokens: &mut Tokens, names: &Names) -> Result<Vec<Expression>> {
    Reader {
        tokens,
        names,
        terms: 0,
    }
    .arguments()
}

impl Reader<'_, '_> {
    fn expression(&mut self, weakest: u8) -> Result<Expression> {
        let mut left = self.term()?;
        while let Word::Sign(sign) = self.tokens.peek().word
            && let Some(&(_, strength, apply)) = OPERATORS
                .iter()
                .find(|operator| operator.0 == sign && operator.1 >= weakest)
        {
            self.tokens.take();
            let both = Box::new([
                left,
                self.expression(if strength == POWER {
                    POWER
                } else {
                    strength + 1
                })?,
            ]);
            left = if sign == "&&" || sign == "||" {
                Expression::Logic(sign == "&&", both)
            } else {
                Expression::Operation(apply, both)
            };
        }
        Ok(left)
    }

    fn arguments(&mut self) -> Result<Vec<Expression>> {
        let mut all = Vec::new();
        if self.tokens.eat(Word::Sign("(")) && !self.tokens.eat(Word::Sign(")")) {
            all.push(self.expression(0)?);
            while self.tokens.eat(Word::Sign(",")) {
                all.push(self.expression(0)?);
            }
            self.tokens
                .expect(")", "a comma or a closing bracket is missing.")?;
        }
        Ok(all)
    }

    fn term(&mut self) -> Result<Expression> {
        let token = self.tokens.take();
        self.terms += 1;
        match token.word {
            _ if self.terms > MOST_TERMS => {
                Err(token.error(format!("this has more than {MOST_TERMS} terms.")))
            }
            Word::Number(number) => Ok(Expression::Number(number)),
            Word::Sign("+") => self.term(),
            Word::Sign("-") => Ok(Expression::Function(
                |[a, ..]| -a,
                vec![self.expression(POWER)?],
            )),
            Word::Sign("!") => Ok(Expression::Function(
                |[a, ..]| (a < 0.5).into(),
                vec![self.term()?],
            )),
            Word::Sign("(") => {
                let inner = self.expression(0)?;
                self.tokens
                    .expect(
                        ")",
                        "a closing bracket is missing. Fractions are written with a point.",
                    )
                    .map(|()| inner)
            }
            Word::Name(name) if self.tokens.peek().word == Word::Sign("(") => {
                let (lower, mut values) = (name.to_lowercase(), self.arguments()?);
                let count = |wanted: usize| token.error(format!("{name} takes {wanted} values."));
                if lower == "rand" && values.len() < 2 {
                    values = vec![
                        Expression::Number(0.0),
                        values.pop().unwrap_or(Expression::Number(1.0)),
                    ];
                }
                match FUNCTIONS.iter().find(|function| function.0 == lower) {
                    Some(&(_, wanted, apply)) => (values.len() == wanted)
                        .then_some(Expression::Function(apply, values))
                        .ok_or_else(|| count(wanted)),
                    None if lower == "rand" => values
                        .try_into()
                        .map(Expression::Rand)
                        .map_err(|_| count(2)),
                    None if lower == "clear" => values
                        .try_into()
                        .map(Expression::Clear)
                        .map_err(|_| count(2)),
                    None => {
                        let known = FUNCTIONS
                            .iter()
                            .map(|function| function.0)
                            .chain(["Rand", "Clear"]);
                        Err(token.error(format!(
                            "there is no function \"{name}\".{}",
                            did_you_mean(name, known)
                        )))
                    }
                }
            }
            Word::Name(name) if name.contains('.') => Query::named(name)
                .map(Expression::Query)
                .map_err(|why| token.error(why)),
            Word::Name(name) => {
                let Names { parameters, inputs } = self.names;
                let given = parameters
                    .iter()
                    .enumerate()
                    .map(|(place, &own)| (own, Variable::Parameter(place)));
                let mut all = given
                    .chain(
                        inputs
                            .iter()
                            .enumerate()
                            .map(|(place, &own)| (own, Variable::Input(place))),
                    )
                    .chain(OWN);
                let hint = did_you_mean(name, all.clone().map(|known| known.0));
                let found = all
                    .find(|known| known.0 == name)
                    .map(|known| Expression::Variable(known.1));
                found.ok_or_else(|| {
                    token.error(format!("there is nothing called \"{name}\".{hint}"))
                })
            }
            _ => Err(token.error("a number or a name is missing.")),
        }
    }
}

//! Checks a literal against an input's declaration, and turns it into a value.
//!
//! Whatever comes out has the input's kind and lies within its limits.

use super::{Input, Kind, Literal, Value};
use crate::base::{Error, Result};
use crate::geometry::Point;

impl Input {
    /// The value that a literal stands for. An input that takes a file is refused here, since it
    /// is the evaluator that reads files.
    pub fn value_of(&self, literal: &Literal) -> Result<Value> {
        self.value_of_kind(self.kind, literal)
    }

    /// `kind` is the input's own, or that of an item of its list.
    fn value_of_kind(&self, kind: Kind, literal: &Literal) -> Result<Value> {
        let value = match (kind, literal) {
            (Kind::Number, &Literal::Number(number)) => Value::Number(self.check_limits(number)?),
            (Kind::Number, Literal::Text(text)) => {
                let number = self.quantity.parse(text)?;
                Value::Number(self.check_limits(number)?)
            }
            (Kind::Whole | Kind::Seed, &Literal::Number(number)) => {
                check_whole(number)?;
                Value::Number(self.check_limits(number)?)
            }
            (Kind::Toggle, &Literal::Toggle(on)) => Value::Toggle(on),
            (Kind::Point, &Literal::Pair(x, y)) => {
                Value::Point(Point::new(self.check_limits(x)?, self.check_limits(y)?))
            }
            (Kind::Colour, Literal::Text(text)) => Value::Colour(text.parse()?),
            (Kind::Size, Literal::Text(text)) => Value::Size(text.parse()?),
            (Kind::Choice(choices), Literal::Text(text)) => {
                check_choice(text, choices)?;
                Value::Text(text.as_str().into())
            }
            (Kind::Text | Kind::Paragraphs | Kind::Code, Literal::Text(text)) => {
                Value::Text(text.as_str().into())
            }
            (Kind::List(&item_kind), Literal::List(items)) => {
                let values = items.iter().map(|item| self.value_of_kind(item_kind, item));
                Value::List(values.collect::<Result<_>>()?)
            }
            _ => return Err(wrong_kind_of_literal(kind, literal)),
        };
        Ok(value)
    }

    /// Gives the number back, unless it lies outside the input's limits.
    pub fn check_limits(&self, number: f64) -> Result<f64> {
        let (least, most) = self.limits;
        let unit = self.quantity.suffix();

        if number.is_nan() {
            return Err(Error::invalid("NaN is not a number."));
        }
        if number < least {
            let message = format!("{number:?} is too small: the least is {least}{unit}.");
            return Err(Error::invalid(message));
        }
        if number > most {
            let message = format!("{number:?} is too large: the most is {most}{unit}.");
            return Err(Error::invalid(message));
        }
        Ok(number)
    }
}

fn check_whole(number: f64) -> Result<()> {
    if number.fract() != 0.0 {
        return Err(Error::invalid(format!("{number} is not a whole number.")));
    }
    Ok(())
}

fn check_choice(text: &str, choices: &[&str]) -> Result<()> {
    if !choices.contains(&text) {
        let message = format!("\"{text}\" is not one of its choices.");
        return Err(Error::invalid(message).did_you_mean(text, choices));
    }
    Ok(())
}

/// The error for a literal that cannot stand for a value of this kind.
fn wrong_kind_of_literal(kind: Kind, literal: &Literal) -> Error {
    let wanted = kind.in_words();
    let message = if matches!(kind, Kind::File(_)) {
        format!("it takes a file, written as File(\"{literal}\").")
    } else if kind.needs_a_wire() {
        format!("it takes a wire that carries {wanted}, written as From(\"node\").")
    } else {
        format!("it takes {wanted}, and \"{literal}\" is not written as one.")
    };
    Error::invalid(message)
}

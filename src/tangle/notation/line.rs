//! One line of a grammar's text: reads the values in it, and places errors by line and column.
//!
//! Every `&str` that these methods take must be a slice of the line, since its address is what
//! gives the column.

use super::{MAX_NUMBER, WiredInputs};
use crate::base::{Error, Place, Result};
use crate::field::Field;
use crate::tangle::Tag;

/// The brackets that may surround tags and lists. They mean nothing, and need not match.
pub const BRACKETS: [char; 8] = ['[', ']', '<', '>', '{', '}', '⟨', '⟩'];
/// The minimum for a number that has none.
pub const NO_MINIMUM: f64 = f64::MIN;

/// A line of text, and the inputs that it can refer to.
pub struct GrammarLine<'a> {
    pub text: &'a str,
    /// Counted from 1.
    pub number: usize,
    pub wired: &'a WiredInputs,
}

impl<'a> GrammarLine<'a> {
    /// The line and column at which a slice of this line starts.
    pub fn place_of(&self, slice: &str) -> Place {
        let offset = slice.as_ptr().addr() - self.text.as_ptr().addr();
        let column = self.text[..offset].chars().count() + 1;
        Place::default().line(self.number).column(column)
    }

    pub fn error_at(&self, slice: &str, message: impl Into<String>) -> Error {
        Error::invalid(message).at(self.place_of(slice))
    }

    /// The text before the `#` of a comment. Among the arguments, a `#` starts a colour instead.
    pub fn without_comment(&self) -> &'a str {
        for (offset, _) in self.text.match_indices('#') {
            let before = &self.text[..offset];
            let is_among_arguments = before.contains('(') && !before.contains(')');
            if !is_among_arguments {
                return before;
            }
        }
        self.text
    }

    /// Reads a tag, with or without brackets. Its name may be empty.
    pub fn parse_tag(&self, text: &str) -> Result<Tag> {
        let name = text.trim_matches(|c: char| c.is_whitespace() || BRACKETS.contains(&c));
        let is_allowed = |c: char| c.is_alphanumeric() || "_-.'".contains(c);

        match name.find(|c| !is_allowed(c)) {
            None => Ok(Tag::named(name)),
            Some(offset) => Err(self
                .error_at(&name[offset..], format!("\"{name}\" is not a tag."))
                .hint("Use letters, digits, \"_\" and \"-\", and commas between tags.")),
        }
    }

    pub fn parse_number(&self, text: &str, minimum: f64) -> Result<f64> {
        match text.parse::<f64>() {
            Ok(number) if number < minimum => {
                let message = format!("{number} is too small: the least is {minimum}.");
                Err(self.error_at(text, message))
            }
            Ok(number) if number.abs() <= MAX_NUMBER => Ok(number),
            _ => {
                let message = format!("\"{text}\" is not a number of up to a million.");
                let error = self.error_at(text, message);
                Err(error.hint("Lengths are px, with no unit."))
            }
        }
    }

    /// Reads a number, the name of a wired field, or `number * name`.
    ///
    /// A number below the minimum is an error. A field's values are raised to the minimum.
    pub fn parse_field(&self, text: &str, minimum: f64) -> Result<Field<f64>> {
        let (factor, name) = match text.split_once('*') {
            Some((factor, name)) => (Some(factor.trim()), name.trim()),
            None => (None, text),
        };
        let Some(field) = self.wired.field_named(name) else {
            return self.parse_number(text, minimum).map(Field::Constant);
        };

        let factor = match factor {
            Some(factor) => self.parse_number(factor, NO_MINIMUM)?,
            None => 1.0,
        };
        let scale = move |value: f64| (factor * value).max(minimum);
        Ok(match field.clone() {
            Field::Constant(value) => Field::Constant(scale(value)),
            varying => Field::new(move |site| varying.at(site).map(scale)),
        })
    }
}

//! The arguments between an operator's parentheses, to be read from left to right.
//!
//! Each reader consumes one argument. Its `what` names that argument in messages, as in "the width
//! is missing". Arguments stay slices of the line, since a slice's address gives an error its
//! column.

use std::collections::VecDeque;
use std::sync::Arc;

use super::line::{BRACKETS, GrammarLine};
use crate::base::Result;
use crate::field::Field;
use crate::geometry::{Colour, Shape};
use crate::tangle::MIN_LENGTH;

/// The arguments of one operator that are still to be read.
pub struct OperatorArguments<'a> {
    line: &'a GrammarLine<'a>,
    unread: VecDeque<&'a str>,
    /// The empty slice before the closing parenthesis, where a missing argument is reported.
    end: &'a str,
}

impl<'a> OperatorArguments<'a> {
    /// `text` is the slice of the line that lies between the parentheses.
    pub fn new(line: &'a GrammarLine<'a>, text: &'a str) -> Self {
        Self {
            line,
            unread: split_at_outer_commas(text),
            end: &text[text.len()..],
        }
    }

    /// The next argument, which stays unread.
    pub fn peek(&self) -> Option<&'a str> {
        self.unread.front().copied()
    }

    fn required(&mut self, what: &str) -> Result<&'a str> {
        let next = self.unread.pop_front();
        next.ok_or_else(|| self.line.error_at(self.end, format!("{what} is missing.")))
    }

    pub fn number(&mut self, what: &str, minimum: f64) -> Result<f64> {
        let text = self.required(what)?;
        self.line.parse_number(text, minimum)
    }

    /// Reads a length in px. It may vary over the page, if it names one of the node's inputs.
    pub fn length(&mut self, what: &str) -> Result<Field<f64>> {
        let text = self.required(what)?;
        self.line.parse_field(text, MIN_LENGTH)
    }

    /// Reads one of the given words, in any case, and gives what it stands for.
    pub fn keyword<T: Clone>(&mut self, what: &str, keywords: &[(&str, T)]) -> Result<T> {
        let text = self.required(what)?;
        for (keyword, meaning) in keywords {
            if keyword.eq_ignore_ascii_case(text) {
                return Ok(meaning.clone());
            }
        }

        let message = format!("\"{text}\" cannot be {what}.");
        let error = self.line.error_at(text, message);
        Err(error.did_you_mean(text, keywords.iter().map(|(keyword, _)| keyword)))
    }

    /// Reads a number or a multiple of one of the node's inputs, if any argument is left.
    pub fn optional_field(&mut self, minimum: f64) -> Result<Option<Field<f64>>> {
        let Some(text) = self.unread.pop_front() else {
            return Ok(None);
        };
        self.line.parse_field(text, minimum).map(Some)
    }

    pub fn optional_colour(&mut self) -> Result<Option<Colour>> {
        let Some(text) = self.unread.pop_front() else {
            return Ok(None);
        };
        match text.parse::<Colour>() {
            Ok(colour) => Ok(Some(colour)),
            Err(error) => Err(error.at(self.line.place_of(text))),
        }
    }

    /// The shape that is wired into the node, if the next argument is the word `shape`.
    pub fn optional_shape(&mut self) -> Result<Option<Arc<Shape>>> {
        let Some(text) = self.peek().filter(|&text| text == "shape") else {
            return Ok(None);
        };
        self.unread.pop_front();

        let Some(shape) = &self.line.wired.shape else {
            let message = "wire a shape into the node to use \"shape\".";
            return Err(self.line.error_at(text, message));
        };
        Ok(Some(shape.clone()))
    }

    /// The lengths of a list such as `[20, 7]`, if the next argument is one. It is never empty.
    pub fn optional_lengths(&mut self) -> Result<Option<Vec<f64>>> {
        let Some(list) = self.peek().filter(|text| text.starts_with(['[', '{'])) else {
            return Ok(None);
        };
        self.unread.pop_front();

        let mut lengths = Vec::new();
        for item in list.trim_matches(BRACKETS).split(',') {
            lengths.push(self.line.parse_number(item.trim(), MIN_LENGTH)?);
        }
        Ok(Some(lengths))
    }

    /// Fails if any argument is still unread.
    pub fn finish(self, operator_name: &str) -> Result<()> {
        let Some(extra) = self.peek() else {
            return Ok(());
        };
        let message = format!("\"{extra}\" is one value too many for {operator_name}.");
        let error = self.line.error_at(extra, message);
        // A decimal comma is a likely cause.
        Err(error.hint("Fractions are written with a point."))
    }
}

/// Splits at the commas that are not inside a list, and trims each part.
fn split_at_outer_commas(text: &str) -> VecDeque<&str> {
    let mut parts = VecDeque::new();
    if text.trim().is_empty() {
        return parts;
    }

    let mut depth = 0;
    let mut start = 0;
    for (offset, character) in text.char_indices() {
        match character {
            '[' | '{' => depth += 1,
            ']' | '}' => depth -= 1,
            ',' if depth == 0 => {
                parts.push_back(text[start..offset].trim());
                start = offset + 1;
            }
            _ => {}
        }
    }
    parts.push_back(text[start..].trim());
    parts
}

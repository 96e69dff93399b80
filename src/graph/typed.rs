//! Parses what a person typed for an input, in a field of the editor or after `--set`.
//!
//! The hard part is the comma, which can separate two numbers or be a decimal sign. Semicolons
//! always separate, so they settle the matter. Text that could be read both ways is refused.

use super::{Input, Kind, Literal};
use crate::base::{Error, Result};

impl Input {
    /// Parses text, and checks the result against the declaration.
    ///
    /// A file's path is relative to the working folder. The file is not opened.
    pub fn parse(&self, typed: &str) -> Result<Literal> {
        let literal = self.parse_as(self.kind, typed)?;
        if !matches!(self.kind, Kind::File(_)) {
            self.value_of(&literal)?;
        }
        Ok(literal)
    }

    /// `kind` is the input's own, or that of an item of its list.
    fn parse_as(&self, kind: Kind, typed: &str) -> Result<Literal> {
        match kind {
            Kind::Number | Kind::Whole | Kind::Seed => {
                self.quantity.parse(typed).map(Literal::Number)
            }
            Kind::Toggle => parse_toggle(typed),
            Kind::Point => self.parse_point(typed),
            Kind::List(&item_kind) => self.parse_list(item_kind, typed),
            Kind::File(_) => parse_path(typed),
            Kind::Text | Kind::Paragraphs | Kind::Code => Ok(Literal::Text(typed.into())),
            _ => Ok(Literal::Text(typed.trim().into())),
        }
    }

    fn parse_point(&self, typed: &str) -> Result<Literal> {
        // Commas are taken as separators first, and as decimal signs if that gives no pair.
        for parts in [split_on(typed, &[',', ';']), split_words(typed)] {
            if let [x, y] = parts.as_slice() {
                return Ok(Literal::Pair(
                    self.quantity.parse(x)?,
                    self.quantity.parse(y)?,
                ));
            }
        }
        Err(Error::invalid(format!("\"{typed}\" is not a point."))
            .hint("Write one like 120,45 or 0,5;0,25."))
    }

    fn parse_list(&self, item_kind: Kind, typed: &str) -> Result<Literal> {
        let parts = match item_kind {
            // A name may hold spaces.
            Kind::Text => split_on(typed, &[',', ';']),
            Kind::Number => split_numbers(typed)?,
            _ => split_on(typed, &[',', ';', ' ']),
        };
        let items = parts.iter().map(|part| self.parse_as(item_kind, part));
        Ok(Literal::List(items.collect::<Result<_>>()?))
    }

    /// Splits the values of a sweep at commas. Numbers are split at semicolons instead, if there
    /// are any, so that they can have decimal commas.
    pub(super) fn split_sweep<'t>(&self, typed: &'t str) -> Vec<&'t str> {
        let uses_semicolons = self.kind == Kind::Number && typed.contains(';');
        let separator = if uses_semicolons { ';' } else { ',' };
        typed.split(separator).collect()
    }
}

fn parse_toggle(typed: &str) -> Result<Literal> {
    match typed.trim().to_lowercase().as_str() {
        "yes" | "true" | "on" | "1" => Ok(Literal::Toggle(true)),
        "no" | "false" | "off" | "0" => Ok(Literal::Toggle(false)),
        _ => Err(Error::invalid(format!(
            "\"{typed}\" is neither yes nor no."
        ))),
    }
}

fn parse_path(typed: &str) -> Result<Literal> {
    std::path::absolute(typed)
        .map(Literal::File)
        .map_err(|_| Error::invalid("the name of the file is missing."))
}

/// The parts between separators, trimmed. Empty ones are dropped.
fn split_on(typed: &str, separators: &[char]) -> Vec<String> {
    typed
        .split(separators)
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .map(String::from)
        .collect()
}

/// Splits at spaces and semicolons. A unit stays with its number, and so does a comma between
/// digits: `1,5 in, 2` gives `1,5in` and `2`.
fn split_words(typed: &str) -> Vec<String> {
    let starts_unit = |letter: char| letter.is_alphabetic() || "°%".contains(letter);

    let mut words: Vec<String> = Vec::new();
    for word in typed.split([';', ' ']) {
        let word = word.trim_matches(',');
        if word.is_empty() {
            continue;
        }
        match words.last_mut() {
            Some(number) if word.starts_with(starts_unit) => number.push_str(word),
            _ => words.push(word.into()),
        }
    }
    words
}

/// Splits a list of numbers, and decides what the commas within its words mean.
fn split_numbers(typed: &str) -> Result<Vec<String>> {
    let words = split_words(typed);
    let word_with_comma = words.iter().find(|word| word.contains(','));

    match word_with_comma {
        // In `1,5; 2` the comma is a decimal sign.
        Some(_) if typed.contains(';') => Ok(words),
        // In `1,5 2` it could be either.
        Some(word) if words.len() > 1 => {
            let message = format!("\"{word}\" could be one number or two.");
            Err(Error::invalid(message).hint("Part the numbers with semicolons, as in 1,5;2."))
        }
        // In `1,5` it separates.
        _ => {
            let numbers = words.iter().flat_map(|word| split_on(word, &[',']));
            Ok(numbers.collect())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_and_lists_keep_their_decimal_commas() {
        let point = Input::new("centre", "", Kind::Point).px();
        for (typed, x, y) in [
            ("120,45", 120.0, 45.0),
            ("0,5;0,25", 0.5, 0.25),
            ("1,5 in, 2", 144.0, 2.0),
            ("1 2", 1.0, 2.0),
        ] {
            assert_eq!(point.parse(typed), Ok(Literal::Pair(x, y)), "{typed}");
        }
        assert!(point.parse("1,2,3").is_err());

        let widths = Input::new("widths", "", Kind::List(&Kind::Number));
        for (typed, expected) in [
            ("3,1", "3, 1"),
            ("3, 1", "3, 1"),
            ("3 1", "3, 1"),
            ("1,5; 2", "1.5, 2"),
            ("50 %, 2", "0.5, 2"),
        ] {
            let list = widths.parse(typed).unwrap();
            assert_eq!(list.to_string(), expected, "{typed}");
        }

        let ambiguous = widths.parse("1,5 2,5").unwrap_err();
        assert!(ambiguous.to_string().contains("semicolons"));
    }

    #[test]
    fn a_value_outside_its_limits_is_refused_with_them() {
        let spacing = Input::new("spacing", "", Kind::Number).length(1, 10);

        let error = spacing.parse("0").unwrap_err();
        assert!(error.to_string().contains("the least is 0.01 px"));
    }
}

//! Reads what a person typed for an input, in a field of the editor or after `--set`.

use super::{Input, Kind, Literal};
use crate::base::Result;

impl Input {
    /// A file's path is taken from the working folder.
    pub fn parse(&self, typed: &str) -> Result<Literal> {
        let literal = self.parse_as(self.kind, typed)?;
        if !matches!(self.kind, Kind::File(_)) {
            self.value_of(&literal)?;
        }
        Ok(literal)
    }

    fn parse_as(&self, kind: Kind, typed: &str) -> Result<Literal> {
        Ok(match kind {
            Kind::Number | Kind::Whole | Kind::Seed => Literal::Number(self.quantity.read(typed)?),
            Kind::Toggle => match &*typed.trim().to_lowercase() {
                "yes" | "true" | "on" | "1" => Literal::Toggle(true),
                "no" | "false" | "off" | "0" => Literal::Toggle(false),
                _ => return Err(format!("\"{typed}\" is neither yes nor no.").into()),
            },
            Kind::Point => match [parted(typed, &[',', ';']), words(typed)]
                .iter()
                .find(|parts| parts.len() == 2)
            {
                Some(parts) => Literal::Pair(
                    self.quantity.read(&parts[0])?,
                    self.quantity.read(&parts[1])?,
                ),
                None => {
                    return Err(format!(
                        "\"{typed}\" is not a point. Write one like 120,45 or 0,5;0,25."
                    )
                    .into());
                }
            },
            Kind::List(&item) => {
                let parts = match item {
                    Kind::Text => parted(typed, &[',', ';']),
                    Kind::Number => numbers(typed)?,
                    _ => parted(typed, &[',', ';', ' ']),
                };
                Literal::List(
                    parts
                        .iter()
                        .map(|part| self.parse_as(item, part))
                        .collect::<Result<_, _>>()?,
                )
            }
            Kind::File(_) => Literal::File(
                std::path::absolute(typed).map_err(|_| "the name of the file is missing.")?,
            ),
            Kind::Text | Kind::Paragraphs | Kind::Code => Literal::Text(typed.into()),
            _ => Literal::Text(typed.trim().into()),
        })
    }

    /// The values of a sweep. Commas part them, but semicolons part numbers that have decimal commas.
    pub(super) fn values_in<'t>(&self, typed: &'t str) -> impl Iterator<Item = &'t str> {
        typed.split(if self.kind == Kind::Number && typed.contains(';') {
            ';'
        } else {
            ','
        })
    }
}

fn parted(typed: &str, signs: &[char]) -> Vec<String> {
    typed
        .split(signs)
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .map(String::from)
        .collect()
}

/// What spaces and semicolons part. A unit stays with its number, and so does a comma between digits.
fn words(typed: &str) -> Vec<String> {
    let mut words = Vec::<String>::new();
    for word in typed
        .split([';', ' '])
        .map(|word| word.trim_matches(','))
        .filter(|word| !word.is_empty())
    {
        match words.last_mut() {
            Some(number)
                if word.starts_with(|letter: char| {
                    letter.is_alphabetic() || "°%".contains(letter)
                }) =>
            {
                *number += word
            }
            _ => words.push(word.into()),
        }
    }
    words
}

/// Where semicolons part the numbers, a comma is a decimal one. Where spaces do, it could be either.
fn numbers(typed: &str) -> Result<Vec<String>> {
    let words = words(typed);
    match words.iter().find(|word| word.contains(',')) {
        Some(_) if typed.contains(';') => Ok(words),
        Some(word) if words.len() > 1 => Err(format!(
            "\"{word}\" could be one number or two. Part the numbers with semicolons, as in 1,5;2."
        )
        .into()),
        _ => Ok(words.iter().flat_map(|word| parted(word, &[','])).collect()),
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
        for (typed, read) in [
            ("3,1", "3, 1"),
            ("3, 1", "3, 1"),
            ("3 1", "3, 1"),
            ("1,5; 2", "1.5, 2"),
            ("50 %, 2", "0.5, 2"),
        ] {
            assert_eq!(widths.parse(typed).unwrap().to_string(), read, "{typed}");
        }
        assert!(
            widths
                .parse("1,5 2,5")
                .unwrap_err()
                .to_string()
                .contains("semicolons")
        );
    }

    #[test]
    fn a_value_outside_its_limits_is_refused_with_them() {
        let spacing = Input::new("spacing", "", Kind::Number).length(1, 10);
        assert!(
            spacing
                .parse("0")
                .unwrap_err()
                .to_string()
                .contains("the least is 0.01 px")
        );
    }
}

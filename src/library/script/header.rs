//! Reads the lines on which a script declares its inputs:
//!
//! ```text
//! input NAME: TYPE = DEFAULT in LOW..HIGH  // help
//! ```

use std::sync::Arc;

use crate::base::did_you_mean;
use crate::graph::{Input, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Whole,
    Toggle,
    Colour,
    Text,
    Shape,
    /// A number that the script asks for itself, wherever it likes.
    Field,
    Pattern,
}

/// With the kind of the input, and the default for when the script gives none.
const TYPES: [(&str, Type, Kind, Option<&str>); 8] = [
    ("number", Type::Number, Kind::Number, Some("0")),
    ("whole", Type::Whole, Kind::Whole, Some("0")),
    ("toggle", Type::Toggle, Kind::Toggle, Some("no")),
    ("colour", Type::Colour, Kind::Colour, Some("black")),
    ("text", Type::Text, Kind::Text, Some("")),
    ("shape", Type::Shape, Kind::Shape, None),
    ("field", Type::Field, Kind::Number, Some("0")),
    ("pattern", Type::Pattern, Kind::Pattern, None),
];

pub struct Declared {
    pub input: Arc<Input>,
    pub kind: Type,
}

#[derive(Default)]
pub struct Header {
    pub inputs: Vec<Declared>,
    /// The script with its declarations left blank, so that every line keeps its number.
    pub body: String,
    pub mistake: Option<String>,
}

pub fn read(source: &str, is_reserved: impl Fn(&str) -> bool) -> Header {
    let mut header = Header::default();
    for (index, line) in source.lines().enumerate() {
        let is_taken = |name: &str| {
            is_reserved(name)
                || header
                    .inputs
                    .iter()
                    .any(|declared| declared.input.name == name)
        };
        let declaration = line
            .trim_start()
            .strip_prefix("input ")
            .filter(|rest| rest.trim_start().starts_with(char::is_alphabetic));
        match declaration.map(|declaration| declare(declaration, is_taken)) {
            Some(Ok(declared)) => header.inputs.push(declared),
            Some(Err(why)) => {
                _ = header
                    .mistake
                    .get_or_insert(format!("script line {}: {why}", index + 1))
            }
            None => header.body += line,
        }
        header.body.push('\n');
    }
    header
}

fn declare(line: &str, is_taken: impl Fn(&str) -> bool) -> Result<Declared, String> {
    let (line, help) = line.split_once("//").unwrap_or((line, ""));
    let (name, rest) = line
        .split_once(':')
        .ok_or("write an input like this: input size: number = 10 in 0..50")?;
    let (name, rest) = (name.trim(), rest.trim().trim_end_matches(';'));
    if is_taken(name)
        || !name
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    {
        return Err(format!(
            "\"{name}\" cannot name an input. It is taken, or holds more than letters, digits and _."
        ));
    }
    let (rest, range) = rest
        .rsplit_once(" in ")
        .filter(|(_, range)| !range.contains('"'))
        .map_or((rest, None), |(rest, range)| (rest, Some(range)));
    let (word, default) = rest
        .split_once('=')
        .map_or((rest.trim(), None), |(word, default)| {
            (word.trim(), Some(default.trim()))
        });
    let unknown = || {
        format!(
            "there is no type \"{word}\".{}",
            did_you_mean(word, TYPES.map(|entry| entry.0))
        )
    };
    let (_, kind, input_kind, fallback) = TYPES
        .into_iter()
        .find(|entry| entry.0 == word)
        .ok_or_else(unknown)?;
    let mut input = Input {
        per_cell: kind != Type::Text,
        ..Input::new(name, help, input_kind)
    };
    input.default = default
        .or(fallback)
        .map(|default| input.parse(default.trim_matches('"')))
        .transpose()?;
    if let Some(range) = range {
        let (low, high) = range
            .split_once("..")
            .ok_or("write a slider's range like this: in 0..50")?;
        let (low, high) = (input.quantity.read(low)?, input.quantity.read(high)?);
        input.slider = Some(
            Some((low, high))
                .filter(|_| low < high)
                .ok_or("a slider must run from a lower number to a higher one.")?,
        );
    }
    Ok(Declared {
        input: Arc::new(input),
        kind,
    })
}

//! Reads the lines on which a script declares its inputs:
//!
//! ```text
//! input NAME: TYPE = DEFAULT in LOW..HIGH  // help
//! ```
//!
//! The default, the slider's range and the help are optional. These lines are not rhai, so they are
//! left blank in the code that is compiled. Every other line keeps its number.

use std::sync::Arc;

use super::errors::script_line;
use crate::base::{Error, Result};
use crate::geometry::Quantity;
use crate::graph::{Input, Kind};

/// The type that a script gives an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InputType {
    Number,
    Whole,
    Toggle,
    Colour,
    Text,
    Shape,
    /// A field of numbers, which the script samples wherever it likes.
    Field,
    Pattern,
}

impl InputType {
    const ALL: [Self; 8] = [
        Self::Number,
        Self::Whole,
        Self::Toggle,
        Self::Colour,
        Self::Text,
        Self::Shape,
        Self::Field,
        Self::Pattern,
    ];

    fn from_name(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|known| known.name() == name);
        found.ok_or_else(|| {
            Error::invalid(format!("there is no type \"{name}\"."))
                .did_you_mean(name, Self::ALL.map(Self::name))
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Whole => "whole",
            Self::Toggle => "toggle",
            Self::Colour => "colour",
            Self::Text => "text",
            Self::Shape => "shape",
            Self::Field => "field",
            Self::Pattern => "pattern",
        }
    }

    /// The kind of the node's input.
    fn kind(self) -> Kind {
        match self {
            Self::Number | Self::Field => Kind::Number,
            Self::Whole => Kind::Whole,
            Self::Toggle => Kind::Toggle,
            Self::Colour => Kind::Colour,
            Self::Text => Kind::Text,
            Self::Shape => Kind::Shape,
            Self::Pattern => Kind::Pattern,
        }
    }

    /// The default of an input that declares none. Shapes and patterns need a wire.
    fn implicit_default(self) -> Option<&'static str> {
        match self {
            Self::Number | Self::Whole | Self::Field => Some("0"),
            Self::Toggle => Some("no"),
            Self::Colour => Some("black"),
            Self::Text => Some(""),
            Self::Shape | Self::Pattern => None,
        }
    }
}

/// An input that a script adds to its node.
pub struct DeclaredInput {
    pub input: Arc<Input>,
    pub input_type: InputType,
}

impl DeclaredInput {
    pub fn name(&self) -> &str {
        &self.input.name
    }
}

/// A script, separated into its declarations and its code.
#[derive(Default)]
pub struct ParsedScript {
    /// The declarations that could be read.
    pub inputs: Vec<DeclaredInput>,
    pub code: String,
    /// The mistake in the first declaration that could not be read.
    pub first_error: Option<Error>,
}

/// Reads every declaration, even after one that has a mistake.
pub fn parse(source: &str, is_reserved: impl Fn(&str) -> bool) -> ParsedScript {
    let mut script = ParsedScript::default();
    for (line, line_number) in source.lines().zip(1..) {
        match strip_keyword(line) {
            Some(declaration) => script.declare(declaration, line_number, &is_reserved),
            None => script.code += line,
        }
        script.code.push('\n');
    }
    script
}

impl ParsedScript {
    fn declare(&mut self, text: &str, line_number: usize, is_reserved: impl Fn(&str) -> bool) {
        let is_taken = |name: &str| {
            is_reserved(name) || self.inputs.iter().any(|declared| declared.name() == name)
        };
        match parse_declaration(text, is_taken) {
            Ok(declared) => self.inputs.push(declared),
            Err(error) => {
                let error = error.at(script_line(line_number));
                self.first_error.get_or_insert(error);
            }
        }
    }
}

/// What follows `input`, if the line is a declaration. A line such as `input += 1` is code.
fn strip_keyword(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix("input ")?;
    let starts_with_name = rest.trim_start().starts_with(char::is_alphabetic);
    starts_with_name.then_some(rest)
}

fn parse_declaration(text: &str, is_taken: impl Fn(&str) -> bool) -> Result<DeclaredInput> {
    let parts = DeclarationParts::split(text)?;
    check_name(parts.name, is_taken)?;
    let input_type = InputType::from_name(parts.type_name)?;

    let mut input = Input::new(parts.name, parts.help, input_type.kind());
    input.per_cell = input_type != InputType::Text;
    if let Some(default) = parts.default.or(input_type.implicit_default()) {
        input.default = Some(input.parse(default.trim_matches('"'))?);
    }
    if let Some(range) = parts.range {
        input.slider = Some(parse_slider_range(range, input.quantity)?);
    }

    Ok(DeclaredInput {
        input: Arc::new(input),
        input_type,
    })
}

/// The text of each part of a declaration.
struct DeclarationParts<'a> {
    name: &'a str,
    type_name: &'a str,
    default: Option<&'a str>,
    range: Option<&'a str>,
    help: &'a str,
}

impl<'a> DeclarationParts<'a> {
    fn split(text: &'a str) -> Result<Self> {
        let (text, help) = text.split_once("//").unwrap_or((text, ""));
        let (name, rest) = text.split_once(':').ok_or_else(|| {
            Error::invalid("write an input like this: input size: number = 10 in 0..50")
        })?;
        let rest = rest.trim().trim_end_matches(';');

        // An " in " with a quotation mark after it is part of a quoted default.
        let (rest, range) = match rest.rsplit_once(" in ") {
            Some((before, range)) if !range.contains('"') => (before, Some(range)),
            _ => (rest, None),
        };
        let (type_name, default) = match rest.split_once('=') {
            Some((type_name, default)) => (type_name, Some(default.trim())),
            None => (rest, None),
        };

        Ok(Self {
            name: name.trim(),
            type_name: type_name.trim(),
            default,
            range,
            help,
        })
    }
}

fn check_name(name: &str, is_taken: impl Fn(&str) -> bool) -> Result<()> {
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    if is_taken(name) || !name.chars().all(is_allowed) {
        return Err(Error::invalid(format!("\"{name}\" cannot name an input."))
            .hint("It is taken, or holds more than letters, digits and _."));
    }
    Ok(())
}

/// Reads `LOW..HIGH`.
fn parse_slider_range(range: &str, quantity: Quantity) -> Result<(f64, f64)> {
    let (low, high) = range
        .split_once("..")
        .ok_or_else(|| Error::invalid("write a slider's range like this: in 0..50"))?;
    let low = quantity.parse(low)?;
    let high = quantity.parse(high)?;

    if low < high {
        Ok((low, high))
    } else {
        Err(Error::invalid(
            "a slider must run from a lower number to a higher one.",
        ))
    }
}

//! Parses the right side of a rule: commands, symbols, branches and locked sets.
//!
//! A command's name may be written in any case, and is a command only if a bracket follows it. So
//! `S(2)` sets the size, while a bare `S` is a symbol, as it is in the paper's examples.

use super::RuleParser;
use super::arithmetic::{UNCLOSED_ARGUMENTS, VariableNames, parse_arguments, parse_expression};
use super::tokens::{Token, TokenKind};
use crate::base::{Error, Result};
use crate::geometry::Colour;
use crate::growth::assets::Asset;
use crate::growth::expression::Expression;
use crate::growth::program::{AssetId, ColourSource, GrowthCommand, InstanceMode};
use crate::growth::scope::{DEFAULT_LINE_WIDTH, RotationAxis};

pub const COMMAND_NAMES: [&str; 13] = [
    "T", "S", "Rx", "Ry", "Rz", "RS", "I", "IC", "IM", "Line", "LineSeg", "Lock", "Colour",
];

/// Branches and locked sets are parsed and run by recursion, so they may nest only this deep.
const MAX_NESTING: usize = 24;

/// Unless it is told otherwise, `IM` merges shapes within this many of the grammar's units.
const DEFAULT_MERGE_DISTANCE: f64 = 0.5;
/// Unless it is told otherwise, `IM` merges shapes whichever way they face.
const DEFAULT_MERGE_ANGLE: f64 = 180.0;

impl<'a> RuleParser<'a> {
    /// Parses commands up to the first token that cannot start one. `depth` counts the open
    /// branches and locked sets.
    pub(super) fn commands(
        &mut self,
        names: VariableNames,
        depth: usize,
    ) -> Result<Vec<GrowthCommand>> {
        let mut commands = Vec::new();
        while !self.tokens.peek().starts_rule {
            let token = self.tokens.peek();
            if depth > MAX_NESTING {
                let message = format!("brackets nest more than {MAX_NESTING} deep here.");
                return Err(token.error(message));
            }

            let command = match token.kind {
                TokenKind::Sign("[") => self.branch(names, depth)?,
                TokenKind::Name(name) if name != "priority" => self.command(name, names, depth)?,
                _ => break,
            };
            commands.push(command);
        }
        Ok(commands)
    }

    /// Parses `[ … ]`.
    fn branch(&mut self, names: VariableNames, depth: usize) -> Result<GrowthCommand> {
        self.tokens.skip(1);
        let commands = self.commands(names, depth + 1)?;
        self.tokens.expect("]", "a closing ] is missing.")?;
        Ok(GrowthCommand::Branch(commands))
    }

    /// Parses the command or the symbol whose name is the next token.
    fn command(&mut self, name: &str, names: VariableNames, depth: usize) -> Result<GrowthCommand> {
        let token = self.tokens.take();
        let lower_case = name.to_lowercase();
        if lower_case == "lock" && self.tokens.eat("{") {
            return self.locked_set(names, depth);
        }

        let is_command = self.tokens.is_next("(") && is_command_name(name);
        if is_command && let TokenKind::Text(text) = self.tokens.peek_second().kind {
            return self.text_command(&lower_case, text, token, names);
        }

        let arguments = parse_arguments(&mut self.tokens, names)?;
        if is_command {
            return numeric_command(name, arguments).map_err(|error| error.at(token.place()));
        }
        let symbol = self.symbols.record_use(name, arguments.len(), token);
        Ok(GrowthCommand::Symbol(symbol, arguments))
    }

    /// Parses what follows `Lock{`.
    fn locked_set(&mut self, names: VariableNames, depth: usize) -> Result<GrowthCommand> {
        let mut parts = vec![self.commands(names, depth + 1)?];
        while self.tokens.eat("|") {
            parts.push(self.commands(names, depth + 1)?);
        }
        self.tokens.expect("}", "a | or a closing } is missing.")?;
        Ok(GrowthCommand::Lock(parts))
    }

    /// Parses the brackets of a command whose first argument is `text`, as in `IC("leaf", 0.9)`.
    /// `command` is its name in lower case.
    fn text_command(
        &mut self,
        command: &str,
        text: &'a str,
        command_token: Token,
        names: VariableNames,
    ) -> Result<GrowthCommand> {
        let text_token = self.tokens.peek_second();
        let at_text = |error: Error| error.at(text_token.place());
        self.tokens.skip(2);

        let mut arguments = Vec::new();
        while self.tokens.eat(",") {
            arguments.push(parse_expression(&mut self.tokens, names)?);
        }
        self.tokens.expect(")", UNCLOSED_ARGUMENTS)?;

        let mode = match (command, arguments.len()) {
            ("colour" | "color", 0) => {
                let source = named_colour(text).map_err(at_text)?;
                return Ok(GrowthCommand::Colour(source));
            }
            ("i", 0) => InstanceMode::Plain,
            ("ic", 0..=1) => {
                let [scale] = with_defaults(arguments, [1.0]);
                InstanceMode::Tested { scale }
            }
            ("im", 0..=2) => {
                let defaults = [DEFAULT_MERGE_DISTANCE, DEFAULT_MERGE_ANGLE];
                let [distance, angle] = with_defaults(arguments, defaults);
                InstanceMode::Merged { distance, angle }
            }
            ("i" | "ic" | "im" | "colour" | "color", _) => {
                return Err(command_token.error("it is given too many values."));
            }
            _ => return Err(text_token.error("a number should stand here, not a text.")),
        };
        let asset = self.intern_asset(text).map_err(at_text)?;
        Ok(GrowthCommand::Instance(asset, mode))
    }

    /// Finds an asset among those that the grammar has named already, or adds it.
    fn intern_asset(&mut self, name: &'a str) -> Result<AssetId> {
        if let Some(index) = self.asset_names.iter().position(|&known| known == name) {
            return Ok(AssetId::new(index));
        }
        self.assets.push(Asset::named(name, self.wired)?);
        self.asset_names.push(name);
        Ok(AssetId::new(self.assets.len() - 1))
    }
}

fn is_command_name(name: &str) -> bool {
    let is_spelling_of = |command: &str| command.eq_ignore_ascii_case(name);
    COMMAND_NAMES.into_iter().any(is_spelling_of) || is_spelling_of("color")
}

fn named_colour(text: &str) -> Result<ColourSource> {
    if text == "paint" {
        return Ok(ColourSource::Paint);
    }
    let colour: Colour = text.parse()?;
    Ok(ColourSource::Literal(colour))
}

/// Builds a command whose arguments are all numbers.
fn numeric_command(name: &str, mut arguments: Vec<Expression>) -> Result<GrowthCommand> {
    let command = name.to_lowercase();
    Ok(match (command.as_str(), arguments.len()) {
        ("t", 1..=3) => GrowthCommand::Translate(with_defaults(arguments, [0.0; 3])),
        ("s", count @ 1..=3) => {
            // The last size that is given serves for the remaining axes.
            let size_along = |axis: usize| arguments[axis.min(count - 1)].clone();
            GrowthCommand::Size(std::array::from_fn(size_along))
        }
        ("rx", 1) => GrowthCommand::Rotate(RotationAxis::X, arguments.remove(0)),
        ("ry", 1) => GrowthCommand::Rotate(RotationAxis::Y, arguments.remove(0)),
        ("rz", 1) => GrowthCommand::Rotate(RotationAxis::Z, arguments.remove(0)),
        ("rs", 1) => GrowthCommand::Rotate(RotationAxis::Normal, arguments.remove(0)),
        ("line", 0..=2) => {
            let [width, stops_at_lines] = with_defaults(arguments, [DEFAULT_LINE_WIDTH, 1.0]);
            GrowthCommand::Line {
                width,
                stops_at_lines,
            }
        }
        ("lineseg", 0..=2) => {
            let mut arguments = arguments.into_iter();
            GrowthCommand::Segment {
                length: arguments.next().unwrap_or(Expression::Number(1.0)),
                width: arguments.next(),
            }
        }
        ("colour" | "color", 1) => {
            GrowthCommand::Colour(ColourSource::Numbered(arguments.remove(0)))
        }
        _ => {
            let wanted = wanted_arguments(&command);
            return Err(Error::invalid(format!("{name} takes {wanted}.")));
        }
    })
}

/// What a command takes, in words. Its name is in lower case.
fn wanted_arguments(command: &str) -> &'static str {
    match command {
        "t" | "s" => "x, y and z",
        "rx" | "ry" | "rz" | "rs" => "one angle",
        "line" => "a width, and 0 if it may cross other lines",
        "lineseg" => "a length and a width",
        "colour" | "color" => "a number, a colour in quotes or \"paint\"",
        "lock" => "its parts in curly brackets, as in Lock{ A | B }",
        _ => "the name of a shape, in quotes",
    }
}

/// The arguments that were given, followed by the defaults of the others.
fn with_defaults<const COUNT: usize>(
    arguments: Vec<Expression>,
    defaults: [f64; COUNT],
) -> [Expression; COUNT] {
    let mut all = defaults.map(Expression::Number);
    for (slot, argument) in all.iter_mut().zip(arguments) {
        *slot = argument;
    }
    all
}

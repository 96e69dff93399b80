//! Reads one rule, by splitting its line at the punctuation from left to right.
//!
//! ```text
//! 12. operator(arguments) : tag -> [result, remainder] weight 2
//! ```
//!
//! The number in front, the brackets, the remainder and the weight are all optional.

use super::EXAMPLE_RULE;
use super::line::GrammarLine;
use super::operator::parse_operator;
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::Key;
use crate::tangle::{Tag, TangleOperator, TangleRule};

/// Reads the rule in `code`, which is the line without its comment.
pub fn parse_rule(line: &GrammarLine, code: &str) -> Result<TangleRule> {
    let code = without_numbering(code);

    let Some((name, rest)) = code.split_once('(') else {
        return Err(missing(line, code, "the \"(\" after the operator"));
    };
    let Some((arguments, rest)) = rest.split_once(')') else {
        return Err(missing(line, rest, "the \")\""));
    };
    let name = name.trim();
    let operator = parse_operator(line, name, arguments)?;

    let Some(rest) = rest.trim_start().strip_prefix(':') else {
        return Err(missing(line, rest, "the \":\" before the tag"));
    };
    let Some((left, right)) = rest.split_once("->").or(rest.split_once('→')) else {
        return Err(missing(line, rest, "the arrow"));
    };
    let tag = line.parse_tag(left)?;
    if tag.name.is_empty() {
        return Err(missing(line, left, "the tag before the arrow"));
    }

    let (outputs, weight) = match right.rsplit_once(" weight ") {
        Some((outputs, weight)) => (outputs, line.parse_field(weight.trim(), 0.0)?),
        None => (right, Field::Constant(1.0)),
    };
    let output_tags = parse_output_tags(line, outputs, &operator)?;

    Ok(TangleRule {
        title: format!("{name}({arguments})"),
        line: Some(line.number),
        key: Key(line.number as u64).with_text(code),
        tag,
        operator,
        output_tags,
        weight,
    })
}

/// Skips a `12.` or a `12)` in front of a rule, so that a numbered list can be pasted in.
fn without_numbering(code: &str) -> &str {
    code.trim_start_matches(|c: char| c.is_ascii_digit())
        .trim_start_matches(['.', ')'])
        .trim_start()
}

/// The tags for the result and for the remainder.
///
/// If only one is written, a true remainder is terminal, but all the pieces of a split get it.
fn parse_output_tags(
    line: &GrammarLine,
    text: &str,
    operator: &TangleOperator,
) -> Result<[Tag; 2]> {
    let tags: Vec<&str> = text.split(',').collect();
    match tags[..] {
        [result] if operator.has_remainder() => Ok([line.parse_tag(result)?, Tag::default()]),
        [both] => {
            let tag = line.parse_tag(both)?;
            Ok([tag.clone(), tag])
        }
        [result, remainder] => Ok([line.parse_tag(result)?, line.parse_tag(remainder)?]),
        _ => Err(line.error_at(text.trim_start(), "a rule gives at most two tags.")),
    }
}

fn missing(line: &GrammarLine, at: &str, what: &str) -> Error {
    line.error_at(at, format!("{what} is missing."))
        .hint(format!("A rule reads like: {EXAMPLE_RULE}"))
}

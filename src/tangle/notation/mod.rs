//! Reads a grammar from text, in the short form of the paper's figure 9.
//!
//! ```text
//! outline(5) : petal -> [<inner>, <rim>]   # A comment.
//! regularSplit(wave, 8 * a) : inner -> [<strip>] weight 2
//! ```
//!
//! Each line is one [`rule`], which starts with an [`operator`] and its [`arguments`]. The readers
//! pass on slices of the [`line`] and never copies, so that any error can be given its column.

mod arguments;
mod line;
mod operator;
mod rule;

use std::sync::Arc;

use super::GroupGrammar;
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::Shape;
use line::GrammarLine;

const MAX_RULES: usize = 5000;
/// The largest magnitude that a number may have.
pub(super) const MAX_NUMBER: f64 = 1e6;
/// A rule for hints to show.
const EXAMPLE_RULE: &str = "outline(8) : start -> [<inner>, <rim>]";

/// The inputs of the node that holds the text, which its rules can refer to by name.
#[derive(Default)]
pub struct WiredInputs {
    /// What `a`, `b` and `c` stand for.
    pub fields: Vec<Field<f64>>,
    /// What `shape` stands for.
    pub shape: Option<Arc<Shape>>,
}

impl WiredInputs {
    fn field_named(&self, name: &str) -> Option<&Field<f64>> {
        let index = ["a", "b", "c"].iter().position(|&known| known == name)?;
        self.fields.get(index)
    }
}

/// Reads a grammar, and checks that it can come to an end.
pub fn parse(source: &str, wired: &WiredInputs) -> Result<GroupGrammar> {
    let mut rules = Vec::new();
    for (index, text) in source.lines().enumerate() {
        let line = GrammarLine {
            text,
            number: index + 1,
            wired,
        };
        let code = line.without_comment().trim();
        if code.is_empty() {
            continue;
        }
        if rules.len() >= MAX_RULES {
            let message = format!("a grammar holds at most {MAX_RULES} rules.");
            return Err(line.error_at(code, message));
        }
        rules.push(rule::parse_rule(&line, code)?);
    }

    if rules.is_empty() {
        let hint = format!("Write one like: {EXAMPLE_RULE}");
        return Err(Error::invalid("it has no rules.").hint(hint));
    }
    let grammar = GroupGrammar::new(rules);
    grammar.check_termination()?;
    Ok(grammar)
}

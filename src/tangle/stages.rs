//! Builds a grammar from a chain of *stages*, which are nodes that each add one rule.
//!
//! The user need not type any tags. A stage generates tags for its outputs, and matches one of the
//! tags of the stages before it. Generated tags are scoped by the key of their rule, so that two
//! stages never share one by accident.

use super::grammar::{REMAINDER, RESULT};
use super::{GroupGrammar, Tag, TangleOperator, TangleRule};
use crate::base::{Error, Result};

/// Which shapes a stage works on, when it names no tag.
///
/// The order of the variants is hashed into the keys of rules, so it must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// The result of the stage before it.
    Result,
    /// The remainder of the latest stage that leaves one.
    Remainder,
    /// The shapes that the stage before it takes, so that chance picks one of the two stages.
    Same,
}

impl GroupGrammar {
    /// This grammar with one more rule at its end. The rule's empty tags are filled in.
    pub fn with_stage(&self, mut rule: TangleRule, takes: Takes) -> Result<Self> {
        if let Some(previous) = self.rules.last() {
            rule.key = previous.key.with_key(rule.key);
        }
        rule.key = rule.key.with(takes as u64);

        if rule.tag.name.is_empty() {
            rule.tag = self.tag_to_match(takes)?;
        }

        let default_names = default_output_names(&rule.operator);
        for (tag, name) in rule.output_tags.iter_mut().zip(default_names) {
            if tag.name.is_empty() {
                *tag = Tag::scoped(name, rule.key);
            }
        }
        if !rule.operator.has_remainder() {
            rule.output_tags[REMAINDER] = rule.output_tags[RESULT].clone();
        }

        let rules = self.rules.iter().cloned().chain([rule]).collect();
        Ok(Self::new(rules))
    }

    /// The tag that the next stage matches, if it names none.
    fn tag_to_match(&self, takes: Takes) -> Result<Tag> {
        match (takes, self.rules.last()) {
            (Takes::Remainder, _) => self.latest_remainder(),
            (Takes::Result, Some(previous)) => Ok(previous.output_tags[RESULT].clone()),
            (Takes::Same, Some(previous)) => Ok(previous.tag.clone()),
            (_, None) => Ok(Tag::named("start")),
        }
    }

    fn latest_remainder(&self) -> Result<Tag> {
        let mut rules = self.rules.iter();
        match rules.rfind(|rule| rule.operator.has_remainder()) {
            Some(rule) => Ok(rule.output_tags[REMAINDER].clone()),
            None => Err(Error::invalid("no stage before it leaves a remainder.")
                .hint("Outline, Place and Invert do.")),
        }
    }
}

/// What a stage calls its result and its remainder, unless the user names them.
fn default_output_names(operator: &TangleOperator) -> &'static [&'static str] {
    match operator {
        TangleOperator::Ungroup | TangleOperator::Regroup { .. } => &["grouped"],
        TangleOperator::RegularSplit { .. } | TangleOperator::StreamlineSplit { .. } => &["strip"],
        TangleOperator::Outline { .. } => &["inner", "border"],
        TangleOperator::Place { .. } => &["placed", "remainder"],
        TangleOperator::Fill { .. } => &["filled"],
        TangleOperator::Invert => &["inked", "bare"],
        TangleOperator::Stippling { .. } => &["stippled"],
    }
}

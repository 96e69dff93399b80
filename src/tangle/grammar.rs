//! Group grammars: tags, and the rules that match them (section 3).
//!
//! A rule matches a group of shapes by its tag, applies an operator to each shape, and tags what
//! comes out. A tag that no rule matches is terminal.

use std::collections::HashSet;
use std::sync::Arc;

use super::TangleOperator;
use super::expansion::StepCache;
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::{Key, Labels};

/// Of a rule's two outputs, the index of the main one, such as the shapes that were placed.
pub const RESULT: usize = 0;
/// The index of the other output: what is left over, or every other piece of a split.
pub const REMAINDER: usize = 1;

/// The type of a group of shapes, which decides the rules that can apply to it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag {
    /// It becomes a label on the finished shapes. An empty name is terminal.
    pub name: Arc<str>,
    /// Tells apart the tags of one name that different stages generated.
    scope: Key,
}

impl Tag {
    /// A tag that the user wrote. It equals any other that was written with the same name.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.trim().into(),
            scope: Key::default(),
        }
    }

    /// A tag that equals only those of the same name and the same scope.
    pub(super) fn scoped(name: &str, scope: Key) -> Self {
        Self {
            name: name.into(),
            scope,
        }
    }

    pub fn labels(&self) -> Labels {
        Labels::from_names([&*self.name])
    }
}

/// A production, `operator(parameters) : tag -> [result, remainder]`.
#[derive(Clone)]
pub struct TangleRule {
    /// How messages name the rule.
    pub title: String,
    /// Its line in the grammar's text. A rule that was made by a node has none.
    pub line: Option<usize>,
    /// Its identity. Equal keys mean one rule, which reached a grammar by two wires.
    pub key: Key,
    /// The tag of the groups that it matches.
    pub tag: Tag,
    pub operator: TangleOperator,
    /// The tags that it gives to its [`RESULT`] and to its [`REMAINDER`].
    pub output_tags: [Tag; 2],
    /// How likely it is to be picked, among the rules that match the same tag.
    pub weight: Field<f64>,
}

impl TangleRule {
    /// Adds the rule's line to an error, if it has a line.
    pub fn locate(&self, error: Error) -> Error {
        match self.line {
            Some(line) => error.at_line(line),
            None => error,
        }
    }
}

/// A list of rules. The tag that the first one matches is the start tag.
#[derive(Default)]
pub struct GroupGrammar {
    pub rules: Vec<TangleRule>,
    /// The steps of its last expansion.
    pub(super) cache: StepCache,
}

impl GroupGrammar {
    pub fn new(rules: Vec<TangleRule>) -> Self {
        Self {
            rules,
            cache: StepCache::default(),
        }
    }

    /// The rules of several grammars, in order. A rule that is in more than one is taken once.
    pub fn union<'a>(grammars: impl Iterator<Item = &'a Self>) -> Self {
        let mut seen = HashSet::new();
        let mut rules = Vec::new();
        for rule in grammars.flat_map(|grammar| &grammar.rules) {
            let is_new = seen.insert(rule.key);
            if is_new {
                rules.push(rule.clone());
            }
        }
        Self::new(rules)
    }

    /// Refuses a cycle of rules in which shapes can neither get smaller nor reach a terminal tag.
    pub fn check_termination(&self) -> Result<()> {
        let endless = self.endless_tags();
        match self.rules.iter().rfind(|rule| endless.contains(&rule.tag)) {
            None => Ok(()),
            Some(rule) => Err(rule.locate(Error::invalid(format!(
                "{} leads only to rules that go round without cutting anything, so it would \
                 never end.",
                rule.title
            )))),
        }
    }

    /// The tags from which no chain of rules leads to a geometric operator or a terminal tag.
    fn endless_tags(&self) -> HashSet<&Tag> {
        // Suspect every tag, and clear those that have a way out until no more can be cleared.
        let mut endless: HashSet<&Tag> = self.rules.iter().map(|rule| &rule.tag).collect();
        loop {
            let count_before = endless.len();
            for rule in self.rules.iter().rev() {
                let is_way_out = rule.operator.is_geometric()
                    || rule.output_tags.iter().any(|tag| !endless.contains(tag));
                if is_way_out {
                    endless.remove(&rule.tag);
                }
            }
            if endless.len() == count_before {
                return endless;
            }
        }
    }
}

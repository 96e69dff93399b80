//! Rules, and grammars made of them.

use std::collections::HashSet;
use std::sync::Arc;

use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::{Colour, Key, Labels, Shape};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag {
    /// It becomes a label. An empty one is terminal.
    pub name: Arc<str>,
    /// Tells apart tags of one name that stages made up for themselves.
    scope: Key,
}

impl Tag {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.trim().into(),
            scope: Key::default(),
        }
    }

    pub fn labels(&self) -> Labels {
        Labels::of([&*self.name])
    }
}

#[derive(Clone)]
pub enum Curve {
    Line,
    Circle,
    Wave,
    Zigzag,
    /// Laid end to end.
    Drawn(Arc<Shape>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Smooth,
    Strip,
    Circular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Dots,
    Dashes,
    Curves,
}

#[derive(Clone)]
pub enum Operator {
    Ungroup,
    Regroup {
        groups: usize,
    },
    /// `cycle` holds multiples of the spacing. With no angle, it runs across the last split.
    Split {
        curve: Curve,
        spacing: Field<f64>,
        cycle: Vec<f64>,
        angle: Option<Field<f64>>,
        dual: bool,
    },
    Outline {
        width: Field<f64>,
    },
    Streamlines {
        flow: Flow,
        spacing: Field<f64>,
    },
    /// With no shape, it places circles.
    Place {
        shape: Option<Arc<Shape>>,
        size: Field<f64>,
        distance: Field<f64>,
    },
    /// With no colour, it fills with the ink.
    Fill {
        colour: Option<Field<Colour>>,
    },
    Invert,
    /// With no tone, shapes are darkest at their rims.
    Stipple {
        mark: Mark,
        spacing: Field<f64>,
        tone: Option<Field<f64>>,
    },
}

impl Operator {
    pub fn cuts(&self) -> bool {
        matches!(
            self,
            Self::Split { .. }
                | Self::Outline { .. }
                | Self::Streamlines { .. }
                | Self::Place { .. }
        )
    }

    /// What a stage calls its result and its remainder, unless it is told otherwise.
    fn result_names(&self) -> &'static [&'static str] {
        match self {
            Self::Ungroup | Self::Regroup { .. } => &["grouped"],
            Self::Split { .. } | Self::Streamlines { .. } => &["strip"],
            Self::Outline { .. } => &["inner", "border"],
            Self::Place { .. } => &["placed", "remainder"],
            Self::Fill { .. } => &["filled"],
            Self::Invert => &["inked", "bare"],
            Self::Stipple { .. } => &["stippled"],
        }
    }

    pub fn has_remainder(&self) -> bool {
        self.result_names().len() > 1
    }
}

#[derive(Clone)]
pub struct Rule {
    /// How messages and the editor name it.
    pub title: String,
    /// Equal keys mean one rule, which reached a grammar by two wires.
    pub key: Key,
    pub tag: Tag,
    pub operator: Operator,
    /// For the result, and for the remainder or every other piece.
    pub results: [Tag; 2],
    pub weight: Field<f64>,
}

/// Which shapes a stage works on, when it names no tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Result,
    Remainder,
    /// Those that the stage before it takes, so that chance picks one of the two.
    Same,
}

/// The tag of its first rule is the start tag.
#[derive(Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub(super) memo: super::memo::Memo,
}

impl Grammar {
    pub fn new(rules: Vec<Rule>) -> Self {
        Self {
            rules,
            ..Self::default()
        }
    }

    /// Adds a stage. Its tags that are empty are made up, so that stages chain with none typed.
    pub fn then(&self, mut rule: Rule, takes: Takes) -> Result<Self> {
        let last = self.rules.last();
        rule.key = last
            .map_or(rule.key, |last| last.key.and(rule.key))
            .with(takes as u64);
        if rule.tag.name.is_empty() {
            rule.tag = match (takes, last) {
                (Takes::Remainder, _) => {
                    let parted = self
                        .rules
                        .iter()
                        .rfind(|rule| rule.operator.has_remainder());
                    let none = || {
                        Error::invalid(
                            "no stage before it leaves a remainder. Outline, Place and Invert do.",
                        )
                    };
                    parted.ok_or_else(none)?.results[1].clone()
                }
                (Takes::Result, Some(last)) => last.results[0].clone(),
                (Takes::Same, Some(last)) => last.tag.clone(),
                (_, None) => Tag::named("start"),
            };
        }
        for (result, name) in rule.results.iter_mut().zip(rule.operator.result_names()) {
            if result.name.is_empty() {
                *result = Tag {
                    name: (*name).into(),
                    scope: rule.key,
                };
            }
        }
        if !rule.operator.has_remainder() {
            rule.results[1] = rule.results[0].clone();
        }
        Ok(Self::new(
            self.rules.iter().cloned().chain([rule]).collect(),
        ))
    }

    pub fn collected<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let mut seen = HashSet::new();
        Self::new(
            parts
                .flat_map(|part| &part.rules)
                .filter(|rule| seen.insert(rule.key))
                .cloned()
                .collect(),
        )
    }

    /// Refuses rules from which shapes can neither get smaller nor come to an end.
    pub fn check(&self) -> Result<()> {
        let mut stuck: HashSet<&Tag> = self.rules.iter().map(|rule| &rule.tag).collect();
        let is_way_out = |rule: &Rule, stuck: &HashSet<&Tag>| {
            rule.operator.cuts() || rule.results.iter().any(|tag| !stuck.contains(tag))
        };
        loop {
            let before = stuck.len();
            for rule in self.rules.iter().rev() {
                if is_way_out(rule, &stuck) {
                    stuck.remove(&rule.tag);
                }
            }
            if stuck.len() == before {
                break;
            }
        }
        let endless = |rule: &Rule| {
            format!(
                "{} leads only to rules that go round without cutting anything, so it would never end.",
                rule.title
            )
        };
        self.rules
            .iter()
            .rfind(|rule| stuck.contains(&rule.tag))
            .map_or(Ok(()), |rule| Err(Error::invalid(endless(rule))))
    }
}

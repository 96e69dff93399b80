//! The steps that made a tangle, for the editor to look into.

use std::sync::Arc;

use super::outline::Outline;
use super::{Grammar, Operator};
use crate::geometry::Key;

/// In the order in which they were taken, so a step stands after its parent.
#[derive(Default)]
pub struct History {
    pub grammar: Arc<Grammar>,
    pub steps: Vec<Step>,
}

#[derive(Clone)]
pub struct Step {
    /// What edits know it by.
    pub key: Key,
    pub parent: Option<usize>,
    /// Its rule's place in the grammar.
    pub rule: usize,
    /// The rule's, as edited.
    pub operator: Operator,
    /// The shapes that it was applied to.
    pub outlines: Vec<Arc<Outline>>,
}

impl History {
    /// The steps that made the shape at a point, from the last back to the first.
    pub fn steps_at(&self, point: crate::geometry::Point) -> impl Iterator<Item = &Step> + Clone {
        let last = self
            .steps
            .iter()
            .rfind(|step| step.outlines.iter().any(|outline| outline.contains(point)));
        std::iter::successors(last, |step| Some(&self.steps[step.parent?]))
    }
}

impl std::fmt::Debug for History {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} steps", self.steps.len())
    }
}

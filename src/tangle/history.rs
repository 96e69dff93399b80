//! The tree of steps that made a tangle, for the editor's history navigation (section 6).

use std::sync::Arc;
use std::{fmt, iter};

use super::polygon::Outline;
use super::{Grammar, Operator};
use crate::geometry::{Key, Point};

/// The record of one expansion.
#[derive(Default)]
pub struct History {
    pub grammar: Arc<Grammar>,
    /// In the order in which they were taken, so each comes after its parent.
    pub steps: Vec<Step>,
}

/// The application of one rule to one group of shapes.
#[derive(Clone)]
// RENAME: ExpansionStep
pub struct Step {
    /// A hash of the path to it through the tree. Its edit is filed under this key.
    pub key: Key,
    /// The index in the history of the step that made its group. The first step has none.
    pub parent: Option<usize>,
    /// The index of its rule in the grammar.
    pub rule: usize,
    /// The rule's operator, with the step's edit applied.
    pub operator: Operator,
    /// The shapes that it was applied to.
    // RENAME: polygons
    pub outlines: Vec<Arc<Outline>>,
}

impl History {
    /// The steps that made the shape at a point, from the last back to the first.
    pub fn steps_at(&self, point: Point) -> impl Iterator<Item = &Step> + Clone {
        let last = self.steps.iter().rfind(|step| step.covers(point));
        iter::successors(last, |step| Some(&self.steps[step.parent?]))
    }
}

impl Step {
    fn covers(&self, point: Point) -> bool {
        self.outlines.iter().any(|polygon| polygon.contains(point))
    }
}

impl fmt::Debug for History {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} steps", self.steps.len())
    }
}

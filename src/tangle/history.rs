//! The tree of steps that made a tangle, for the editor's history navigation (section 6).

use std::sync::Arc;
use std::{fmt, iter};

use super::polygon::Polygon;
use super::{GroupGrammar, TangleOperator};
use crate::geometry::{Affine, Key, Point};

/// The record of one expansion.
#[derive(Default)]
pub struct History {
    pub grammar: Arc<GroupGrammar>,
    /// In the order in which they were taken, so each comes after its parent.
    pub steps: Vec<ExpansionStep>,
}

/// The history of a tangle that fills a region of a drawing, in coordinates of its own.
#[derive(Clone, Debug)]
pub struct PlacedHistory {
    pub history: Arc<History>,
    pub to_drawing: Affine,
}

/// The application of one rule to one group of shapes.
#[derive(Clone)]
pub struct ExpansionStep {
    /// A hash of the path to it through the tree. Its edit is filed under this key.
    pub key: Key,
    /// The index in the history of the step that made its group. The first step has none.
    pub parent: Option<usize>,
    /// The index of its rule in the grammar.
    pub rule: usize,
    /// The rule's operator, with the step's edit applied.
    pub operator: TangleOperator,
    /// The shapes that it was applied to.
    pub polygons: Vec<Arc<Polygon>>,
}

impl History {
    /// The steps that made the shape at a point, from the last back to the first.
    pub fn steps_at(&self, point: Point) -> impl Iterator<Item = &ExpansionStep> + Clone {
        let last = self.steps.iter().rfind(|step| step.covers(point));
        iter::successors(last, |step| Some(&self.steps[step.parent?]))
    }
}

impl ExpansionStep {
    fn covers(&self, point: Point) -> bool {
        self.polygons.iter().any(|polygon| polygon.contains(point))
    }
}

impl fmt::Debug for History {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} steps", self.steps.len())
    }
}

//! The user's changes to single steps of an expansion (section 6).
//!
//! An edit can re-expand a step with other random numbers, pick its rule, or modify the parameters
//! of its operator. It is filed under the key of its step, so it reaches only that step and those
//! that descend from it. [`text`] reads and writes edits, and [`parameters`] applies them.

mod parameters;
mod text;

use std::collections::BTreeMap;

use crate::geometry::Key;

/// The changes to one step. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edit {
    /// How many times the step has been rolled again. It is mixed into the step's seed.
    pub roll: u64,
    /// Which of the rules that match the group's tag to use, counted from 1.
    pub rule: Option<usize>,
    /// Parameters, by the names that [`TangleOperator::numbers`](super::TangleOperator::numbers)
    /// gives.
    pub numbers: BTreeMap<String, f64>,
    /// A curve, flow or mark, by a name that
    /// [`TangleOperator::forms`](super::TangleOperator::forms) gives.
    pub form: Option<String>,
    /// A curve to split along or a shape to place, as the coordinates x, y, x, y and so on.
    pub path: Vec<f64>,
}

/// The edits of a tangle, by the keys of their steps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edits(pub BTreeMap<Key, Edit>);

impl Edits {
    pub fn get(&self, step: Key) -> Option<&Edit> {
        self.0.get(&step)
    }
}

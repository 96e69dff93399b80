//! The steps that a node runs again for each of its cells.
//!
//! They are picked out of the plan once, into a straight list. All that does not vary is evaluated
//! beforehand and captured, so a cell costs no hashing and no cache look-up.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use smallvec::SmallVec;

use super::step::{Argument, Step, StepId};
use crate::field::Field;
use crate::graph::{Call, Report, Value};

pub struct Recipe {
    /// Their ids count through the captured values first, and then through these steps.
    pub steps: Vec<Step>,
}

impl Recipe {
    /// The recipe for a step that varies, and the steps whose values it captures.
    pub fn new(plan: &[Step], last: StepId) -> (Self, Vec<StepId>) {
        let (mut needed, mut frontier) = (BTreeSet::from([last]), vec![last]);
        while let Some(step) = frontier.pop() {
            if plan[step.index()].varies {
                frontier.extend(
                    plan[step.index()]
                        .sources()
                        .filter(|&source| needed.insert(source)),
                );
            }
        }
        let (varying, captured): (Vec<_>, Vec<_>) = needed
            .into_iter()
            .partition(|step| plan[step.index()].varies);
        let places: BTreeMap<_, _> = captured
            .iter()
            .chain(&varying)
            .enumerate()
            .map(|(place, &step)| (step, StepId::new(place)))
            .collect();
        let renumbered = |step: &StepId| {
            let mut step = plan[step.index()].clone();
            for argument in &mut step.arguments {
                if let Argument::Step(source) = argument {
                    *source = places[source];
                }
            }
            step
        };
        (
            Self {
                steps: varying.iter().map(renumbered).collect(),
            },
            captured,
        )
    }

    pub fn bind(self: &Arc<Self>, captured: &[&Value]) -> Value {
        let (recipe, captured) = (
            self.clone(),
            captured.iter().copied().cloned().collect::<Vec<_>>(),
        );
        Value::Field(Arc::new(Field::new(move |site| {
            let mut results = SmallVec::<[Value; 8]>::new();
            for step in &recipe.steps {
                let value_of = |id: StepId| {
                    captured
                        .get(id.index())
                        .unwrap_or_else(|| &results[id.index() - captured.len()])
                };
                let result = step.run(
                    &mut Call {
                        site,
                        report: Report::default(),
                    },
                    value_of,
                )?;
                results.push(result);
            }
            Ok(results.pop().unwrap_or(Value::Nothing))
        })))
    }
}

//! The steps that a node runs again for each of its cells.
//!
//! A recipe is a closure, made of steps. Those that vary are copied out of the plan once, into a
//! straight list. The values that they use and that do not vary are computed beforehand and
//! captured. So a cell costs no hashing and no cache look-up.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use smallvec::SmallVec;

use super::step::{Argument, Operation, Step, StepId};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::graph::{Call, Report, Value};

pub struct Recipe {
    /// The last of these gives the result. The ids in their arguments are the recipe's own: they
    /// count through the captured values first, and then through these steps.
    pub steps: Vec<Step>,
}

impl Recipe {
    /// The recipe for a step that varies, and the steps of the plan whose values it captures.
    pub fn extract(plan_steps: &[Step], last: StepId) -> (Self, Vec<StepId>) {
        debug_assert!(plan_steps[last.index()].varies);

        let (varying, captured): (Vec<_>, Vec<_>) = steps_needed(plan_steps, last)
            .into_iter()
            .partition(|id| plan_steps[id.index()].varies);
        debug_assert_eq!(varying.last(), Some(&last));

        let mut new_ids = BTreeMap::new();
        for (index, &id) in captured.iter().chain(&varying).enumerate() {
            new_ids.insert(id, StepId::new(index));
        }

        let steps = varying
            .iter()
            .map(|id| renumbered(&plan_steps[id.index()], &new_ids))
            .collect();
        (Self { steps }, captured)
    }

    /// Whether all that it does is to sample a field or a flow.
    pub fn only_samples(&self) -> bool {
        matches!(&self.steps[..], [step] if matches!(step.operation, Operation::Sample))
    }

    /// A field that runs this recipe with the given captured values.
    pub fn bind(self: &Arc<Self>, captured: &[&Value]) -> Value {
        let recipe = self.clone();
        let captured: Vec<Value> = captured.iter().copied().cloned().collect();

        let field = Field::new(move |site| recipe.run(&captured, site));
        Value::Field(Arc::new(field))
    }

    fn run(&self, captured: &[Value], site: &Site) -> Result<Value> {
        let mut results = SmallVec::<[Value; 8]>::new();
        for step in &self.steps {
            let value_of = |id: StepId| match captured.get(id.index()) {
                Some(value) => value,
                None => &results[id.index() - captured.len()],
            };
            let mut call = Call {
                site,
                report: Report::default(),
            };
            let result = step.run(&mut call, value_of)?;
            if let Some(history) = call.report.history {
                site.put_in_inbox(history);
            }
            results.push(result);
        }
        Ok(results.pop().unwrap_or(Value::Nothing))
    }
}

/// `last` and all that it uses, going upstream no further than the first steps that do not vary.
fn steps_needed(plan_steps: &[Step], last: StepId) -> BTreeSet<StepId> {
    let mut needed = BTreeSet::from([last]);
    let mut frontier = vec![last];

    while let Some(id) = frontier.pop() {
        let step = &plan_steps[id.index()];
        if !step.varies {
            continue;
        }
        for source in step.sources() {
            if needed.insert(source) {
                frontier.push(source);
            }
        }
    }
    needed
}

/// A copy of a step that knows its sources by their new ids.
fn renumbered(step: &Step, new_ids: &BTreeMap<StepId, StepId>) -> Step {
    let mut step = step.clone();
    for argument in &mut step.arguments {
        if let Argument::Step(source) = argument {
            *source = new_ids[source];
        }
    }
    step
}

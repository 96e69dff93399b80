//! The record of one run of a step.
//!
//! The runs of a plan are kept in a list beside its steps, with `None` for those that have not run.

use std::sync::Arc;
use std::time::Duration;

use super::step::StepId;
use crate::base::Error;
use crate::formats::Picture;
use crate::graph::{Report, Value};

#[derive(Clone)]
pub struct StepRun {
    pub result: StepResult,
    pub report: Report,
    /// How long it took, unless it was skipped or the cache served it.
    pub duration: Option<Duration>,
}

#[derive(Clone)]
pub enum StepResult {
    Done(Value),
    Failed(Error),
    /// It could not be planned, or a source has no value. The cause is reported elsewhere.
    Skipped,
}

impl StepRun {
    pub fn skipped() -> Self {
        Self {
            result: StepResult::Skipped,
            report: Report::default(),
            duration: None,
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match &self.result {
            StepResult::Done(value) => Some(value),
            StepResult::Failed(_) | StepResult::Skipped => None,
        }
    }

    pub fn succeeded(&self) -> bool {
        self.value().is_some()
    }
}

/// The value of a step, if it has run and has one.
pub fn value_at(runs: &[Option<StepRun>], step: StepId) -> Option<&Value> {
    runs[step.index()].as_ref()?.value()
}

/// The value of a step, if that is a picture.
pub fn picture_at(runs: &[Option<StepRun>], step: StepId) -> Option<Arc<Picture>> {
    match value_at(runs, step)? {
        Value::Picture(picture) => Some(picture.clone()),
        _ => None,
    }
}

//! What decides whether a step's result repeats.
//!
//! Its properties are known before it runs, from the symmetry that each node declares. Its period
//! is known only afterwards, from what the partitions reported as they were drawn. Both pass
//! downstream, from a step's sources to the step.

use super::step::{Argument, Operation, Step};
use super::step_run::StepRun;
use crate::geometry::Period;
use crate::graph::{Kind, Symmetry, Value};

/// Each of these is true of a step if it is true of its own operation or of anything upstream.
#[derive(Clone, Copy, Default)]
pub struct StepProperties {
    /// Moving its input by a period need not move its result alike.
    pub is_irregular: bool,
    /// It takes random values from the keys of cells.
    pub is_random: bool,
    /// It may look at cells other than the one that it is asked about.
    pub reads_other_cells: bool,
    /// It makes a pattern.
    pub draws: bool,
}

impl StepProperties {
    pub fn union(self, other: Self) -> Self {
        Self {
            is_irregular: self.is_irregular || other.is_irregular,
            is_random: self.is_random || other.is_random,
            reads_other_cells: self.reads_other_cells || other.reads_other_cells,
            draws: self.draws || other.draws,
        }
    }
}

impl Step {
    /// Whether its own operation makes a value of this kind. One that passes a value on does not.
    pub fn gives(&self, kind: Kind) -> bool {
        match &self.operation {
            Operation::Run(definition) => {
                definition.outputs.iter().any(|output| output.kind == kind)
            }
            Operation::Place | Operation::Unfold(_) => kind == Kind::Pattern,
            _ => false,
        }
    }

    /// Whether anything upstream makes a pattern. `steps` are those of its plan.
    pub fn uses_patterns(&self, steps: &[Self]) -> bool {
        self.sources()
            .any(|source| steps[source.index()].properties.draws)
    }

    pub fn symmetry(&self) -> Symmetry {
        let Operation::Run(definition) = &self.operation else {
            return Symmetry::Regular;
        };
        definition.symmetry_with(|name| self.constant(name))
    }

    /// The value of one of its node's inputs, unless that has a wire.
    pub fn constant(&self, input_name: &str) -> Option<&Value> {
        let Operation::Run(definition) = &self.operation else {
            return None;
        };
        let inputs = &definition.inputs;
        let index = inputs.iter().position(|input| input.name == input_name)?;

        match &self.arguments[index] {
            Argument::Constant(value) => Some(value),
            Argument::Step(_) => None,
        }
    }

    /// The properties of its operation alone, without those of its sources.
    pub fn own_properties(&self) -> StepProperties {
        if let Operation::Defer(recipe) = &self.operation {
            let of_each_step = recipe.steps.iter().map(|step| step.properties);
            return of_each_step.fold(StepProperties::default(), StepProperties::union);
        }

        let symmetry = self.symmetry();
        StepProperties {
            is_irregular: !matches!(symmetry, Symmetry::Regular),
            is_random: matches!(symmetry, Symmetry::Random | Symmetry::Unknown),
            reads_other_cells: matches!(symmetry, Symmetry::Unknown) || self.gives(Kind::Cells),
            draws: self.gives(Kind::Pattern),
        }
    }
}

/// For each step, the period of its result, or `None` if that does not repeat.
pub fn periods(steps: &[Step], runs: &[Option<StepRun>]) -> Vec<Option<Period>> {
    let mut periods = Vec::with_capacity(steps.len());
    for (step, run) in steps.iter().zip(runs) {
        let period = period_of(step, run.as_ref(), &periods);
        periods.push(period);
    }
    periods
}

/// The period that a step's sources and its own drawing have in common.
fn period_of(step: &Step, run: Option<&StepRun>, earlier: &[Option<Period>]) -> Option<Period> {
    if step.properties.is_irregular {
        return None;
    }

    let mut common = Period::Any;
    for source in step.sources() {
        common = common.common_with(earlier[source.index()]?)?;
    }

    // A step that has not run is taken to add nothing to the periods of its sources.
    let reported = match run {
        Some(run) => run.report.findings.period()?,
        None => Period::Any,
    };
    common.common_with(reported)
}

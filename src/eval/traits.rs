//! What can be told of a step before it runs, and of its period afterwards.

use super::schedule::Finished;
use super::step::{Argument, Operation, Step};
use crate::geometry::Period;
use crate::graph::{Kind, Symmetry, Value};

/// Each holds if it does for the step or for anything that the step uses.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// Moving its input by a period need not move its result alike.
    pub irregular: bool,
    /// It draws random values from the keys of cells.
    pub random: bool,
    /// It may look at cells other than the one that it is asked about.
    pub roams: bool,
    pub draws: bool,
}

impl Traits {
    pub fn with(self, other: Self) -> Self {
        Self {
            irregular: self.irregular || other.irregular,
            random: self.random || other.random,
            roams: self.roams || other.roams,
            draws: self.draws || other.draws,
        }
    }
}

impl Step {
    pub fn gives(&self, kind: Kind) -> bool {
        match &self.operation {
            Operation::Run(definition) => {
                definition.outputs.iter().any(|output| output.kind == kind)
            }
            Operation::Place | Operation::Unfold(_) => kind == Kind::Pattern,
            _ => false,
        }
    }

    pub fn symmetry(&self) -> Symmetry {
        let Operation::Run(definition) = &self.operation else {
            return Symmetry::Regular;
        };
        definition.symmetry_with(|name| self.constant(name))
    }

    /// The value of an input, unless it has a wire.
    pub fn constant(&self, name: &str) -> Option<&Value> {
        let Operation::Run(definition) = &self.operation else {
            return None;
        };
        match &self.arguments[definition
            .inputs
            .iter()
            .position(|input| input.name == name)?]
        {
            Argument::Constant(value) => Some(value),
            Argument::Step(_) => None,
        }
    }

    /// Those that do not come from its sources.
    pub fn own_traits(&self) -> Traits {
        if let Operation::Defer(recipe) = &self.operation {
            return recipe
                .steps
                .iter()
                .fold(Traits::default(), |all, step| all.with(step.traits));
        }
        let symmetry = self.symmetry();
        Traits {
            irregular: !matches!(symmetry, Symmetry::Regular),
            random: matches!(symmetry, Symmetry::Random | Symmetry::Unknown),
            roams: matches!(symmetry, Symmetry::Unknown) || self.gives(Kind::Cells),
            draws: self.gives(Kind::Pattern),
        }
    }
}

/// The period of each step that has one, from what the partitions said as they were drawn. A step that
/// has not run is taken to add nothing to its sources' periods.
pub fn periods(steps: &[Step], finished: &[Option<Finished>]) -> Vec<Option<Period>> {
    let mut periods: Vec<Option<Period>> = Vec::with_capacity(steps.len());
    for (step, finished) in steps.iter().zip(finished) {
        let own = finished.as_ref().map_or(Some(Period::Any), |finished| {
            finished.report.findings.period()
        });
        let mut all = step
            .sources()
            .map(|source| periods[source.index()])
            .chain([own]);
        let period = all.try_fold(Period::Any, |all, own| all.with(own?));
        periods.push(period.filter(|_| !step.traits.irregular));
    }
    periods
}

/// For each step, whether a target uses it on the page.
pub fn upstream(steps: &[Step], target: usize) -> Vec<bool> {
    let mut is_used = vec![false; steps.len()];
    is_used[target] = true;
    for (index, step) in steps.iter().enumerate().rev() {
        if is_used[index] {
            step.sources()
                .for_each(|source| is_used[source.index()] = true);
        }
    }
    is_used
}

//! Works out how faithful to a direct evaluation each step's result must be.
//!
//! An unfolded tiled map may differ from the direct result in two ways: its period may be rounded
//! to the grid, and its cells may have other keys. Whether either matters depends on the steps
//! downstream. So needs start from nothing at the output, and are passed upstream.

use crate::eval::properties::StepProperties;
use crate::eval::step::{Operation, Step};
use crate::graph::{Definition, Kind, Value};

/// The cells whose keys later nodes take random values from. Each includes the one before.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeysNeeded {
    #[default]
    None,
    /// The next node is the last that is random, and it asks only faces: Loi's ghost mapping.
    Faces,
    /// A tiled map cannot give these.
    All,
}

/// What the steps downstream need of a step's result.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub keys: KeysNeeded,
    /// Its period may not be rounded, because it meets other geometry or random values further on.
    pub exact_period: bool,
}

/// What a step needs of the patterns that it takes, and of its other sources.
struct SourceNeeds {
    of_patterns: Needs,
    of_others: Needs,
}

impl Needs {
    /// Adds to the needs of the sources of a step that is drawn directly and has these needs.
    pub fn pass_upstream(self, step: &Step, steps: &[Step], needs_by_step: &mut [Option<Self>]) {
        let passed = self.of_sources(step, steps);

        for source in step.sources() {
            let added = if steps[source.index()].gives(Kind::Pattern) {
                passed.of_patterns
            } else {
                passed.of_others
            };
            let needs = needs_by_step[source.index()].get_or_insert_default();
            needs.keys = needs.keys.max(added.keys);
            needs.exact_period |= added.exact_period;
        }
    }

    fn of_sources(self, step: &Step, steps: &[Step]) -> SourceNeeds {
        let Operation::Run(definition) = &step.operation else {
            return SourceNeeds {
                of_patterns: self,
                of_others: self,
            };
        };

        // What the node does to its patterns follows from the node itself and from its other
        // sources, such as fields. Here `draws` tells whether those bring in more geometry.
        let mut treatment = StepProperties {
            draws: false,
            ..step.own_properties()
        };
        let mut pattern_count = 0;
        for source in step.sources() {
            let source = &steps[source.index()];
            if source.gives(Kind::Pattern) {
                pattern_count += 1;
            } else {
                treatment = treatment.union(source.properties);
            }
        }

        let asks_only_faces = visits_faces(step, definition) && !treatment.reads_other_cells;
        let keys = match self.keys {
            KeysNeeded::None if !treatment.is_random => KeysNeeded::None,
            KeysNeeded::None if asks_only_faces => KeysNeeded::Faces,
            _ => KeysNeeded::All,
        };

        let is_exact_downstream = self.exact_period || self.keys != KeysNeeded::None;
        SourceNeeds {
            of_patterns: Self {
                keys,
                exact_period: is_exact_downstream || treatment.draws || pattern_count > 1,
            },
            of_others: Self {
                keys: KeysNeeded::None,
                exact_period: is_exact_downstream || treatment.is_random,
            },
        }
    }
}

/// Whether a node asks its fields at faces, either always or because it is set to.
fn visits_faces(step: &Step, definition: &Definition) -> bool {
    definition.inputs.iter().any(|input| input.by_face)
        || matches!(step.constant("cells"), Some(Value::Text(cells)) if &**cells == "faces")
}

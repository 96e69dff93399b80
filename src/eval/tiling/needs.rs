//! Works out where a tiled map may stand in for a step without changing the picture.
//!
//! A periodic step can be drawn *directly*, over the whole page. Or one period of it can be held as
//! a tiled map, and copied over the page. The copies may differ from the direct result in two ways:
//!
//! - Their period may be rounded to the integer grid of the planar map. That is too little to see,
//!   but it can change how the pattern crosses other geometry.
//! - Their cells (faces, edges and vertices) may have other keys. A cell's key is the identity that
//!   its random values are hashed from. It has nothing to do with a step's key in the cache.
//!
//! Whether either matters depends on the steps downstream. So needs start from nothing at the
//! output, and are passed upstream. A step with several users must meet the needs of them all.

use crate::eval::properties::StepProperties;
use crate::eval::step::{Operation, Step};
use crate::graph::{Definition, Kind, Value};

/// The cells that must have the keys that drawing directly gives. Each includes the one before.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeysNeeded {
    /// Nothing downstream is random.
    #[default]
    None,
    /// The next node is the last that is random, and it takes random values only at faces. A tiled
    /// map can often recover the keys of those. Loi's thesis calls this case ghost mapping.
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

/// What a step needs of its sources.
struct SourceNeeds {
    of_patterns: Needs,
    /// Of fields, shapes and the like, which may themselves be made from patterns.
    of_others: Needs,
}

impl Needs {
    /// Given that `step` has these needs and is drawn directly, adds to the needs of its sources.
    ///
    /// An entry of `needs_by_step` is `None` until some user of that step has been seen.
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
        // A step that only converts a value between nodes adds no needs of its own.
        let Operation::Run(definition) = &step.operation else {
            return SourceNeeds {
                of_patterns: self,
                of_others: self,
            };
        };

        // A node acts on its patterns together with its other sources: a fill is random if its
        // colour is. So their properties count as its own, and those of the patterns do not.
        let mut pattern_count = 0;
        let mut of_other_sources = StepProperties::default();
        for source in step.sources() {
            let source = &steps[source.index()];
            if source.gives(Kind::Pattern) {
                pattern_count += 1;
            } else {
                of_other_sources = of_other_sources.union(source.properties);
            }
        }
        let action = step.own_properties().union(of_other_sources);

        let asks_only_faces = visits_faces(step, definition) && !action.reads_other_cells;
        let keys = match self.keys {
            KeysNeeded::None if !action.is_random => KeysNeeded::None,
            KeysNeeded::None if asks_only_faces => KeysNeeded::Faces,
            // Either this node is random at other cells, or a later one needs the keys of this
            // node's result. Those may be derived from any of the cells that it takes.
            _ => KeysNeeded::All,
        };

        // Some cells are keyed by their coordinates, so whatever needs keys needs exact positions.
        let is_exact_downstream = self.exact_period || self.keys != KeysNeeded::None;
        let meets_other_geometry = pattern_count > 1 || of_other_sources.draws;
        SourceNeeds {
            of_patterns: Self {
                keys,
                exact_period: is_exact_downstream || meets_other_geometry,
            },
            of_others: Self {
                keys: KeysNeeded::None,
                exact_period: is_exact_downstream || action.is_random,
            },
        }
    }
}

/// Whether a node asks its fields at faces, either always or because it is set to.
fn visits_faces(step: &Step, definition: &Definition) -> bool {
    definition.inputs.iter().any(|input| input.by_face)
        || matches!(step.constant("cells"), Some(Value::Text(cells)) if &**cells == "faces")
}

//! Keeps the steps of a grammar's last expansion, so that an edit takes again only the steps that
//! it changes (section 6, "Re-expansion").
//!
//! A step's cache key covers all that it depends on, except for the grammar, which holds the cache.
//! The key hashes the step's edit and the *lineage* of its group. That lineage in turn hashes the
//! cache key of the step that made the group, and so on back to the initial shapes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Expansion;
use super::group::ShapeGroup;
use super::step::StepOutput;
use crate::field::Site;
use crate::geometry::{GridPoint, Key};
use crate::tangle::Edit;
use crate::tangle::shape::TangleShape;

/// The steps of one expansion, by their cache keys.
pub type CachedSteps = HashMap<Key, Arc<StepOutput>>;

/// The steps of the last expansion that finished.
#[derive(Default)]
pub struct StepCache(Mutex<Arc<CachedSteps>>);

impl StepCache {
    pub(super) fn load(&self) -> Arc<CachedSteps> {
        self.lock().clone()
    }

    pub(super) fn store(&self, steps: CachedSteps) {
        *self.lock() = Arc::new(steps);
    }

    /// The steps are only ever replaced whole, so they are sound even if the lock is poisoned.
    fn lock(&self) -> MutexGuard<'_, Arc<CachedSteps>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Inside a face that is being filled, or a round of a repeat, fields can ask about more than a
/// lineage covers. The cache must not be used there.
pub fn is_usable_at(site: &Site) -> bool {
    !site.scope.is_nested && site.scope.round.is_none()
}

/// The lineage of the first group: a hash of the settings, the page and the initial shapes.
pub fn initial_lineage(expansion: &Expansion, site: &Site, shapes: &[TangleShape]) -> Key {
    let settings = (
        expansion.ink,
        expansion.min_size,
        site.scope.page,
        site.region().bounds(),
    );
    let mut lineage = expansion.seed.with_text(&format!("{settings:?}"));

    for shape in shapes {
        lineage = lineage.with_text(&format!("{:?}", shape.area));
        for &point in shape.polygon.points() {
            lineage = lineage.with(GridPoint::nearest(point).to_bits());
        }
    }
    lineage
}

/// The cache key of the step that expands a group.
pub fn step_key(group: &ShapeGroup, edit: Option<&Edit>) -> Key {
    let edit_text = edit.map(|edit| format!("{edit:?}")).unwrap_or_default();

    let mut key = group.lineage.with_text(&edit_text);
    for shape in &group.shapes {
        key = key.with_key(shape.area.key);
    }
    key
}

//! A pattern as drawn in one region: its curves, and their planar map once something asks for it.

use std::sync::{Arc, OnceLock};

use super::PlanarMap;
use crate::base::{Outcome, Work};
use crate::geometry::{Curves, Region};

#[derive(Clone, Debug, Default)]
pub struct Pattern {
    curves: Arc<Curves>,
    map: Arc<OnceLock<Arc<PlanarMap>>>,
}

impl Pattern {
    pub fn new(curves: Curves) -> Outcome<Self> {
        curves.check()?;
        Ok(Self { curves: Arc::new(curves), map: Arc::default() })
    }

    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    pub fn map(&self, work: &Work) -> Outcome<Arc<PlanarMap>> {
        if let Some(map) = self.map.get() {
            return Ok(map.clone());
        }
        // Two threads that ask at once both build. A rayon worker that waited here could be the very
        // one whose stolen task the builder is waiting for.
        let built = Arc::new(PlanarMap::build(self.curves.clone(), work)?);
        Ok(self.map.get_or_init(|| built).clone())
    }

    /// All the faces together, without the gaps between them.
    pub fn region(&self, work: &Work) -> Outcome<Region> {
        let map = self.map(work)?;
        Ok(Region::new(map.outline(|face| map.is_solid(face))))
    }

    pub fn bytes(&self) -> usize {
        self.curves.bytes() + self.map.get().map_or(0, |map| map.bytes())
    }
}

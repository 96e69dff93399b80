//! Answers questions about any point of an endless pattern, in constant time.
//!
//! The point is moved by whole periods into the tile at the origin. There the question is put to
//! one small pattern, the *surroundings*: the motif and all that lies within a period of it.

use std::f64::consts::SQRT_2;

use super::TiledMap;
use crate::base::{Progress, Result};
use crate::geometry::grid::IntVec2;
use crate::geometry::nearest::{ClosestSegment, SegmentIndex};
use crate::geometry::{Basis, Point};
use crate::planar::Pattern;

impl TiledMap {
    /// A function that tells whether a point lies in a solid face.
    pub(in crate::planar) fn inside_test(
        &self,
        progress: &Progress,
    ) -> Result<impl Fn(Point) -> bool + Send + Sync + use<>> {
        let basis = self.basis();
        let map = self.surroundings()?.map(progress)?;
        Ok(move |point| map.is_solid(map.face_at(into_central_tile(basis, point))))
    }

    /// A function that finds the nearest drawn segment to a point, and its distance.
    pub(in crate::planar) fn nearest_line(
        &self,
    ) -> Result<impl Fn(Point) -> Option<ClosestSegment> + Send + Sync + use<>> {
        let basis = self.basis();
        let segments = SegmentIndex::from_drawn_curves(self.surroundings()?.curves());
        Ok(move |point: Point| {
            let central = into_central_tile(basis, point);
            let mut closest = segments.closest(central)?;
            closest.ends = closest.ends.map(|end| end + (point - central));
            Some(closest)
        })
    }

    /// Whether every face gets the key that drawing the pattern directly would give it, and so the
    /// same random values. `is_exact` says that no period was rounded to fit the grid.
    pub fn keeps_face_keys(&self, is_exact: bool, progress: &Progress) -> Result<bool> {
        if self.areas.iter().any(|area| area.copy_keys.is_none()) {
            return Ok(false);
        }
        if is_exact {
            return Ok(true);
        }

        // Rounding a period moves the copies, so no face may be keyed by its coordinates.
        let map = self.surroundings()?.map(progress)?;
        let tile = self.basis().tile_bounds();
        Ok(map
            .faces()
            .filter(|&face| map.is_solid(face) && map.face_bounds(face).overlaps(tile))
            .all(|face| map.inherited_face_key(face).is_some()))
    }

    fn surroundings(&self) -> Result<&Pattern> {
        if let Some(pattern) = self.surroundings.get() {
            return Ok(pattern);
        }

        // Every tile holds a copy of each curve, so the nearest is within a tile's diagonal.
        let reach = self.basis().tile_bounds().size().max_side() * SQRT_2;
        let layout = self.layout(self.bounds().inflate(reach, reach))?;
        let pattern = Pattern::new(self.unfold_curves(&layout))?;
        Ok(self.surroundings.get_or_init(|| pattern))
    }
}

/// The same point of the pattern, in the tile at the origin.
fn into_central_tile(basis: Basis, point: Point) -> Point {
    let shift = IntVec2::nearest(basis.coordinates_of(point.to_vec2()).floor());
    point - basis.translation(shift)
}

//! Keeps the part of a pattern that lies on one side of a region's border.
//!
//! The curves and the border go into one planar map, the *overlay*, each face of which is wholly in
//! or out. Then `crop` cuts the curves at the border, or `whole_cells` keeps or drops each uncut.
//! Areas keep their identity, order and paint, however they overlap.

mod crop;
mod whole_cells;

use std::sync::Arc;

use super::{FaceId, HalfEdgeId, PlanarMap};
use crate::base::{Progress, Result};
use crate::geometry::{Area, AreaId, BorderMode, Curves, LineAttributes, Region, frame};

/// The side of a region's border that is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeptSide {
    Inside,
    Outside,
}

/// The part of `curves` on one side of a region's border. `border` says what becomes of the cells
/// that cross it.
pub fn restrict(
    curves: &Curves,
    region: &Region,
    side: KeptSide,
    border: BorderMode,
    progress: &Progress,
) -> Result<Curves> {
    // Clipping to a rectangle needs no planar map.
    if side == KeptSide::Inside
        && let Some(rectangle) = region.as_rectangle()
    {
        return Ok(frame::restrict(curves.clone(), rectangle, border));
    }

    match border {
        BorderMode::Crop | BorderMode::Outline => {
            crop::crop(curves, region, side, border, progress)
        }
        BorderMode::Whole | BorderMode::Overlap => {
            whole_cells::select(curves, region, side, border, progress)
        }
    }
}

/// The planar map of some curves and a region's border. The border's curves come last.
struct BorderOverlay {
    map: PlanarMap,
    /// The area that stands for the region. It lies over all the others.
    mask: AreaId,
    /// For each face, whether it is on the side to keep.
    is_kept: Vec<bool>,
}

impl BorderOverlay {
    fn new(
        mut curves: Curves,
        region: &Region,
        side: KeptSide,
        progress: &Progress,
    ) -> Result<Self> {
        let mask = curves.push_area(Area::default());
        let border_line = LineAttributes::default().between(Some(mask), None);
        for points in region.outline().iter() {
            curves.push(points.iter().copied(), border_line);
        }
        let map = PlanarMap::build(Arc::new(curves), progress)?;

        let is_kept = FaceId::all(map.face_count() + 1)
            .map(|face| {
                let is_inside = map.top_area(face) == Some(mask);
                is_inside == (side == KeptSide::Inside)
            })
            .collect();
        Ok(Self { map, mask, is_kept })
    }

    fn keeps(&self, face: FaceId) -> bool {
        self.is_kept[face.index()]
    }

    /// How many of the two faces beside a half-edge are kept. It is 1 on the border.
    fn kept_sides(&self, half: HalfEdgeId) -> usize {
        let right = self.keeps(self.map.face_of(half));
        let left = self.keeps(self.map.face_of(half.twin()));
        usize::from(right) + usize::from(left)
    }
}

//! Finds the regions of a drawing by point location, and gives their outlines.
//!
//! Each area of the drawing is a region. Points are located by winding number, with no planar map
//! of the whole drawing, so the cost of a fill depends on its own regions and little on the rest.

use std::sync::Arc;

use crate::base::{Jagged, Progress, Result};
use crate::geometry::{Area, AreaId, Curves, Point, Rect, Region, for_each_area_rings, polyline};
use crate::planar::{FaceId, PlanarMap};

/// The regions of a drawing, each under the index of its area.
pub struct RegionIndex {
    regions: Vec<IndexedRegion>,
}

struct IndexedRegion {
    area: Area,
    rings: Jagged<Point>,
    bounds: Rect,
}

/// A region as the face of a map of its own, which can measure it.
pub(super) struct RegionFace {
    pub map: Arc<PlanarMap>,
    pub face: FaceId,
}

impl RegionIndex {
    pub fn new(drawing: &Curves) -> Self {
        let without_outline = |&area: &Area| IndexedRegion {
            area,
            rings: Jagged::default(),
            bounds: Rect::ZERO,
        };
        let mut regions: Vec<_> = drawing.areas().iter().map(without_outline).collect();

        let add_outline = |area: AreaId, rings: &Jagged<Point>| {
            let region = &mut regions[area.index()];
            region.bounds = polyline::bounds(rings.items().iter().copied());
            region.rings = rings.clone();
        };
        for_each_area_rings(drawing, |_| true, add_outline);
        Self { regions }
    }

    /// The regions that have an outline.
    pub fn all(&self) -> impl Iterator<Item = usize> {
        (0..self.regions.len()).filter(|&region| !self.rings(region).items().is_empty())
    }

    /// The region that holds a point. Where areas overlap, it is the one on top.
    pub fn at(&self, point: Point) -> Option<usize> {
        self.regions.iter().rposition(|region| {
            let segments = region.rings.iter().flat_map(polyline::segments);
            let windings = segments.map(|segment| polyline::winding(segment, point));
            region.bounds.contains(point) && windings.sum::<i32>() != 0
        })
    }

    /// A region's colour, labels and key.
    pub fn area(&self, region: usize) -> Area {
        self.regions[region].area
    }

    /// The rings around a region, which have it on their right.
    pub fn rings(&self, region: usize) -> &Jagged<Point> {
        &self.regions[region].rings
    }

    /// A point deep inside a region, which is likely to stay in it when the drawing is edited. A
    /// region that encloses nothing has none.
    pub fn inner_point(&self, region: usize) -> Option<Point> {
        let face = self.face(region, &Progress::default()).ok()??;
        Some(face.inner_point())
    }

    /// The largest face of a region, if it encloses anything.
    pub(super) fn face(&self, region: usize, progress: &Progress) -> Result<Option<RegionFace>> {
        let mut curves = Curves::default();
        curves.push_rings(self.rings(region).iter(), self.area(region));
        let map = Arc::new(PlanarMap::build(Arc::new(curves), progress)?);

        let size = |face: FaceId| map.face_mass(face).area;
        let largest = map
            .faces()
            .filter(|&face| map.is_solid(face))
            .max_by(|&a, &b| size(a).total_cmp(&size(b)));
        Ok(largest.map(|face| RegionFace { map, face }))
    }
}

impl RegionFace {
    pub fn inner_point(&self) -> Point {
        self.map.circle_inside(self.face).center
    }
}

/// Some regions of a drawing together, without the borders that they share.
pub(super) fn union_of(drawing: &Curves, regions: &[usize]) -> Region {
    let mut is_chosen = vec![false; drawing.areas().len()];
    for &region in regions {
        is_chosen[region] = true;
    }
    let is_inside = |side: Option<AreaId>| side.is_some_and(|area| is_chosen[area.index()]);

    let mut outline = Jagged::default();
    for (points, line) in drawing.iter() {
        match (is_inside(line.right), is_inside(line.left)) {
            (true, false) => outline.push(points.iter().copied()),
            (false, true) => outline.push(points.iter().rev().copied()),
            _ => {}
        }
    }
    Region::new(outline)
}

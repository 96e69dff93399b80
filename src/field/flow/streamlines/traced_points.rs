//! The points of the streamlines so far, indexed in space so that new lines can keep away.
//!
//! A flat spacing grid will not do here: the points may lie on a surface, the spacing varies, and a
//! line that turns out too short has to be removed again.

use crate::surface::{BallGrid, SurfacePoint, Vec3};

/// Two points whose normals have a lower cosine than this are on opposite sides of a thin part.
/// They are near in space, but not in each other's way.
const MIN_NORMAL_COSINE: f64 = -0.2;

#[derive(Clone, Copy)]
pub struct StreamlinePoint {
    pub spot: SurfacePoint,
    pub normal: Vec3,
    /// The line's unit tangent, which points forwards in both of its halves.
    pub(super) direction: Vec3,
    /// The distance that is wanted between lines here.
    pub(super) spacing: f64,
    /// The distance along the line from its seed. It is negative behind the seed.
    pub(super) arc_length: f64,
}

/// Points in the order in which they were traced, so those of the current line come last.
pub(super) struct TracedPoints {
    points: Vec<StreamlinePoint>,
    grid: BallGrid,
}

impl TracedPoints {
    pub fn new(cell_side: f64) -> Self {
        Self {
            points: Vec::new(),
            grid: BallGrid::new(cell_side),
        }
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// The points from an index on.
    pub fn since(&self, first: usize) -> &[StreamlinePoint] {
        &self.points[first..]
    }

    pub fn push(&mut self, point: StreamlinePoint) {
        self.grid.insert(self.count(), point.spot.point, 0.0);
        self.points.push(point);
    }

    /// Removes the points from an index on.
    pub fn truncate(&mut self, first: usize) {
        for point in self.points.drain(first..) {
            self.grid.remove_from(first, point.spot.point);
        }
    }

    /// Whether any point within a radius, on the same side of the surface, is an obstacle.
    /// `is_obstacle` is called with such a point's index and the point.
    pub fn any_within(
        &self,
        centre: &StreamlinePoint,
        radius: f64,
        is_obstacle: impl Fn(usize, &StreamlinePoint) -> bool,
    ) -> bool {
        self.grid.any(centre.spot.point, radius, |index| {
            self.points.get(index).is_some_and(|other| {
                other.spot.point.distance_squared(centre.spot.point) < radius * radius
                    && other.normal.dot(centre.normal) > MIN_NORMAL_COSINE
                    && is_obstacle(index, other)
            })
        })
    }
}

//! The singularities of a flow: the points where it is zero, and so has no direction.
//!
//! Within a triangle the flow is interpolated linearly, so it is zero at one point at most.

use crate::geometry::Vec2;
use crate::surface::Vec3;

/// A small offset, relative to the flow's peak, that is added to every value. It moves a zero that
/// falls on a node or an edge into just one triangle.
const NUDGE_SIZE: f64 = 1e-9;
/// It is oblique, so that it is unlikely to move a zero along an edge.
const NUDGE_DIRECTION: Vec2 = Vec2::new(0.8, 0.53);

#[derive(Clone, Copy, Debug)]
pub struct Singularity {
    pub point: Vec3,
    /// On a walk around a wedge, the flow turns the same way as the walk. Around a trisector it
    /// turns the other way.
    pub is_wedge: bool,
}

impl Singularity {
    /// Finds the singularity inside a triangle, if there is one. `powers` are the flow's values at
    /// the corners, all measured from one axis, and `peak` is its typical strength.
    pub(super) fn in_triangle(corners: [Vec3; 3], powers: [Vec2; 3], peak: f64) -> Option<Self> {
        let nudge = NUDGE_DIRECTION * (NUDGE_SIZE * peak);
        let [a, b, c] = powers.map(|power| power + nudge);

        // These are the barycentric coordinates of the zero, before they are normalised. It is
        // inside the triangle if they all have the same sign.
        let weights = Vec3::new(b.cross(c), c.cross(a), a.cross(b));
        let is_inside = weights.min_element() > 0.0 || weights.max_element() < 0.0;
        if !is_inside {
            return None;
        }

        let weighted_sum: Vec3 = (0..3).map(|index| corners[index] * weights[index]).sum();
        Some(Self {
            point: weighted_sum / weights.element_sum(),
            is_wedge: weights.x > 0.0,
        })
    }
}

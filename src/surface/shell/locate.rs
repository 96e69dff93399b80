//! Finds points on a shell: at random and evenly by area, or nearest to a point in space.

use super::{Shell, SurfacePoint, side_vector};
use crate::geometry::Key;
use crate::surface::Vec3;

/// A point on the side of a face is moved this fraction of the way to its centroid, so that a walk
/// from there knows which face it is on.
const INWARD_NUDGE: f64 = 1e-6;

impl Shell {
    /// A point in the face that lies a fraction of the way through the shell's area. `key` chooses
    /// where in that face, with an even chance for every part of it.
    pub fn sample_point(&self, fraction: f64, key: Key) -> SurfacePoint {
        let area_before = fraction * self.area();
        let areas = &self.cumulative_areas;
        let faces_before = areas.partition_point(|&area| area <= area_before);
        let face = faces_before.min(areas.len() - 1) as u32;

        // A triangle widens away from a corner, and the square root makes up for that.
        let [a, b, c] = self.face_corners(face);
        let from_corner = key.with(0).random_fraction().sqrt();
        let on_far_side = b.lerp(c, key.with(1).random_fraction());
        SurfacePoint {
            face,
            point: a.lerp(on_far_side, from_corner),
        }
    }

    /// The point of the shell that is nearest to `target`. It tries every face.
    pub fn nearest(&self, target: Vec3) -> SurfacePoint {
        let distance = |candidate: &SurfacePoint| candidate.point.distance_squared(target);
        (0..self.mesh.faces.len() as u32)
            .filter(|&face| self.face_normal(face) != Vec3::ZERO)
            .map(|face| SurfacePoint {
                face,
                point: nearest_in_triangle(self.face_corners(face), self.face_normal(face), target),
            })
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or_default()
    }
}

/// The point just inside a triangle that is nearest to `target`.
fn nearest_in_triangle(corners: [Vec3; 3], normal: Vec3, target: Vec3) -> Vec3 {
    let is_over_triangle = (0..3).all(|side| {
        let cross = side_vector(corners, side).cross(target - corners[side]);
        cross.dot(normal) > 0.0
    });
    if is_over_triangle {
        return target - normal * (target - corners[0]).dot(normal);
    }

    let distance = |point: &Vec3| point.distance_squared(target);
    let on_outline = (0..3)
        .map(|side| nearest_on_segment(corners[side], side_vector(corners, side), target))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(corners[0]);

    let centroid = corners.iter().sum::<Vec3>() / 3.0;
    on_outline.lerp(centroid, INWARD_NUDGE)
}

/// The point nearest to `target` on the segment from `start` to `start + span`.
fn nearest_on_segment(start: Vec3, span: Vec3, target: Vec3) -> Vec3 {
    let t = (target - start).dot(span) / span.length_squared();
    start + span * t.clamp(0.0, 1.0)
}

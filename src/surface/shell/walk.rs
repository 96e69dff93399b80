//! Walks straight ahead on a shell, which traces a geodesic.
//!
//! Within a face the path is a straight line. At an edge it goes on as if the next face were
//! unfolded into the plane of the last, so it makes the same angle with the edge on both sides.

use super::{Shell, SurfacePoint, side_vector};
use crate::surface::{Vec3, parallel_transport};

/// A walk that crosses this many edges is taken to be circling a vertex, and stops where it is.
const MAX_CROSSINGS: usize = 400;

/// Where a walk has got to.
struct FaceWalker {
    face: u32,
    point: Vec3,
    /// A direction in the plane of the face.
    heading: Vec3,
    /// The face that it has just left. Rounding errors must not lead it straight back there.
    previous_face: Option<u32>,
}

/// Where a walk leaves a face.
struct FaceExit {
    /// The side that starts at this corner of the face: 0, 1 or 2.
    side: usize,
    /// How far ahead that side lies.
    distance: f64,
}

impl Shell {
    /// Goes `distance` px along the surface. Returns the point where that ends and the unit
    /// direction there, or `None` if the walk leaves by a boundary.
    pub fn walk(
        &self,
        from: SurfacePoint,
        direction: Vec3,
        distance: f64,
    ) -> Option<(SurfacePoint, Vec3)> {
        // The direction is tangent to the smooth surface, but the walk is on the flat faces.
        let mut walker = FaceWalker {
            face: from.face,
            point: from.point,
            heading: parallel_transport(direction, self.normal(from), self.face_normal(from.face)),
            previous_face: None,
        };

        let mut remaining = distance;
        for _ in 0..MAX_CROSSINGS {
            let corners = self.face_corners(walker.face);
            let exit = self
                .exit_ahead(&walker, corners)
                .or_else(|| self.any_other_exit(&walker))?;

            walker.point += walker.heading * exit.distance.min(remaining);
            if exit.distance >= remaining {
                break;
            }
            remaining -= exit.distance;

            let next_face = self.face_across(walker.face, exit.side)?;
            self.cross_edge(&mut walker, side_vector(corners, exit.side), next_face);
        }

        let end = SurfacePoint {
            face: walker.face,
            point: walker.point,
        };
        let normal = self.normal(end);
        let heading = parallel_transport(walker.heading, self.face_normal(end.face), normal);
        let tangent = heading.reject_from_normalized(normal).try_normalize()?;
        Some((end, tangent))
    }

    /// The first side of its face that the walker will reach.
    fn exit_ahead(&self, walker: &FaceWalker, corners: [Vec3; 3]) -> Option<FaceExit> {
        (0..3)
            .filter_map(|side| self.exit_by(walker, corners, side))
            .min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// Where the walker meets the line of one side, if it is heading out through that line.
    fn exit_by(&self, walker: &FaceWalker, corners: [Vec3; 3], side: usize) -> Option<FaceExit> {
        let leads_back = walker.previous_face.is_some()
            && self.face_across(walker.face, side) == walker.previous_face;

        // `outwards` is as long as the side. That scales `approach` and `gap` alike, and cancels.
        let outwards = side_vector(corners, side).cross(self.face_normal(walker.face));
        let approach = walker.heading.dot(outwards);

        (approach > 0.0 && !leads_back).then(|| {
            let gap = (corners[side] - walker.point).dot(outwards);
            let distance = (gap / approach).max(0.0);
            FaceExit { side, distance }
        })
    }

    /// Any side that leads on to a new face. This gets the walker out of a face of no area, which
    /// has no normal and so no side ahead.
    fn any_other_exit(&self, walker: &FaceWalker) -> Option<FaceExit> {
        let side = (0..3).find(|&side| {
            let next_face = self.face_across(walker.face, side);
            next_face.is_some() && next_face != walker.previous_face
        })?;
        Some(FaceExit {
            side,
            distance: 0.0,
        })
    }

    /// Moves the walker to the next face, and folds its heading around the edge between the two.
    fn cross_edge(&self, walker: &mut FaceWalker, edge: Vec3, next_face: u32) {
        let old_normal = self.face_normal(walker.face);
        let new_normal = self.face_normal(next_face);

        // A face of no area has no plane to fold into or out of.
        if old_normal != Vec3::ZERO && new_normal != Vec3::ZERO {
            let axis = edge.normalize_or_zero();
            let along = walker.heading.dot(axis);
            let across = walker.heading.dot(axis.cross(old_normal));
            walker.heading = axis * along + axis.cross(new_normal) * across;
        }

        walker.previous_face = Some(walker.face);
        walker.face = next_face;
    }

    /// The face beyond one side of another, or `None` at a boundary.
    fn face_across(&self, face: u32, side: usize) -> Option<u32> {
        self.adjacent_faces[face as usize][side]
    }
}

//! Whether two closed meshes overlap: an edge of one pierces a triangle of the other, or one lies
//! inside the other, which is judged by counting the triangles that a ray passes through.

use smallvec::SmallVec;

use crate::surface::{Aabb3, Affine3, Vec3};

/// A direction of about length 1 that follows no axis or diagonal, so a ray along it is unlikely to
/// graze an edge.
const RAY_DIRECTION: Vec3 = Vec3::new(0.531, 0.713, 0.458);

/// Allows for rounding at a triangle's rim and at a segment's ends, as a fraction of their sizes.
const SLACK: f64 = 1e-9;

/// The points of a mesh in its place. Its faces are the same anywhere, so they are not copied.
pub struct PlacedVertices {
    points: Box<[Vec3]>,
    bounds: Aabb3,
}

impl PlacedVertices {
    pub fn new(points: &[Vec3], frame: Affine3) -> Self {
        let points: Box<[Vec3]> = points
            .iter()
            .map(|&point| frame.transform_point3(point))
            .collect();
        Self {
            bounds: Aabb3::around(points.iter().copied()),
            points,
        }
    }

    pub fn with_faces<'a>(&'a self, faces: &'a [[u32; 3]]) -> PlacedSolid<'a> {
        PlacedSolid {
            points: &self.points,
            faces,
            bounds: self.bounds,
        }
    }
}

/// A mesh in its place.
#[derive(Clone, Copy)]
pub struct PlacedSolid<'a> {
    points: &'a [Vec3],
    faces: &'a [[u32; 3]],
    bounds: Aabb3,
}

impl PlacedSolid<'_> {
    /// Adds the number of triangles and pairs of triangles that it tried to `effort`.
    pub fn overlaps(&self, other: PlacedSolid, effort: &mut usize) -> bool {
        if !self.bounds.overlaps(other.bounds) || self.faces.is_empty() || other.faces.is_empty() {
            return false;
        }

        let ours = self.triangles_near(other.bounds);
        let theirs = other.triangles_near(self.bounds);
        *effort += self.faces.len() + other.faces.len() + ours.len() * theirs.len();

        let surfaces_cross = ours.iter().any(|a| theirs.iter().any(|b| a.intersects(b)));
        // If the surfaces do not cross, a connected mesh is wholly inside the other or wholly
        // outside it, so one of its points tells which.
        surfaces_cross || self.contains(other.points[0]) || other.contains(self.points[0])
    }

    fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.faces
            .iter()
            .map(|face| face.map(|corner| self.points[corner as usize]))
    }

    /// The triangles whose own boxes overlap a box.
    fn triangles_near(&self, bounds: Aabb3) -> SmallVec<[BoundedTriangle; 32]> {
        self.triangles()
            .map(BoundedTriangle::new)
            .filter(|triangle| triangle.bounds.overlaps(bounds))
            .collect()
    }

    /// Whether a ray from a point passes through the surface an odd number of times.
    fn contains(&self, point: Vec3) -> bool {
        if !self.bounds.contains(point) {
            return false;
        }

        let diagonal = self.bounds.min.distance(self.bounds.max);
        let outside = point + RAY_DIRECTION * 2.0 * diagonal;
        let pierced = self
            .triangles()
            .filter(|&triangle| pierces(point, outside, triangle));
        pierced.count() % 2 == 1
    }
}

struct BoundedTriangle {
    corners: [Vec3; 3],
    bounds: Aabb3,
}

impl BoundedTriangle {
    fn new(corners: [Vec3; 3]) -> Self {
        Self {
            corners,
            bounds: Aabb3::around(corners),
        }
    }

    fn intersects(&self, other: &Self) -> bool {
        self.bounds.overlaps(other.bounds)
            && (self.has_edge_piercing(other) || other.has_edge_piercing(self))
    }

    fn has_edge_piercing(&self, other: &Self) -> bool {
        let corners = self.corners;
        (0..3).any(|edge| pierces(corners[edge], corners[(edge + 1) % 3], other.corners))
    }
}

/// Whether a segment passes through a triangle, by the Möller–Trumbore test.
///
/// The rim counts as part of the triangle. So tiles of one height that overlap on a flat ground,
/// whose tops lie in one plane, are still found by their walls.
fn pierces(from: Vec3, to: Vec3, [a, b, c]: [Vec3; 3]) -> bool {
    let span = to - from;
    let ab = b - a;
    let ac = c - a;

    // A segment that is parallel to the triangle makes the determinant vanish. The test is
    // relative, so that it holds at any scale, and squared, so that it needs no root.
    let span_cross_ac = span.cross(ac);
    let determinant = ab.dot(span_cross_ac);
    let negligible = SLACK * SLACK * ab.length_squared() * span_cross_ac.length_squared();
    if determinant * determinant <= negligible {
        return false;
    }

    // Solve from + t * span = a + u * ab + v * ac, by Cramer's rule.
    let offset = from - a;
    let offset_cross_ab = offset.cross(ab);
    let u = offset.dot(span_cross_ac) / determinant;
    let v = span.dot(offset_cross_ab) / determinant;
    let t = ac.dot(offset_cross_ab) / determinant;

    let is_in_triangle = u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK;
    is_in_triangle && (-SLACK..=1.0 + SLACK).contains(&t)
}

//! Cuts polygons into triangles, with no new points.
//!
//! The general case is a constrained Delaunay triangulation, of which the triangles inside the
//! polygon are kept. Most faces in a mesh file are convex, and take a plain fan instead.

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::{Vec3, reference_tangent, tangent_coordinates};
use crate::geometry::{Point, polyline};

type RingTriangulation = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Triangles with a positive area that fill closed rings, by the even-odd rule.
///
/// Their corners are indices into the rings' points laid end to end, in which the point that closes
/// each ring counts too.
pub fn rings(rings: &[&[Point]]) -> Vec<[usize; 3]> {
    let (triangulation, point_of_vertex) = triangulate_hull(rings);
    let is_inside = classify_faces(&triangulation);

    let mut triangles = Vec::new();
    for face in triangulation.inner_faces() {
        if is_inside[face.index()] == Some(true) {
            let vertices = face.vertices();
            triangles.push(vertices.map(|vertex| point_of_vertex[vertex.index()]));
        }
    }
    triangles
}

/// Triangulates the convex hull of rings, with their sides as constraints. Also returns, for each
/// vertex, the index of the first point that lies on it.
fn triangulate_hull(rings: &[&[Point]]) -> (RingTriangulation, Vec<usize>) {
    let mut triangulation = RingTriangulation::new();
    let mut point_of_vertex = Vec::new();
    let mut ring_start = 0;

    for ring in rings {
        let mut previous = None;
        for (index, point) in ring.iter().enumerate() {
            // A point that is too far away, or not a number, is left out.
            let position = spade::mitigate_underflow(Point2::new(point.x, point.y));
            let Ok(vertex) = triangulation.insert(position) else {
                continue;
            };

            let is_new = vertex.index() == point_of_vertex.len();
            if is_new {
                point_of_vertex.push(ring_start + index);
            }
            if let Some(previous) = previous
                && previous != vertex
            {
                triangulation.try_add_constraint(previous, vertex);
            }
            previous = Some(vertex);
        }
        ring_start += ring.len();
    }
    (triangulation, point_of_vertex)
}

/// For each face but the outer one, whether it is inside the rings.
///
/// Crossing a side of a ring goes in or out, so a flood fill from the hull finds that with no point
/// tested.
fn classify_faces(triangulation: &RingTriangulation) -> Vec<Option<bool>> {
    let mut is_inside = vec![None; triangulation.num_all_faces()];

    // Each entry is an edge by which to enter a face, and whether the face before it was inside.
    let hull = triangulation.convex_hull();
    let mut entries: Vec<_> = hull.map(|edge| (edge.rev(), false)).collect();

    while let Some((edge, from_inside)) = entries.pop() {
        let face = edge.face();
        if face.is_outer() || is_inside[face.index()].is_some() {
            continue;
        }

        let inside = from_inside != edge.is_constraint_edge();
        is_inside[face.index()] = Some(inside);
        entries.push((edge.next().rev(), inside));
        entries.push((edge.prev().rev(), inside));
    }
    is_inside
}

/// The triangles of a polygon in space, wound as it is, as indices into its corners.
pub fn polygon(corners: &[Vec3]) -> Vec<[usize; 3]> {
    let count = corners.len();
    if count <= 3 {
        return fan(count);
    }
    let Some(normal) = polygon_normal(corners) else {
        return fan(count);
    };

    // A closed ring in the polygon's plane, with its first corner at the origin.
    let axis = reference_tangent(normal);
    let ring: Vec<Point> = corners
        .iter()
        .chain(&corners[..1])
        .map(|&corner| tangent_coordinates(corner - corners[0], axis, normal).to_point())
        .collect();

    // A fan serves if none of its triangles is turned over.
    let is_upright = |[a, b]: [Point; 2]| a.to_vec2().cross(b.to_vec2()) > 0.0;
    if polyline::segments(&ring[1..count]).all(is_upright) {
        return fan(count);
    }

    let triangles = rings(&[&ring]).into_iter();
    triangles
        .map(|triangle| triangle.map(|index| index % count))
        .collect()
}

/// The triangles from the first of `count` corners to each side that does not touch it.
fn fan(count: usize) -> Vec<[usize; 3]> {
    (2..count).map(|last| [0, last - 1, last]).collect()
}

/// The unit normal of a polygon that need not be flat or convex, unless it has no area.
fn polygon_normal(corners: &[Vec3]) -> Option<Vec3> {
    let from_first = |index: usize| corners[index % corners.len()] - corners[0];
    let sum: Vec3 = (0..corners.len())
        .map(|index| from_first(index).cross(from_first(index + 1)))
        .sum();
    sum.try_normalize()
}

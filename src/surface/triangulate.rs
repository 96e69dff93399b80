//! Cuts polygons into triangles.

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::{Vec3, measured, reference};
use crate::geometry::{Point, polyline};

/// Triangles with a positive area that fill closed rings, as numbers of the rings' points laid end to end.
/// The point that closes each ring counts too.
pub fn rings(rings: &[&[Point]]) -> Vec<[usize; 3]> {
    let (mut mesh, mut numbers, mut first) = (
        ConstrainedDelaunayTriangulation::<Point2<f64>>::new(),
        Vec::new(),
        0,
    );
    for ring in rings {
        let mut previous = None;
        for (place, point) in ring.iter().enumerate() {
            let Ok(vertex) = mesh.insert(spade::mitigate_underflow(Point2::new(point.x, point.y)))
            else {
                continue;
            };
            numbers.extend((vertex.index() == numbers.len()).then_some(first + place));
            if let Some(previous) = previous
                .replace(vertex)
                .filter(|&previous| previous != vertex)
            {
                mesh.try_add_constraint(previous, vertex);
            }
        }
        first += ring.len();
    }
    // Crossing a side of a ring goes in or out, so the inside spreads from the hull with no point tested.
    let (mut inside, mut frontier) = (vec![None; mesh.num_all_faces()], Vec::new());
    frontier.extend(mesh.convex_hull().map(|edge| (edge.rev(), false)));
    while let Some((edge, was_inside)) = frontier.pop() {
        let is_inside = was_inside != edge.is_constraint_edge();
        if !edge.face().is_outer() && inside[edge.face().index()].is_none() {
            inside[edge.face().index()] = Some(is_inside);
            frontier.extend([edge.next(), edge.prev()].map(|side| (side.rev(), is_inside)));
        }
    }
    let faces = mesh
        .inner_faces()
        .filter(|face| inside[face.index()] == Some(true));
    faces
        .map(|face| face.vertices().map(|vertex| numbers[vertex.index()]))
        .collect()
}

/// The triangles of a polygon in space, wound as it is, as places among its corners.
pub fn polygon(corners: &[Vec3]) -> Vec<[usize; 3]> {
    let count = corners.len();
    let fan = || (2..count).map(|last| [0, last - 1, last]).collect();
    let normal: Vec3 = (0..count)
        .map(|place| (corners[place] - corners[0]).cross(corners[(place + 1) % count] - corners[0]))
        .sum();
    let Some(normal) = normal.try_normalize().filter(|_| count > 3) else {
        return fan();
    };
    let flat: Vec<_> = corners
        .iter()
        .chain(&corners[..1])
        .map(|&corner| measured(corner - corners[0], reference(normal), normal).to_point())
        .collect();
    if polyline::segments(&flat[1..count]).all(|[a, b]| a.to_vec2().cross(b.to_vec2()) > 0.0) {
        return fan();
    }
    rings(&[&flat])
        .into_iter()
        .map(|face| face.map(|place| place % count))
        .collect()
}

//! The mesh of a line: a ring of points around each knot, joined into a closed tube.
//!
//! Each ring starts on the side that the ground's normal points to, so the tube does not twist.

use crate::geometry::direction;
use crate::growth::lines::Knot;
use crate::surface::{Mesh, Vec3, primitives, reference_tangent};

const SIDES: usize = 6;

/// How far the point at each end sticks out, as a fraction of the tube's width there.
const CAP_LENGTH: f64 = 0.35;

#[derive(Clone, Copy)]
enum TubeEnd {
    First,
    Last,
}

/// A closed tube through some knots, with a blunt point at each end. It is empty if there are fewer
/// than two.
pub fn tube(knots: &[Knot]) -> Mesh {
    if knots.len() < 2 {
        return Mesh::default();
    }

    let rings = (0..knots.len()).flat_map(|index| ring(knots[index], tangent(knots, index)));
    let mut mesh = primitives::loft(rings.collect(), SIDES);
    add_cap(&mut mesh, knots, TubeEnd::First);
    add_cap(&mut mesh, knots, TubeEnd::Last);
    Mesh::new(mesh.points, mesh.faces)
}

/// An upper bound on the triangles of a tube through so many knots.
pub fn tube_face_count(knot_count: usize) -> usize {
    2 * SIDES * (knot_count + 1)
}

/// The direction from the knot before this one to the knot after it.
fn tangent(knots: &[Knot], index: usize) -> Vec3 {
    let before = knots[index.saturating_sub(1)];
    let after = knots[(index + 1).min(knots.len() - 1)];
    (after.point - before.point).normalize_or(Vec3::X)
}

fn ring(knot: Knot, tangent: Vec3) -> [Vec3; SIDES] {
    let up = knot
        .normal
        .reject_from_normalized(tangent)
        .try_normalize()
        .unwrap_or(reference_tangent(tangent));
    let sideways = tangent.cross(up);

    std::array::from_fn(|side| {
        let offset = direction(360.0 * side as f64 / SIDES as f64) * (knot.width / 2.0);
        knot.point + up * offset.x + sideways * offset.y
    })
}

/// Closes one end with a fan of triangles that face outwards.
fn add_cap(mesh: &mut Mesh, knots: &[Knot], end: TubeEnd) {
    let last = knots.len() - 1;
    let (index, outward) = match end {
        TubeEnd::First => (0, -tangent(knots, 0)),
        TubeEnd::Last => (last, tangent(knots, last)),
    };

    let knot = knots[index];
    let apex = mesh.points.len() as u32;
    mesh.points
        .push(knot.point + outward * CAP_LENGTH * knot.width);

    let ring_point = |side: usize| (index * SIDES + side % SIDES) as u32;
    for side in 0..SIDES {
        let a = ring_point(side);
        let b = ring_point(side + 1);
        mesh.faces.push(match end {
            TubeEnd::First => [b, a, apex],
            TubeEnd::Last => [a, b, apex],
        });
    }
}

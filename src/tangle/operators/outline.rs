//! The outline operator, which cuts a border off a polygon (section 4.2, "Geometric Outline").
//!
//! The inside is the polygon offset inwards, and the border is the rest. The border always keeps
//! the polygon's exact boundary, so that it still fits its neighbours.

use crate::base::Result;
use crate::geometry::boolean::{self, OffsetJoin, Rings};
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{GridPoint, Point, norm};
use crate::tangle::piece::{Subdivision, disjoint_pieces};
use crate::tangle::polygon::Polygon;

/// Clipping takes quadratic time, so a convex ring of more points is offset in the general way.
const MAX_POINTS_TO_CLIP: usize = 400;

/// Gives the inside as the result, and the border as the remainder.
pub fn cut_border(polygon: &Polygon, width: f64) -> Result<Subdivision> {
    if 2.0 * width >= polygon.bounds.size().min_side() {
        return Ok(Subdivision::default());
    }

    // Each offset adds points at every corner, which would multiply in a rule that repeats.
    let rings = simplified_rings(&polygon.rings, FLATNESS);
    if rings.len() == 1 && rings[0].len() <= MAX_POINTS_TO_CLIP && is_convex(&rings[0]) {
        return Ok(cut_convex_border(polygon, &rings[0], width));
    }

    let inside = boolean::offset(rings.iter(), -width, OffsetJoin::Round)?;
    let inside = simplified_rings(&inside, FLATNESS / 2.0);
    Ok(Subdivision::by_mask(polygon, &inside))
}

fn simplified_rings(rings: &Rings, tolerance: f64) -> Rings {
    rings
        .iter()
        .map(|ring| polyline::simplified(ring, tolerance))
        .collect()
}

fn is_convex(ring: &[Point]) -> bool {
    let sides = polyline::segments(ring).map(|[a, b]| b - a);
    let next_sides = sides.clone().cycle().skip(1);
    let mut corners = sides.zip(next_sides);
    corners.all(|(before, after)| before.cross(after) >= 0.0)
}

/// The fast path, for a polygon that simplifies to one convex `ring`.
///
/// The general offset is slow for a small round shape, since all its moved sides cross each other.
fn cut_convex_border(polygon: &Polygon, ring: &[Point], width: f64) -> Subdivision {
    let inside = Polygon::from_ring(inset_convex_ring(ring, width));
    if inside.area < FLATNESS {
        return Subdivision::default();
    }

    let boundary = polygon.rings[0].to_vec();
    let hole = inside.rings[0].iter().rev().copied().collect();
    let border = Polygon::new([boundary, hole].into_iter().collect());
    Subdivision {
        result: disjoint_pieces([inside]),
        remainder: disjoint_pieces([border]),
    }
}

/// What is left of a convex ring once it is clipped by each of its sides, moved inwards.
fn inset_convex_ring(ring: &[Point], width: f64) -> Vec<Point> {
    let mut inset = ring.to_vec();
    for [a, b] in polyline::segments(ring).filter(|[a, b]| a != b) {
        let along = (b - a) / norm(b - a);
        inset = polyline::clip_to_half_plane(&inset, |point| along.cross(point - a) - width);
    }

    for point in &mut inset {
        *point = GridPoint::nearest(*point).to_point();
    }
    inset.dedup();
    inset
}

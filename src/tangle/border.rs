//! Parts an outline into its inside and a border.

use super::outline::Outline;
use super::piece::{Part, apart};
use crate::base::Result;
use crate::geometry::boolean::{self, Corners, Rings};
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{GridPoint, Point, norm};

/// Clipping takes the square of a ring's length, so a longer one is offset in the general way.
const LONGEST_CLIPPED: usize = 400;

/// The inner parts, and those of the border.
pub fn parted(outline: &Outline, width: f64) -> Result<[Vec<Part>; 2]> {
    if 2.0 * width >= outline.bounds.size().min_side() {
        return Ok(Default::default());
    }
    // Each offset adds points at every corner, which would multiply in a rule that repeats.
    let plain: Rings = outline
        .rings
        .iter()
        .map(|ring| polyline::simplified(ring, FLATNESS))
        .collect();
    if plain.len() == 1 && plain[0].len() <= LONGEST_CLIPPED && is_convex(&plain[0]) {
        let inner = Outline::new([clipped(&plain[0], width)].into_iter().collect());
        if inner.area < FLATNESS {
            return Ok(Default::default());
        }
        let border = [
            outline.rings[0].to_vec(),
            inner.rings[0].iter().rev().copied().collect(),
        ];
        return Ok([
            apart([inner]),
            apart([Outline::new(border.into_iter().collect())]),
        ]);
    }
    let inner = boolean::offset(plain.iter(), -width, Corners::Round)?;
    let inner = inner
        .iter()
        .map(|ring| polyline::simplified(ring, FLATNESS / 2.0))
        .collect();
    Ok(boolean::parted(&outline.rings, &inner)
        .map(|parts| apart(parts.into_iter().map(Outline::new))))
}

fn is_convex(ring: &[Point]) -> bool {
    let sides = polyline::segments(ring).map(|[a, b]| b - a);
    sides
        .clone()
        .zip(sides.cycle().skip(1))
        .all(|(before, after)| before.cross(after) >= 0.0)
}

/// What is left of a convex ring when each side moves inwards. A general offset of a small round
/// shape is slow, since all its moved sides cross each other.
fn clipped(ring: &[Point], width: f64) -> Vec<Point> {
    let mut left = ring.to_vec();
    for [a, b] in polyline::segments(ring).filter(|[a, b]| a != b) {
        let along = (b - a) / norm(b - a);
        left = polyline::clipped(&left, |point| along.cross(point - a) - width);
    }
    left.iter_mut()
        .for_each(|point| *point = GridPoint::nearest(*point).point());
    left.dedup();
    left
}

//! Booleans on filled rings, by i_overlay on our integer grid.
//!
//! Results are rings that do not cross, with the inside on their right.

pub use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::{GridPoint, Point};
use crate::base::Runs;

pub type Rings = Runs<Point>;

/// What a fill rule paints of rings that may cross and run either way.
pub fn filled<'a>(rings: impl IntoIterator<Item = &'a [Point]>, rule: FillRule) -> Rings {
    overlay(rings, &Rings::default(), OverlayRule::Subject, rule)
}

pub fn union<'a>(parts: impl IntoIterator<Item = &'a Rings>) -> Rings {
    filled(parts.into_iter().flat_map(Runs::iter), FillRule::NonZero)
}

pub fn intersection(one: &Rings, other: &Rings) -> Rings {
    overlay(one.iter(), other, OverlayRule::Intersect, FillRule::NonZero)
}

pub fn difference(one: &Rings, other: &Rings) -> Rings {
    overlay(one.iter(), other, OverlayRule::Difference, FillRule::NonZero)
}

fn overlay<'a>(
    subject: impl IntoIterator<Item = &'a [Point]>,
    clip: &Rings,
    rule: OverlayRule,
    fill: FillRule,
) -> Rings {
    let mut overlay = Overlay::<i32>::new(0);
    subject.into_iter().for_each(|ring| overlay.add_path_iter(to_grid(ring), ShapeType::Subject));
    clip.iter().for_each(|ring| overlay.add_path_iter(to_grid(ring), ShapeType::Clip));
    from_grid(&overlay.overlay(rule, fill))
}

fn to_grid(ring: &[Point]) -> impl Iterator<Item = IntPoint<i32>> {
    ring.iter().map(|&point| GridPoint::nearest(point)).map(|GridPoint { x, y }| IntPoint { x, y })
}

fn from_grid(shapes: &[Vec<Vec<IntPoint<i32>>>]) -> Rings {
    let rings = shapes.iter().flatten();
    rings.map(|ring| ring.iter().chain(ring.first()).map(|p| GridPoint { x: p.x, y: p.y }.point())).collect()
}

//! Booleans on filled rings, by i_overlay on our integer grid.
//!
//! Results are rings that do not cross, with the inside on their right.

use super::grid::UNITS_PER_PIXEL;
use super::polyline::FLATNESS;
pub use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::angle::Angle;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::mesh::int::arc::ArcOptions;
use i_overlay::mesh::int::outline::offset::IntOutlineOffset;
use i_overlay::mesh::int::style::{IntLineJoin, IntOutlineStyle};

use i_overlay::string::slice::IntSlice;

use super::{GridPoint, Point};
use crate::base::{Error, Jagged, Result};

pub type Rings = Jagged<Point>;

/// What a fill rule paints of rings that may cross and run either way.
pub fn filled<'a>(rings: impl IntoIterator<Item = &'a [Point]>, rule: FillRule) -> Rings {
    overlay(rings, &Rings::default(), OverlayRule::Subject, rule)
}

pub fn union<'a>(parts: impl IntoIterator<Item = &'a Rings>) -> Rings {
    filled(parts.into_iter().flat_map(Jagged::iter), FillRule::NonZero)
}

pub fn intersection(one: &Rings, other: &Rings) -> Rings {
    overlay(one.iter(), other, OverlayRule::Intersect, FillRule::NonZero)
}

pub fn difference(one: &Rings, other: &Rings) -> Rings {
    overlay(
        one.iter(),
        other,
        OverlayRule::Difference,
        FillRule::NonZero,
    )
}

/// The polygons that lines cut rings into, each with its outer ring first.
pub fn sliced(rings: &Rings, lines: &Jagged<Point>) -> Vec<Rings> {
    let rings: Vec<Vec<_>> = rings
        .iter()
        .map(|ring| to_grid(ring).skip(1).collect())
        .collect();
    let lines: Vec<Vec<_>> = lines.iter().map(|line| to_grid(line).collect()).collect();
    polygons(&rings.slice_by_paths(&lines, FillRule::NonZero))
}

/// The polygons of `whole` that lie inside `part`, and those outside it. They meet exactly.
pub fn parted(whole: &Rings, part: &Rings) -> [Vec<Rings>; 2] {
    let mut overlay = overlay_of(whole.iter(), part);
    [OverlayRule::Intersect, OverlayRule::Difference]
        .map(|rule| polygons(&overlay.overlay(rule, FillRule::NonZero)))
}

fn polygons(shapes: &[Vec<Vec<IntPoint<i32>>>]) -> Vec<Rings> {
    shapes.chunks(1).map(from_grid).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corners {
    Sharp,
    Round,
}

/// Grows rings by a distance in px, or shrinks them by a negative one.
pub fn offset<'a>(
    rings: impl IntoIterator<Item = &'a [Point]>,
    distance: f64,
    corners: Corners,
) -> Result<Rings> {
    /// A corner more pointed than this, in radians, is cut off so that it does not shoot out.
    const SHARPEST: f64 = 0.4;
    let angle = |radians: f64| Angle::from_radians(radians).unwrap_or(Angle::ZERO);
    let join = match corners {
        Corners::Sharp => IntLineJoin::Miter(angle(SHARPEST)),
        Corners::Round => {
            let step = (8.0 * FLATNESS / distance.abs()).sqrt().min(0.7);
            IntLineJoin::Round(ArcOptions {
                max_step: angle(step),
                ..ArcOptions::default()
            })
        }
    };
    let style = IntOutlineStyle::new((distance * UNITS_PER_PIXEL) as i32).line_join(join);
    let rings: Vec<Vec<_>> = rings
        .into_iter()
        .map(|ring| to_grid(ring).skip(1).collect())
        .collect();
    let moved = rings
        .validate_outline(&style)
        .and_then(|()| rings.outline(&style));
    moved
        .map(|shapes| from_grid(&shapes))
        .map_err(|_| Error::out_of_reach())
}

fn overlay<'a>(
    subject: impl IntoIterator<Item = &'a [Point]>,
    clip: &Rings,
    rule: OverlayRule,
    fill: FillRule,
) -> Rings {
    from_grid(&overlay_of(subject, clip).overlay(rule, fill))
}

fn overlay_of<'a>(subject: impl IntoIterator<Item = &'a [Point]>, clip: &Rings) -> Overlay<i32> {
    let mut overlay = Overlay::<i32>::new(0);
    subject
        .into_iter()
        .for_each(|ring| overlay.add_path_iter(to_grid(ring), ShapeType::Subject));
    clip.iter()
        .for_each(|ring| overlay.add_path_iter(to_grid(ring), ShapeType::Clip));
    overlay
}

fn to_grid(ring: &[Point]) -> impl Iterator<Item = IntPoint<i32>> {
    ring.iter()
        .map(|&point| GridPoint::nearest(point))
        .map(|GridPoint { x, y }| IntPoint { x, y })
}

fn from_grid(shapes: &[Vec<Vec<IntPoint<i32>>>]) -> Rings {
    let rings = shapes.iter().flatten();
    rings
        .map(|ring| {
            ring.iter()
                .chain(ring.first())
                .map(|p| GridPoint { x: p.x, y: p.y }.point())
        })
        .collect()
}

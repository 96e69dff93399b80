//! Boolean operations and offsets of polygons.
//!
//! The work is done by i_overlay, on the same [integer grid](super::grid) as the planar map.
//! Results are rings that do not cross, with the inside on their right.

pub use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::angle::Angle;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::mesh::int::arc::ArcOptions;
use i_overlay::mesh::int::outline::offset::IntOutlineOffset;
use i_overlay::mesh::int::style::{IntLineJoin, IntOutlineStyle};
use i_overlay::string::slice::IntSlice;

use super::grid::UNITS_PER_PIXEL;
use super::polyline::FLATNESS;
use super::{GridPoint, Point};
use crate::base::{Error, Jagged, Result};

/// Closed polylines, one to a row. Each repeats its first point at the end.
pub type Rings = Jagged<Point>;

/// A ring as i_overlay holds it, without the repeated point.
type IntContour = Vec<IntPoint<i32>>;
/// An outer contour, followed by its holes.
type IntPolygon = Vec<IntContour>;

/// The outline of what a fill rule paints, given rings that may cross and run either way.
pub fn resolve_fill<'a>(rings: impl IntoIterator<Item = &'a [Point]>, rule: FillRule) -> Rings {
    let mut overlay = new_overlay(rings, &Rings::default());
    rings_from_grid(&overlay.overlay(OverlayRule::Subject, rule))
}

/// What lies inside any of the parts.
pub fn union<'a>(parts: impl IntoIterator<Item = &'a Rings>) -> Rings {
    resolve_fill(parts.into_iter().flat_map(Jagged::iter), FillRule::NonZero)
}

/// What lies inside both.
pub fn intersection(subject: &Rings, clip: &Rings) -> Rings {
    let mut overlay = new_overlay(subject.iter(), clip);
    rings_from_grid(&overlay.overlay(OverlayRule::Intersect, FillRule::NonZero))
}

/// What lies inside `subject` and outside `clip`.
pub fn difference(subject: &Rings, clip: &Rings) -> Rings {
    let mut overlay = new_overlay(subject.iter(), clip);
    rings_from_grid(&overlay.overlay(OverlayRule::Difference, FillRule::NonZero))
}

/// The polygons that polylines cut rings into, each with its outer ring first.
pub fn slice_by_lines(rings: &Rings, lines: &Jagged<Point>) -> Vec<Rings> {
    let contours = contours_on_grid(rings.iter());
    let paths: Vec<Vec<_>> = lines.iter().map(|line| to_grid(line).collect()).collect();
    polygons_from_grid(&contours.slice_by_paths(&paths, FillRule::NonZero))
}

/// The polygons on either side of a mask's outline. They meet exactly.
pub struct MaskedPolygons {
    pub inside: Vec<Rings>,
    pub outside: Vec<Rings>,
}

/// Cuts `subject` along the outline of `mask`.
pub fn split_by_mask(subject: &Rings, mask: &Rings) -> MaskedPolygons {
    let mut overlay = new_overlay(subject.iter(), mask);
    let inside = polygons_from_grid(&overlay.overlay(OverlayRule::Intersect, FillRule::NonZero));
    let outside = polygons_from_grid(&overlay.overlay(OverlayRule::Difference, FillRule::NonZero));
    MaskedPolygons { inside, outside }
}

/// How an offset closes the gap that opens at a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OffsetJoin {
    Sharp,
    Round,
}

/// Grows rings by a distance in px, or shrinks them by a negative one.
pub fn offset<'a>(
    rings: impl IntoIterator<Item = &'a [Point]>,
    distance: f64,
    join: OffsetJoin,
) -> Result<Rings> {
    let grid_distance = (distance * UNITS_PER_PIXEL) as i32;
    let style = IntOutlineStyle::new(grid_distance).line_join(line_join(join, distance));
    let contours = contours_on_grid(rings);

    let polygons = contours
        .validate_outline(&style)
        .and_then(|()| contours.outline(&style))
        .map_err(|_| Error::out_of_reach())?;
    Ok(rings_from_grid(&polygons))
}

fn line_join(join: OffsetJoin, distance: f64) -> IntLineJoin {
    /// A corner more pointed than this, in radians, is cut off so that it does not shoot out.
    const SHARPEST_MITRE: f64 = 0.4;
    /// Even the smallest arc has a point this often, in radians, so that it still looks round.
    const MAX_ARC_STEP: f64 = 0.7;

    let angle = |radians: f64| Angle::from_radians(radians).unwrap_or(Angle::ZERO);
    match join {
        OffsetJoin::Sharp => IntLineJoin::Miter(angle(SHARPEST_MITRE)),
        OffsetJoin::Round => {
            // A chord over an angle a strays from its circle by about radius * a² / 8.
            let step = (8.0 * FLATNESS / distance.abs()).sqrt().min(MAX_ARC_STEP);
            IntLineJoin::Round(ArcOptions {
                max_step: angle(step),
                ..ArcOptions::default()
            })
        }
    }
}

fn new_overlay<'a>(subject: impl IntoIterator<Item = &'a [Point]>, clip: &Rings) -> Overlay<i32> {
    let mut overlay = Overlay::<i32>::new(0);
    for ring in subject {
        overlay.add_path_iter(to_grid(ring), ShapeType::Subject);
    }
    for ring in clip.iter() {
        overlay.add_path_iter(to_grid(ring), ShapeType::Clip);
    }
    overlay
}

fn to_grid(points: &[Point]) -> impl Iterator<Item = IntPoint<i32>> {
    points.iter().map(|&point| {
        let GridPoint { x, y } = GridPoint::nearest(point);
        IntPoint { x, y }
    })
}

fn contours_on_grid<'a>(rings: impl IntoIterator<Item = &'a [Point]>) -> Vec<IntContour> {
    rings
        .into_iter()
        .map(|ring| to_grid(ring).skip(1).collect())
        .collect()
}

/// The rings of all the polygons together.
fn rings_from_grid(polygons: &[IntPolygon]) -> Rings {
    let mut rings = Rings::default();
    for contour in polygons.iter().flatten() {
        let closed = contour.iter().chain(contour.first());
        rings.push(closed.map(|&IntPoint { x, y }| GridPoint { x, y }.to_point()));
    }
    rings
}

/// The rings of each polygon apart.
fn polygons_from_grid(polygons: &[IntPolygon]) -> Vec<Rings> {
    polygons.chunks(1).map(rings_from_grid).collect()
}

//! The streamline split: cuts a shape along evenly spaced lines of a direction field.
//!
//! The first lines start just inside the rim, and the others one spacing beside an earlier line,
//! by the method of [`crate::field::tracing`]. This file chooses the starts and makes the cut, and
//! `tracer` traces the lines.

mod tracer;

use super::SplitDirection;
use super::flow::RimField;
use super::piece::{CutPiece, cut};
use super::polygon::Polygon;
use crate::base::convert::floor_count;
use crate::base::{Jagged, Progress, Result, limits};
use crate::field::tracing::trace_all;
use crate::geometry::{Key, Point, direction, norm, polyline};
use tracer::CutTracer;

/// A line has at least this many points in a length of one spacing.
const STEPS_PER_SPACING: f64 = 3.0;
/// The longest step, in px, at which a line still looks smooth.
const MAX_STEP: f64 = 4.0;
/// Starts are set this densely along the rim, so that a line starts about as soon as it has room.
const STARTS_PER_SPACING: f64 = 8.0;
const MIN_STARTS_PER_RING: usize = 4;
/// How far from the rim a line must start if it runs along the rim, in spacings.
const RIM_CLEARANCE: f64 = 0.7;
/// How far inside the rim the other lines start, as a fraction of the spacing, or of the shape's
/// thickness if that is less.
const CROSSING_INSET: f64 = 0.3;

/// Cuts a polygon along streamlines that are `spacing` px apart.
pub fn split(
    polygon: &Polygon,
    layout: SplitDirection,
    spacing: f64,
    seed: Key,
    progress: &Progress,
) -> Result<Vec<CutPiece>> {
    let step = (spacing / STEPS_PER_SPACING).min(MAX_STEP);
    check_size(polygon, spacing, step)?;

    let field = RimField::new(polygon, layout, random_pivot(polygon, seed), spacing);
    let mut tracer = CutTracer::new(polygon, field, spacing, step, progress);

    // Only smooth lines run along the rim, and so must keep their distance from it.
    let inset = if layout == SplitDirection::Smooth {
        tracer.keep_seeds_from_rim(RIM_CLEARANCE * spacing);
        spacing
    } else {
        CROSSING_INSET * spacing.min(polygon.thickness())
    };
    let rings = polygon.rings.iter();
    let starts = rings.flat_map(|ring| starts_inside(ring, spacing, inset));

    let mut lines = Jagged::default();
    trace_all(&mut tracer, starts, |line| lines.push(line))?;
    Ok(cut(polygon, &lines, |piece| sort_key(piece, layout)))
}

/// Refuses a spacing that would need too large a grid or too many points.
fn check_size(polygon: &Polygon, spacing: f64, step: f64) -> Result<()> {
    let setting = || format!("streamlines {spacing:.2} px apart");
    let hint = "Try a wider spacing.";

    let square_count = polygon.bounds.area() / (spacing * spacing);
    limits::CELLS.check(square_count, setting, hint)?;

    let point_count = polygon.area / (spacing * step);
    limits::STREAMLINE_POINTS.check(point_count, setting, hint)
}

/// A point near the middle of a shape, for circular lines to go around.
fn random_pivot(polygon: &Polygon, seed: Key) -> Point {
    let bearing = direction(360.0 * seed.random_fraction());
    polygon.centre + bearing * seed.with(0).random_fraction() * polygon.thickness()
}

/// Points all around a ring, `inset` px inside it.
fn starts_inside(ring: &[Point], spacing: f64, inset: f64) -> Vec<Point> {
    let count = floor_count(STARTS_PER_SPACING * polyline::length(ring) / spacing);
    let points = polyline::divide_evenly(ring, count.max(MIN_STARTS_PER_RING));
    polyline::segments(&points)
        .map(|[a, b]| a + (b - a).turn_90() * (inset / norm(b - a).max(1e-9)))
        .collect()
}

/// Strips are ordered from the top down. Other pieces nest, and are ordered from the outside in.
fn sort_key(piece: &Polygon, layout: SplitDirection) -> [f64; 2] {
    if layout == SplitDirection::Strip {
        [piece.centre.y, piece.centre.x]
    } else {
        [-piece.bounds.area(), piece.centre.x]
    }
}

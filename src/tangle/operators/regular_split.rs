//! The regular split, which cuts a polygon along copies of one curve (gTangle, section 4.2,
//! "Regular Split").
//!
//! The copies lie side by side, or around each other if they are circles. Each reaches beyond the
//! polygon at both ends, since a line that ends inside would cut nothing. The pieces are sorted
//! strip by strip, and then along each strip.

use std::f64::consts::FRAC_PI_2;

use super::SplitCurve;
use crate::base::convert::floor_int;
use crate::base::{Error, Jagged, Result, limits};
use crate::geometry::{Point, Shape, Vec2, direction, norm, segment_to_segment};
use crate::tangle::piece::{self, CutPiece};
use crate::tangle::polygon::{Polygon, circle_ring};

/// The length of one wave, in spacings.
const WAVELENGTH: f64 = 3.5;
/// How far a wave swings to each side, in spacings.
const WAVE_AMPLITUDE: f64 = 0.4;
/// A sine wave that is sampled only at its peaks and its zeros is a zigzag.
const ZIGZAG_SEGMENTS: u32 = 4;
/// How far a straight cut reaches beyond the polygon, in px.
const OVERSHOOT: f64 = 1.0;
/// The outermost ring is at least this wide, in spacings, so that it is no sliver.
const MIN_LAST_RING: f64 = 0.3;
/// The ends of a drawn curve must be this far apart, in px, for it to be repeated end to end.
const MIN_PERIOD: f64 = 1.0;
/// Keeps rounding from sorting a piece with the next ring out, in spacings.
const RING_MARGIN: f64 = 0.01;
/// Pieces are sorted into strips by their far edges, rounded to this many steps a spacing.
const SORT_STEPS_PER_SPACING: f64 = 4.0;
const HINT: &str = "Try a wider spacing.";

/// The parameters of a regular split, evaluated for one polygon.
pub struct RegularSplit<'a> {
    pub curve: &'a SplitCurve,
    pub spacing: f64,
    /// Multiples of the spacing, which are used in turn. It may be empty.
    pub cycle: &'a [f64],
    /// The direction of the cuts, in degrees.
    pub angle: f64,
    /// Whether to cut a second time at right angles. For circles, those cuts are spokes.
    pub dual: bool,
}

impl RegularSplit<'_> {
    pub fn cut(&self, polygon: &Polygon) -> Result<Vec<CutPiece>> {
        self.check_piece_count(polygon)?;
        match self.curve {
            SplitCurve::Circle => Ok(self.cut_into_rings(polygon)),
            _ => self.cut_into_strips(polygon),
        }
    }

    fn check_piece_count(&self, polygon: &Polygon) -> Result<()> {
        let diagonal = norm(polygon.bounds.size().to_vec2());
        let mut count = diagonal / self.mean_spacing();
        if self.dual {
            count += polygon.area / self.mean_spacing().powi(2);
        }

        let setting = || format!("a spacing of {:.2} px", self.spacing);
        limits::TANGLE_SHAPES.check(count, setting, HINT)
    }

    fn mean_spacing(&self) -> f64 {
        if self.cycle.is_empty() {
            return self.spacing;
        }
        let mean_multiple = self.cycle.iter().sum::<f64>() / self.cycle.len() as f64;
        self.spacing * mean_multiple
    }

    /// The distance of each cut from where the first strip starts, for those short of `limit`.
    fn offsets_below(&self, limit: f64) -> Vec<f64> {
        let mut multiples = self.cycle.iter().copied().cycle();
        let mut next_gap = || multiples.next().unwrap_or(1.0) * self.spacing;

        let mut offsets = Vec::new();
        let mut offset = next_gap();
        while offset < limit {
            offsets.push(offset);
            offset += next_gap();
        }
        offsets
    }
}

/// Concentric circles.
impl RegularSplit<'_> {
    fn cut_into_rings(&self, polygon: &Polygon) -> Vec<CutPiece> {
        let centre = polygon.centre;
        let outer_radius = polygon.radius_about(centre);

        let mut lines = Jagged::default();
        for radius in self.offsets_below(outer_radius - MIN_LAST_RING * self.mean_spacing()) {
            lines.push(circle_ring(centre, radius));
        }
        if self.dual {
            self.add_spokes(centre, outer_radius, &mut lines);
        }

        let across = direction(self.angle + 90.0);
        piece::cut(polygon, &lines, |piece| {
            // A piece's outer edge lies on one of the circles, which tells its ring.
            let ring = (piece.radius_about(centre) / self.spacing - RING_MARGIN).floor();
            [ring, (piece.centre - centre).dot(across)]
        })
    }

    fn add_spokes(&self, centre: Point, radius: f64, lines: &mut Jagged<Point>) {
        // At half the radius, the spokes are as far apart as the circles. The way round is
        // π × radius there, and each diameter crosses it twice.
        let diameters = (FRAC_PI_2 * radius / self.mean_spacing()).round().max(1.0) as u32;
        for spoke in 0..2 * diameters {
            let angle = self.angle + 180.0 * f64::from(spoke) / f64::from(diameters);
            lines.push([centre, centre + direction(angle) * (radius + OVERSHOOT)]);
        }
    }
}

/// Parallel copies.
impl RegularSplit<'_> {
    fn cut_into_strips(&self, polygon: &Polygon) -> Result<Vec<CutPiece>> {
        let period = self.period()?;
        let mut lines = Jagged::default();
        self.add_copies(polygon, self.angle, period.as_deref(), &mut lines)?;
        if self.dual {
            self.add_copies(polygon, self.angle + 90.0, period.as_deref(), &mut lines)?;
        }

        // Positions on these two axes are measured from the polygon's centre.
        let along = direction(self.angle);
        let across = direction(self.angle + 90.0);
        let [near_edge, _] = polygon.span(across);
        Ok(piece::cut(polygon, &lines, |piece| {
            // The pieces of one strip have about the same far edge. Rounding it makes them tie, so
            // that their position along the strip decides.
            let position = piece.centre - polygon.centre;
            let [_, centre_to_far_edge] = piece.span(across);
            let far_edge = position.dot(across) + centre_to_far_edge;
            let strip = ((far_edge - near_edge) / self.spacing * SORT_STEPS_PER_SPACING).round();
            [strip, position.dot(along)]
        }))
    }

    /// The points of one repeat of the curve, from the origin along the x axis. A straight line
    /// has none.
    fn period(&self) -> Result<Option<Vec<Point>>> {
        Ok(match self.curve {
            SplitCurve::Line | SplitCurve::Circle => None,
            SplitCurve::Wave => {
                // To stay within a fixed distance of a curve, the segments must grow in number as
                // the square root of its size.
                let per_quarter = (1.2 * self.mean_spacing().sqrt()).ceil().clamp(3.0, 16.0);
                Some(self.sine_period(4 * per_quarter as u32))
            }
            SplitCurve::Zigzag => Some(self.sine_period(ZIGZAG_SEGMENTS)),
            SplitCurve::Drawn(shape) => Some(drawn_period(shape)?),
        })
    }

    fn sine_period(&self, segments: u32) -> Vec<Point> {
        let spacing = self.mean_spacing();
        (0..=segments)
            .map(|index| {
                let t = f64::from(index) / f64::from(segments);
                let sine = direction(360.0 * t).y;
                Point::new(WAVELENGTH * t * spacing, WAVE_AMPLITUDE * sine * spacing)
            })
            .collect()
    }

    /// Adds the copies of the curve that cross the polygon at an angle.
    fn add_copies(
        &self,
        polygon: &Polygon,
        angle: f64,
        period: Option<&[Point]>,
        lines: &mut Jagged<Point>,
    ) -> Result<()> {
        let along = direction(angle);
        let across = direction(angle + 90.0);
        let [start, end] = polygon.span(along);
        let [low, high] = polygon.span(across);

        // Take the whole number of strips that fits best, and centre them, so that neither side
        // gets a sliver.
        let offsets = self.offsets_below(high - low - 0.5 * self.mean_spacing());
        let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
            return Ok(());
        };
        let centring = low.midpoint(high) - first.midpoint(last);

        let curve = match period {
            None => vec![along * (start - OVERSHOOT), along * (end + OVERSHOOT)],
            Some(period) => repeat_period(period, [along, across], [start, end], offsets.len())?,
        };
        for offset in offsets {
            let origin = polygon.centre + across * (offset + centring);
            lines.push(curve.iter().map(|&point| origin + point));
        }
        Ok(())
    }
}

/// The shape's first curve, moved and turned so that it runs from the origin along the x axis.
fn drawn_period(shape: &Shape) -> Result<Vec<Point>> {
    let not_open = || Error::invalid("a split needs an open curve, whose two ends lie apart.");

    let points = shape.curves().points().iter().next().unwrap_or_default();
    let (Some(&start), Some(&end)) = (points.first(), points.last()) else {
        return Err(not_open());
    };

    let length = norm(end - start);
    let on_x_axis = [Point::ZERO, Point::new(length, 0.0)];
    let height_scale = 1.0;
    match segment_to_segment([start, end], on_x_axis, height_scale) {
        Some(transform) if length >= MIN_PERIOD => {
            Ok(points.iter().map(|&point| transform * point).collect())
        }
        _ => Err(not_open()),
    }
}

/// Repeats a period along an axis from `start` to `end`, with one to spare at each end.
///
/// The caller will draw the result `copies` times. This fails if that would be too many points.
fn repeat_period(
    period: &[Point],
    [along, across]: [Vec2; 2],
    [start, end]: [f64; 2],
    copies: usize,
) -> Result<Vec<Vec2>> {
    let length = period[period.len() - 1].x;

    // Two repeats are spare, and rounding outwards adds about one more.
    let repeats = (end - start) / length + 3.0;
    let point_count = repeats * (period.len() * copies) as f64;
    limits::POINTS.check(point_count, || "that curve".into(), HINT)?;

    let first_repeat = floor_int(start / length) - 1;
    let last_repeat = floor_int(end / length) + 1;
    let mut curve = Vec::new();
    for repeat in first_repeat..=last_repeat {
        let shift = repeat as f64 * length;
        // A period's first point is the last of the period before it.
        for point in &period[1..] {
            curve.push(along * (point.x + shift) + across * point.y);
        }
    }
    Ok(curve)
}

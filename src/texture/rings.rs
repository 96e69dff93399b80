//! The partition into concentric circles, with a band between each two.
//!
//! A [`Ruler`] gives the radii. Band 0 is the disc in the middle, and circle `n` lies between bands
//! `n - 1` and `n`.

use std::f64::consts::PI;

use super::partition;
use super::ruler::Ruler;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::polyline::FLATNESS;
use crate::geometry::{
    Area, BorderMode, Curves, LineAttributes, Point, Rect, direction, frame, norm,
};
use crate::planar::Pattern;

/// Even the smallest circle has this many sides, so that it still looks round when it is enlarged.
const FEWEST_SIDES: f64 = 12.0;

/// Covers the site's region with rings around a centre.
pub fn rings(site: &Site, ruler: &Ruler, centre: Point, border: BorderMode) -> Result<Pattern> {
    // Rings have no period. They repeat only along with a face that holds them.
    if !site.is_face_within_tile() {
        site.report_cannot_repeat();
    }
    partition::cover_region(site, border, |window| lay_out(site, ruler, centre, window))
}

fn lay_out(site: &Site, ruler: &Ruler, centre: Point, window: Rect) -> Result<Curves> {
    let distances = frame::corners(window).map(|corner| norm(corner - centre));
    let reach = distances.into_iter().fold(0.0, f64::max);
    limits::POINTS.check(
        ruler.count(0.0, reach) * side_count(reach),
        || format!("a spacing of {} px", ruler.mean_width()),
        "Try a wider spacing.",
    )?;

    let band_count = ruler.bands(0.0, reach).end;
    let band = |number: i64| Area {
        labels: ruler.band_labels(number),
        ..Area::keyed(site.key.with_cell(0, number))
    };

    let mut curves = Curves::default();
    let mut inside = Some(curves.push_area(band(0)));
    for number in 1..=band_count {
        let outside = if number < band_count {
            Some(curves.push_area(band(number)))
        } else {
            None
        };
        let line = LineAttributes {
            labels: ruler.line_labels(number),
            ..LineAttributes::keyed(site.key.with_cell(1, number))
        };
        let points = circle(centre, ruler.line(number));
        curves.push(points, line.between(inside, outside));
        inside = outside;
    }
    Ok(curves)
}

/// The points of a closed circle, clockwise.
fn circle(centre: Point, radius: f64) -> impl Iterator<Item = Point> {
    let sides = side_count(radius);
    (0..=sides as u32).map(move |side| centre + direction(360.0 * f64::from(side) / sides) * radius)
}

/// How many sides a polygon needs to stay within [`FLATNESS`] of a circle.
fn side_count(radius: f64) -> f64 {
    let needed = PI * (radius / (2.0 * FLATNESS)).sqrt();
    needed.max(FEWEST_SIDES).ceil()
}

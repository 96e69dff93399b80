//! Circles around one centre, with a band between each two.

use super::ruler::Ruler;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::polyline::FLATNESS;
use crate::geometry::{Area, Border, Curves, Line, Point, direction, frame, norm};
use crate::planar::Pattern;

pub fn rings(site: &Site, ruler: &Ruler, centre: Point, border: Border) -> Result<Pattern> {
    if !site.is_small_face() {
        site.cannot_repeat();
    }
    super::partition(site, border, |window| {
        let furthest = frame::corners(window)
            .map(|corner| norm(corner - centre))
            .into_iter()
            .fold(0.0, f64::max);
        let sides_for = |radius: f64| {
            (std::f64::consts::PI * (radius / (2.0 * FLATNESS)).sqrt())
                .max(12.0)
                .ceil()
        };
        let cause = || format!("a spacing of {} px", ruler.mean_width());
        limits::POINTS.check(
            ruler.count(0.0, furthest) * sides_for(furthest),
            cause,
            "Try a wider spacing.",
        )?;
        let (mut curves, count) = (Curves::default(), ruler.bands(0.0, furthest).end);
        let band = |number: i64| Area {
            labels: ruler.band_labels(number),
            ..Area::keyed(site.key.at(0, number))
        };
        let mut inside = Some(curves.push_area(band(0)));
        for number in 1..=count {
            let (radius, outside) = (
                ruler.line(number),
                (number < count).then(|| curves.push_area(band(number))),
            );
            let sides = sides_for(radius);
            let line = Line {
                labels: ruler.line_labels(number),
                ..Line::keyed(site.key.at(1, number))
            };
            curves.push(
                (0..=sides as u32)
                    .map(|side| centre + direction(360.0 * f64::from(side) / sides) * radius),
                line.between(inside, outside),
            );
            inside = outside;
        }
        Ok(curves)
    })
}

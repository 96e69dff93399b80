//! Parallel lines. A stripe has no ends of its own, so seams close it where the region ends.

use super::ruler::Ruler;
use crate::base::{Outcome, limits};
use crate::field::Site;
use crate::geometry::{Area, Border, Curves, Line, Point, along, direction, pivoted};
use crate::planar::Pattern;

/// With [`Border::Whole`], stripes that the border would narrow all along are dropped, and the rest
/// are cropped.
pub fn stripes(site: &Site, ruler: &Ruler, angle: f64, origin: Point, border: Border) -> Outcome<Pattern> {
    let to_page = pivoted(along(direction(angle)), Point::ZERO, origin);
    let whole = border == Border::Whole;
    super::partition(site, if whole { Border::Crop } else { border }, |window| {
        let span = if border == Border::Overlap && site.region().will_be_trimmed() {
            to_page.inverse().transform_rect_bbox(window)
        } else {
            let from_page = to_page.inverse();
            crate::geometry::polyline::bounds(site.region().outline().items().iter().map(|&point| from_page * point))
        };
        let cause = || format!("a spacing of {} px", ruler.mean_width());
        limits::STRIPES.check(ruler.count(span.y0, span.y1), cause, "Try a wider spacing.")?;
        let mut bands = ruler.bands(span.y0, span.y1);
        if whole {
            bands = bands.start + i64::from(ruler.line(bands.start) < span.y0)..bands.end - 1;
        }
        // The ends stand clear of the region, so that they are never mistaken for its border.
        let (start, end) = (span.x0 - 1.0, span.x1 + 1.0);
        let at = |x: f64, line: i64| to_page * Point::new(x, ruler.line(line));
        let mut curves = Curves::default();
        let mut above = None;
        for number in (bands.start..=bands.end).filter(|_| !bands.is_empty()) {
            let area = Area { labels: ruler.band_labels(number), ..Area::keyed(site.key.at(0, number)) };
            let below = (number < bands.end).then(|| curves.push_area(area));
            let line = Line { labels: ruler.line_labels(number), ..Line::keyed(site.key.at(1, number)) };
            curves.push([at(start, number), at(end, number)], line.between(below, above));
            if below.is_some() {
                let seam = Line { seam: true, ..Line::default().between(below, None) };
                curves.push([at(end, number), at(end, number + 1)], seam);
                curves.push([at(start, number + 1), at(start, number)], seam);
            }
            above = below;
        }
        Ok(curves)
    })
}

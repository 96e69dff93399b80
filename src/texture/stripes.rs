//! Parallel lines. A stripe has no ends of its own, so seams close it where the region ends.

use super::Anchor;
use super::ruler::Ruler;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::grid::Step;
use crate::geometry::wrap::distortion;
use crate::geometry::{
    Area, Border, Curves, Line, Period, Point, Vec2, along, direction, norm, pivoted,
};
use crate::planar::Pattern;

/// In a repeat, lines are a whole number of periods long, unless a period is this many tiles.
const LONGEST_PERIOD: f64 = 4.0;

/// How stripes come round in a repeat.
#[derive(Clone, Copy)]
struct Round {
    /// After so many stripes.
    bands: i64,
    /// How far along a line they do, and how far along each round of lines is moved from the last.
    lengths: Option<(f64, f64)>,
}

/// Tells the stripes' period, and gives the turn and scale that they need if the plane wraps.
fn fitted(site: &Site, ruler: &Ruler, angle: f64, anchor: Anchor) -> (Vec2, Option<Round>) {
    let (axis, length) = (direction(angle), ruler.line(ruler.period()));
    if anchor.follows_face(site) {
        return (axis, None);
    }
    let own = Vec2::new(-axis.y, axis.x) / length;
    let Some(wrap) = site.scope.wrap else {
        site.scope.survey.add(Period::Across(own), 0.0);
        return (axis, None);
    };
    let (wave, turns) = wrap.fit_wave(own);
    let new_axis = if wave == own {
        axis
    } else {
        Vec2::new(wave.y, -wave.x) / (wave.hypot2() * length)
    };
    site.scope.survey.add(
        Period::Across(own),
        distortion(along(new_axis) * along(axis).inverse()),
    );
    let (factor, across) = turns.common_factor();
    let [period, slip] = [
        Step {
            x: turns.y / factor,
            y: -turns.x / factor,
        },
        across,
    ]
    .map(|shift| wrap.basis().vector(shift));
    let is_short =
        !site.scope.is_nested && norm(period) <= LONGEST_PERIOD * wrap.rect().size().max_side();
    let measured = |vector: Vec2| vector.dot(new_axis) / new_axis.hypot2();
    let round = Round {
        bands: factor * ruler.period(),
        lengths: is_short.then(|| (measured(period).abs(), measured(slip))),
    };
    (new_axis, wrap.is_seamless.then_some(round))
}

/// With [`Border::Whole`], stripes that the border would narrow all along are dropped, and the rest
/// are cropped.
pub fn stripes(
    site: &Site,
    ruler: &Ruler,
    angle: f64,
    anchor: Anchor,
    border: Border,
) -> Result<Pattern> {
    let (axis, round) = fitted(site, ruler, angle, anchor);
    let to_page = pivoted(along(axis), Point::ZERO, anchor.point(site));
    let border = super::border_for(site, border);
    let whole = border == Border::Whole;
    super::partition(site, if whole { Border::Crop } else { border }, |window| {
        let span = if border == Border::Overlap && site.region().will_be_trimmed() {
            to_page.inverse().transform_rect_bbox(window)
        } else {
            let from_page = to_page.inverse();
            crate::geometry::polyline::bounds(
                site.region()
                    .outline()
                    .items()
                    .iter()
                    .map(|&point| from_page * point),
            )
        };
        let cause = || format!("a spacing of {} px", ruler.mean_width());
        limits::STRIPES.check(ruler.count(span.y0, span.y1), cause, "Try a wider spacing.")?;
        let mut bands = ruler.bands(span.y0, span.y1);
        if whole {
            bands = bands.start + i64::from(ruler.line(bands.start) < span.y0)..bands.end - 1;
        }
        // The ends stand clear of the region, so that they are never mistaken for its border.
        let ends = |line: i64| {
            let (mut start, mut end) = (span.x0 - 1.0, span.x1 + 1.0);
            if let Some(Round {
                bands,
                lengths: Some((period, slip)),
            }) = round
            {
                let first = slip * line.div_euclid(bands) as f64;
                start = first + period * ((start - first) / period).floor();
                end = first + period * ((end - first) / period).ceil();
            }
            [start, end].map(|x| to_page * Point::new(x, ruler.line(line)))
        };
        let key = |kind: i64, number: i64| {
            site.key.at(
                kind,
                round.map_or(number, |round| number.rem_euclid(round.bands)),
            )
        };
        let mut curves = Curves::default();
        let mut above = None;
        for number in (bands.start..=bands.end).filter(|_| !bands.is_empty()) {
            let area = Area {
                labels: ruler.band_labels(number),
                ..Area::keyed(key(0, number))
            };
            let below = (number < bands.end).then(|| curves.push_area(area));
            let line = Line {
                labels: ruler.line_labels(number),
                ..Line::keyed(key(1, number))
            };
            curves.push(ends(number), line.between(below, above));
            if below.is_some() {
                let seam = Line {
                    seam: true,
                    ..Line::default().between(below, None)
                };
                curves.push([ends(number)[1], ends(number + 1)[1]], seam);
                curves.push([ends(number + 1)[0], ends(number)[0]], seam);
            }
            above = below;
        }
        Ok(curves)
    })
}

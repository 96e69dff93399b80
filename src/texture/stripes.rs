//! The partition into parallel stripes (Loi, 3.3).
//!
//! Stripes are laid out in their own coordinates, with x along them and y across, where a [`Ruler`]
//! places their lines. A stripe has no ends of its own, so invisible seams close it just beyond the
//! region.

use std::ops::Range;

use super::partition::{self, Anchor};
use super::ruler::Ruler;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::grid::{Bezout, IntVec2};
use crate::geometry::wrap::{StripeFit, distortion};
use crate::geometry::{
    Affine, Area, AreaId, BorderMode, Curves, Key, LineAttributes, Period, Point, Rect, Vec2, Wrap,
    about_pivot, direction, norm, polyline, x_axis_to,
};
use crate::planar::Pattern;

/// In a seamless repeat, lines are a whole number of periods long, unless a period is longer than
/// this many tiles.
const LONGEST_PERIOD: f64 = 4.0;
/// Lines end at least this many px beyond the region, so that their ends are never mistaken for its
/// border.
const OVERSHOOT: f64 = 1.0;

// These tell the key of a band from that of the line with the same number.
const BAND_KEY: i64 = 0;
const LINE_KEY: i64 = 1;

/// Covers the site's region with stripes that run at an angle.
///
/// With [`Border::Whole`], stripes that the border would narrow all along are dropped, and the rest
/// are cropped.
pub fn stripes(
    site: &Site,
    ruler: &Ruler,
    angle: f64,
    anchor: Anchor,
    border: BorderMode,
) -> Result<Pattern> {
    let (axis, repeat) = fit_axis(site, ruler, angle, anchor);
    let to_page = about_pivot(x_axis_to(axis), Point::ZERO, anchor.point(site));

    let border = partition::effective_border(site, border);
    let only_whole = border == BorderMode::Whole;
    let cropping = if only_whole { BorderMode::Crop } else { border };

    partition::cover_region(site, cropping, |window| {
        let span = span_to_cover(site, border, window, to_page.inverse());
        limits::STRIPES.check(
            ruler.count(span.y0, span.y1),
            || format!("a spacing of {} px", ruler.mean_width()),
            "Try a wider spacing.",
        )?;

        let mut bands = ruler.bands(span.y0, span.y1);
        if only_whole {
            if ruler.line(bands.start) < span.y0 {
                bands.start += 1;
            }
            bands.end -= 1;
        }

        let layout = StripeLayout {
            ruler,
            seed: site.key,
            to_page,
            span,
            repeat,
        };
        Ok(layout.draw(bands))
    })
}

/// The box, in the stripes' coordinates, that they have to cover.
fn span_to_cover(site: &Site, border: BorderMode, window: Rect, from_page: Affine) -> Rect {
    let region = site.region();
    if border == BorderMode::Overlap && region.will_be_trimmed() {
        return from_page.transform_rect_bbox(window);
    }
    let outline = region.outline().items();
    polyline::bounds(outline.iter().map(|&point| from_page * point))
}

/// Reports the stripes' period, and returns their x axis on the page.
///
/// If the plane wraps, the axis is turned and scaled so that the stripes meet themselves across the
/// tile. In a seamless repeat, how they do so is returned too.
fn fit_axis(
    site: &Site,
    ruler: &Ruler,
    angle: f64,
    anchor: Anchor,
) -> (Vec2, Option<StripeRepeat>) {
    let axis = direction(angle);
    if anchor.follows_face(site) {
        return (axis, None);
    }

    // The wave vector points across the stripes, and its length is their cycles per px.
    let wavelength = ruler.line(ruler.period());
    let wave = Vec2::new(-axis.y, axis.x) / wavelength;
    let Some(wrap) = site.scope.wrap else {
        site.scope.survey.add_period(Period::Stripes(wave), 0.0);
        return (axis, None);
    };

    let StripeFit {
        wave: fitted_wave,
        periods: cycles_crossed,
    } = wrap.fit_stripes(wave);
    let fitted_axis = if fitted_wave == wave {
        axis
    } else {
        Vec2::new(fitted_wave.y, -fitted_wave.x) / (fitted_wave.hypot2() * wavelength)
    };
    let change = x_axis_to(fitted_axis) * x_axis_to(axis).inverse();
    let survey = &site.scope.survey;
    survey.add_period(Period::Stripes(wave), distortion(change));

    let repeat = StripeRepeat::new(site, &wrap, ruler, fitted_axis, cycles_crossed);
    (fitted_axis, wrap.is_seamless.then_some(repeat))
}

/// How stripes meet themselves in a seamless repeat.
#[derive(Clone, Copy)]
struct StripeRepeat {
    /// Stripes that are this many apart are copies of each other.
    bands: i64,
    /// Unset if lines need not be a whole number of periods long.
    lengthwise: Option<LengthwiseRepeat>,
}

/// How a line repeats along itself, in the stripes' coordinates.
#[derive(Clone, Copy)]
struct LengthwiseRepeat {
    period: f64,
    /// How far each copy of a line is moved along from the copy before it.
    slip: f64,
}

impl StripeRepeat {
    /// `cycles_crossed` counts the cycles of stripes that each of the wrap's two moves crosses.
    fn new(site: &Site, wrap: &Wrap, ruler: &Ruler, axis: Vec2, cycles_crossed: IntVec2) -> Self {
        // By Bézout's identity, some sum of the moves crosses just their greatest common divisor of
        // cycles, and so leads to a line's nearest copy. Another crosses none, and stays on the
        // line.
        let Bezout {
            gcd: divisor,
            coefficients: to_next_copy,
        } = cycles_crossed.extended_gcd();
        let along_line = IntVec2 {
            x: cycles_crossed.y / divisor,
            y: -cycles_crossed.x / divisor,
        };
        let period = wrap.basis().translation(along_line);
        let slip = wrap.basis().translation(to_next_copy);

        let longest = LONGEST_PERIOD * wrap.rect().size().max_side();
        let is_short = !site.scope.is_nested && norm(period) <= longest;
        let along_axis = |vector: Vec2| vector.dot(axis) / axis.hypot2();
        Self {
            bands: divisor * ruler.period(),
            lengthwise: is_short.then(|| LengthwiseRepeat {
                period: along_axis(period).abs(),
                slip: along_axis(slip),
            }),
        }
    }
}

/// All that is needed to draw any one stripe.
struct StripeLayout<'a> {
    ruler: &'a Ruler,
    seed: Key,
    to_page: Affine,
    /// The box to cover, in the stripes' coordinates.
    span: Rect,
    repeat: Option<StripeRepeat>,
}

impl StripeLayout<'_> {
    fn draw(&self, bands: Range<i64>) -> Curves {
        let mut curves = Curves::default();
        if bands.is_empty() {
            return curves;
        }

        let mut above = None;
        for number in bands.clone() {
            let band = curves.push_area(Area {
                labels: self.ruler.band_labels(number),
                ..Area::keyed(self.key(BAND_KEY, number))
            });
            let line = self.line(number).between(Some(band), above);
            curves.push(self.line_ends(number), line);
            self.close_band(&mut curves, number, band);
            above = Some(band);
        }

        let last_line = self.line(bands.end).between(None, above);
        curves.push(self.line_ends(bands.end), last_line);
        curves
    }

    /// Adds the seams at the two ends of a band.
    fn close_band(&self, curves: &mut Curves, number: i64, band: AreaId) {
        let [top_start, top_end] = self.line_ends(number);
        let [bottom_start, bottom_end] = self.line_ends(number + 1);
        let seam = LineAttributes {
            is_seam: true,
            ..LineAttributes::default().between(Some(band), None)
        };
        curves.push([top_end, bottom_end], seam);
        curves.push([bottom_start, top_start], seam);
    }

    fn line(&self, number: i64) -> LineAttributes {
        LineAttributes {
            labels: self.ruler.line_labels(number),
            ..LineAttributes::keyed(self.key(LINE_KEY, number))
        }
    }

    /// The two ends of a line on the page.
    fn line_ends(&self, number: i64) -> [Point; 2] {
        let mut start = self.span.x0 - OVERSHOOT;
        let mut end = self.span.x1 + OVERSHOOT;

        // With whole periods, what a mapper spaces along a line falls alike on all its copies.
        if let Some(repeat) = self.repeat
            && let Some(LengthwiseRepeat { period, slip }) = repeat.lengthwise
        {
            let origin = slip * number.div_euclid(repeat.bands) as f64;
            start = origin + period * ((start - origin) / period).floor();
            end = origin + period * ((end - origin) / period).ceil();
        }

        let y = self.ruler.line(number);
        [start, end].map(|x| self.to_page * Point::new(x, y))
    }

    /// The key of a band or a line, which its copies in a seamless repeat have too.
    fn key(&self, kind: i64, number: i64) -> Key {
        let wrapped = match self.repeat {
            Some(repeat) => number.rem_euclid(repeat.bands),
            None => number,
        };
        self.seed.with_cell(kind, wrapped)
    }
}

//! The partition into parallel stripes (Loi, 3.3).
//!
//! Stripes are laid out in their own coordinates, with x along them and y across, where a [`Ruler`]
//! places their lines. A stripe has no ends of its own, so invisible seams close it just beyond the
//! region.
//!
//! A stripe is one of the ruler's *bands*, and a *cycle* is the run of bands after which their
//! widths and labels start again.
//!
//! In a seamless repeat, the two translations of the tile take each line to copies of it, which
//! must be drawn alike. So copies get the same key. Some sum of those translations also slides a
//! line along itself. Its length is the *lengthwise period*, and lines end on multiples of it.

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

/// A lengthwise period of more than this many tiles is ignored, since it would make lines too long.
const MAX_PERIOD_IN_TILES: f64 = 4.0;
/// Lines end at least this many px beyond the region, so that their ends are never mistaken for its
/// border.
const OVERSHOOT: f64 = 1.0;

// These tell the key of a band from that of the line with the same number.
const BAND_KEY: i64 = 0;
const LINE_KEY: i64 = 1;

/// Covers the site's region with stripes that run at an angle.
///
/// With [`BorderMode::Whole`], stripes that the border would narrow all along are dropped, and the
/// rest are cropped.
pub fn stripes(
    site: &Site,
    ruler: &Ruler,
    angle: f64,
    anchor: Anchor,
    border: BorderMode,
) -> Result<Pattern> {
    let (axis, repeat) = fit_axis(site, ruler, angle, anchor);
    let to_page = about_pivot(x_axis_to(axis), Point::ZERO, anchor.point(site));

    // Every stripe crosses the border at its ends, so dropping all that do would leave none.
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
            // The first band is whole if it starts just where the span does. The last one holds
            // the end of the span, so it always reaches past that.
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

/// The box, in the stripes' coordinates, that they have to cover. It fits the region's outline,
/// unless the stripes are to run on past that and be trimmed later.
fn span_to_cover(site: &Site, border: BorderMode, window: Rect, from_page: Affine) -> Rect {
    let region = site.region();
    if border == BorderMode::Overlap && region.will_be_trimmed() {
        return from_page.transform_rect_bbox(window);
    }
    let outline = region.outline().items();
    polyline::bounds(outline.iter().map(|&point| from_page * point))
}

/// Reports the stripes' period to the site's survey, and returns their x axis on the page.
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

    let fit = wrap.fit_stripes(wave);
    let fitted_axis = if fit.wave == wave {
        axis
    } else {
        // A quarter turn back from the wave vector. Its length is the new wavelength over the old,
        // which scales the ruler to fit.
        Vec2::new(fit.wave.y, -fit.wave.x) / (fit.wave.hypot2() * wavelength)
    };

    let change = x_axis_to(fitted_axis) * x_axis_to(axis).inverse();
    let survey = &site.scope.survey;
    survey.add_period(Period::Stripes(wave), distortion(change));

    let repeat = StripeRepeat::new(site, &wrap, ruler, fitted_axis, fit);
    (fitted_axis, wrap.is_seamless.then_some(repeat))
}

/// How stripes meet themselves in a seamless repeat.
#[derive(Clone, Copy)]
struct StripeRepeat {
    /// Stripes that are this many apart are copies of each other.
    bands_between_copies: i64,
    /// Unset inside a face, and where the period is too long. Lines then end just past the region.
    lengthwise: Option<LengthwiseRepeat>,
}

/// How a line repeats along itself, in the stripes' coordinates.
#[derive(Clone, Copy)]
struct LengthwiseRepeat {
    /// The shortest distance along a line at which the same place in another tile is reached.
    period: f64,
    /// How far each copy of a line is moved along from the copy before it.
    slip: f64,
}

impl StripeRepeat {
    fn new(site: &Site, wrap: &Wrap, ruler: &Ruler, axis: Vec2, fit: StripeFit) -> Self {
        // How many cycles each of the wrap's two translations crosses.
        let cycles_crossed = fit.periods;

        // By Bézout's identity, some sum of the translations crosses just the greatest common
        // divisor of those counts. That sum leads from a line to its nearest copy.
        let Bezout { gcd, coefficients } = cycles_crossed.extended_gcd();
        let to_next_copy = wrap.basis().translation(coefficients);

        // This sum crosses no cycles at all, and so stays on the line.
        let along_line = IntVec2 {
            x: cycles_crossed.y / gcd,
            y: -cycles_crossed.x / gcd,
        };
        let period = wrap.basis().translation(along_line);

        let longest = MAX_PERIOD_IN_TILES * wrap.rect().size().max_side();
        let ends_on_periods = !site.scope.is_nested && norm(period) <= longest;
        let along_axis = |vector: Vec2| vector.dot(axis) / axis.hypot2();
        Self {
            bands_between_copies: gcd * ruler.period(),
            lengthwise: ends_on_periods.then(|| LengthwiseRepeat {
                period: along_axis(period).abs(),
                slip: along_axis(to_next_copy),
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
    /// Draws each band with the line above it, and then the line under the last.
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

        // The ends move out to whole periods, counted from an origin that slips with each copy.
        // Shapes that are later spaced along a line then fall alike on all its copies.
        if let Some(repeat) = self.repeat
            && let Some(LengthwiseRepeat { period, slip }) = repeat.lengthwise
        {
            let origin = slip * number.div_euclid(repeat.bands_between_copies) as f64;
            start = origin + period * ((start - origin) / period).floor();
            end = origin + period * ((end - origin) / period).ceil();
        }

        let y = self.ruler.line(number);
        [start, end].map(|x| self.to_page * Point::new(x, y))
    }

    /// The key of a band or a line, which its copies in a seamless repeat have too.
    fn key(&self, kind: i64, number: i64) -> Key {
        let wrapped = match self.repeat {
            Some(repeat) => number.rem_euclid(repeat.bands_between_copies),
            None => number,
        };
        self.seed.with_cell(kind, wrapped)
    }
}

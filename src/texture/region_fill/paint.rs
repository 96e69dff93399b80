//! The colours and pens of a fill.
//!
//! Every line and face of a fill gets paint of its own, so that the output's does not apply to it,
//! and each fill can look as its pattern did on a page by itself.

use crate::field::Field;
use crate::geometry::nearest::SegmentIndex;
use crate::geometry::{Colour, Curves, Point, Region, polyline};

/// Colours under this brightness cannot be told apart when one is drawn on another.
const DARK: f64 = 0.3;
/// What a dark line or face becomes on a dark region.
const CHALK: Colour = Colour([244, 241, 234, 255]);
const BLACK: Colour = Colour([0, 0, 0, 255]);
/// A face of this brightness is tinted to just its region's colour.
const MIDDLE_BRIGHTNESS: f64 = 0.65;
/// The cap of a thinner pen cannot be seen to cross a border. It is in px.
const NARROWEST_CAP: f32 = 2.0;
/// A cut line is shortened by this fraction of its width. A half would keep all of its round cap
/// inside, but would leave notches along the border.
const CAP_SETBACK: f64 = 0.35;
/// An end this near to a border, in px, was cut there.
const ON_BORDER: f64 = 0.01;

/// The colours of a fill.
pub struct FillPaint {
    /// The *ground* is the colour that lies under the pattern.
    pub ground: Field<Colour>,
    /// Whether a region's own colour stays, under the ground.
    pub keeps_colour: bool,
    /// Whether the pattern's faces take on a region's own colour.
    pub tints: bool,
    /// For the lines that have no colour of their own.
    pub line_colour: Colour,
    /// For the lines that have no width of their own, in px of the pattern.
    pub line_width: f64,
    /// For the faces that have no colour of their own.
    pub face_colour: Colour,
}

/// How a region's own colour changes the pattern on it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Recolouring {
    tint: Option<Colour>,
    is_on_dark: bool,
}

impl FillPaint {
    /// The colour under the pattern, given a region's own and the one that was chosen for it.
    pub(super) fn ground_over(
        &self,
        own: Option<Colour>,
        chosen: Option<Colour>,
    ) -> Option<Colour> {
        match (chosen, own) {
            (Some(chosen), Some(own)) if self.tints => Some(tinted(chosen, own)),
            (None, Some(own)) if self.tints => Some(own),
            (Some(chosen), Some(own)) if self.keeps_colour => Some(chosen.over(own)),
            (None, Some(own)) if self.keeps_colour => Some(own),
            _ => chosen,
        }
    }

    /// How to recolour the pattern on a region, given its own colour and its ground. Dark marks
    /// turn light only on the region's own dark colour, and never on one that the user chose.
    pub(super) fn recolouring_on(
        &self,
        own: Option<Colour>,
        ground: Option<Colour>,
    ) -> Recolouring {
        Recolouring {
            tint: own.filter(|_| self.tints),
            is_on_dark: ground == own && own.is_some_and(is_dark),
        }
    }

    /// Paints a pattern that has been scaled by `scale`, and scales its pens to match.
    pub(super) fn apply(&self, curves: &mut Curves, recolouring: Recolouring, scale: f64) {
        let legible = |colour: Colour| {
            let is_lost = recolouring.is_on_dark && is_dark(colour);
            if is_lost { CHALK } else { colour }
        };

        for line in curves.lines_mut() {
            let width = line.pen.width.unwrap_or(self.line_width as f32);
            line.pen.width = Some(width * scale as f32);
            line.pen.colour = Some(legible(line.pen.colour.unwrap_or(self.line_colour)));
        }
        for area in curves.areas_mut() {
            let colour = legible(area.fill.unwrap_or(self.face_colour));
            area.fill = Some(match recolouring.tint {
                Some(tint) if colour.is_visible() => tinted(colour, tint),
                _ => colour,
            });
        }
    }
}

/// Shortens the wide lines that were cut at a region's border, whose round caps would bulge over
/// it. Lines that bound a face are left alone, since the face must stay closed.
pub(super) fn with_caps_inside(curves: Curves, region: &Region) -> Curves {
    let wide_pens: Vec<Option<f32>> = curves
        .lines()
        .iter()
        .map(|line| {
            line.pen
                .width
                .filter(|_| line.is_loose() && !line.is_along_cut)
        })
        .map(|width| width.filter(|&width| width >= NARROWEST_CAP))
        .collect();
    if wide_pens.iter().all(Option::is_none) {
        return curves;
    }

    let segments = region.outline().iter().flat_map(polyline::segments);
    let border = SegmentIndex::new(segments.collect());
    let is_cut = |&end: &Point| border.clearance(end, 2.0 * ON_BORDER) < ON_BORDER;

    let mut wide_pens = wide_pens.into_iter();
    curves.map_polylines(|line| {
        let mut line = line.to_vec();
        if let Some(width) = wide_pens.next().flatten() {
            // Two reversals bring each end to the back, and leave the line as it ran.
            for _ in 0..2 {
                if line.last().is_some_and(is_cut) {
                    shorten(&mut line, CAP_SETBACK * f64::from(width));
                }
                line.reverse();
            }
        }
        line
    })
}

/// Takes a length off the end of a polyline, but no more than a third of it.
fn shorten(line: &mut Vec<Point>, length: f64) {
    let mut remaining = length.min(polyline::length(line) / 3.0);
    while remaining > 0.0
        && let [.., before, end] = line[..]
    {
        let step = before.distance(end);
        line.pop();
        if step > remaining {
            line.push(end.lerp(before, remaining / step));
            return;
        }
        remaining -= step;
    }
}

fn is_dark(colour: Colour) -> bool {
    colour.opacity() > 0.5 && colour.brightness() < DARK
}

/// A shade of `tint` that is lighter or darker as `colour` is, so that the pattern still shows.
fn tinted(colour: Colour, tint: Colour) -> Colour {
    let lighter_by = colour.brightness() - MIDDLE_BRIGHTNESS;
    let Colour([red, green, blue, _]) = if lighter_by > 0.0 {
        tint.lerp(Colour::WHITE, lighter_by)
    } else {
        // Blends are of light, so it takes most of the way to black before a colour looks dark.
        tint.lerp(BLACK, -lighter_by / MIDDLE_BRIGHTNESS)
    };
    let Colour([.., alpha]) = colour;
    Colour([red, green, blue, alpha])
}

//! A picture as a plotter or a cutter needs it: strokes only, each once, joined and in a good order.

mod hatching;
mod joining;
mod ordering;
mod pens;
#[cfg(test)]
mod tests;

use std::fmt;

use rayon::prelude::*;

use super::scene::{Mark, Paint};
use super::{Picture, Scene};
use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::{
    Affine, Colour, Labels, PageSize, Point, Rect, Unit, norm, pivoted, polyline,
};

/// Points that lie within this many px of a line without them are dropped.
const NEEDLESS: f64 = 0.05;
/// Strokes keep so far within the paper, since plotter programs cut one that touches its side.
const WITHIN: f64 = 0.01;

/// Lengths are px on the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plotting {
    /// With none, it is the picture's page.
    pub paper: Option<PageSize>,
    pub margin: f64,
    pub pen_width: f64,
    /// Like colours are merged until so many are left.
    pub pens: usize,
    /// For a cutter: fills are outlined and not hatched, and the picture's own layers are kept.
    pub cutting: bool,
}

impl Default for Plotting {
    fn default() -> Self {
        Self {
            paper: None,
            margin: 0.0,
            pen_width: 0.4 * Unit::Millimetre.pixels(),
            pens: 8,
            cutting: false,
        }
    }
}

/// What a plot takes. Lengths are px.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Effort {
    pub pens: usize,
    pub strokes: usize,
    pub drawn: f64,
    /// With the pen up, from its first stroke on.
    pub travel: f64,
    /// Under 1 if the picture had to shrink to fit within the margins.
    pub scale: f64,
}

impl fmt::Display for Effort {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [drawn, travel] =
            [self.drawn, self.travel].map(|length| length / Unit::Millimetre.pixels() / 1e3);
        write!(
            out,
            "{drawn:.1} m drawn and {travel:.1} m of travel, in {} strokes with {} pen{}",
            self.strokes,
            self.pens,
            if self.pens == 1 { "" } else { "s" }
        )?;
        if self.scale < 1.0 {
            write!(out, ", at {:.1}% of its size.", 100.0 * self.scale)
        } else {
            write!(out, ".")
        }
    }
}

impl Plotting {
    /// A scene with a layer for each pen.
    pub fn plot(&self, picture: &Picture, progress: &Progress) -> Result<(Scene, Effort)> {
        let (picture, paper) = (picture.flat(progress)?, self.paper.unwrap_or(picture.size));
        let (page, room) = (
            picture.size.rect(),
            paper.rect().inflate(-self.margin, -self.margin),
        );
        if room.x1 - room.x0 < 1.0 || room.y1 - room.y0 < 1.0 {
            return Err(Error::invalid(format!(
                "the margin leaves no room on paper of {paper}."
            )));
        }
        let scale = (room.width() / page.width())
            .min(room.height() / page.height())
            .min(1.0);
        let pens = pens::sort(
            &picture,
            self,
            pivoted(Affine::scale(scale), page.center(), room.center()),
            progress,
        )?;
        let strokes = |pen: &pens::Pen| {
            let mut strokes = joining::joined(&pen.lines);
            strokes.extend(hatching::hatched(&pen.rims, self.pen_width)?);
            let Rect { x0, y0, x1, y1 } = paper.rect().inset(-WITHIN);
            strokes.iter_mut().flatten().for_each(|point| {
                *point = Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1))
            });
            let strokes = ordering::ordered(
                strokes
                    .par_iter()
                    .map(|stroke| polyline::simplified(stroke, NEEDLESS))
                    .collect(),
                progress,
            )?;
            Ok(strokes)
        };
        let (mut marks, mut effort) = (
            Vec::new(),
            Effort {
                scale,
                ..Effort::default()
            },
        );
        for (pen, strokes) in pens
            .iter()
            .zip(pens.par_iter().map(strokes).collect::<Result<Vec<_>>>()?)
            .filter(|pen| !pen.1.is_empty())
        {
            (effort.pens, effort.strokes) = (effort.pens + 1, effort.strokes + strokes.len());
            effort.drawn += strokes
                .iter()
                .map(|stroke| polyline::length(stroke))
                .sum::<f64>();
            effort.travel += travel(&strokes);
            // Plotter programs pick a layer by the number that its name starts with.
            let name = match pen.layer.names().next() {
                Some(name) if pens.iter().filter(|other| other.layer == pen.layer).count() == 1 => {
                    name.into()
                }
                Some(name) => format!("{name} {}", pen.colour.hex()),
                None => format!("{} {}", effort.pens, pen.colour.hex()),
            };
            let (layer, paint) = (
                Labels::of([&*name]),
                Paint::Stroke(pen.colour, self.pen_width as f32),
            );
            marks.extend(strokes.into_iter().map(|stroke| Mark {
                layer,
                paint,
                bounds: polyline::bounds(stroke.iter().copied()),
                paths: Jagged::from_iter([stroke]),
            }));
        }
        Ok((
            Scene {
                size: paper,
                background: Colour::NONE,
                marks,
                repeat: None,
                surface: None,
            },
            effort,
        ))
    }
}

fn travel(strokes: &[Vec<Point>]) -> f64 {
    strokes
        .windows(2)
        .map(|pair| norm(pair[1][0] - pair[0][pair[0].len() - 1]))
        .sum()
}

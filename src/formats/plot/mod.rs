//! Turns a picture into what a pen plotter or a cutter needs: strokes only, each drawn once.
//!
//! `pens` shares out the edges and fills among the few inks that `palette` chooses. Then, for each
//! pen, `joining` links its edges into long strokes, `hatching` turns its fills into more strokes,
//! and `ordering` puts them all in an order with little travel.

mod hatching;
mod joining;
mod ordering;
mod palette;
mod pens;
#[cfg(test)]
mod tests;

use std::fmt;

use rayon::prelude::*;

use super::scene::{Paint, SceneMark};
use super::{Picture, Scene};
use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::{
    Affine, Colour, Labels, PageSize, Point, Rect, Unit, about_pivot, norm, polyline,
};
use pens::PenWork;

/// Strokes are simplified to within this many px.
const SIMPLIFY_TOLERANCE: f64 = 0.05;
/// Strokes stay this many px inside the paper, since plotter programs cut one that touches a side.
const PAPER_INSET: f64 = 0.01;

/// How to plot or cut a picture. Lengths are px on the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlotSettings {
    /// `None` stands for the picture's own page.
    pub paper: Option<PageSize>,
    pub margin: f64,
    pub pen_width: f64,
    /// Similar colours are merged until this many are left.
    pub pens: usize,
    /// For a cutter: fills are outlined and not hatched, and the picture's own layers are kept.
    pub cutting: bool,
}

impl Default for PlotSettings {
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

/// How much work a plot is. Lengths are px on the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PlotStatistics {
    pub pens: usize,
    pub strokes: usize,
    /// The distance covered with the pen down.
    pub drawn: f64,
    /// The distance covered with the pen up, between each pen's first stroke and its last.
    pub travel: f64,
    /// Under 1 if the picture had to shrink to fit within the margins.
    pub scale: f64,
}

impl PlotStatistics {
    fn add_pen(&mut self, strokes: &[Vec<Point>]) {
        self.pens += 1;
        self.strokes += strokes.len();
        self.drawn += drawn_length(strokes);
        self.travel += travel_length(strokes);
    }
}

impl fmt::Display for PlotStatistics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { pens, strokes, .. } = self;
        let to_metres = |px: f64| px / Unit::Millimetre.pixels() / 1e3;
        let drawn = to_metres(self.drawn);
        let travel = to_metres(self.travel);
        let plural = if self.pens == 1 { "" } else { "s" };

        write!(out, "{drawn:.1} m drawn and {travel:.1} m of travel, ")?;
        write!(out, "in {strokes} strokes with {pens} pen{plural}")?;
        if self.scale < 1.0 {
            write!(out, ", at {:.1}% of its size", 100.0 * self.scale)?;
        }
        write!(out, ".")
    }
}

impl PlotSettings {
    /// A scene with a layer for each pen and a mark for each stroke, and its statistics.
    pub fn plot(&self, picture: &Picture, progress: &Progress) -> Result<(Scene, PlotStatistics)> {
        let picture = picture.flat(progress)?;
        let paper = self.paper.unwrap_or(picture.size);

        // The page is centred within the margins. It may shrink, but never grows.
        let page = picture.size.rect();
        let room = self.room_on(paper)?;
        let scale = (room.width() / page.width())
            .min(room.height() / page.height())
            .min(1.0);
        let to_paper = about_pivot(Affine::scale(scale), page.center(), room.center());

        let pens = pens::assign_pens(&picture, self, to_paper, progress)?;
        let strokes_by_pen = pens
            .par_iter()
            .map(|pen| self.strokes_of(pen, paper, progress))
            .collect::<Result<Vec<_>>>()?;

        let mut marks = Vec::new();
        let mut statistics = PlotStatistics {
            scale,
            ..PlotStatistics::default()
        };
        for (pen, strokes) in pens.iter().zip(strokes_by_pen) {
            if strokes.is_empty() {
                continue;
            }
            statistics.add_pen(&strokes);

            let name = layer_name(pen, statistics.pens, &pens);
            let layer = Labels::from_names([name.as_str()]);
            let paint = Paint::Stroke(pen.ink.colour, self.pen_width as f32);
            for stroke in strokes {
                marks.push(SceneMark::new(layer, paint, Jagged::from_iter([stroke])));
            }
        }

        let scene = Scene {
            size: paper,
            background: Colour::NONE,
            marks,
            repeat: None,
            surface: None,
        };
        Ok((scene, statistics))
    }

    /// The part of the paper that lies within the margins.
    fn room_on(&self, paper: PageSize) -> Result<Rect> {
        let room = paper.rect().inflate(-self.margin, -self.margin);
        if room.width() < 1.0 || room.height() < 1.0 {
            return Err(Error::invalid(format!(
                "the margin leaves no room on paper of {paper}."
            )));
        }
        Ok(room)
    }

    /// The strokes of one pen, in drawing order.
    fn strokes_of(
        &self,
        pen: &PenWork,
        paper: PageSize,
        progress: &Progress,
    ) -> Result<Vec<Vec<Point>>> {
        let mut strokes = joining::join_lines(&pen.lines);
        strokes.extend(hatching::hatch(&pen.fill_boundary, self.pen_width)?);

        let Rect { x0, y0, x1, y1 } = paper.rect().inset(-PAPER_INSET);
        for point in strokes.iter_mut().flatten() {
            *point = Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1));
        }

        let simplified = strokes
            .par_iter()
            .map(|stroke| polyline::simplified(stroke, SIMPLIFY_TOLERANCE))
            .collect();
        ordering::order_strokes(simplified, progress)
    }
}

/// The name of the output layer for the pen that comes `number`th, counting from 1.
fn layer_name(pen: &PenWork, number: usize, all_pens: &[PenWork]) -> String {
    let colour = pen.ink.colour.hex();
    let Some(name) = pen.ink.layer.names().next() else {
        // Plotter programs pick a layer by the number that its name starts with.
        return format!("{number} {colour}");
    };

    let pens_in_layer = all_pens
        .iter()
        .filter(|other| other.ink.layer == pen.ink.layer)
        .count();
    if pens_in_layer == 1 {
        name.into()
    } else {
        format!("{name} {colour}")
    }
}

fn drawn_length(strokes: &[Vec<Point>]) -> f64 {
    strokes.iter().map(|stroke| polyline::length(stroke)).sum()
}

/// The distance from the end of each stroke to the start of the next, in total.
fn travel_length(strokes: &[Vec<Point>]) -> f64 {
    let ends = strokes.iter().map(|stroke| stroke[stroke.len() - 1]);
    let next_starts = strokes.iter().skip(1).map(|stroke| stroke[0]);
    ends.zip(next_starts)
        .map(|(end, start)| norm(start - end))
        .sum()
}

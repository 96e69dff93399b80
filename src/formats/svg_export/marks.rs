//! Writes marks as `<path>` elements, with a `<g>` around each run of fills or of strokes.
//!
//! The text is made in parallel, a few batches at a time, so that it is never all in memory.

use std::io::{self, Write};

use rayon::prelude::*;

use super::path_data::{push_fitted_curves, push_polyline};
use super::round_attribute;
use crate::formats::scene::{Paint, SceneMark};
use crate::geometry::Colour;

/// One parallel task writes marks until it has passed this many points.
const BATCH_POINTS: usize = 8000;
const BATCHES_AT_ONCE: usize = 64;
/// How many paints a task searches for an opening tag that it has already formatted.
const CACHED_TAGS: usize = 16;

const STROKE_GROUP_STYLE: &str = r#" fill="none" stroke-linecap="round" stroke-linejoin="round""#;

pub fn write_marks(
    marks: &[SceneMark],
    curve_tolerance: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for group in marks.chunk_by(|a, b| is_fill(a) == is_fill(b)) {
        write_group(group, curve_tolerance, out)?;
    }
    Ok(())
}

fn is_fill(mark: &SceneMark) -> bool {
    matches!(mark.paint, Paint::Fill(_))
}

/// Writes marks that are all fills or all strokes.
fn write_group(
    marks: &[SceneMark],
    curve_tolerance: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let first = &marks[0];
    let group_has_paint = marks.iter().all(|mark| mark.paint == first.paint);

    let mut attributes = String::new();
    if !is_fill(first) {
        attributes += STROKE_GROUP_STYLE;
    }
    if group_has_paint {
        attributes += &paint_attributes(first.paint);
    }
    writeln!(out, "<g{attributes}>")?;

    for batches in split_into_batches(marks).chunks(BATCHES_AT_ONCE) {
        let texts: Vec<Vec<u8>> = batches
            .par_iter()
            .map(|batch| path_elements(batch, group_has_paint, curve_tolerance))
            .collect();
        for text in texts {
            out.write_all(&text)?;
        }
    }
    writeln!(out, "</g>")
}

fn split_into_batches(marks: &[SceneMark]) -> Vec<&[SceneMark]> {
    let mut batches = Vec::new();
    let mut start = 0;
    let mut points = 0;

    for (index, mark) in marks.iter().enumerate() {
        points += mark.paths.items().len();
        if points > BATCH_POINTS || index + 1 == marks.len() {
            batches.push(&marks[start..=index]);
            start = index + 1;
            points = 0;
        }
    }
    batches
}

/// The text of a `<path>` for each mark that draws anything.
fn path_elements(
    marks: &[SceneMark],
    group_has_paint: bool,
    curve_tolerance: Option<f64>,
) -> Vec<u8> {
    let mut text = Vec::new();
    let mut openings = PathOpenings {
        group_has_paint,
        formatted: Vec::new(),
    };

    for mark in marks {
        let element_start = text.len();
        text.extend(openings.for_paint(mark.paint).as_bytes());

        let data_start = text.len();
        for path in mark.paths.iter() {
            match curve_tolerance {
                Some(tolerance) => push_fitted_curves(path, tolerance, &mut text),
                None => push_polyline(path, &mut text),
            }
        }

        if text.len() == data_start {
            text.truncate(element_start);
        } else {
            text.extend(b"\"/>\n");
        }
    }
    text
}

/// A cache of the text from `<path` to `d="`. Most pictures have few paints, and formatting one
/// takes longer than writing a small path.
struct PathOpenings {
    group_has_paint: bool,
    formatted: Vec<(Paint, String)>,
}

impl PathOpenings {
    fn for_paint(&mut self, paint: Paint) -> &str {
        if self.group_has_paint {
            return r#"<path d=""#;
        }

        let mut cached = self.formatted.iter().take(CACHED_TAGS);
        let index = match cached.position(|(known, _)| *known == paint) {
            Some(index) => index,
            None => {
                let opening = format!(r#"<path{} d=""#, paint_attributes(paint));
                self.formatted.push((paint, opening));
                self.formatted.len() - 1
            }
        };
        let (_, opening) = &self.formatted[index];
        opening
    }
}

/// The attributes for a paint, each with a space before it.
fn paint_attributes(paint: Paint) -> String {
    match paint {
        Paint::Fill(colour) => colour_attributes("fill", colour),
        Paint::Stroke(colour, width) => {
            let colour = colour_attributes("stroke", colour);
            let width = round_attribute(width.into());
            format!(r#"{colour} stroke-width="{width}""#)
        }
    }
}

/// The attributes that set `fill` or `stroke` to a colour, each with a space before it.
///
/// Opacity is an attribute of its own, because not every program reads `#rrggbbaa`.
pub fn colour_attributes(property: &str, colour: Colour) -> String {
    let mut attributes = format!(r#" {property}="{}""#, colour.hex());
    if colour.opacity() < 1.0 {
        let opacity = round_attribute(colour.opacity());
        attributes += &format!(r#" {property}-opacity="{opacity}""#);
    }
    attributes
}

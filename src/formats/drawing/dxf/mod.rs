//! Reads a DXF file of any release, as text or binary, at its true size.
//!
//! 1. `records` splits the file into records.
//! 2. `model` puts blocks in their places, with `entities` and `curves` for the geometry and
//!    `style` for colours and weights.
//! 3. `joining` makes outlines of loose lines and arcs.
//!
//! The drawing is seen from above, and is given a page that holds it.

mod curves;
mod entities;
mod joining;
mod model;
mod records;
mod style;

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{BezPath, Shape};

use super::svg::{DrawingSvg, pen_attributes};
use crate::base::{Error, Progress, Result};
use crate::geometry::{Affine, PageSize, Point, Rect, Unit};
use model::DxfMark;
use records::{DxfRecord, Pair};

const MM_PER_INCH: f64 = 25.4;
/// The margin around a drawing, as a share of its longer side.
const MARGIN: f64 = 0.02;
/// Ends meet if they are this close, as a share of the page's longer side.
const MEETING: f64 = 1e-6;
/// A drawing that is longer than this many mm, such as a site plan, is scaled down by tens.
const LONGEST_SIDE: f64 = 1e4;

pub fn to_svg(bytes: &[u8], notes: &mut BTreeSet<String>, progress: &Progress) -> Result<String> {
    let records = records::read(bytes)?;
    let marks = model::marks(&records, notes, progress)?;
    if marks.is_empty() {
        return Err(Error::invalid(
            "it is a DXF file with no lines or curves in it.",
        ));
    }
    if !marks.iter().all(|mark| mark.figure.path.is_finite()) {
        return Err(Error::out_of_reach());
    }

    let header = model::section(&records, "HEADER").first();
    let sheet = Sheet::around(&marks, header, notes)?;

    let mut by_layer = BTreeMap::<usize, Vec<DxfMark>>::new();
    let mut layer_numbers = BTreeMap::new();
    for mark in marks {
        let next = layer_numbers.len();
        let number = *layer_numbers
            .entry(mark.layer.to_uppercase())
            .or_insert(next);
        by_layer.entry(number).or_default().push(mark);
    }

    // Fills go below all lines, which they would otherwise hide.
    let mut svg = DrawingSvg::default();
    for is_filled in [true, false] {
        for layer in by_layer.values() {
            let marks: Vec<&DxfMark> = layer
                .iter()
                .filter(|mark| mark.figure.is_filled == is_filled)
                .collect();
            sheet.write_layer(&marks, &mut svg);
            svg.check_size()?;
            progress.check_cancelled()?;
        }
    }
    Ok(svg.finish(sheet.page))
}

/// The page that a drawing is put on.
struct Sheet {
    page: PageSize,
    /// From the drawing's coordinates, in which y runs up, to those of the page.
    transform: Affine,
    /// The length of a mm in the page's unit.
    millimetre: f64,
}

impl Sheet {
    fn around(
        marks: &[DxfMark],
        header: Option<&DxfRecord>,
        notes: &mut BTreeSet<String>,
    ) -> Result<Self> {
        let bounds_of = |mark: &DxfMark| {
            let reach = mark.figure.width.max(0.0) / 2.0;
            mark.figure.path.bounding_box().inflate(reach, reach)
        };
        let bounds = marks
            .iter()
            .map(bounds_of)
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let longer_side = bounds.size().max_side();
        if !longer_side.is_finite() {
            return Err(Error::out_of_reach());
        }

        let code = variable(header, "$INSUNITS")
            .first()
            .map_or(0.0, Pair::number) as usize;
        let mut unit_in_mm = millimetres_in_unit(code).unwrap_or_else(|| {
            notes.insert("it does not say what its unit is, so millimetres were assumed.".into());
            1.0
        });

        let mut reduction = 1.0;
        while longer_side / reduction * unit_in_mm > LONGEST_SIDE {
            reduction *= 10.0;
        }
        if reduction > 1.0 {
            notes.insert(format!(
                "it is too large for a page, and was taken at 1:{reduction}."
            ));
        }

        let is_in_inches = unit_in_mm == MM_PER_INCH;
        let unit = if is_in_inches {
            Unit::Inch
        } else {
            Unit::Millimetre
        };
        let millimetre = if is_in_inches { 1.0 / MM_PER_INCH } else { 1.0 };
        unit_in_mm /= reduction;

        let heaviest = marks
            .iter()
            .map(|mark| mark.style.weight)
            .fold(0.0, f64::max);
        let margin = (MARGIN * longer_side).max(heaviest / unit_in_mm);
        let area = stated_page(header, bounds).unwrap_or(bounds.inflate(margin, margin));

        let scale = unit_in_mm * millimetre;
        let rounded = |side: f64| (side * scale * 1e4).round() / 1e4;
        Ok(Self {
            page: PageSize::new(rounded(area.width()), rounded(area.height()), unit).checked()?,
            transform: Affine::scale_non_uniform(scale, -scale)
                * Affine::translate((-area.x0, -area.y1)),
            millimetre,
        })
    }

    fn write_layer(&self, marks: &[&DxfMark], svg: &mut DrawingSvg) {
        let Some(first) = marks.first() else {
            return;
        };
        svg.open_layer(&unescaped(first.layer));

        let scale = self.transform.as_coeffs()[0];
        let mut by_pen = BTreeMap::<String, Vec<BezPath>>::new();
        for mark in marks {
            let path = self.transform * &mark.figure.path;
            let colour = mark.style.colour;
            if mark.figure.is_filled {
                svg.path(
                    &path,
                    &format!(r#"fill="{}" fill-rule="evenodd""#, colour.hex()),
                );
            } else {
                let width = (mark.figure.width * scale).max(mark.style.weight * self.millimetre);
                by_pen
                    .entry(pen_attributes(colour, width))
                    .or_default()
                    .push(path);
            }
        }

        let tolerance = MEETING * self.page.width.max(self.page.height);
        for (pen, paths) in by_pen {
            for chain in joining::join(paths, tolerance) {
                svg.path(&chain, &pen);
            }
        }
        svg.close_group();
    }
}

/// The pairs that follow the name of one of the header's variables.
fn variable<'a>(header: Option<&'a DxfRecord>, name: &str) -> &'a [Pair] {
    let pairs = header.map_or(&[][..], |header| &header.pairs);
    let mut variables = pairs.chunk_by(|_, next| next.code != 9);
    let found = variables.find(|variable| variable[0].text().eq_ignore_ascii_case(name));
    found.map_or(&[], |variable| &variable[1..])
}

/// The header's extents, if they are a page as in Inkloom's own files: flat, from the origin, and
/// around the drawing. CAD programs write three coordinates there, which are often stale.
fn stated_page(header: Option<&DxfRecord>, bounds: Rect) -> Option<Rect> {
    const MOST_TIMES_LARGER: f64 = 10.0;

    let corner = |name: &str| match variable(header, name) {
        [x, y] => Some(Point::new(x.number(), y.number())),
        _ => None,
    };
    let page = Rect::from_points(corner("$EXTMIN")?, corner("$EXTMAX")?);
    let slack = MEETING * page.size().max_side();

    let is_page = page.origin() == Point::ZERO
        && page.area() > 0.0
        && page.inflate(slack, slack).contains_rect(bounds)
        && page.size().max_side() < MOST_TIMES_LARGER * bounds.size().max_side();
    is_page.then_some(page)
}

/// The length of the unit that `$INSUNITS` names.
fn millimetres_in_unit(code: usize) -> Option<f64> {
    Some(match code {
        1 => MM_PER_INCH,
        2 | 21 => 12.0 * MM_PER_INCH,
        3 => 63_360.0 * MM_PER_INCH,
        4 => 1.0,
        5 => 10.0,
        6 => 1e3,
        7 => 1e6,
        8 => 1e-6 * MM_PER_INCH,
        9 => 1e-3 * MM_PER_INCH,
        10 => 36.0 * MM_PER_INCH,
        13 => 1e-3,
        14 => 1e2,
        15 => 1e4,
        16 => 1e5,
        _ => return None,
    })
}

/// Older releases write a letter outside their code page as `\U+00E9`.
fn unescaped(name: &str) -> String {
    let mut pieces = name.split("\\U+");
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(4).unwrap_or(("", piece));
        text.extend(
            u32::from_str_radix(digits, 16)
                .ok()
                .and_then(char::from_u32),
        );
        text += rest;
    }
    text
}

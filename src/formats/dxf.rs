//! Writes strokes as DXF release 12, which every cutter's program reads.
//!
//! The file has a header, a table of layers, and a polyline for each path. Coordinates are in
//! millimetres, with y up. Each value is a pair of lines: a numeric group code, then the value.

use std::collections::HashSet;
use std::io::{self, Write};

use super::Scene;
use super::scene::SceneMark;
use crate::geometry::{Colour, Labels, Point, Rect, Unit};

/// The most characters that release 12 allows in a layer's name.
const LONGEST_NAME: usize = 31;

/// The AutoCAD colours numbered from 1. The last shows as black or white, to suit the screen.
const INDEXED_COLOURS: [[u8; 3]; 7] = [
    [255, 0, 0],
    [255, 255, 0],
    [0, 255, 0],
    [0, 255, 255],
    [0, 0, 255],
    [255, 0, 255],
    [0, 0, 0],
];

struct DxfLayer<'a> {
    name: String,
    /// There is at least one.
    marks: &'a [SceneMark],
}

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let page = scene.size.rect();

    let mut taken_names = HashSet::new();
    let mut layers = Vec::new();
    for marks in scene.marks_by_layer() {
        let name = claim_name(marks[0].layer, &mut taken_names);
        layers.push(DxfLayer { name, marks });
    }

    write_header(page, out)?;
    write_tables(&layers, out)?;
    write_entities(&layers, page, out)?;
    write!(out, "0\nEOF\n")
}

fn write_header(page: Rect, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "0\nSECTION\n2\nHEADER\n")?;

    // Release 12, in millimetres, with metric defaults.
    write!(out, "9\n$ACADVER\n1\nAC1009\n")?;
    write!(out, "9\n$INSUNITS\n70\n4\n")?;
    write!(out, "9\n$MEASUREMENT\n70\n1\n")?;

    let [width, height] = [page.x1, page.y1].map(to_millimetres);
    write!(out, "9\n$EXTMIN\n10\n0\n20\n0\n")?;
    write!(out, "9\n$EXTMAX\n10\n{width}\n20\n{height}\n")?;

    write!(out, "0\nENDSEC\n")
}

fn write_tables(layers: &[DxfLayer], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "0\nSECTION\n2\nTABLES\n")?;

    // The one line type, which every layer refers to.
    write!(out, "0\nTABLE\n2\nLTYPE\n70\n1\n")?;
    write!(out, "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n")?;
    write!(out, "3\nSolid\n72\n65\n73\n0\n40\n0\n")?;
    write!(out, "0\nENDTAB\n")?;

    write!(out, "0\nTABLE\n2\nLAYER\n70\n{}\n", layers.len())?;
    for DxfLayer { name, marks } in layers {
        let colour = nearest_colour_number(marks[0].paint.colour());
        write!(out, "0\nLAYER\n2\n{name}\n70\n0\n")?;
        write!(out, "62\n{colour}\n6\nCONTINUOUS\n")?;
    }
    write!(out, "0\nENDTAB\n")?;

    write!(out, "0\nENDSEC\n")
}

fn write_entities(layers: &[DxfLayer], page: Rect, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "0\nSECTION\n2\nENTITIES\n")?;
    for layer in layers {
        for path in layer.marks.iter().flat_map(|mark| mark.paths.iter()) {
            write_polyline(path, &layer.name, page, out)?;
        }
    }
    write!(out, "0\nENDSEC\n")
}

fn write_polyline(path: &[Point], layer: &str, page: Rect, out: &mut dyn Write) -> io::Result<()> {
    // A ring is flagged as closed, and does not repeat its first point.
    let is_closed = path.len() > 3 && path.first() == path.last();
    let flags = u8::from(is_closed);
    let vertices = &path[..path.len() - usize::from(is_closed)];

    write!(
        out,
        "0\nPOLYLINE\n8\n{layer}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n{flags}\n"
    )?;
    for vertex in vertices {
        let x = to_millimetres(vertex.x);
        let y = to_millimetres(page.y1 - vertex.y);
        write!(out, "0\nVERTEX\n8\n{layer}\n10\n{x}\n20\n{y}\n")?;
    }
    write!(out, "0\nSEQEND\n8\n{layer}\n")
}

/// Rounds to four decimal places. Adding zero turns `-0` into `0`.
fn to_millimetres(px: f64) -> f64 {
    (px / Unit::Millimetre.pixels() * 1e4).round() / 1e4 + 0.0
}

/// Finds a legal name for a layer that is not in `taken` yet, and adds it there.
fn claim_name(layer: Labels, taken: &mut HashSet<String>) -> String {
    let label = layer.names().next().unwrap_or("0").replace(" #", " ");
    let stem: String = label.chars().map(legal_spelling).collect();

    let mut name = format!("{stem:.LONGEST_NAME$}");
    let mut number = 2;
    while taken.contains(&name) {
        let suffix = format!("-{number}");
        let room = LONGEST_NAME - suffix.len();
        name = format!("{stem:.room$}{suffix}");
        number += 1;
    }

    taken.insert(name.clone());
    name
}

/// Release 12 allows only capitals, digits and `$_-`. Any other letter is written as its code
/// point, so 森 is `U68EE`.
fn legal_spelling(character: char) -> String {
    if character.is_ascii_alphanumeric() || "$-".contains(character) {
        character.to_ascii_uppercase().to_string()
    } else if character.is_alphanumeric() {
        format!("U{:04X}", u32::from(character))
    } else {
        "_".into()
    }
}

/// The number of the nearest of the [`INDEXED_COLOURS`]. A tie goes to the higher number.
fn nearest_colour_number(Colour(channels): Colour) -> usize {
    let squared_distance = |indexed: [u8; 3]| -> u32 {
        (0..3)
            .map(|channel| u32::from(indexed[channel].abs_diff(channels[channel])).pow(2))
            .sum()
    };

    (1..=INDEXED_COLOURS.len())
        .rev()
        .min_by_key(|&number| squared_distance(INDEXED_COLOURS[number - 1]))
        .unwrap_or(INDEXED_COLOURS.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layer_names_stay_distinct_within_what_release_12_allows() {
        let long = "x".repeat(40);
        let mut taken = HashSet::new();

        let names = ["1 #5b5443", "Cut", "cut", &long, &long]
            .map(|label| claim_name(Labels::from_names([label]), &mut taken));

        assert_eq!(
            names,
            [
                "1_5B5443",
                "CUT",
                "CUT-2",
                &"X".repeat(31),
                &("X".repeat(29) + "-2")
            ]
        );
    }
}

//! Writes strokes as DXF release 12, which every cutter's program reads: polylines in millimetres, with y up.

use std::collections::HashSet;
use std::io::{self, Write};

use super::Scene;
use crate::geometry::{Colour, Labels, Unit};

/// The colours that have the numbers from 1 on. The last is black or white, as the screen needs.
const INDEXED: [[u8; 3]; 7] = [
    [255, 0, 0],
    [255, 255, 0],
    [0, 255, 0],
    [0, 255, 255],
    [0, 0, 255],
    [255, 0, 255],
    [0, 0, 0],
];

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let (page, millimetres) = (scene.size.rect(), |px: f64| {
        (px / Unit::Millimetre.pixels() * 1e4).round() / 1e4 + 0.0
    });
    let mut taken = HashSet::new();
    let layers: Vec<_> = scene
        .marks
        .chunk_by(|one, other| one.layer == other.layer)
        .map(|marks| (name(marks[0].layer, &mut taken), marks))
        .collect();
    write!(
        out,
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n9\n$MEASUREMENT\n70\n1\n"
    )?;
    write!(
        out,
        "9\n$EXTMIN\n10\n0\n20\n0\n9\n$EXTMAX\n10\n{}\n20\n{}\n0\nENDSEC\n",
        millimetres(page.x1),
        millimetres(page.y1)
    )?;
    write!(
        out,
        "0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
    )?;
    write!(out, "0\nTABLE\n2\nLAYER\n70\n{}\n", layers.len())?;
    for (name, marks) in &layers {
        write!(
            out,
            "0\nLAYER\n2\n{name}\n70\n0\n62\n{}\n6\nCONTINUOUS\n",
            indexed(marks[0].paint.colour())
        )?;
    }
    write!(out, "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n")?;
    for (name, path) in layers.iter().flat_map(|(name, marks)| {
        marks
            .iter()
            .flat_map(|mark| mark.paths.iter())
            .map(move |path| (name, path))
    }) {
        let closed = usize::from(path.len() > 3 && path.first() == path.last());
        write!(
            out,
            "0\nPOLYLINE\n8\n{name}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n{closed}\n"
        )?;
        for point in &path[..path.len() - closed] {
            write!(
                out,
                "0\nVERTEX\n8\n{name}\n10\n{}\n20\n{}\n",
                millimetres(point.x),
                millimetres(page.y1 - point.y)
            )?;
        }
        write!(out, "0\nSEQEND\n8\n{name}\n")?;
    }
    write!(out, "0\nENDSEC\n0\nEOF\n")
}

/// Release 12 allows only 31 capitals, digits and `$_-`. Any other letter is written as its code, so 森 is `U68EE`.
fn name(layer: Labels, taken: &mut HashSet<String>) -> String {
    const LONGEST: usize = 31;
    let spell = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() || "$-".contains(letter) => {
            letter.to_ascii_uppercase().to_string()
        }
        _ if letter.is_alphanumeric() => format!("U{:04X}", u32::from(letter)),
        _ => "_".into(),
    };
    let whole: String = layer
        .names()
        .next()
        .unwrap_or("0")
        .replace(" #", " ")
        .chars()
        .map(spell)
        .collect();
    let endings = [String::new()]
        .into_iter()
        .chain((2..).map(|number| format!("-{number}")));
    let mut names = endings.map(|ending| format!("{whole:.*}{ending}", LONGEST - ending.len()));
    names
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}

fn indexed(colour: Colour) -> usize {
    let apart = |own: &[u8; 3]| {
        own.iter()
            .zip(colour.0)
            .map(|(&own, other)| u32::from(own.abs_diff(other)).pow(2))
            .sum::<u32>()
    };
    (0..INDEXED.len())
        .rev()
        .min_by_key(|&number| apart(&INDEXED[number]))
        .map_or(7, |number| number + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_keep_apart_within_what_release_12_allows() {
        let (long, mut taken) = ("x".repeat(40), HashSet::new());
        let names = ["1 #5b5443", "Cut", "cut", &long, &long]
            .map(|own| name(Labels::of([own]), &mut taken));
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

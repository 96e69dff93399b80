//! Each reader that was written here, as a function of any bytes, for `fuzz/` and for the tests below.
//!
//! Only a panic, a hang or a flood of memory is a fault, so results are dropped. What can be read is put to use on a
//! small page, since a reader must also refuse what would break the rest.

use std::path::Path;
use std::sync::Arc;

use crate::base::Progress;
use crate::eval::{Evaluator, Extent};
use crate::field::flow::{Element, table::Table};
use crate::field::formula;
use crate::formats::anonymous::anonymous;
use crate::formats::svg_import::{Findings, Import, Take};
use crate::formats::{archive, geo, mesh, photo, text};
use crate::geometry::{Colour, PageSize};
use crate::graph::file::{self, Reach};
use crate::graph::pack::{Origin, Pack};
use crate::graph::{Input, Kind, Literal, Setting};
use crate::library;
use crate::surface::Surface;
use crate::tangle::Edits;
use crate::terrain::Terrain;

type Reader = fn(&[u8]);

/// By the names of their folders in `tests/fixtures/readers`.
const READERS: [(&str, Reader); 11] = [
    ("graph", graph),
    ("growth", growth),
    ("layer", layer),
    ("mesh", mesh),
    ("pack", pack),
    ("photo", photo),
    ("raster", raster),
    ("script", script),
    ("svg", svg),
    ("tangle", tangle),
    ("typed", typed),
];

/// The reader of that name.
pub fn reader(name: &str) -> Option<Reader> {
    READERS.iter().find(|own| own.0 == name).map(|own| own.1)
}

/// A graph that opens must also save, open again as it was, and be planned.
fn graph(bytes: &[u8]) {
    let open = |bytes: &[u8]| file::parse(bytes, "a.ron", Reach::NOWHERE);
    let Ok(document) = open(bytes) else { return };
    let saved = file::to_text(&document, Reach::NOWHERE);
    let again = saved
        .clone()
        .and_then(|text| file::to_text(&open(text.as_bytes())?, Reach::NOWHERE));
    assert!(saved.is_ok() && saved == again, "{saved:?}\n{again:?}");
    let progress = Arc::new(Progress::default());
    progress.cancel();
    Evaluator::new(crate::host::memory(), library::built_in()).evaluate(
        &document,
        Extent::Check,
        &progress,
    );
}

/// A zip, or else the text of a manifest.
fn pack(bytes: &[u8]) {
    let files =
        archive::unzip_data(bytes).unwrap_or_else(|_| [("pack.ron".into(), bytes.into())].into());
    drop(Pack::new(files, Origin::Archive, "a", library::built_in()));
}

fn svg(bytes: &[u8]) {
    let take = [Take::Painted, Take::Lines, Take::ByColour, Take::AsDrawn][bytes.len() % 4];
    let import = Import {
        take,
        only: &[],
        drop_background: true,
        fit: true,
        least_opacity: 0.1,
    };
    drop(import.read(bytes, &mut Findings::default(), &Progress::default()));
    drop(anonymous(bytes));
}

fn photo(bytes: &[u8]) {
    drop(anonymous(bytes));
    drop(photo::read(bytes));
}

fn mesh(bytes: &[u8]) {
    drop(mesh::read("a.obj", bytes).and_then(|(mesh, is_stl)| Surface::new(mesh, is_stl).shell()));
}

fn raster(bytes: &[u8]) {
    drop(
        geo::read_raster(bytes, &mut Vec::new()).and_then(|raster| Terrain::new(&raster, 30.0, 8)),
    );
}

fn layer(bytes: &[u8]) {
    drop(
        geo::read_layer(bytes, &mut Vec::new())
            .and_then(|layer| layer.shape(None, |_| false, &Progress::default())),
    );
}

/// The short texts of inputs and flags, and a table of numbers.
fn typed(bytes: &[u8]) {
    let source = text::decode(bytes);
    drop(formula::compile(&source, &["x"]).map(|formula| formula(&[1.0])));
    drop((
        Table::parse(&source),
        Element::parse(&source),
        Edits::parse(&source),
    ));
    drop((source.parse::<PageSize>(), source.parse::<Colour>()));
    for kind in [
        Kind::Number,
        Kind::Point,
        Kind::List(&Kind::Number),
        Kind::List(&Kind::Colour),
    ] {
        drop(Input::new("a", "", kind).px().parse(&source));
    }
}

fn growth(bytes: &[u8]) {
    let nodes = r#""rules": (kind: "growth.text", inputs: {"rules": Param("text")}),
        "last": (kind: "growth.grow", inputs: {"rules": From("rules"), "budget": 60, "size": 4})"#;
    draw(nodes, bytes);
}

fn tangle(bytes: &[u8]) {
    let nodes = r#""rules": (kind: "tangle.text", inputs: {"rules": Param("text")}), "star": (kind: "shape.star"),
        "last": (kind: "tangle.expand", inputs: {"pattern": From("star"), "grammar": From("rules"), "steps": 6})"#;
    draw(nodes, bytes);
}

fn script(bytes: &[u8]) {
    let nodes = r#""star": (kind: "shape.star"),
        "last": (kind: "map.script", inputs: {"pattern": From("star"), "script": Param("text")})"#;
    draw(nodes, bytes);
}

/// Draws the node `last`, with the bytes for the parameter `text`.
fn draw(nodes: &str, bytes: &[u8]) {
    let output =
        r#""output": (kind: "output", inputs: {"pattern": From("last"), "size": "40x40"})"#;
    let source =
        format!(r#"(version: 1, parameters: [(name: "text")], nodes: {{{nodes}, {output}}})"#);
    let mut document = file::parse(source.as_bytes(), "a.ron", Reach::NOWHERE)
        .expect("the graph around a reader is sound");
    document.main.parameters[0].value = Some(Setting::Value(Literal::Text(text::decode(bytes))));
    let evaluation = Evaluator::once(crate::host::memory(), library::built_in()).evaluate(
        &document,
        Extent::Picture,
        &Arc::default(),
    );
    assert!(!evaluation.has_panicked(), "{:?}", evaluation.problems);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Key;

    const SCRAPS: [&str; 14] = [
        "",
        "-",
        "9999999999999999999999",
        "1e308",
        "NaN",
        "0",
        "(",
        ")",
        "[",
        "]",
        "\"",
        "é",
        "\n",
        ",",
    ];

    /// Sound files, and those named `found-*`, which once broke their reader.
    fn samples() -> impl Iterator<Item = (Reader, String, Vec<u8>)> {
        READERS.into_iter().flat_map(|(name, _)| {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("tests/fixtures/readers")
                .join(name);
            let paths = std::fs::read_dir(folder)
                .unwrap()
                .map(|entry| entry.unwrap().path());
            paths.map(move |path| {
                (
                    reader(name).unwrap(),
                    path.display().to_string(),
                    std::fs::read(path).unwrap(),
                )
            })
        })
    }

    #[test]
    fn no_sample_makes_its_reader_panic() {
        for (read, name, bytes) in samples() {
            assert!(std::panic::catch_unwind(|| read(&bytes)).is_ok(), "{name}");
        }
    }

    #[test]
    fn nor_does_any_damage_to_a_sound_one() {
        for (read, name, sample) in samples().filter(|sample| !sample.1.contains("found-")) {
            for round in 0..100 {
                let mut bytes = sample.clone();
                for key in (0..=round % 3).map(|change| Key(round).with(change)) {
                    let below =
                        |part: u64, count: usize| (key.with(part).unit() * count as f64) as usize;
                    let start = below(0, bytes.len());
                    let end = (start + below(1, 3).pow(3)).min(bytes.len());
                    bytes.splice(start..end, SCRAPS[below(2, SCRAPS.len())].bytes());
                }
                assert!(
                    std::panic::catch_unwind(|| read(&bytes)).is_ok(),
                    "{name}, round {round}"
                );
            }
        }
    }
}

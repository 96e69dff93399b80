//! Each of Inkloom's own readers as a function of any bytes, for `fuzz/` and for the tests below.
//!
//! Only a panic, a hang or a flood of memory is a fault, so results are dropped. Whatever can be
//! read is also put to use on a small page, since a reader must refuse what would break later
//! steps.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::Progress;
use crate::eval::{Evaluator, Extent};
use crate::field::flow::{FlowElement, table::FlowTable};
use crate::field::formula;
use crate::formats::anonymous::strip_metadata;
use crate::formats::drawing::{DrawingReader, PageChoice, TraceMode, Tracing};
use crate::formats::svg_import::{ImportMode, ImportReport, RegionColours, SvgImport};
use crate::formats::{archive, geo, mesh, photo, text};
use crate::geometry::{Colour, PageSize};
use crate::graph::file::{self, LinkScope};
use crate::graph::pack::{Pack, PackOrigin};
use crate::graph::{Input, Kind, Literal, Setting};
use crate::surface::Surface;
use crate::tangle::Edits;
use crate::terrain::Terrain;
use crate::{host, library};

type FuzzTarget = fn(&[u8]);

/// The readers, by the names of their folders in `tests/fixtures/readers`.
const READERS: [(&str, FuzzTarget); 14] = [
    ("bitmap", fuzz_drawing),
    ("dxf", fuzz_drawing),
    ("graph", fuzz_graph),
    ("growth", fuzz_growth),
    ("layer", fuzz_layer),
    ("mesh", fuzz_mesh),
    ("pack", fuzz_pack),
    ("pdf", fuzz_drawing),
    ("photo", fuzz_photo),
    ("raster", fuzz_raster),
    ("script", fuzz_script),
    ("svg", fuzz_svg),
    ("tangle", fuzz_tangle),
    ("typed", fuzz_typed),
];

/// The reader of that name.
pub fn reader(name: &str) -> Option<FuzzTarget> {
    let &(_, read) = READERS.iter().find(|&&(known, _)| known == name)?;
    Some(read)
}

/// A graph that opens must also save, open again as it was, and be planned.
fn fuzz_graph(bytes: &[u8]) {
    let open = |bytes: &[u8]| file::parse(bytes, "a.ron", LinkScope::NOWHERE);
    let Ok(document) = open(bytes) else { return };

    let saved = file::to_text(&document, LinkScope::NOWHERE);
    let reopened = saved.clone().and_then(|text| open(text.as_bytes()));
    let saved_again = reopened.and_then(|document| file::to_text(&document, LinkScope::NOWHERE));
    assert!(
        saved.is_ok() && saved == saved_again,
        "{saved:?}\n{saved_again:?}"
    );

    // Cancelling first lets the graph be planned, but keeps its nodes from doing long work.
    let progress = Arc::new(Progress::default());
    progress.cancel();
    let mut evaluator = Evaluator::new(host::memory(), library::built_in());
    evaluator.evaluate(&document, Extent::Check, &progress);
}

/// The bytes are read as a zip, or failing that as the text of a manifest.
fn fuzz_pack(bytes: &[u8]) {
    let only_manifest = |_| [("pack.ron".into(), bytes.into())].into();
    let files = archive::unzip_data(bytes).unwrap_or_else(only_manifest);
    drop(Pack::new(
        files,
        PackOrigin::Archive,
        "a",
        library::built_in(),
    ));
}

fn fuzz_svg(bytes: &[u8]) {
    // The length picks the mode, so that the fuzzer reaches each of them.
    const MODES: [ImportMode; 4] = [
        ImportMode::Painted,
        ImportMode::Lines,
        ImportMode::ByColour,
        ImportMode::AsDrawn,
    ];
    let import = SvgImport {
        mode: MODES[bytes.len() % MODES.len()],
        only: &[],
        drop_background: true,
        fit: true,
        least_opacity: 0.1,
        gap: 0.0,
        surround: false,
        region_colours: RegionColours::Own,
        hairline: 0.0,
    };

    drop(import.read(bytes, &mut ImportReport::default(), &Progress::default()));
    drop(strip_metadata(bytes, &PageChoice::Any));
}

/// A PDF, a DXF or a bitmap, which goes on to the reader of SVG.
fn fuzz_drawing(bytes: &[u8]) {
    const MODES: [TraceMode; 4] = [
        TraceMode::Auto,
        TraceMode::Colours,
        TraceMode::Outlines,
        TraceMode::CentreLines,
    ];
    let tracing = Tracing {
        mode: MODES[bytes.len() % MODES.len()],
        colours: None,
    };
    let reader = DrawingReader { page: 1, tracing };

    if let Ok(svg) = reader.to_svg(bytes, &mut BTreeSet::new(), &Progress::default()) {
        fuzz_svg(&svg);
    }
    drop(strip_metadata(bytes, &PageChoice::Any));
}

fn fuzz_photo(bytes: &[u8]) {
    drop(strip_metadata(bytes, &PageChoice::Any));
    drop(photo::read(bytes));
}

fn fuzz_mesh(bytes: &[u8]) {
    if let Ok(imported) = mesh::read_mesh("a.obj", bytes) {
        drop(Surface::new(imported.mesh, imported.is_stl).shell());
    }
}

fn fuzz_raster(bytes: &[u8]) {
    if let Ok(raster) = geo::read_raster(bytes, &mut Vec::new()) {
        drop(Terrain::new(&raster, 30.0, 8));
    }
}

fn fuzz_layer(bytes: &[u8]) {
    if let Ok(layer) = geo::read_layer(bytes, &mut Vec::new()) {
        drop(layer.to_shape(None, |_| false, &Progress::default()));
    }
}

/// The short texts of inputs and flags, and a table of numbers.
fn fuzz_typed(bytes: &[u8]) {
    let source = text::decode(bytes);

    drop(formula::compile(&source, &["x"]).map(|formula| formula(&[1.0])));
    drop(FlowTable::parse(&source));
    drop(FlowElement::parse_list(&source));
    drop(Edits::parse(&source));
    drop(source.parse::<PageSize>());
    drop(source.parse::<Colour>());

    for kind in [
        Kind::Number,
        Kind::Point,
        Kind::List(&Kind::Number),
        Kind::List(&Kind::Colour),
    ] {
        drop(Input::new("a", "", kind).px().parse(&source));
    }
}

fn fuzz_growth(bytes: &[u8]) {
    let nodes = r#"
        "rules": (kind: "growth.text", inputs: {"rules": Param("text")}),
        "last": (kind: "growth.grow", inputs: {"rules": From("rules"), "budget": 60, "size": 4}),
    "#;
    draw_with_text(nodes, bytes);
}

fn fuzz_tangle(bytes: &[u8]) {
    let nodes = r#"
        "rules": (kind: "tangle.text", inputs: {"rules": Param("text")}),
        "star": (kind: "shape.star"),
        "last": (
            kind: "tangle.expand",
            inputs: {"pattern": From("star"), "grammar": From("rules"), "steps": 6},
        ),
    "#;
    draw_with_text(nodes, bytes);
}

fn fuzz_script(bytes: &[u8]) {
    let nodes = r#"
        "star": (kind: "shape.star"),
        "last": (kind: "map.script", inputs: {"pattern": From("star"), "script": Param("text")}),
    "#;
    draw_with_text(nodes, bytes);
}

/// Makes a graph of some nodes, and draws the one called `last` on a small page. The bytes are the
/// value of the parameter `text`.
fn draw_with_text(nodes: &str, bytes: &[u8]) {
    let output =
        r#""output": (kind: "output", inputs: {"pattern": From("last"), "size": "40x40"})"#;
    let source =
        format!(r#"(version: 1, parameters: [(name: "text")], nodes: {{{nodes} {output}}})"#);
    let mut document = file::parse(source.as_bytes(), "a.ron", LinkScope::NOWHERE)
        .expect("the graph around a reader is sound");
    document.main.parameters[0].value = Some(Setting::Value(Literal::Text(text::decode(bytes))));

    let mut evaluator = Evaluator::single_use(host::memory(), library::built_in());
    let evaluation = evaluator.evaluate(&document, Extent::Picture, &Arc::default());
    assert!(!evaluation.has_panicked(), "{:?}", evaluation.problems);
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::panic::catch_unwind;
    use std::path::Path;

    use super::*;
    use crate::base::convert::floor_count;
    use crate::geometry::Key;

    /// Texts that readers tend to trip over.
    const AWKWARD_TEXTS: [&str; 14] = [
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

    /// A file for a reader. It is sound, unless it is named `found-*`: those once broke the reader.
    struct SampleFile {
        read: FuzzTarget,
        path: String,
        bytes: Vec<u8>,
    }

    fn samples() -> Vec<SampleFile> {
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/readers");

        let mut samples = Vec::new();
        for (name, _) in READERS {
            for entry in fs::read_dir(fixtures.join(name)).unwrap() {
                let path = entry.unwrap().path();
                samples.push(SampleFile {
                    read: reader(name).unwrap(),
                    path: path.display().to_string(),
                    bytes: fs::read(path).unwrap(),
                });
            }
        }
        samples
    }

    fn reads_without_panic(read: FuzzTarget, bytes: &[u8]) -> bool {
        catch_unwind(|| read(bytes)).is_ok()
    }

    /// Replaces 0, 1 or 8 bytes at a random place with an awkward text.
    fn damage(bytes: &mut Vec<u8>, key: Key) {
        let random_below =
            |draw: u64, count: usize| floor_count(key.with(draw).random_fraction() * count as f64);

        let start = random_below(0, bytes.len());
        let length = random_below(1, 3).pow(3);
        let end = (start + length).min(bytes.len());
        let replacement = AWKWARD_TEXTS[random_below(2, AWKWARD_TEXTS.len())];
        bytes.splice(start..end, replacement.bytes());
    }

    #[test]
    fn no_sample_makes_its_reader_panic() {
        for SampleFile { read, path, bytes } in samples() {
            assert!(reads_without_panic(read, &bytes), "{path}");
        }
    }

    #[test]
    fn no_damage_to_a_sound_sample_makes_its_reader_panic() {
        for SampleFile { read, path, bytes } in samples() {
            if path.contains("found-") {
                continue;
            }
            for round in 0..100 {
                // Each round makes from one to three changes.
                let mut damaged = bytes.clone();
                for change in 0..=round % 3 {
                    damage(&mut damaged, Key(round).with(change));
                }
                assert!(reads_without_panic(read, &damaged), "{path}, round {round}");
            }
        }
    }
}

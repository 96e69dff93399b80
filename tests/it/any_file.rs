//! A PDF, a DXF or any bitmap is a drawing, at its true size, and is shared without its metadata.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::fs;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::Value;

use crate::{Workspace, repository_path};

/// Each shows a red and a blue rectangle of 24 by 32 pixels on white, and most name an author.
const BITMAPS: [&str; 8] = [
    "flag.png",
    "flag.webp",
    "flag-lossy.webp",
    "flag.tif",
    "flag-palette.tif",
    "flag.bmp",
    "flag.gif",
    "flag.heic",
];
const SQUARE_INCH: f64 = 96.0 * 96.0;

fn fixture(name: &str) -> Vec<u8> {
    fs::read(repository_path("tests/fixtures/readers").join(name)).unwrap()
}

/// A workspace with a file called `file`, and a graph that takes it with some further inputs.
fn importing(content: impl AsRef<[u8]>, inputs: &str) -> Workspace {
    let workspace = Workspace::new();
    workspace.write("file", content);
    workspace.write(
        "a.ron",
        format!(
            r#"(version: 1, nodes: {{
            "d": (kind: "shape.import",
                inputs: {{"file": File("file"), "fit_page": false, {inputs}}}),
            "o": (kind: "output", inputs: {{"pattern": From("d"), "page_from": From("d")}})}})"#
        ),
    );
    workspace
}

fn ring_area(ring: &Value) -> f64 {
    let points: Vec<[f64; 2]> = serde_json::from_value(ring.clone()).unwrap();
    let crosses = points
        .windows(2)
        .map(|pair| pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0]);
    crosses.sum::<f64>().abs() / 2.0
}

struct Face {
    area: f64,
    properties: Value,
}

fn faces(workspace: &Workspace) -> Vec<Face> {
    workspace.succeed("render a.ron -o out.geojson");
    let map = workspace.read_json("out.geojson");
    let features = map["features"].as_array().unwrap().iter();
    let polygons = features.filter(|feature| feature["geometry"]["type"] == "Polygon");
    polygons
        .map(|feature| {
            let rings = feature["geometry"]["coordinates"].as_array().unwrap();
            let area = ring_area(&rings[0]) - rings[1..].iter().map(ring_area).sum::<f64>();
            Face {
                area,
                properties: feature["properties"].clone(),
            }
        })
        .collect()
}

fn areas_by_fill(workspace: &Workspace) -> BTreeMap<String, f64> {
    let mut areas = BTreeMap::new();
    for face in faces(workspace) {
        if let Some(fill) = face.properties["fill"].as_str() {
            *areas.entry(fill.into()).or_default() += face.area;
        }
    }
    areas
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!(
        (found / wanted - 1.0).abs() < share,
        "{found} is not {wanted}"
    );
}

fn error_for(content: impl AsRef<[u8]>, inputs: &str) -> String {
    importing(content, inputs).stderr_of("render a.ron -o out.svg")
}

fn dxf(blocks: &str, entities: &str) -> String {
    let words = format!(
        "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    words.split_whitespace().collect::<Vec<_>>().join("\r\n")
}

#[test]
fn every_kind_of_bitmap_gives_the_same_patches_whatever_its_name() {
    for name in BITMAPS {
        let workspace = importing(
            fixture(&format!("bitmap/{name}")),
            r#""take": "by-colour", "colours": 3"#,
        );

        let areas = areas_by_fill(&workspace);

        assert_eq!(areas.len(), 2, "{name}: {areas:?}");
        for ((fill, area), wanted) in areas.into_iter().zip([[30, 60, 200], [220, 40, 40]]) {
            let [_, found @ ..] = u32::from_str_radix(&fill[1..], 16).unwrap().to_be_bytes();
            let is_close = found
                .iter()
                .zip(wanted)
                .all(|(found, wanted)| found.abs_diff(wanted) < 8);
            assert!(is_close, "{name}: {fill}");
            assert_near(area, 24.0 * 32.0, 0.04);
        }
    }
}

#[test]
fn a_pdf_keeps_its_size_its_clips_and_its_layers() {
    let workspace = importing(fixture("pdf/three-pages.pdf"), r#""take": "by-colour""#);
    let areas = areas_by_fill(&workspace);
    assert_near(areas["#ff0000"], SQUARE_INCH / 4.0, 1e-3);
    assert_near(areas["#0000ff"], SQUARE_INCH / 8.0, 1e-3);

    let workspace = importing(
        fixture("pdf/three-pages.pdf"),
        r#""take": "as-drawn", "only": ["Cut & fold"]"#,
    );
    assert!(areas_by_fill(&workspace).into_keys().eq(["#ff0000"]));
}

#[test]
fn a_scan_on_a_later_page_of_a_pdf_is_traced() {
    let workspace = importing(
        fixture("pdf/three-pages.pdf"),
        r#""take": "by-colour", "page": 3"#,
    );

    assert_near(areas_by_fill(&workspace)["#000000"], SQUARE_INCH / 4.0, 0.1);
    assert!(
        error_for(fixture("pdf/three-pages.pdf"), r#""page": 4"#).contains("no page 4: it has 3")
    );
}

#[test]
fn a_dxf_has_the_areas_that_geometry_predicts_as_text_or_binary() {
    let hole = PI * 0.04;
    let slot = 0.5 + PI / 16.0;
    let oval = PI * 0.08;
    let segment_under_spline = PI / 16.0 - 0.125;
    let hatch = PI * 0.045;
    let mut wanted = vec![hole, hole, slot, oval, segment_under_spline, hatch];
    wanted.push(6.0 + PI / 2.0 - wanted.iter().sum::<f64>());
    wanted.sort_by(f64::total_cmp);

    for name in ["dxf/bracket.dxf", "dxf/bracket-binary.dxf"] {
        let faces = faces(&importing(fixture(name), r#""take": "lines""#));

        let mut found: Vec<f64> = faces.iter().map(|face| face.area / SQUARE_INCH).collect();
        found.sort_by(f64::total_cmp);
        assert_eq!(found.len(), wanted.len(), "{found:?}");
        for (&found, &wanted) in found.iter().zip(&wanted) {
            assert_near(found, wanted, 0.005);
        }
    }
}

#[test]
fn a_dxf_keeps_its_colours_and_says_what_it_left_out() {
    let workspace = importing(fixture("dxf/bracket.dxf"), r#""take": "by-colour""#);

    let colours = areas_by_fill(&workspace).into_keys();
    let notes = workspace.stderr_of("render a.ron -o out.svg");

    assert!(colours.eq(["#000000", "#0000ff", "#123456", "#ff0000"]));
    assert!(
        notes.contains("text was skipped") && notes.contains("off or frozen"),
        "{notes}"
    );
}

#[test]
fn a_closed_spline_through_points_of_a_circle_is_that_circle() {
    let point = |step: i32| {
        let (sin, cos) = (f64::from(step) * PI / 6.0).sin_cos();
        format!("11 {} 21 {} ", 25.4 * cos, 25.4 * sin)
    };
    let points: String = (0..12).map(point).collect();
    let workspace = importing(
        dxf("", &format!("0 SPLINE 70 1 71 3 {points}")),
        r#""take": "lines""#,
    );

    assert_near(faces(&workspace)[0].area, PI * SQUARE_INCH, 0.005);
}

#[test]
fn a_dxf_that_would_never_end_is_refused() {
    let holds_itself = dxf("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 A");
    let vast_array = dxf(
        "0 BLOCK 2 A 0 CIRCLE 40 1 0 ENDBLK",
        "0 INSERT 2 A 70 30000 71 30000",
    );

    assert!(error_for(holds_itself, "").contains("holds itself"));
    assert!(error_for(vast_array, "").contains("the limit is 2 million"));
    assert!(error_for(dxf("", "0 CIRCLE 40 wide"), "").contains("line 14"));
}

#[test]
fn what_cannot_be_read_is_refused_by_name_with_what_to_save_it_as() {
    let cases: [(&[u8], &str); 5] = [
        (
            b"%!PS-Adobe-3.0 EPSF-3.0\n%%Creator: Adobe Illustrator",
            "an EPS file",
        ),
        (b"\xc5\xd0\xd3\xc6\0\0\0\0", "an EPS file"),
        (
            b"%!PS-Adobe-3.0\n%%Creator: Adobe Illustrator(R) 8.0",
            "no PDF inside",
        ),
        (b"\0\0\0\x14ftypavif\0\0\0\0mif1", "an AVIF image"),
        (b"AC1027\0\0", "a DWG file"),
    ];
    for (content, name) in cases {
        let error = error_for(content, "");
        assert!(
            error.contains(name) && error.contains("Save it as"),
            "{error}"
        );
    }
}

/// The one file that a graph holds in Base64.
fn carried_file(graph: &str) -> Vec<u8> {
    let (_, rest) = graph.rsplit_once("\"file\": \"").unwrap();
    let (encoded, _) = rest.split_once('"').unwrap();
    BASE64_STANDARD.decode(encoded).unwrap()
}

fn holds(bytes: &[u8], word: &str) -> bool {
    bytes
        .windows(word.len())
        .any(|window| window == word.as_bytes())
}

#[test]
fn an_export_draws_the_same_again_and_carries_no_metadata() {
    let others = ["dxf/bracket.dxf", "pdf/three-pages.pdf"].map(String::from);
    for name in BITMAPS
        .map(|name| format!("bitmap/{name}"))
        .into_iter()
        .chain(others)
    {
        let workspace = importing(fixture(&name), r#""take": "as-drawn", "page": 3"#);

        workspace.succeed("render a.ron -o first.svg");
        fs::remove_file(workspace.path("file")).unwrap();
        workspace.succeed("render first.svg -o second.svg");
        workspace.succeed("share first.svg -o carried.ron");

        assert_eq!(
            workspace.read_text("first.svg"),
            workspace.read_text("second.svg"),
            "{name}"
        );
        assert!(
            !holds(
                &carried_file(&workspace.read_text("carried.ron")),
                "private"
            ),
            "{name}"
        );
    }
}

#[test]
fn only_the_page_that_is_drawn_is_shared() {
    let workspace = importing(fixture("pdf/three-pages.pdf"), r#""page": 2"#);

    workspace.succeed("share a.ron -o carried.ron");

    let zip = carried_file(&workspace.read_text("carried.ron"));
    assert!(holds(&zip, "page-2") && !holds(&zip, "page-1") && !holds(&zip, "page-3"));
}

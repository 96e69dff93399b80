//! Imports small drawings whose areas and lengths can be worked out by hand.

use std::f64::consts::PI;
use std::io::Write;

use super::*;

/// A whole document, with a page of 400 by 400 px.
fn svg(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg"
            xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
            width="400" height="400">{body}</svg>"#
    )
}

struct ImportAttempt {
    result: Result<Shape>,
    report: ImportReport,
}

fn try_import(file: impl AsRef<[u8]>, mode: ImportMode, only: &[&str]) -> ImportAttempt {
    let only: Vec<String> = only.iter().map(ToString::to_string).collect();
    let import = SvgImport {
        mode,
        only: &only,
        drop_background: false,
        fit: true,
        least_opacity: 0.1,
        gap: 0.0,
        surround: false,
        region_colours: RegionColours::Own,
        hairline: 0.0,
    };

    let mut report = ImportReport::default();
    let result = import.read(file.as_ref(), &mut report, &Progress::default());
    ImportAttempt { result, report }
}

/// Imports all of a file that is known to be good.
fn import(file: impl AsRef<[u8]>, mode: ImportMode) -> Shape {
    try_import(file, mode, &[]).result.unwrap()
}

fn error_message(file: &str, only: &[&str]) -> String {
    let attempt = try_import(file, ImportMode::Painted, only);
    attempt.result.unwrap_err().to_string()
}

fn area(shape: &Shape) -> f64 {
    let rings = shape.curves().points();
    rings.iter().map(polyline::signed_area).sum()
}

#[test]
fn the_painted_region_has_the_area_that_geometry_predicts() {
    let cases = [
        (r#"<circle cx="200" cy="200" r="100"/>"#, PI * 1e4),
        (
            r#"<circle cx="200" cy="200" r="100" fill="none" stroke="red" stroke-width="10"/>"#,
            PI * 2000.0,
        ),
        (
            r#"<path fill-rule="evenodd" d="M0 0H100V100H0ZM10 10H60V60H10Z"/>"#,
            7500.0,
        ),
        (r#"<path d="M0 0H100V100H0ZM10 10H60V60H10Z"/>"#, 1e4),
        (
            r#"<path d="M0 50H400" stroke="red" stroke-width="4" stroke-dasharray="10 30"/>"#,
            400.0,
        ),
        (
            r#"<style>.a{fill:none}</style>
               <rect class="a" width="90" height="90"/>
               <rect width="10" height="10"/>"#,
            100.0,
        ),
        (
            r##"<rect id="r" width="10" height="10"/>
                <use href="#r" transform="translate(90 90) scale(-2 3)"/>"##,
            700.0,
        ),
        (
            r#"<clipPath id="c"><rect width="50" height="20"/></clipPath>
               <rect clip-path="url(#c)" width="30" height="90"/>"#,
            600.0,
        ),
        (
            r#"<rect x="-1e12" y="-1e12" width="2e12" height="2e12"/>"#,
            16e4,
        ),
        (
            r#"<rect width="50" height="50" opacity="0.02"/><rect width="5" height="5"/>"#,
            25.0,
        ),
        (
            r#"<mask id="m">
                 <rect width="50" height="50" fill="white"/>
                 <rect width="10" height="10"/>
               </mask>
               <rect mask="url(#m)" width="90" height="90"/>"#,
            2400.0,
        ),
    ];

    for (body, expected) in cases {
        let found = area(&import(svg(body), ImportMode::Painted));
        assert!((found / expected - 1.0).abs() < 2e-3, "{body}: {found}");
    }
}

#[test]
fn a_white_figure_on_a_black_square_is_picked_by_its_colour() {
    let drawing = svg(r#"
        <rect width="400" height="400"/>
        <rect width="100" height="100" fill="white"/>
        <rect width="10" height="10"/>"#);

    let white = try_import(&drawing, ImportMode::Painted, &["#ffffff"]);
    assert_eq!(area(&white.result.unwrap()), 9900.0);
    assert_eq!(white.report.parts, ["#000000", "#ffffff"]);

    let by_colour = import(&drawing, ImportMode::ByColour);
    assert_eq!(by_colour.curves().areas().len(), 2);
    assert_eq!(area(&by_colour), 16e4);

    assert!(error_message(&drawing, &["#fffff0"]).contains("#ffffff"));
}

#[test]
fn layers_and_ids_become_labels_and_small_markers_become_anchors() {
    let drawing = svg(r#"
        <g id="g1" inkscape:groupmode="layer" inkscape:label="Sky &amp; sea">
          <rect id="sun" width="20" height="20"/>
        </g>
        <g id="g2" inkscape:groupmode="layer" inkscape:label="Land">
          <rect id="hill" width="10" height="50"/>
          <circle id="start" cx="7" cy="9" r="2"/>
        </g>"#);
    let labels = |mode: ImportMode| -> Vec<&'static str> {
        let shape = import(&drawing, mode);
        let areas = shape.curves().areas();
        areas.iter().flat_map(|area| area.labels.names()).collect()
    };

    assert_eq!(labels(ImportMode::ByLayer), ["Sky & sea", "Land"]);
    assert_eq!(labels(ImportMode::ById), ["sun", "hill"]);

    let attempt = try_import(&drawing, ImportMode::Painted, &["Sky & sea"]);
    let sky = attempt.result.unwrap();
    assert_eq!(area(&sky), 400.0);
    assert!(sky.ends()[0].distance(Point::new(7.0, 9.0)) < 0.02);
}

#[test]
fn lines_are_cut_by_clips() {
    let drawing = svg(r#"
        <clipPath id="c"><rect width="50" height="20"/></clipPath>
        <path clip-path="url(#c)" stroke="red" d="M10 10H300"/>"#);

    let shape = import(drawing, ImportMode::Lines);

    let length: f64 = shape.curves().points().iter().map(polyline::length).sum();
    assert_eq!(length, 40.0);
}

#[test]
fn a_page_keeps_its_unit_and_an_icon_is_enlarged() {
    let page = |size: &str| {
        let drawing = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size}><rect width="5" height="5"/></svg>"#
        );
        import(drawing, ImportMode::Painted)
            .page()
            .unwrap()
            .to_string()
    };

    assert_eq!(page(r#"width="21mm" height="29.7mm""#), "21x29.7mm");
    assert_eq!(page(r#"viewBox="0 0 32 16""#), "800x400");
    assert_eq!(
        page(r#"width="100%" height="100%" viewBox="0 0 300 500""#),
        "300x500"
    );
}

#[test]
fn compressed_files_are_unpacked() {
    let drawing = svg(r#"<rect width="5" height="5"/>"#);
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(drawing.as_bytes()).unwrap();
    let compressed = encoder.finish().unwrap();

    assert_eq!(area(&import(compressed, ImportMode::Painted)), 25.0);
}

#[test]
fn what_is_skipped_is_reported() {
    let drawing = svg(r#"
        <image href="photo.png" width="9" height="9"/>
        <circle id="dot" r="-4"/>
        <rect width="5" height="5" filter="blur(2)"/>"#);

    let report = try_import(drawing, ImportMode::Painted, &[]).report;

    let notes = Vec::from_iter(report.notes).join("\n");
    for word in ["bitmap", "dot", "filters"] {
        assert!(notes.contains(word), "{notes}");
    }
}

#[test]
fn text_becomes_outlines_even_when_its_font_is_missing() {
    let drawing =
        svg(r#"<text x="20" y="200" font-size="90" font-family="No Such Font">Ink</text>"#);

    assert!(area(&import(drawing, ImportMode::Painted)) > 500.0);
}

#[test]
fn broken_files_are_refused_with_their_cause() {
    let too_deep = svg(&"<g>".repeat(100_000));

    assert!(error_message("<svg><g>", &[]).contains("not a whole SVG"));
    assert!(error_message("<html/>", &[]).contains("<html>"));
    assert!(error_message(&too_deep, &[]).contains("nested"));
}

/// Checks the area both as one painted region and as drawn.
fn assert_covers(body: &str, expected_area: f64) {
    for mode in [ImportMode::Painted, ImportMode::AsDrawn] {
        let found = area(&import(svg(body), mode));
        assert!((found - expected_area).abs() < 1.0, "{body}");
    }
}

#[test]
fn masks_let_through_what_a_browser_shows() {
    let stroked = r#"<mask id="m"><path d="M0 50H100" stroke="white" stroke-width="20"/></mask>"#;
    let partly_faint = r#"
        <mask id="m">
          <rect width="100" height="50" fill="white"/>
          <rect width="100" height="100" fill="white" opacity="0.2"/>
        </mask>"#;
    let itself_masked = r#"
        <mask id="n"><rect width="50" height="100" fill="white"/></mask>
        <mask id="m" mask="url(#n)"><rect width="100" height="50" fill="white"/></mask>"#;
    let square_with =
        |mask: &str| format!(r#"{mask}<rect width="100" height="100" mask="url(#m)"/>"#);

    assert_covers(&square_with(stroked), 2000.0);
    assert_covers(&square_with(partly_faint), 5000.0);
    assert_covers(&square_with(itself_masked), 2500.0);
}

#[test]
fn a_line_to_a_far_point_keeps_its_direction() {
    assert_covers(r#"<path d="M0 0L4e7 1e7V4e7H0Z"/>"#, 140_000.0);
}

#[test]
fn tags_in_a_comment_do_not_count_as_nesting() {
    let tags = "<g>".repeat(300);
    let body = format!(r#"<!-- {tags} --><rect width="10" height="10"/>"#);

    assert_covers(&body, 100.0);
}

#[test]
fn dashes_are_separate_lines_unless_they_merge_into_one() {
    let line_with = |style: &str| {
        svg(&format!(
            r#"<path d="M0 50H400" fill="none" stroke="red" stroke-width="40" {style}/>"#
        ))
    };
    let coarse = line_with(r#"stroke-dasharray="10 30""#);
    let fine = line_with(r#"stroke-dasharray="0.001" stroke-linecap="round""#);

    assert_eq!(import(coarse, ImportMode::AsDrawn).curves().len(), 10);
    assert!((area(&import(fine, ImportMode::Painted)) - 16_000.0).abs() < 1.0);
}

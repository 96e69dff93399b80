use std::f64::consts::PI;
use std::io::Write;

use super::*;
use crate::geometry::{Point, polyline};

fn svg(body: &str) -> String {
    let namespaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
    format!(r#"<svg {namespaces} width="400" height="400">{body}</svg>"#)
}

fn import(bytes: impl AsRef<[u8]>, take: Take, only: &[&str]) -> (Result<Shape>, Findings) {
    let (only, mut findings) = (
        only.iter().map(|name| name.to_string()).collect::<Vec<_>>(),
        Findings::default(),
    );
    (
        Import {
            take,
            only: &only,
            drop_background: false,
            fit: true,
            least_opacity: 0.1,
        }
        .read(bytes.as_ref(), &mut findings, &Progress::default()),
        findings,
    )
}

fn area(shape: &Shape) -> f64 {
    shape
        .curves()
        .points()
        .iter()
        .map(polyline::signed_area)
        .sum()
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
            r#"<style>.a{fill:none}</style><rect class="a" width="90" height="90"/><rect width="10" height="10"/>"#,
            100.0,
        ),
        (
            r##"<rect id="r" width="10" height="10"/><use href="#r" transform="translate(90 90) scale(-2 3)"/>"##,
            700.0,
        ),
        (
            r#"<clipPath id="c"><rect width="50" height="20"/></clipPath><rect clip-path="url(#c)" width="30" height="90"/>"#,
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
            r#"<mask id="m"><rect width="50" height="50" fill="white"/><rect width="10" height="10"/></mask><rect mask="url(#m)" width="90" height="90"/>"#,
            2400.0,
        ),
    ];
    for (body, expected) in cases {
        let found = area(&import(svg(body), Take::Painted, &[]).0.unwrap());
        assert!((found / expected - 1.0).abs() < 2e-3, "{body}: {found}");
    }
}

#[test]
fn a_white_figure_on_a_black_square_is_picked_by_its_colour() {
    let drawing = svg(
        r#"<rect width="400" height="400"/><rect width="100" height="100" fill="white"/><rect width="10" height="10"/>"#,
    );
    let (white, findings) = import(&drawing, Take::Painted, &["#ffffff"]);
    assert_eq!(
        (area(&white.unwrap()), findings.parts),
        (9900.0, vec!["#000000".into(), "#ffffff".into()])
    );
    let by_colour = import(&drawing, Take::ByColour, &[]).0.unwrap();
    assert_eq!(
        (by_colour.curves().areas().len(), area(&by_colour)),
        (2, 16e4)
    );
    assert!(
        import(&drawing, Take::Painted, &["#fffff0"])
            .0
            .unwrap_err()
            .to_string()
            .contains("#ffffff")
    );
}

#[test]
fn layers_and_ids_become_labels_and_small_markers_become_anchors() {
    let drawing = svg(
        r#"<g id="g1" inkscape:groupmode="layer" inkscape:label="Sky &amp; sea"><rect id="sun" width="20" height="20"/></g>
        <g id="g2" inkscape:groupmode="layer" inkscape:label="Land"><rect id="hill" width="10" height="50"/>
        <circle id="start" cx="7" cy="9" r="2"/></g>"#,
    );
    let labels = |take| {
        let shape = import(&drawing, take, &[]).0.unwrap();
        shape
            .curves()
            .areas()
            .iter()
            .flat_map(|area| area.labels.names())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (labels(Take::ByLayer), labels(Take::ById)),
        (vec!["Sky & sea", "Land"], vec!["sun", "hill"])
    );
    let sky = import(&drawing, Take::Painted, &["Sky & sea"]).0.unwrap();
    assert_eq!(area(&sky), 400.0);
    assert!(sky.ends()[0].distance(Point::new(7.0, 9.0)) < 0.02);
}

#[test]
fn lines_are_cut_by_clips() {
    let drawing = svg(
        r#"<clipPath id="c"><rect width="50" height="20"/></clipPath><path clip-path="url(#c)" stroke="red" d="M10 10H300"/>"#,
    );
    let shape = import(drawing, Take::Lines, &[]).0.unwrap();
    assert_eq!(
        shape
            .curves()
            .points()
            .iter()
            .map(polyline::length)
            .sum::<f64>(),
        40.0
    );
}

#[test]
fn a_page_keeps_its_unit_and_an_icon_is_enlarged() {
    let page = |size: &str| {
        let drawing = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size}><rect width="5" height="5"/></svg>"#
        );
        import(drawing, Take::Painted, &[])
            .0
            .unwrap()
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
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed
        .write_all(svg(r#"<rect width="5" height="5"/>"#).as_bytes())
        .unwrap();
    assert_eq!(
        area(
            &import(packed.finish().unwrap(), Take::Painted, &[])
                .0
                .unwrap()
        ),
        25.0
    );
}

#[test]
fn what_is_skipped_is_reported() {
    let body = r#"<image href="photo.png" width="9" height="9"/><circle id="dot" r="-4"/><rect width="5" height="5" filter="blur(2)"/>"#;
    let notes = Vec::from_iter(import(svg(body), Take::Painted, &[]).1.notes).join("\n");
    assert!(
        ["bitmap", "dot", "filters"]
            .iter()
            .all(|word| notes.contains(word)),
        "{notes}"
    );
}

#[test]
fn text_becomes_outlines_even_when_its_font_is_missing() {
    let shape = import(
        svg(r#"<text x="20" y="200" font-size="90" font-family="No Such Font">Ink</text>"#),
        Take::Painted,
        &[],
    )
    .0;
    assert!(area(&shape.unwrap()) > 500.0);
}

#[test]
fn broken_files_are_refused_with_their_cause() {
    let cases = [
        ("<svg><g>".into(), "not a whole SVG"),
        ("<html/>".into(), "<html>"),
        (svg(&"<g>".repeat(100_000)), "nested"),
    ];
    for (source, cause) in cases {
        assert!(
            import(source, Take::Painted, &[])
                .0
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}

#[test]
fn masks_dashes_and_far_lines_cover_what_a_browser_shows() {
    let masked = |mask: &str| format!(r##"{mask}<rect width="100" height="100" mask="url(#m)"/>"##);
    let white = r#"<rect width="100" height="50" fill="white"/>"#;
    let cases = [
        (
            masked(r#"<mask id="m"><path d="M0 50H100" stroke="white" stroke-width="20"/></mask>"#),
            2000.0,
        ),
        (
            masked(&format!(
                r#"<mask id="m">{white}<rect width="100" height="100" fill="white" opacity="0.2"/></mask>"#
            )),
            5000.0,
        ),
        (
            masked(&format!(
                r##"<mask id="n"><rect width="50" height="100" fill="white"/></mask><mask id="m" mask="url(#n)">{white}</mask>"##
            )),
            2500.0,
        ),
        (r#"<path d="M0 0L4e7 1e7V4e7H0Z"/>"#.into(), 140_000.0),
        (
            format!(
                r#"<!-- {} --><rect width="10" height="10"/>"#,
                "<g>".repeat(300)
            ),
            100.0,
        ),
    ];
    for ((body, expected), take) in cases
        .iter()
        .flat_map(|case| [(case, Take::Painted), (case, Take::AsDrawn)])
    {
        assert!(
            (area(&import(svg(body), take, &[]).0.unwrap()) - expected).abs() < 1.0,
            "{body}"
        );
    }
    let dashed = |more: &str| {
        svg(&format!(
            r#"<path d="M0 50H400" fill="none" stroke="red" stroke-width="40" {more}/>"#
        ))
    };
    assert_eq!(
        import(dashed(r#"stroke-dasharray="10 30""#), Take::AsDrawn, &[])
            .0
            .unwrap()
            .curves()
            .len(),
        10
    );
    let fine = import(
        dashed(r#"stroke-dasharray="0.001" stroke-linecap="round""#),
        Take::Painted,
        &[],
    )
    .0
    .unwrap();
    assert!((area(&fine) - 16_000.0).abs() < 1.0);
}

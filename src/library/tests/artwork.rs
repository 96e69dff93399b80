//! A drawing's regions and its ink, measured on drawings whose areas are known.

use std::f64::consts::PI;

use tempfile::NamedTempFile;

use super::{areas, assert_near, drawn_length, labels_at, map, total_area};
use crate::geometry::{Colour, Point};
use crate::planar::PlanarMap;

const BLACK_LINE: &str = r#"fill="none" stroke="black""#;
const INK_ALONE: &str = "i artwork.ink drawing=@d";

/// The map of some nodes, after a node `d` that imports a drawing of 400 by 400 px.
pub(super) fn imported(body: &str, inputs: &str, nodes: &str) -> std::sync::Arc<PlanarMap> {
    let file = NamedTempFile::with_suffix(".svg").unwrap();
    let svg =
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">{body}</svg>"#);
    std::fs::write(&file, svg).unwrap();

    let path = file.path();
    map(&format!(
        "d shape.import file=File({path:?}); {inputs}\n{nodes}"
    ))
}

fn regions(body: &str) -> std::sync::Arc<PlanarMap> {
    imported(body, r#"take="regions""#, "")
}

pub(super) fn fill_at(map: &PlanarMap, x: f64, y: f64) -> Option<String> {
    let face = map.face_at(Point::new(x, y));
    map.face_as_area(face).fill.map(Colour::hex)
}

#[track_caller]
fn assert_areas(map: &PlanarMap, expected: &[f64]) {
    let mut found = areas(map);
    found.sort_by(f64::total_cmp);
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (found, &expected) in found.into_iter().zip(expected) {
        assert_near(found, expected, 0.01);
    }
}

/// A square of 300 px, whose middle line stops `gap` px short of its lower side.
fn square_with_divider(gap: f64) -> String {
    let end = 349.0 - gap;
    format!(r#"<path d="M50 50H350V350H50ZM150 50V{end}" {BLACK_LINE} stroke-width="2"/>"#)
}

#[test]
fn each_visible_patch_is_a_region_with_its_colour_layer_and_id() {
    let map = regions(
        r##"<g id="sky">
            <rect id="hidden" x="100" y="100" width="20" height="20" fill="#00ff00"/>
            <rect id="day" x="50" y="50" width="300" height="100" fill="#0000ff"/>
            <rect id="pole" x="150" y="50" width="50" height="100" fill="#ff0000"/></g>"##,
    );

    assert_areas(&map, &[5000.0, 10_000.0, 15_000.0]);
    assert_eq!(fill_at(&map, 110.0, 110.0).unwrap(), "#0000ff");
    assert_eq!(labels_at(&map, 175.0, 100.0), "#ff0000 pole sky");
}

#[test]
fn translucent_paint_makes_a_region_of_the_colour_that_shows() {
    let map = regions(
        r#"<rect x="50" y="50" width="200" height="100" fill="white"/>
           <rect x="50" y="50" width="50" height="100" fill="red" opacity="0.4"/>"#,
    );

    assert_areas(&map, &[5000.0, 15_000.0]);
    assert_eq!(fill_at(&map, 70.0, 100.0).unwrap(), "#ff9999");
}

#[test]
fn regions_meet_down_the_middle_of_a_line_however_it_is_drawn() {
    let filled_outlines = r#"<path fill-rule="evenodd"
        d="M48 48H352V352H48ZM52 52H148V348H52ZM152 52H348V348H152Z"/>"#;
    let stroked = |width: f64| {
        format!(r#"<path d="M50 50H350V350H50ZM150 50V350" {BLACK_LINE} stroke-width="{width}"/>"#)
    };

    for body in [filled_outlines, &stroked(4.0), &stroked(0.001)] {
        let map = regions(body);
        assert_areas(&map, &[30_000.0, 60_000.0]);
        // The border between them counts once, so they share it.
        assert_near(drawn_length(&map), 1500.0, 0.01);
    }
}

#[test]
fn a_break_is_closed_if_it_is_a_hairline_or_no_wider_than_the_gap() {
    let with_gap = |drawn: f64, allowed: f64| {
        let inputs = format!(r#"take="regions"; gap={allowed}"#);
        imported(&square_with_divider(drawn), &inputs, "")
    };

    assert_areas(&with_gap(0.1, 0.0), &[30_000.0, 60_000.0]);
    assert_areas(&with_gap(6.0, 6.5), &[30_000.0, 60_000.0]);
    assert_areas(&with_gap(6.0, 5.0), &[90_000.0]);
}

#[test]
fn closing_gaps_does_not_cut_the_tip_off_a_wedge() {
    let wedge = format!(r#"<path d="M20 180L380 200L20 220Z" {BLACK_LINE} stroke-width="0.2"/>"#);
    let map = imported(&wedge, r#"take="regions"; gap=15"#, "");

    assert_areas(&map, &[7200.0]);
}

#[test]
fn slivers_and_specks_join_their_neighbours() {
    let map = regions(
        r#"<rect x="50" y="50" width="300" height="300" fill="yellow"/>
           <rect x="50" y="50" width="99.9" height="300" fill="red"/>
           <rect x="150" y="50" width="200" height="300" fill="aqua"/>
           <rect x="250" y="200" width="1" height="1" fill="white"/>"#,
    );

    assert_areas(&map, &[30_000.0, 60_000.0]);
}

#[test]
fn the_hole_of_a_shape_is_a_region_only_with_the_surround() {
    let ring = r#"<path fill-rule="evenodd" d="M50 50H350V350H50ZM150 150H250V250H150Z"/>"#;
    assert_areas(&regions(ring), &[80_000.0]);

    let map = imported(ring, r#"take="regions"; surround=true"#, "");
    assert_areas(&map, &[10_000.0, 70_000.0, 80_000.0]);
    assert_eq!(labels_at(&map, 10.0, 10.0), "background");
}

#[test]
fn a_background_is_dropped_but_its_colour_stays_within_the_drawing() {
    let eye = r#"<rect width="400" height="400" fill="white"/>
        <circle cx="200" cy="200" r="100" fill="teal"/>
        <circle cx="200" cy="200" r="50" fill="white"/>"#;
    let map = imported(eye, r#"take="regions"; drop_background=true"#, "");

    assert_areas(&map, &[PI * 2500.0, PI * 7500.0]);
}

#[test]
fn ink_keeps_its_weight_and_its_loose_lines_but_not_what_is_hidden() {
    let body = format!(
        r#"<path d="M50 50H350V350H50ZM100 200H300" {BLACK_LINE} stroke-width="1.25"/>
           <rect x="200" y="150" width="120" height="100" fill="pink"/>"#
    );
    let ink = imported(&body, r#"take="regions""#, INK_ALONE);

    assert_near(drawn_length(&ink), 1200.0 + 100.0, 0.001);
    for edge in ink.edges() {
        assert_eq!(ink.edge_as_line(edge).pen.width, Some(1.25));
    }
}

#[test]
fn a_hidden_stroke_does_not_come_back_where_another_crosses_it() {
    let body = r#"<path d="M100 200H300" stroke="red"/>
        <rect x="50" y="50" width="300" height="300" fill="pink"/>
        <path d="M200 100V300" stroke="black" stroke-width="9" stroke-linecap="round"
              stroke-linejoin="round"/>"#;

    let ink = imported(body, r#"take="regions""#, INK_ALONE);

    assert_near(drawn_length(&ink), 200.0, 0.001);
}

#[test]
fn bold_letters_are_regions_though_they_are_as_thin_as_lines() {
    let letter = r#"<path d="M50 50H56V344H350V350H50Z"/>"#;

    assert_areas(&regions(letter), &[6.0 * 594.0]);
}

#[test]
fn loose_hairlines_enclose_a_solid_with_its_hole_and_are_drawn_once() {
    let plate = format!(
        r#"<g {BLACK_LINE} stroke-width="0.1"><path d="M50 50H350"/><path d="M350 350V50"/>
           <path d="M50 50V350H350"/><circle cx="200" cy="200" r="50"/></g>"#
    );
    let with_ink = "i artwork.ink pattern=@d; drawing=@d";
    let map = imported(&plate, r#"take="solid""#, with_ink);

    assert_areas(&map, &[90_000.0 - PI * 2500.0]);
    assert_near(drawn_length(&map), 1200.0 + PI * 100.0, 0.005);
}

#[test]
fn a_painted_hairline_stays_one_line_unless_it_lies_on_other_paint() {
    let body = format!(
        r#"<rect x="10" y="10" width="100" height="100"/>
           <g {BLACK_LINE} stroke-width="0.1"><path d="M20 50H90"/><path d="M20 300H320"/></g>"#
    );

    assert_near(
        drawn_length(&imported(&body, "hairline=1", "")),
        400.0 + 300.0,
        0.001,
    );
    assert_near(
        drawn_length(&imported(&body, "hairline=0", "")),
        400.0 + 600.0,
        0.001,
    );
}

#[test]
fn a_bent_region_gives_its_own_colour_and_tone() {
    // The centroid of the ring lies in the disc.
    let target = r#"<circle cx="200" cy="200" r="100" fill="red"/>
        <circle cx="200" cy="200" r="60" fill="white"/>"#;
    let inputs = r#"take="regions""#;

    let recoloured = imported(
        target,
        inputs,
        "c artwork.colour drawing=@d
         f style.fill pattern=@d; colour=@c",
    );
    assert_eq!(fill_at(&recoloured, 120.0, 200.0).unwrap(), "#ff0000");

    let darker_parts = imported(
        target,
        inputs,
        r#"t artwork.tone drawing=@d
           c math.compare a=@t; b=0.5
           k map.keep pattern=@d; select=@c"#,
    );
    assert_near(total_area(&darker_parts), PI * 6400.0, 0.01);
}

#[test]
fn a_region_starts_its_tangle_from_the_tag_that_it_is_labelled_with() {
    let halves = r#"<rect id="sea" width="200" height="400" fill="blue"/>
        <rect id="land" x="200" width="200" height="400" fill="green"/>"#;
    let tangled = |by_label: bool| {
        let rules = r"ungroup() : start -> [<plain>]\nungroup() : sea -> [<waves>]";
        let nodes = format!(
            "g tangle.text rules=\"{rules}\"
             t tangle.expand pattern=@d; grammar=@g; wobble=0; start_by_label={by_label}"
        );
        imported(halves, r#"take="regions""#, &nodes)
    };

    assert!(labels_at(&tangled(true), 100.0, 200.0).contains("waves"));
    assert!(labels_at(&tangled(true), 300.0, 200.0).contains("plain"));
    assert!(labels_at(&tangled(false), 100.0, 200.0).contains("plain"));
}

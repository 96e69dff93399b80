//! Fills of a drawing's regions: which wins, how patterns lie, and what is computed again.

use super::*;
use crate::formats::{Scene, raster};
use crate::geometry::{Affine, Colour, Rect, angle_of};
use crate::graph::{EmbeddedFile, Literal, Setting};

/// A red, a green and a blue strip, side by side on a page of 400 px.
const STRIPS: &str = r##"<path d="M20 20h120v360h-120z" fill="#f88"/>
    <path d="M140 20h120v360h-120z" fill="#8f8"/><path d="M260 20h120v360h-120z" fill="#88f"/>"##;
const LEFT_STRIP: Rect = Rect::new(20.0, 20.0, 140.0, 380.0);

/// A graph in which the node `d` gives the regions of some SVG elements.
fn filling(elements: &str, lines: &str) -> Document {
    let mut document = graph(&format!("d shape.import take=\"regions\"\n{lines}"));
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">{elements}</svg>"#
    );
    let file = EmbeddedFile::new("a.svg", svg.into_bytes().into());
    set(&mut document, "d", "file", Literal::Embedded(file));
    document
}

fn set(document: &mut Document, node: &str, input: &str, value: Literal) {
    let node = document.main.nodes.get_mut(&node.into()).unwrap();
    node.inputs.insert(input.into(), Setting::Value(value));
}

fn drawn(document: &Document) -> Arc<Picture> {
    let evaluation = evaluate(document);
    assert_eq!(evaluation.problems, []);
    evaluation.picture.unwrap()
}

fn visible_lines(picture: &Picture) -> Vec<&[Point]> {
    let curves = picture.pattern.curves().iter();
    let visible = curves.filter(|(_, line)| picture.stroke_style(line).is_some());
    visible.map(|(points, _)| points).collect()
}

fn colour_at(picture: &Picture, x: f64, y: f64) -> String {
    let map = picture.pattern.map(&Progress::default()).unwrap();
    let face = map.face_at(Point::new(x, y));
    let areas = map
        .areas_over(face)
        .map(|id| map.curves().areas()[id.index()]);
    let shown = areas.filter_map(|area| area.fill);
    shown
        .fold(Colour::NONE, |below, top| top.over(below))
        .to_string()
}

#[test]
fn a_later_fill_replaces_an_earlier_one_and_other_regions_keep_their_colour() {
    let picture = drawn(&filling(
        STRIPS,
        r#"s partition.stripes
        a artwork.fill drawing=@d; pattern=@s; regions=[[80, 200], [200, 200]]
        b artwork.fill drawing=@d; colour="gold"; regions=[[250, 30]]
        g artwork.gather drawing=@d; first=@a; second=@b"#,
    ));

    let colours = [80.0, 200.0, 320.0].map(|x| colour_at(&picture, x, 203.0));
    assert_eq!(colours, ["#ff8888", "#ffd700", "#8888ff"]);

    let points = visible_lines(&picture).concat();
    assert_eq!(polyline::bounds(points).round(), LEFT_STRIP);
}

#[test]
fn a_pattern_runs_on_through_neighbours_or_turns_along_each() {
    let first_line = |layout: &str| {
        let picture = drawn(&filling(
            STRIPS,
            &format!(
                "s partition.stripes spacing=70
                a artwork.fill drawing=@d; pattern=@s; select=true; layout={layout:?}"
            ),
        ));
        polyline::bounds(visible_lines(&picture)[0].iter().copied())
            .size()
            .round()
    };

    assert_eq!(first_line("run-on"), (360.0, 0.0).into());
    assert_eq!(first_line("each"), (0.0, 360.0).into());
}

#[test]
fn size_angle_and_position_pose_the_pattern() {
    let posed = |pose: &str| {
        drawn(&filling(
            STRIPS,
            &format!(
                "s partition.stripes spacing=50
                a artwork.fill drawing=@d; pattern=@s; regions=[[80, 200]]; {pose}"
            ),
        ))
    };

    // The drawing is half of 800 px, so a size of 4 doubles the spacing.
    let moved = posed("size=4; move_y=7");
    let levels: Vec<f64> = visible_lines(&moved).iter().map(|line| line[0].y).collect();
    assert_eq!(levels, [107.0, 207.0, 307.0]);

    for line in visible_lines(&posed("angle=30")) {
        assert!((angle_of(line[line.len() - 1] - line[0]) - 30.0).abs() < 0.5);
    }
}

#[test]
fn lines_that_follow_an_arch_bend_with_it() {
    let arch = r##"<path d="M20 250Q200 90 380 250v50Q200 140 20 300z" fill="#fc8"/>"##;
    let picture = drawn(&filling(
        arch,
        r#"s partition.stripes
        a artwork.fill drawing=@d; pattern=@s; select=true; layout="follow""#,
    ));

    // A straight line would leave the arch, but these run from one end of it to the other.
    let lines = visible_lines(&picture);
    let boxes = lines.iter().map(|it| polyline::bounds(it.iter().copied()));
    let whole: Vec<Rect> = boxes.filter(|bounds| bounds.width() > 359.0).collect();
    assert!(whole.len() >= 4, "{whole:?}");
    assert!(whole.iter().all(|it| (it.height() - 80.0).abs() < 2.0));
}

#[test]
fn a_fill_finds_its_region_again_in_an_edited_drawing_and_notes_a_point_that_has_none() {
    let fill = r#"a artwork.fill drawing=@d; colour="gold"; regions=[[80, 200]]"#;
    let edited = format!(r##"<circle cx="390" cy="9" r="8" fill="#f0f"/>{STRIPS}"##);
    let picture = drawn(&filling(&edited.replace("M20 20h120", "M50 20h90"), fill));
    assert_eq!(colour_at(&picture, 100.0, 50.0), "#ffd700");

    let emptied = evaluate(&filling(
        r#"<circle cx="300" cy="99" r="60" fill="red"/>"#,
        fill,
    ));
    assert!(emptied.problems[0].error.to_string().contains("no region"));
}

#[test]
fn changing_one_fill_computes_no_other() {
    let mut document = filling(
        STRIPS,
        "s partition.stripes
        c partition.uniform
        a artwork.fill drawing=@d; pattern=@s; regions=[[80, 200]]
        b artwork.fill drawing=@d; pattern=@c; regions=[[200, 200]]
        g artwork.gather drawing=@d; first=@a; second=@b",
    );
    let mut evaluator = Evaluator::new(crate::host::memory(), crate::library::built_in());
    evaluator.evaluate(&document, Extent::Picture, &Arc::default());

    set(&mut document, "s", "spacing", 9.into());
    let nodes = evaluator
        .evaluate(&document, Extent::Picture, &Arc::default())
        .nodes;
    let computed = nodes.iter().filter(|(_, run)| run.computed);
    let computed: Vec<&str> = computed.map(|(id, _)| id.as_str()).collect();
    assert_eq!(computed, ["a", "g", "output", "s"]);
}

#[test]
fn every_pattern_of_a_fill_by_tone_is_as_dark_as_its_region() {
    for grey in [225_u8, 180, 120, 50] {
        let square = format!(r#"<path d="M9 9h382v382H9z" fill="rgb({grey},{grey},{grey})"/>"#);
        let mut pictures = std::collections::BTreeSet::new();

        for seed in 0..16 {
            let lines = format!(
                r#"t artwork.shade drawing=@d; darkest=1; ink="black"; paper="white"; seed={seed}"#
            );
            let scene = Scene::new(&drawn(&filling(&square, &lines)));
            let middle = Affine::scale(3.0) * Affine::translate((-100.0, -100.0));
            let pixmap = raster::paint_view(&scene, middle, [600, 600], &Progress::default());

            let pixels = pixmap.unwrap().data().to_vec();
            let sum: u32 = pixels.iter().step_by(4).map(|&red| u32::from(red)).sum();
            let mean = f64::from(sum) / (600.0 * 600.0);
            assert!(
                (mean - f64::from(grey)).abs() < 13.0,
                "{grey} {seed}: {mean}"
            );
            pictures.insert(sum);
        }
        assert!(pictures.len() >= 4, "another seed gives another pattern");
    }
}

#[test]
fn dark_lines_turn_light_on_a_dark_region() {
    let picture = drawn(&filling(
        &STRIPS.replace("#f88", "#214"),
        "s partition.stripes
        a artwork.fill drawing=@d; pattern=@s; select=true",
    ));

    for (points, line) in picture.pattern.curves().iter() {
        if let Some(style) = picture.stroke_style(line) {
            let is_on_dark = polyline::at_fraction(points, 0.5).x < LEFT_STRIP.x1;
            assert_eq!(style.colour.brightness() > 0.5, is_on_dark);
        }
    }
}

#[test]
fn a_regions_colour_lines_up_with_the_drawing_inside_a_scaled_pattern() {
    let picture = drawn(&filling(
        STRIPS,
        r#"s partition.grid width=40; height=40
        c artwork.colour drawing=@d
        p style.fill pattern=@s; colour=@c
        a artwork.fill drawing=@d; pattern=@p; select=true; size=0.5; colour="black""#,
    ));

    let colours = [85.0, 205.0, 325.0].map(|x| colour_at(&picture, x, 205.0));
    assert_eq!(colours, ["#ff8888", "#88ff88", "#8888ff"]);
}

#[test]
fn fills_of_different_drawings_are_not_gathered() {
    let lines = "o shape.star
        a artwork.fill drawing=@o
        g artwork.gather drawing=@d; first=@a";
    let problems = evaluate(&filling(STRIPS, lines)).problems;
    assert!(problems[0].error.to_string().contains("another drawing"));
}

#[test]
fn line_art_gets_rolled_tones_and_keeps_its_solid_blacks() {
    let lines = r#"<path d="M20 20h360v360H20zM200 20V380" fill="none" stroke="black"/>
        <circle cx="290" cy="200" r="50"/>"#;
    let picture = drawn(&filling(lines, "t artwork.shade drawing=@d; outline=false"));

    let curves = picture.pattern.curves();
    let in_left_half = |points: &&[Point]| polyline::at_fraction(points, 0.5).x < 195.0;
    assert!(curves.points().iter().filter(in_left_half).count() > 12);
    assert_eq!(colour_at(&picture, 290.0, 200.0), "#000000");
}

#[test]
fn a_wide_line_stops_short_so_that_its_cap_does_not_bulge_over_the_border() {
    let picture = drawn(&filling(
        STRIPS,
        "s shape.line length=900
        a artwork.fill drawing=@d; pattern=@s; regions=[[80, 200]]; line_width=40",
    ));

    let bounds = polyline::bounds(visible_lines(&picture).concat()).round();
    assert_eq!([bounds.x0, bounds.x1], [27.0, 133.0]);
}

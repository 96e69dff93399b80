//! Checks plots against what can be worked out by hand: lengths, areas and numbers of strokes.

use std::f64::consts::PI;
use std::sync::Arc;

use super::*;
use crate::geometry::{Curves, Key, LineAttributes};
use crate::library::tests::{evaluate, graph};
use crate::planar::PlanarMap;

/// Plots the graph that has these nodes.
fn plot(nodes: &[&str], settings: PlotSettings) -> (Scene, PlotStatistics) {
    let picture = evaluate(&graph(&nodes.join("\n"))).picture.unwrap();
    settings.plot(&picture, &Progress::default()).unwrap()
}

fn points_of(scene: &Scene) -> impl Iterator<Item = Point> {
    let marks = scene.marks.iter();
    marks.flat_map(|mark| mark.paths.items()).copied()
}

/// The length of line that shows. What is drawn twice counts once.
fn inked_length(scene: &Scene) -> f64 {
    let mut curves = Curves::default();
    for path in scene.marks.iter().flat_map(|mark| mark.paths.iter()) {
        curves.push(path.iter().copied(), LineAttributes::default());
    }

    let map = PlanarMap::build(Arc::new(curves), &Progress::default()).unwrap();
    map.edges()
        .map(|edge| polyline::length(&map.edge_polyline(edge)))
        .sum()
}

fn length_in_layer(scene: &Scene, name: &str) -> f64 {
    scene
        .marks
        .iter()
        .filter(|mark| mark.layer.contains(name))
        .map(|mark| polyline::length(mark.paths.items()))
        .sum()
}

#[test]
fn shared_sides_are_drawn_once_in_the_fewest_strokes() {
    let separate_squares = [
        r#"a partition.grid width=100; height=100; border="outline""#,
        "b map.transform-faces pattern=@a; scale=1",
    ];

    let (scene, statistics) = plot(&separate_squares, PlotSettings::default());

    // A grid of 4 by 4 has 12 vertices of degree 3, and each stroke ends at two of them.
    assert_eq!(statistics.strokes, 6);
    assert_eq!(statistics.pens, 1);
    assert_eq!(statistics.drawn.round(), 4000.0);
    assert_eq!(inked_length(&scene).round(), 4000.0);
    assert!(
        points_of(&scene).count() < 30,
        "points on straight lines are dropped"
    );
}

/// Some of the edges of a grid of 6 by 6 vertices, which are numbered row by row. All the rows and
/// the first column are kept, so it is connected.
fn random_grid_edges(seed: u64) -> Vec<[usize; 2]> {
    let mut edges = Vec::new();
    for vertex in 0..36_usize {
        let column = vertex % 6;
        if column < 5 {
            edges.push([vertex, vertex + 1]);
        }

        let goes_down = column == 0 || Key(seed).with(vertex as u64).random_fraction() < 0.6;
        if vertex + 6 < 36 && goes_down {
            edges.push([vertex, vertex + 6]);
        }
    }
    edges
}

#[test]
fn any_network_is_joined_into_the_fewest_strokes() {
    let position = |vertex: usize| Point::new((vertex % 6) as f64, (vertex / 6) as f64);

    for seed in 0..30 {
        let mut lines = Jagged::default();
        let mut degrees = [0; 36];
        for [from, to] in random_grid_edges(seed) {
            lines.push([position(from), position(to)]);
            degrees[from] += 1;
            degrees[to] += 1;
        }
        let odd_vertices = degrees.iter().filter(|&&degree| degree % 2 == 1).count();

        let strokes = joining::join_lines(&lines);

        assert_eq!(strokes.len(), (odd_vertices / 2).max(1));
        assert_eq!(drawn_length(&strokes), lines.len() as f64);
    }
}

#[test]
fn scattered_dashes_are_ordered_nearly_as_well_as_can_be() {
    let random_dash = |number: u64| {
        let x = Key(1).with(number).random_fraction() * 1e3;
        let y = Key(2).with(number).random_fraction() * 1e3;
        vec![Point::new(x, y), Point::new(x + 0.01, y)]
    };
    let dashes = (0..2000).map(random_dash).collect();

    let strokes = ordering::order_strokes(dashes, &Progress::default()).unwrap();

    // The shortest tour of n random points in an area A is about 0.72 √(nA). Always going to the
    // nearest point gives 0.9 √(nA).
    let travel = travel_length(&strokes);
    assert_eq!(strokes.len(), 2000);
    assert!(travel < 0.81 * (2000.0 * 1e6_f64).sqrt(), "{travel}");
}

/// A red disc over a black line, of which 100 px stick out.
const DISC_OVER_LINE: [&str; 5] = [
    "a shape.circle radius=100",
    r##"b style.fill pattern=@a; colour="#ff0000""##,
    r#"c style.layer pattern=@b; name="disc""#,
    "d shape.line length=300",
    "e merge.union first=@d; second=@c",
];
const DISC_AREA: f64 = PI * 1e4;
const DISC_PERIMETER: f64 = PI * 200.0;

#[test]
fn fills_are_hatched_at_the_pens_width_and_hide_lower_layers() {
    let wide_pen = PlotSettings {
        pen_width: 2.0,
        ..PlotSettings::default()
    };

    let (scene, statistics) = plot(&DISC_OVER_LINE, wide_pen);

    let hatched_area = length_in_layer(&scene, "1 #ff0000") * 2.0;
    let black_length = length_in_layer(&scene, "2 #000000");
    assert!((hatched_area / DISC_AREA - 1.0).abs() < 0.02);
    assert!((black_length - DISC_PERIMETER - 100.0).abs() < 1.0);
    assert!(statistics.strokes < 30);
}

#[test]
fn a_cutter_outlines_fills_and_keeps_layers() {
    let cutter = PlotSettings {
        cutting: true,
        ..PlotSettings::default()
    };

    let (scene, statistics) = plot(&DISC_OVER_LINE, cutter);

    assert!((statistics.drawn - DISC_PERIMETER - 100.0).abs() < 1.0);
    assert!(scene.marks.iter().any(|mark| mark.layer.contains("disc")));
}

/// A page of 400 by 400 px, covered with cells of many colours.
const COLOURED_CELLS: [&str; 4] = [
    r#"a partition.grid width=50; height=50; border="outline""#,
    "r field.random",
    "p colour.ramp position=@r",
    "b style.fill pattern=@a; colour=@p",
];

#[test]
fn a_picture_is_centred_on_larger_paper_and_keeps_to_the_number_of_pens() {
    let three_pens_on_a4 = PlotSettings {
        paper: "A4".parse().ok(),
        pens: 3,
        ..PlotSettings::default()
    };

    let (scene, statistics) = plot(&COLOURED_CELLS, three_pens_on_a4);

    let bounds = polyline::bounds(points_of(&scene));
    assert!((bounds.width() - 400.0).abs() < 0.2);
    assert!(norm(bounds.center() - scene.size.rect().center()) < 0.1);
    assert_eq!(statistics.pens, 3);
}

#[test]
fn a_picture_shrinks_to_fit_within_the_margins() {
    let with_margin = PlotSettings {
        margin: 50.0,
        ..PlotSettings::default()
    };

    let (scene, statistics) = plot(&COLOURED_CELLS, with_margin);

    let bounds = polyline::bounds(points_of(&scene));
    assert!((bounds.x0 - 50.0).abs() < 0.1);
    assert_eq!(statistics.scale, 0.75);
}

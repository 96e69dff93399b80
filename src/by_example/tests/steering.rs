//! How lengths, density and names steer the random walk.

use super::*;
use crate::geometry::{Labels, polyline};

/// The grammar of a cross that holds a triangle named "pond", with sides of about 60.
fn cross_with_pond(fill: Colour) -> GraphGrammar {
    let pond = Area {
        fill: Some(fill),
        labels: Labels::from_names(["pond"]),
        ..Area::default()
    };
    let triangle = parse_paths("120 120 180 120 150 172 z");
    let mut curves = parse_paths(CROSS);
    curves.push_rings(triangle.points().iter(), pond);
    learn(UNRESTRICTED, &example_of(&curves)).unwrap()
}

/// The list of names that picks the pond. It is leaked so that it outlives any options.
fn pond_names() -> &'static [String] {
    Vec::leak(vec!["pond".into()])
}

/// Only the pond's edges have a filled face on both sides.
fn is_shore(line: &LineAttributes) -> bool {
    line.areas().count() == 2
}

#[test]
fn lengths_density_and_labels_steer_the_walk() {
    let tiled = generate_curves(&grammar_of(ROOMS), |options| {
        options.shortest = 15.0;
        options.longest = 95.0;
        options.multiple = 10.0;
    });
    let lengths: Vec<f64> = tiled.points().iter().map(polyline::length).collect();
    assert!(lengths.len() > 40);
    for length in lengths {
        assert!((19.99..90.01).contains(&length));
        assert!((length / 10.0 - (length / 10.0).round()).abs() < 1e-5);
    }

    let lopsided = generate_curves(&grammar_of(CROSS), |options| {
        options.density = &|point| Ok(if point.x < 250.0 { 0.8 } else { 0.02 });
    });
    let points = lopsided.points().items();
    let on_the_left = points.iter().filter(|point| point.x < 250.0).count();
    assert!(on_the_left > points.len() * 3 / 4);

    let grammar = cross_with_pond(Colour([0, 0, 255, 255]));
    let more = generate_curves(&grammar, |options| options.more_of = pond_names());
    let fewer = generate_curves(&grammar, |options| options.less_of = pond_names());
    let shores = |curves: &Curves| curves.lines().iter().filter(|line| is_shore(line)).count();
    assert!(shores(&more) > 3 + shores(&fewer));
}

#[test]
fn kept_edges_have_the_lengths_of_the_example() {
    let grammar = cross_with_pond(Colour::WHITE);
    let relative_shore_lengths = |keep: &'static [String]| -> Vec<f64> {
        let result = generate_curves(&grammar, |options| {
            options.keep = keep;
            options.scale = 0.3;
            options.more_of = pond_names();
        });
        result
            .iter()
            .filter(|(_, line)| is_shore(line))
            .map(|(points, _)| polyline::length(points) / (0.3 * 60.0))
            .collect()
    };
    let is_unchanged = |ratio: &f64| (0.97..1.03).contains(ratio);

    let constrained = relative_shore_lengths(pond_names());
    assert!(constrained.len() >= 3, "{constrained:?}");
    assert!(constrained.iter().all(is_unchanged), "{constrained:?}");

    let free = relative_shore_lengths(&[]);
    assert!(!free.iter().all(is_unchanged));
}

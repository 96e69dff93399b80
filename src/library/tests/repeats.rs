//! Tests of seamless tiles: a line that leaves by one side must come back in by the opposite one.

use std::collections::BTreeSet;

use super::*;
use crate::eval::Severity;
use crate::formats::tile::Repeat;
use crate::graph::presets;

/// How near a side a line must end to count as leaving the tile, in px.
const ON_SIDE: f64 = 1e-4;
/// How near each other two ends must be to count as joined, in px.
const JOINED: f64 = 0.01;

fn evaluate_tile(mut document: Document, repeat: Repeat) -> Evaluation {
    document.set_repeat(Some(repeat));
    evaluate(&document)
}

/// Both ends of every line that is drawn.
fn line_ends(picture: &Picture) -> Vec<Point> {
    let curves = picture.pattern.curves().iter();
    curves
        .filter(|(_, line)| !line.is_seam)
        .flat_map(|(points, _)| [points[0], points[points.len() - 1]])
        .collect()
}

/// Every line that ends on the left or the top side must be met by one on the opposite side.
#[track_caller]
fn assert_joins(evaluation: &Evaluation, half_drop: bool, name: &str) {
    for problem in &evaluation.problems {
        assert_eq!(problem.severity, Severity::Note, "{name}: {problem:?}");
    }
    let picture = picture_of(evaluation);
    let width = picture.size.rect().x1;
    let height = picture.size.rect().y1;
    let drop = if half_drop { height / 2.0 } else { 0.0 };

    let ends = line_ends(picture);
    let mut expected_ends = Vec::new();
    for end in &ends {
        if end.x.abs() < ON_SIDE {
            expected_ends.push(Point::new(width, (end.y + drop) % height));
        }
        if end.y.abs() < ON_SIDE {
            expected_ends.push(Point::new(end.x, end.y + height));
        }
    }

    // At a corner, a line may go on in any of several tiles.
    let is_clear_of_corners = |end: &Point| {
        end.x > JOINED && end.y > JOINED && (end.x < width - JOINED || end.y < height - JOINED)
    };
    for expected in expected_ends.into_iter().filter(is_clear_of_corners) {
        let is_met = ends.iter().any(|end| end.distance(expected) < JOINED);
        assert!(is_met, "{name}: nothing meets {expected:?}");
    }
}

#[test]
fn every_texture_joins_itself_straight_and_in_a_half_drop() {
    let textures = presets::names().filter(|name| name.starts_with("textures/"));
    for (seed, name) in (0..).zip(textures) {
        let mut document = presets::preset(name).unwrap();
        document.set_size("300x260".parse().unwrap());
        document.seed = seed;

        for half_drop in [false, true] {
            let repeat = Repeat {
                half_drop,
                ..Repeat::default()
            };
            assert_joins(&evaluate_tile(document.clone(), repeat), half_drop, name);
        }
    }
}

#[test]
fn a_regular_pattern_has_its_true_period_and_a_random_one_about_the_page() {
    let tile_size = |lines: &str, repeat: Repeat| {
        let evaluation = evaluate_tile(graph(lines), repeat);
        picture_of(&evaluation).size.to_string()
    };
    let straight = Repeat::default();
    let half_drop = Repeat {
        half_drop: true,
        ..straight
    };
    let stretched = Repeat {
        fills_page: true,
        ..straight
    };

    let bricks = "g partition.grid width=30; height=14; stagger=0.5; column_widths=[2, 1]";
    assert_eq!(tile_size(bricks, straight), "90x84");
    assert_eq!(tile_size(bricks, half_drop), "45x84");
    assert_eq!(tile_size(bricks, stretched), "400x400");

    let jittered_bricks = format!("{bricks}\nj map.jitter pattern=@g");
    assert_eq!(tile_size(&jittered_bricks, straight), "360x420");
    assert_eq!(tile_size("u partition.uniform", straight), "400x400");
}

#[test]
fn the_cells_of_a_random_tile_cover_it_and_come_in_as_many_as_a_page_holds() {
    for seed in 0..6 {
        let mut document = graph(
            "u partition.random size=40
             w map.wobble pattern=@u",
        );
        document.seed = seed;
        let evaluation = evaluate_tile(document, Repeat::default());
        assert_joins(&evaluation, false, "cells");

        let map = final_map(&evaluation);
        assert_near(total_area(&map), PAGE_AREA, 1e-6);

        // A cell that crosses a side of the tile is several faces with one key.
        let cell_keys: BTreeSet<_> = solid(&map)
            .into_iter()
            .filter_map(|face| map.areas_over(face).next())
            .map(|area| map.curves().areas()[area.index()].key)
            .collect();
        assert!((70..130).contains(&cell_keys.len()));
        assert!(cell_keys.len() < solid(&map).len());
    }
}

#[test]
fn a_node_that_cannot_repeat_says_so() {
    let complaints = |lines: &str| {
        let problems = evaluate_tile(graph(lines), Repeat::default()).problems;
        problems
            .into_iter()
            .filter(|problem| problem.error.to_string().contains("cannot repeat"))
            .map(|problem| (problem.node.unwrap().to_string(), problem.severity))
            .collect::<Vec<_>>()
    };

    let rings = "r partition.rings centre=(0.3, 0.4)";
    assert_eq!(complaints(rings), [("r".into(), Severity::Warning)]);

    let gradient = "
        g partition.grid
        fade field.gradient
        t map.transform-faces pattern=@g; scale=@fade";
    assert_eq!(complaints(gradient), [("fade".into(), Severity::Note)]);

    let rings_in_faces = "
        g partition.grid
        r partition.rings spacing=5
        f map.fill-faces pattern=@g; fill=@r";
    assert_eq!(complaints(rings_in_faces), []);
}

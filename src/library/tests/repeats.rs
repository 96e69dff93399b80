//! Tiles that join themselves.

use super::*;
use crate::eval::Severity;
use crate::formats::tile::Repeat;
use crate::geometry::{Rect, Vec2};
use crate::graph::presets;

fn tile(mut document: Document, repeat: Repeat) -> Evaluation {
    document.set_repeat(Some(repeat));
    evaluate(&document)
}

/// Every end of a line on a side, and the fill just inside it, must be found again on the side that it meets.
#[track_caller]
fn assert_joins(evaluation: &Evaluation, half_drop: bool, name: &str) {
    assert!(
        evaluation
            .problems
            .iter()
            .all(|problem| problem.severity == Severity::Note),
        "{name}: {:?}",
        evaluation.problems
    );
    let picture = evaluation.picture.as_ref().unwrap();
    let Rect {
        x1: width,
        y1: height,
        ..
    } = picture.size.rect();
    let drawn = picture
        .pattern
        .curves()
        .iter()
        .filter(|(_, line)| !line.seam);
    let ends: Vec<Point> = drawn
        .flat_map(|(points, _)| [points[0], points[points.len() - 1]])
        .collect();
    let on = |side: fn(Point, f64, f64) -> f64| {
        ends.iter()
            .copied()
            .filter(move |&end| side(end, width, height).abs() < 1e-4)
    };
    let drop = if half_drop { height / 2.0 } else { 0.0 };
    let across = on(|end, _, _| end.x).map(|end| Point::new(width, (end.y + drop) % height));
    let down = on(|end, _, _| end.y).map(|end| end + Vec2::new(0.0, height));
    let is_clear_of_corners = |end: &Point| {
        end.x > 0.01 && end.y > 0.01 && (end.x < width - 0.01 || end.y < height - 0.01)
    };
    for end in across.chain(down).filter(is_clear_of_corners) {
        assert!(
            ends.iter().any(|other| other.distance(end) < 0.01),
            "{name}: nothing meets {end:?}"
        );
    }
}

#[test]
fn every_texture_joins_itself_straight_and_in_a_half_drop() {
    for (number, name) in presets::names()
        .filter(|name| name.starts_with("textures/"))
        .enumerate()
    {
        let mut document = presets::preset(name).unwrap();
        document.set_size("300x260".parse().unwrap());
        document.seed = number as u64;
        for half_drop in [false, true] {
            assert_joins(
                &tile(
                    document.clone(),
                    Repeat {
                        half_drop,
                        ..Repeat::default()
                    },
                ),
                half_drop,
                name,
            );
        }
    }
}

#[test]
fn a_regular_pattern_has_its_true_period_and_a_random_one_about_the_page() {
    let size =
        |lines: &str, repeat: Repeat| tile(graph(lines), repeat).picture.unwrap().size.to_string();
    let bricks = r#"g partition.grid width=30; height=14; stagger=0.5; column_widths=[2, 1]"#;
    assert_eq!(size(bricks, Repeat::default()), "90x84");
    assert_eq!(
        size(
            bricks,
            Repeat {
                half_drop: true,
                ..Repeat::default()
            }
        ),
        "45x84"
    );
    assert_eq!(
        size(
            bricks,
            Repeat {
                fills_page: true,
                ..Repeat::default()
            }
        ),
        "400x400"
    );
    assert_eq!(
        size(
            &format!("{bricks}\nj map.jitter pattern=@g"),
            Repeat::default()
        ),
        "360x420"
    );
    assert_eq!(size("u partition.uniform", Repeat::default()), "400x400");
}

#[test]
fn the_cells_of_a_random_tile_cover_it_and_come_in_as_many_as_a_page_holds() {
    for seed in 0..6 {
        let mut document = graph("u partition.random size=40\nw map.wobble pattern=@u");
        document.seed = seed;
        let evaluation = tile(document, Repeat::default());
        assert_joins(&evaluation, false, "cells");
        let map = evaluation
            .picture
            .unwrap()
            .pattern
            .map(&Progress::default())
            .unwrap();
        let keys: std::collections::BTreeSet<_> = solid(&map)
            .into_iter()
            .filter_map(|face| map.areas_over(face).next())
            .map(|area| map.curves().areas()[area.index()].key)
            .collect();
        assert_near(total_area(&map), 160_000.0, 1e-6);
        assert!((70..130).contains(&keys.len()) && keys.len() < solid(&map).len());
    }
}

#[test]
fn a_node_that_cannot_repeat_says_so() {
    let said = |lines: &str| {
        let problems = tile(graph(lines), Repeat::default()).problems.into_iter();
        problems
            .filter(|problem| problem.error.to_string().contains("cannot repeat"))
            .map(|problem| (problem.node.unwrap().to_string(), problem.severity))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        said("r partition.rings centre=(0.3, 0.4)"),
        [("r".into(), Severity::Warning)]
    );
    assert_eq!(
        said(
            "g partition.grid\nfade field.gradient\nt map.transform-faces pattern=@g; scale=@fade"
        ),
        [("fade".into(), Severity::Note)]
    );
    assert_eq!(
        said("g partition.grid\nr partition.rings spacing=5\nf map.fill-faces pattern=@g; fill=@r"),
        []
    );
}

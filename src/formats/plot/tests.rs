use std::sync::Arc;

use super::*;
use crate::geometry::{Curves, Key, Line};
use crate::library::tests::{evaluate, graph};
use crate::planar::PlanarMap;

fn plot(lines: &str, plotting: Plotting) -> (Scene, Effort) {
    plotting
        .plot(
            &evaluate(&graph(lines)).picture.unwrap(),
            &Progress::default(),
        )
        .unwrap()
}

/// Counting what lies on top of itself once.
fn inked_length(scene: &Scene) -> f64 {
    let mut curves = Curves::default();
    scene
        .marks
        .iter()
        .flat_map(|mark| mark.paths.iter())
        .for_each(|path| curves.push(path.iter().copied(), Line::default()));
    let map = PlanarMap::build(Arc::new(curves), &Progress::default()).unwrap();
    map.edges()
        .map(|edge| polyline::length(&map.edge_polyline(edge)))
        .sum()
}

#[test]
fn shared_sides_are_drawn_once_in_the_fewest_strokes() {
    let (scene, effort) = plot(
        "a partition.grid width=100; height=100; border=\"outline\"\nb map.transform-faces pattern=@a; scale=1",
        Plotting::default(),
    );
    // A grid of 4 by 4 has 12 vertices of degree 3.
    assert_eq!(
        (
            effort.strokes,
            effort.pens,
            effort.drawn.round(),
            inked_length(&scene).round()
        ),
        (6, 1, 4000.0, 4000.0)
    );
    assert!(
        scene
            .marks
            .iter()
            .map(|mark| mark.paths.items().len())
            .sum::<usize>()
            < 30,
        "points on straight lines are dropped"
    );
}

#[test]
fn any_network_is_joined_into_the_fewest_strokes() {
    for seed in 0..30 {
        let mut lines = Jagged::default();
        let mut degrees = [0; 36];
        for (from, step) in (0..36)
            .flat_map(|from| [(from, 1), (from, 6)])
            .filter(|&(from, step)| from + step < 36 && (step == 6 || from % 6 < 5))
        {
            // The rows and the first column keep it connected.
            if step == 1 || from % 6 == 0 || Key(seed).with(from as u64).unit() < 0.6 {
                lines.push(
                    [from, from + step]
                        .map(|vertex| Point::new((vertex % 6) as f64, (vertex / 6) as f64)),
                );
                [from, from + step]
                    .into_iter()
                    .for_each(|vertex| degrees[vertex] += 1);
            }
        }
        let strokes = joining::joined(&lines);
        assert_eq!(
            strokes.len(),
            (degrees.iter().filter(|&&degree| degree % 2 == 1).count() / 2).max(1)
        );
        assert_eq!(
            strokes
                .iter()
                .map(|stroke| polyline::length(stroke))
                .sum::<f64>(),
            lines.len() as f64
        );
    }
}

#[test]
fn scattered_dashes_are_ordered_nearly_as_well_as_can_be() {
    let dash = |number: u64| {
        [0.0, 0.01]
            .map(|more| {
                Point::new(
                    Key(1).with(number).unit() * 1e3 + more,
                    Key(2).with(number).unit() * 1e3,
                )
            })
            .to_vec()
    };
    let strokes = ordering::ordered((0..2000).map(dash).collect(), &Progress::default()).unwrap();
    // The shortest tour of random points is about 0.72 times the root of their number times the area. Nearest-first gives 0.9.
    assert!(
        strokes.len() == 2000 && travel(&strokes) < 0.81 * (2000.0 * 1e6_f64).sqrt(),
        "{}",
        travel(&strokes)
    );
}

#[test]
fn fills_are_hatched_at_the_pens_width_and_hide_lower_layers() {
    let disc = "a shape.circle radius=100\nb style.fill pattern=@a; colour=\"#ff0000\"\nc style.layer pattern=@b; name=\"disc\"";
    let lines = format!("{disc}\nd shape.line length=300\ne merge.union first=@d; second=@c");
    let (scene, effort) = plot(
        &lines,
        Plotting {
            pen_width: 2.0,
            ..Plotting::default()
        },
    );
    let drawn = |name: &str| {
        scene
            .marks
            .iter()
            .filter(|mark| mark.layer.has(name))
            .map(|mark| polyline::length(mark.paths.items()))
            .sum::<f64>()
    };
    let (area, rim) = (std::f64::consts::PI * 1e4, std::f64::consts::PI * 200.0);
    assert!(
        (drawn("1 #ff0000") * 2.0 / area - 1.0).abs() < 0.02
            && (drawn("2 #000000") - rim - 100.0).abs() < 1.0
            && effort.strokes < 30
    );
    let (cut, effort) = plot(
        &lines,
        Plotting {
            cutting: true,
            ..Plotting::default()
        },
    );
    assert!(
        (effort.drawn - rim - 100.0).abs() < 1.0
            && cut.marks.iter().any(|mark| mark.layer.has("disc"))
    );
}

#[test]
fn paper_margins_and_the_number_of_pens_are_kept_to() {
    let cells = "a partition.grid width=50; height=50; border=\"outline\"\nr field.random\np colour.ramp position=@r\nb style.fill pattern=@a; colour=@p";
    let bounds = |scene: &Scene| {
        polyline::bounds(
            scene
                .marks
                .iter()
                .flat_map(|mark| mark.paths.items())
                .copied(),
        )
    };
    let (scene, effort) = plot(
        cells,
        Plotting {
            paper: "A4".parse().ok(),
            pens: 3,
            ..Plotting::default()
        },
    );
    assert!(
        (bounds(&scene).width() - 400.0).abs() < 0.2
            && norm(bounds(&scene).center() - scene.size.rect().center()) < 0.1
            && effort.pens == 3
    );
    let (scene, effort) = plot(
        cells,
        Plotting {
            margin: 50.0,
            ..Plotting::default()
        },
    );
    assert!((bounds(&scene).x0 - 50.0).abs() < 0.1 && effort.scale == 0.75);
}

//! Particular sets of curves whose maps are known.

use std::sync::Arc;

use super::{build, counts, map_of, square, square_hole};
use crate::base::{Cause, Progress};
use crate::geometry::{Area, Curves, Labels, LineAttributes, Point, direction};
use crate::planar::PlanarMap;

/// The names of some labels, run together.
fn names(labels: Labels) -> String {
    labels.names().collect()
}

#[test]
fn a_flattened_circle_is_one_edge() {
    let circle = (0..=64)
        .map(|step| (direction(f64::from(step) * 360.0 / 64.0) * 50.0).to_point())
        .collect();

    assert_eq!(counts(&map_of(&[circle])), (1, 1, 1));
}

#[test]
fn a_thousand_lines_through_one_point_meet_at_one_vertex() {
    let lines: Vec<_> = (-500..500)
        .map(|x| {
            vec![
                Point::new(f64::from(x), -500.0),
                Point::new(f64::from(-x), 500.0),
            ]
        })
        .collect();

    assert_eq!(counts(&map_of(&lines)), (2001, 2000, 0));
}

#[test]
fn a_dense_slanted_hatching_cuts_a_square_into_strips() {
    let mut polylines = Vec::new();
    for line in 0..20_000 {
        let x = f64::from(line) * 0.01;
        polylines.push(vec![
            Point::new(x + 0.005 - 101.0, 101.0),
            Point::new(x + 1.005, -1.0),
        ]);
    }
    polylines.push(square(0.0, 0.0, 100.0));

    assert_eq!(map_of(&polylines).face_count(), 20_001);
}

#[test]
fn coincident_edges_join_their_labels_and_keep_their_direction() {
    let labelled = |name| LineAttributes {
        labels: Labels::from_names([name]),
        end_labels: [Labels::from_names([name]), Labels::NONE],
        ..LineAttributes::default()
    };
    let mut curves = Curves::default();
    curves.push([(30.0, 0.0), (10.0, 0.0)].map(Point::from), labelled("a"));
    curves.push([(20.0, 0.0), (0.0, 0.0)].map(Point::from), labelled("b"));
    let map = build(curves);

    let edges: Vec<_> = map
        .edges()
        .map(|edge| {
            let xs = map.endpoints(edge).map(|end| map.position(end).x);
            (xs, names(map.edge_labels(edge)))
        })
        .collect();
    assert_eq!(
        edges,
        [
            ([30.0, 20.0], "a".into()),
            ([20.0, 10.0], "ab".into()),
            ([10.0, 0.0], "b".into())
        ]
    );

    let vertices: Vec<_> = map
        .vertices()
        .map(|vertex| names(map.vertex_labels(vertex)))
        .collect();
    assert_eq!(vertices, ["", "", "b", "a"]);
}

#[test]
fn faces_take_the_labels_of_every_area_over_them_and_a_hole_is_not_solid() {
    let labelled = |name| Area {
        labels: Labels::from_names([name]),
        ..Area::default()
    };
    let outer = square(0.0, 0.0, 100.0);
    let hole = square_hole(10.0, 10.0, 10.0);
    let overlapping = square(50.0, 50.0, 100.0);

    let mut curves = Curves::default();
    curves.push_rings([&outer[..], &hole], labelled("a"));
    curves.push_rings([&overlapping[..]], labelled("b"));
    curves.push(square(60.0, 60.0, 5.0), LineAttributes::default());
    let map = build(curves);

    let face_on_diagonal = |x: f64| map.face_at(Point::new(x, x));
    assert_eq!(
        [5.0, 15.0, 55.0, 62.0, 120.0].map(|x| names(map.face_as_area(face_on_diagonal(x)).labels)),
        ["a", "", "ab", "ab", "b"]
    );
    assert_eq!(
        [5.0, 15.0, 62.0, 200.0].map(|x| map.is_solid(face_on_diagonal(x))),
        [true, false, true, false]
    );
}

#[test]
fn too_many_crossings_and_cancellation_stop_the_build() {
    let mut curves = Curves::default();
    for offset in (0..3000).map(f64::from) {
        let vertical = [Point::new(offset, -1.0), Point::new(offset, 3000.0)];
        let horizontal = [Point::new(-1.0, offset), Point::new(3000.0, offset)];
        curves.push(vertical, LineAttributes::default());
        curves.push(horizontal, LineAttributes::default());
    }
    let curves = Arc::new(curves);
    let progress = Progress::default();

    let error = PlanarMap::build(curves.clone(), &progress).err().unwrap();
    assert!(matches!(
        error.cause(),
        Cause::TooMany {
            what: "crossings",
            ..
        }
    ));

    progress.cancel();
    let error = PlanarMap::build(curves, &progress).err().unwrap();
    assert!(error.is_cancelled());
}

//! Properties of the planar map, on curve sets chosen to be as degenerate as possible.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::base::Progress;
use crate::geometry::grid::{Approach, approach, crossing};
use crate::geometry::polyline::{segments, signed_area, winding};
use crate::geometry::{
    Area, Border, Curves, GridPoint, Labels, Line, Point, Rect, Region, area_rings, direction,
    frame,
};

type Polylines = Vec<Vec<Point>>;

fn build(curves: Curves) -> PlanarMap {
    PlanarMap::build(Arc::new(curves), &Progress::default()).unwrap()
}

fn map_of(polylines: &[Vec<Point>]) -> PlanarMap {
    let mut curves = Curves::default();
    polylines
        .iter()
        .for_each(|points| curves.push(points.iter().copied(), Line::default()));
    build(curves)
}

fn square(x: f64, y: f64, side: f64) -> Vec<Point> {
    let corners = frame::corners(Rect::new(x, y, x + side, y + side));
    corners.into_iter().chain([corners[0]]).collect()
}

fn counts(map: &PlanarMap) -> (usize, usize, usize) {
    (map.vertex_count(), map.edge_count(), map.face_count())
}

/// The edges and faces, free of their numbering.
fn canonical(map: &PlanarMap) -> (BTreeSet<Vec<GridPoint>>, BTreeSet<BTreeSet<Vec<GridPoint>>>) {
    let points = |half| map.grid_points(half).collect::<Vec<_>>();
    let faces = map
        .faces()
        .map(|face| map.boundary(face).map(points).collect());
    (
        map.edges().map(|edge| points(edge.forwards())).collect(),
        faces.collect(),
    )
}

fn components(map: &PlanarMap) -> usize {
    let mut seen = BTreeSet::new();
    let mut explore = |start: &VertexId| {
        let mut frontier = vec![*start];
        let new = seen.insert(*start);
        while let Some(vertex) = frontier.pop() {
            frontier.extend(
                map.leaving(vertex)
                    .map(|half| map.origin(half.twin()))
                    .filter(|&next| seen.insert(next)),
            );
        }
        new
    };
    map.vertices().filter(&mut explore).count()
}

/// Few lattice points give overlaps, T-junctions and many curves through one point. Steps of one
/// grid unit make every rounding matter, and a long thin lattice gives near-parallel lines.
fn polylines() -> impl Strategy<Value = Polylines> {
    const UNIT: f64 = 1.0 / 1024.0;
    let lattices = vec![
        (4, 100.0, 100.0),
        (12, UNIT, UNIT),
        (60, UNIT, UNIT),
        (9, 900.0, UNIT),
        (5000, 0.37, 0.41),
        (7, 1.4e5, 1.4e5),
    ];
    (prop::sample::select(lattices), 1..60_i32).prop_flat_map(|((side, x_step, y_step), spread)| {
        let curve = (
            0..side,
            0..side,
            prop::collection::vec((0..side, 0..side), 1..6),
            any::<(bool, bool)>(),
        );
        let curve = curve.prop_map(move |(x0, y0, steps, (closed, small))| {
            let shrink = if small { spread } else { 1 };
            let place =
                |start: i32, step: i32| f64::from(start + (step - start) / shrink - side / 2);
            let mut points: Vec<_> = steps
                .iter()
                .map(|&(x, y)| Point::new(place(x0, x) * x_step, place(y0, y) * y_step))
                .collect();
            if closed {
                points.push(points[0]);
            }
            points
        });
        prop::collection::vec(curve, 0..40)
    })
}

/// Triangles as areas, and a concave region with a hole.
fn shapes_and_region() -> impl Strategy<Value = (Curves, Region)> {
    let point =
        || (0..12, 0..12).prop_map(|(x, y)| Point::new(f64::from(x) * 10.0, f64::from(y) * 10.0));
    (
        prop::collection::vec([point(), point(), point()], 1..8),
        any::<bool>(),
    )
        .prop_map(|(triangles, rectangle)| {
            let mut curves = Curves::default();
            for [a, b, c] in triangles {
                let ring = if signed_area(&[a, b, c, a]) > 0.0 {
                    [a, b, c, a]
                } else {
                    [a, c, b, a]
                };
                curves.push_rings([&ring[..]], Area::default());
            }
            let outer = [
                (10.0, 10.0),
                (100.0, 20.0),
                (60.0, 50.0),
                (100.0, 100.0),
                (10.0, 90.0),
                (10.0, 10.0),
            ]
            .map(Point::from);
            let holed = Region::new(
                [
                    outer.to_vec(),
                    square(20.0, 40.0, 20.0).into_iter().rev().collect(),
                ]
                .into_iter()
                .collect(),
            );
            (
                curves,
                if rectangle {
                    Region::rectangle(Rect::new(20.0, 30.0, 85.0, 90.0))
                } else {
                    holed
                },
            )
        })
}

fn area_sizes(curves: &Curves) -> Vec<f64> {
    let mut sizes = vec![0.0; curves.areas().len()];
    area_rings(
        curves,
        |_| true,
        |area, rings| {
            assert!(rings.iter().all(
                |ring| GridPoint::nearest(ring[0]) == GridPoint::nearest(ring[ring.len() - 1])
            ));
            sizes[area.index()] = rings.iter().map(signed_area).sum();
        },
    );
    sizes
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn eulers_formula_holds(polylines in polylines()) {
        let map = map_of(&polylines);
        prop_assert_eq!(map.vertex_count() + map.face_count(), map.edge_count() + components(&map));
    }

    #[test]
    fn no_crossing_is_left_after_rounding(polylines in polylines()) {
        let map = map_of(&polylines);
        let links: Vec<_> = map.skeleton.edge_points.iter().flat_map(segments).collect();
        for (index, &one) in links.iter().enumerate() {
            for &other in &links[..index] {
                prop_assert_eq!(crossing(one, other), None);
                prop_assert!(one != other && one != [other[1], other[0]]);
                let pierces = |link: [GridPoint; 2], end| !link.contains(&end) && approach(link, end) == Approach::Through;
                prop_assert!(!other.iter().any(|&end| pierces(one, end)) && !one.iter().any(|&end| pierces(other, end)));
            }
        }
    }

    #[test]
    fn faces_inside_a_frame_add_up_to_its_area(mut polylines in polylines()) {
        let bounds = crate::geometry::polyline::bounds(polylines.concat()).inflate(1.0, 1.0).expand();
        let side = bounds.width().max(bounds.height());
        polylines.push(square(bounds.x0, bounds.y0, side));
        let map = map_of(&polylines);
        let mut total = 0.0;
        for face in map.faces() {
            let (area, rings) = (map.mass(face).0, map.rings(face));
            prop_assert!(area > 0.0 && rings[1..].iter().all(|hole| signed_area(hole) < 0.0));
            prop_assert!((rings.iter().map(|ring| signed_area(ring)).sum::<f64>() - area).abs() <= 1e-9 * side * side);
            total += area;
        }
        prop_assert!((total / (side * side) - 1.0).abs() < 1e-9);
    }

    #[test]
    fn the_order_of_the_curves_does_not_matter(
        (polylines, shuffled) in polylines().prop_flat_map(|all| (Just(all.clone()), Just(all).prop_shuffle())),
    ) {
        prop_assert_eq!(canonical(&map_of(&polylines)), canonical(&map_of(&shuffled)));
    }

    #[test]
    fn rebuilding_a_map_changes_nothing(polylines in polylines()) {
        let map = map_of(&polylines);
        let again = map_of(&map.edges().map(|edge| map.edge_polyline(edge)).collect::<Vec<_>>());
        prop_assert_eq!(counts(&map), counts(&again));
        prop_assert_eq!(canonical(&map), canonical(&again));
    }

    #[test]
    fn a_point_is_located_in_the_face_that_winds_around_it(polylines in polylines(), shares in any::<[(u8, u8); 8]>()) {
        let map = map_of(&polylines);
        let bounds = map.curves().bounds();
        for (x, y) in shares {
            let at = GridPoint::nearest(bounds.origin() + (bounds.width() * f64::from(x) / 251.0, bounds.height() * f64::from(y) / 241.0));
            if map.skeleton.edge_points.iter().flat_map(segments).all(|link| approach(link, at) == Approach::Clear) {
                let holds = |&face: &FaceId| map.rim_segments(face).map(|side| winding(side, at.point())).sum::<i32>() == 1;
                prop_assert_eq!(map.face_at(at.point()), map.faces().find(holds).unwrap_or(FaceId::OUTSIDE));
            }
        }
    }

    #[test]
    fn the_inside_and_the_outside_of_each_area_add_up_to_it((curves, region) in shapes_and_region()) {
        let part = |side| area_sizes(&restrict(&curves, &region, side, Border::Crop, &Progress::default()).unwrap());
        for ((whole, inside), outside) in area_sizes(&curves).into_iter().zip(part(Side::Inside)).zip(part(Side::Outside)) {
            prop_assert!((inside + outside - whole).abs() < 0.3 && inside > -0.01 && outside > -0.01);
        }
    }

    #[test]
    fn uncut_borders_keep_the_areas_that_cropping_spares_or_leaves((curves, region) in shapes_and_region()) {
        let sizes = |border| area_sizes(&restrict(&curves, &region, Side::Inside, border, &Progress::default()).unwrap());
        let (whole, cropped) = (area_sizes(&curves), sizes(Border::Crop));
        let total = |keep: fn(f64, f64) -> bool| whole.iter().zip(&cropped).filter(|(w, c)| keep(**w, **c)).map(|(w, _)| w).sum::<f64>();
        prop_assume!(whole.iter().zip(&cropped).all(|(w, c)| [*c, w - c].iter().all(|part| !(0.05..0.5).contains(part))));
        prop_assert_eq!(sizes(Border::Whole).iter().sum::<f64>(), total(|whole, cropped| whole - cropped < 0.1));
        prop_assert_eq!(sizes(Border::Overlap).iter().sum::<f64>(), total(|_, cropped| cropped > 0.1));
    }
}

#[test]
fn a_flattened_circle_is_one_edge() {
    let circle = (0..=64)
        .map(|i| (direction(f64::from(i) * 360.0 / 64.0) * 50.0).to_point())
        .collect();
    assert_eq!(counts(&map_of(&[circle])), (1, 1, 1));
}

#[test]
fn a_thousand_lines_through_one_point_meet_at_one_vertex() {
    let line = |i: i32| {
        vec![
            Point::new(f64::from(i - 500), -500.0),
            Point::new(f64::from(500 - i), 500.0),
        ]
    };
    assert_eq!(
        counts(&map_of(&(0..1000).map(line).collect::<Vec<_>>())),
        (2001, 2000, 0)
    );
}

#[test]
fn a_dense_slanted_hatching_cuts_a_square_into_strips() {
    let line = |i: i32| {
        vec![
            Point::new(f64::from(i) * 0.01 + 0.005 - 101.0, 101.0),
            Point::new(f64::from(i) * 0.01 + 1.005, -1.0),
        ]
    };
    let mut polylines: Polylines = (0..20_000).map(line).collect();
    polylines.push(square(0.0, 0.0, 100.0));
    assert_eq!(map_of(&polylines).face_count(), 20_001);
}

#[test]
fn coincident_edges_join_their_labels_and_keep_their_direction() {
    let mut curves = Curves::default();
    let labelled = |name| Line {
        labels: Labels::of([name]),
        end_labels: [Labels::of([name]), Labels::NONE],
        ..Line::default()
    };
    curves.push([(30.0, 0.0), (10.0, 0.0)].map(Point::from), labelled("a"));
    curves.push([(20.0, 0.0), (0.0, 0.0)].map(Point::from), labelled("b"));
    let map = build(curves);
    let names = |labels: Labels| labels.names().collect::<String>();
    let edges = map.edges().map(|e| {
        (
            map.ends(e).map(|end| map.location(end).x),
            names(map.edge_labels(e)),
        )
    });
    assert_eq!(
        edges.collect::<Vec<_>>(),
        [
            ([30.0, 20.0], "a".into()),
            ([20.0, 10.0], "ab".into()),
            ([10.0, 0.0], "b".into())
        ]
    );
    assert_eq!(
        map.vertices()
            .map(|vertex| names(map.vertex_labels(vertex)))
            .collect::<Vec<_>>(),
        ["", "", "b", "a"]
    );
}

#[test]
fn faces_take_the_labels_of_every_area_over_them_and_a_hole_is_not_solid() {
    let mut curves = Curves::default();
    let hole: Vec<_> = square(10.0, 10.0, 10.0).into_iter().rev().collect();
    curves.push_rings(
        [&square(0.0, 0.0, 100.0)[..], &hole],
        Area {
            labels: Labels::of(["a"]),
            ..Area::default()
        },
    );
    curves.push_rings(
        [&square(50.0, 50.0, 100.0)[..]],
        Area {
            labels: Labels::of(["b"]),
            ..Area::default()
        },
    );
    curves.push(square(60.0, 60.0, 5.0), Line::default());
    let map = build(curves);
    let labels_at = |x: f64| {
        map.area(map.face_at(Point::new(x, x)))
            .labels
            .names()
            .collect::<String>()
    };
    assert_eq!(
        [5.0, 15.0, 55.0, 62.0, 120.0].map(labels_at),
        ["a", "", "ab", "ab", "b"]
    );
    assert_eq!(
        [5.0, 15.0, 62.0, 200.0].map(|x| map.is_solid(map.face_at(Point::new(x, x)))),
        [true, false, true, false]
    );
}

#[test]
fn too_many_crossings_and_cancellation_stop_the_build() {
    let mut curves = Curves::default();
    for at in (0..3000).map(f64::from) {
        curves.push(
            [Point::new(at, -1.0), Point::new(at, 3000.0)],
            Line::default(),
        );
        curves.push(
            [Point::new(-1.0, at), Point::new(3000.0, at)],
            Line::default(),
        );
    }
    let (curves, progress) = (Arc::new(curves), Progress::default());
    let error = PlanarMap::build(curves.clone(), &progress).err().unwrap();
    assert!(matches!(
        error.cause(),
        crate::base::Cause::TooMany {
            what: "crossings",
            ..
        }
    ));
    progress.cancel();
    assert!(
        PlanarMap::build(curves, &progress)
            .err()
            .unwrap()
            .is_cancelled()
    );
}

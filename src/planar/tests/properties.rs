//! Properties of every planar map, on random curves that are as degenerate as possible.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{counts, map_of, proptest_config, square};
use crate::geometry::grid::{Proximity, crossing, proximity};
use crate::geometry::polyline::{self, segments, signed_area, winding};
use crate::geometry::{GridPoint, Point};
use crate::planar::{FaceId, PlanarMap};

/// A square of `side` by `side` points around the origin, which random curves are drawn through.
#[derive(Clone, Copy, Debug)]
struct TestLattice {
    side: i32,
    x_step: f64,
    y_step: f64,
}

impl TestLattice {
    const fn new(side: i32, x_step: f64, y_step: f64) -> Self {
        Self {
            side,
            x_step,
            y_step,
        }
    }

    fn point(self, column: i32, row: i32) -> Point {
        Point::new(
            f64::from(column - self.side / 2) * self.x_step,
            f64::from(row - self.side / 2) * self.y_step,
        )
    }
}

const GRID_UNIT: f64 = 1.0 / 1024.0;

const LATTICES: [TestLattice; 6] = [
    // Few points give overlaps, T-junctions and many curves through one point.
    TestLattice::new(4, 100.0, 100.0),
    // Steps of one grid unit make every rounding matter.
    TestLattice::new(12, GRID_UNIT, GRID_UNIT),
    TestLattice::new(60, GRID_UNIT, GRID_UNIT),
    // A long thin lattice gives nearly parallel lines.
    TestLattice::new(9, 900.0, GRID_UNIT),
    // Points in general position, and very large coordinates.
    TestLattice::new(5000, 0.37, 0.41),
    TestLattice::new(7, 1.4e5, 1.4e5),
];

/// An open or closed polyline on a lattice. Half of them are `shrink` times smaller than it.
fn polyline_on(lattice: TestLattice, shrink: i32) -> impl Strategy<Value = Vec<Point>> {
    let side = lattice.side;
    let targets = prop::collection::vec((0..side, 0..side), 1..6);
    let choices = (0..side, 0..side, targets, any::<(bool, bool)>());

    choices.prop_map(move |(x0, y0, targets, (is_closed, is_small))| {
        let shrink = if is_small { shrink } else { 1 };
        let mut points: Vec<_> = targets
            .iter()
            .map(|&(x, y)| lattice.point(x0 + (x - x0) / shrink, y0 + (y - y0) / shrink))
            .collect();
        if is_closed {
            points.push(points[0]);
        }
        points
    })
}

fn polylines() -> impl Strategy<Value = Vec<Vec<Point>>> {
    (prop::sample::select(LATTICES.to_vec()), 1..60_i32).prop_flat_map(|(lattice, shrink)| {
        prop::collection::vec(polyline_on(lattice, shrink), 0..40)
    })
}

/// Some polylines, and the same in another order.
fn polylines_and_shuffled() -> impl Strategy<Value = (Vec<Vec<Point>>, Vec<Vec<Point>>)> {
    polylines().prop_flat_map(|all| (Just(all.clone()), Just(all).prop_shuffle()))
}

/// A map's edges and faces, free of their numbering.
#[derive(Debug, PartialEq)]
struct CanonicalMap {
    edges: BTreeSet<Vec<GridPoint>>,
    faces: BTreeSet<BTreeSet<Vec<GridPoint>>>,
}

fn canonical(map: &PlanarMap) -> CanonicalMap {
    let points = |half| map.grid_points(half).collect::<Vec<_>>();
    let boundary = |face| map.boundary(face).map(points).collect();
    CanonicalMap {
        edges: map.edges().map(|edge| points(edge.forwards())).collect(),
        faces: map.faces().map(boundary).collect(),
    }
}

fn connected_components(map: &PlanarMap) -> usize {
    let mut seen = BTreeSet::new();
    let mut components = 0;
    for start in map.vertices() {
        if seen.contains(&start) {
            continue;
        }
        components += 1;

        let mut frontier = vec![start];
        while let Some(vertex) = frontier.pop() {
            if seen.insert(vertex) {
                frontier.extend(map.outgoing(vertex).map(|half| map.destination(half)));
            }
        }
    }
    components
}

/// The segments of all the edges.
fn links(map: &PlanarMap) -> Vec<[GridPoint; 2]> {
    map.skeleton.edge_points.iter().flat_map(segments).collect()
}

/// Whether a link passes through the square at an end of another, without ending there itself.
fn pierces_an_end(link: [GridPoint; 2], other: [GridPoint; 2]) -> bool {
    other
        .iter()
        .any(|end| !link.contains(end) && proximity(link, *end) == Proximity::Through)
}

/// Locates a point by brute force.
fn face_winding_around(map: &PlanarMap, point: Point) -> FaceId {
    let winds_once = |&face: &FaceId| {
        let windings = map.rim_segments(face).map(|side| winding(side, point));
        windings.sum::<i32>() == 1
    };
    map.faces().find(winds_once).unwrap_or(FaceId::OUTSIDE)
}

proptest! {
    #![proptest_config(proptest_config())]

    #[test]
    fn eulers_formula_holds(polylines in polylines()) {
        let map = map_of(&polylines);

        prop_assert_eq!(
            map.vertex_count() + map.face_count(),
            map.edge_count() + connected_components(&map)
        );
    }

    #[test]
    fn no_crossing_is_left_after_rounding(polylines in polylines()) {
        let links = links(&map_of(&polylines));

        for (index, &one) in links.iter().enumerate() {
            for &other in &links[..index] {
                prop_assert_eq!(crossing(one, other), None);
                prop_assert!(one != other && one != [other[1], other[0]]);
                prop_assert!(!pierces_an_end(one, other) && !pierces_an_end(other, one));
            }
        }
    }

    #[test]
    fn faces_inside_a_frame_add_up_to_its_area(mut polylines in polylines()) {
        let bounds = polyline::bounds(polylines.concat()).inflate(1.0, 1.0).expand();
        let side = bounds.width().max(bounds.height());
        polylines.push(square(bounds.x0, bounds.y0, side));
        let map = map_of(&polylines);

        let mut total = 0.0;
        for face in map.faces() {
            let area = map.face_mass(face).area;
            let rings = map.rings(face);
            let area_of_rings: f64 = rings.iter().map(|ring| signed_area(ring)).sum();

            prop_assert!(area > 0.0);
            prop_assert!(rings[1..].iter().all(|hole| signed_area(hole) < 0.0));
            prop_assert!((area_of_rings - area).abs() <= 1e-9 * side * side);
            total += area;
        }
        prop_assert!((total / (side * side) - 1.0).abs() < 1e-9);
    }

    #[test]
    fn the_order_of_the_curves_does_not_matter((polylines, shuffled) in polylines_and_shuffled()) {
        prop_assert_eq!(canonical(&map_of(&polylines)), canonical(&map_of(&shuffled)));
    }

    #[test]
    fn rebuilding_a_map_changes_nothing(polylines in polylines()) {
        let map = map_of(&polylines);
        let edges: Vec<_> = map.edges().map(|edge| map.edge_polyline(edge)).collect();
        let rebuilt = map_of(&edges);

        prop_assert_eq!(counts(&map), counts(&rebuilt));
        prop_assert_eq!(canonical(&map), canonical(&rebuilt));
    }

    #[test]
    fn a_point_is_located_in_the_face_that_winds_around_it(
        polylines in polylines(),
        samples in any::<[(u8, u8); 8]>(),
    ) {
        let map = map_of(&polylines);
        let bounds = map.curves().bounds();
        let links = links(&map);

        for (x, y) in samples {
            // Prime divisors keep most samples off the lattice, and put a few beyond the bounds.
            let offset = (
                bounds.width() * f64::from(x) / 251.0,
                bounds.height() * f64::from(y) / 241.0,
            );
            let sample = GridPoint::nearest(bounds.origin() + offset);

            // A point on an edge may belong to either face.
            if links.iter().all(|&link| proximity(link, sample) == Proximity::Clear) {
                let point = sample.to_point();
                prop_assert_eq!(map.face_at(point), face_winding_around(&map, point));
            }
        }
    }
}

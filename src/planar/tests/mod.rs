//! Tests of the planar map, and the helpers that they have in common.

mod examples;
mod properties;
mod restriction;

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use super::PlanarMap;
use crate::base::Progress;
use crate::geometry::{Curves, LineAttributes, Point, Rect, frame};

/// The seed is fixed, so that every run tries the same cases.
fn proptest_config() -> Config {
    Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn build(curves: Curves) -> PlanarMap {
    PlanarMap::build(Arc::new(curves), &Progress::default()).unwrap()
}

/// The map of polylines that have no labels and bound no areas.
fn map_of(polylines: &[Vec<Point>]) -> PlanarMap {
    let mut curves = Curves::default();
    for points in polylines {
        curves.push(points.iter().copied(), LineAttributes::default());
    }
    build(curves)
}

/// A closed clockwise ring, from its top left corner.
fn square(x: f64, y: f64, side: f64) -> Vec<Point> {
    let corners = frame::corners(Rect::new(x, y, x + side, y + side));
    corners.into_iter().chain([corners[0]]).collect()
}

/// The same ring anticlockwise, which makes it a hole.
fn square_hole(x: f64, y: f64, side: f64) -> Vec<Point> {
    square(x, y, side).into_iter().rev().collect()
}

/// The numbers of vertices, edges and bounded faces.
fn counts(map: &PlanarMap) -> (usize, usize, usize) {
    (map.vertex_count(), map.edge_count(), map.face_count())
}

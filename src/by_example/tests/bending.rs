//! Bending a generated drawing, and cancelling.

use super::*;
use crate::base::Error;
use crate::by_example::bend::BendOptions;
use crate::geometry::polyline;

#[test]
fn bending_keeps_every_face_and_a_cancelled_walk_stops() {
    let progress = Progress::default();
    let straight = generate_curves(&grammar_of(ROOMS), |options| {
        options.shortest = 30.0;
        options.gap = 25.0;
    });
    let options = BendOptions {
        max_degrees: &|_, _| Ok(20.0),
        size: 30.0,
        seed: Key(1),
    };
    let bent = options.bend(&straight, &progress).unwrap();

    let face_count = |curves: &Curves| planar_map(curves).face_count();
    let length = |curves: &Curves| curves.points().iter().map(polyline::length).sum::<f64>();
    let is_curved = |points: &[Point]| polyline::simplified(points, 1.0).len() > 2;
    assert_eq!(face_count(&bent), face_count(&straight));
    assert!((0.97..1.1).contains(&(length(&bent) / length(&straight))));
    assert!(bent.points().iter().any(is_curved));

    progress.cancel();
    let cancelled = UNRESTRICTED.learn(&example(ROOMS), &progress);
    assert_eq!(cancelled.err(), Some(Error::cancelled()));
}

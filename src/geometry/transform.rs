//! Affine transforms that turn, scale and place things. In a product, the right one applies first.

use super::{Affine, Point, Vec2, direction};

/// The rotation and uniform scale that take the unit x vector to `axis`.
pub fn x_axis_to(axis: Vec2) -> Affine {
    Affine::new([axis.x, axis.y, -axis.y, axis.x, 0.0, 0.0])
}

/// A clockwise rotation about the origin. Unlike `Affine::rotate`, it is exact at right angles.
pub fn rotation(degrees: f64) -> Affine {
    x_axis_to(direction(degrees))
}

/// Applies `transform` about `pivot`, and then moves the pivot to `target`.
pub fn about_pivot(transform: Affine, pivot: Point, target: Point) -> Affine {
    Affine::translate(target.to_vec2()) * transform * Affine::translate(-pivot.to_vec2())
}

/// The rotation, scale and translation that take one segment to another, or `None` if the first has
/// no length. Distances across the segment are also multiplied by `height_scale`.
pub fn segment_to_segment(
    source: [Point; 2],
    target: [Point; 2],
    height_scale: f64,
) -> Option<Affine> {
    let [source_start, source_end] = source;
    let [target_start, target_end] = target;
    let span = source_end - source_start;

    // By way of the unit x vector, where "across the segment" is simply y.
    let source_to_unit = x_axis_to(Vec2::new(span.x, -span.y) / span.hypot2());
    let stretched = Affine::scale_non_uniform(1.0, height_scale) * source_to_unit;
    let linear = x_axis_to(target_end - target_start) * stretched;

    (span.hypot2() > 0.0).then(|| about_pivot(linear, source_start, target_start))
}

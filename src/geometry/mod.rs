//! Curves, shapes and regions, before they have any topology.
//!
//! Lengths are CSS pixels and y runs down. Angles are degrees, clockwise on the page. "Right" and
//! "left" are as seen on the page, walking along a curve; a ring with its inside on the right runs
//! clockwise and has a positive area.

pub mod boolean;
mod colour;
pub mod complex;
mod curves;
pub mod fitting;
pub mod frame;
pub mod georeference;
pub mod grid;
mod key;
mod labels;
pub mod nearest;
pub mod noise;
mod page;
mod period;
pub mod polyline;
pub mod primitives;
mod region;
mod rings;
pub mod sampling;
mod shape;
pub mod spline;
mod units;
pub mod wrap;

pub use colour::Colour;
pub use curves::{Area, AreaId, Curves, Layer, Line, Pen};
pub use grid::GridPoint;
pub use key::Key;
pub use kurbo::{Affine, Point, Rect, Vec2};
pub use labels::Labels;
pub use page::PageSize;
pub use period::{Basis, Period};
pub use region::{Border, Region};
pub use rings::{all_rings, area_rings};
pub use shape::{Placement, Shape};
pub use units::{Quantity, Unit};
pub use wrap::{Fitting, Torus, Wrap};

/// The unit vector at an angle. It is exact at right angles and the same on every platform.
pub fn direction(degrees: f64) -> Vec2 {
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    match quarters.rem_euclid(4.0) as u8 {
        0 => Vec2::new(cos, sin),
        1 => Vec2::new(-sin, cos),
        2 => Vec2::new(-cos, -sin),
        _ => Vec2::new(sin, -cos),
    }
}

/// The angle of a vector, from -180 to 180.
pub fn angle_of(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x).to_degrees()
}

/// Rises from 0 to 1 with no slope at either end.
pub fn smoothstep(share: f64) -> f64 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

pub fn lerp(from: f64, to: f64, share: f64) -> f64 {
    from + (to - from) * share
}

/// The turn, scale and move that take two points to two others, unless the first two are one.
pub fn matching([start, end]: [Point; 2], [from, to]: [Point; 2], height: f64) -> Option<Affine> {
    let span = end - start;
    let upright =
        Affine::scale_non_uniform(1.0, height) * along(Vec2::new(span.x, -span.y) / span.hypot2());
    (span.hypot2() > 0.0).then(|| pivoted(along(to - from) * upright, start, from))
}

/// The length of a vector. `hypot` differs between platforms; a square root does not.
pub fn norm(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}

/// The turn and scale that take the unit x vector to `axis`.
pub fn along(axis: Vec2) -> Affine {
    Affine::new([axis.x, axis.y, -axis.y, axis.x, 0.0, 0.0])
}

pub fn rotation(degrees: f64) -> Affine {
    along(direction(degrees))
}

/// Applies `change` around `pivot`, and moves the pivot to `target`.
pub fn pivoted(change: Affine, pivot: Point, target: Point) -> Affine {
    Affine::translate(target.to_vec2()) * change * Affine::translate(-pivot.to_vec2())
}

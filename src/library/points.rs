//! Nodes that work on points, in px of the page.

use std::sync::Arc;

use crate::geometry::{Point, Shape, angle_of, direction, norm};
use crate::graph::{Symmetry, UnwiredInputs, choice, nodes};

/// What can be measured from one point to another.
#[derive(Clone, Copy)]
enum PointMeasure {
    X,
    Y,
    Distance,
    Angle,
}

choice!(PointMeasure { "x" => X, "y" => Y, "distance" => Distance, "angle" => Angle });

nodes! {
    /// A point, moved to the right and down, and then some way in a direction.
    "point.move", "Point", "make vector offset translate polar" => fn(
        _,
        /// The point to start from.
        point: Point = (0.0, 0.0); px(),
        /// How far to the right.
        x: f64 = 0; px(); slider(-100, 100),
        /// How far down.
        y: f64 = 0; px(); slider(-100, 100),
        /// How far in the direction.
        distance: f64 = 0; px(); slider(0, 100),
        /// The direction.
        angle: f64 = 0; degrees(),
    ) -> Point {
        Ok(point + (x, y) + direction(angle) * distance)
    }

    /// A point on the way from one to another.
    "point.mix", "Between points", "midpoint lerp" => fn(
        _,
        /// The first point.
        from: Point = (0.0, 0.0); px(),
        /// The second point.
        to: Point = (0.0, 0.0); px(),
        /// 0 is the first and 1 the second.
        share: f64 = 0.5; slider(0, 1),
    ) -> Point {
        Ok(from.lerp(to, share))
    }

    /// How far a point lies from another, or in which direction.
    "point.measure", "Measure points", "distance angle coordinates separate";
    Symmetry::Depends(measure_symmetry) => fn(
        _,
        /// The point to measure from.
        from: Point = (0.0, 0.0); px(),
        /// The point to measure to.
        to: Point = (0.0, 0.0); px(),
        /// What to measure.
        measure: PointMeasure = "distance",
    ) -> f64 {
        Ok(match measure {
            PointMeasure::X => to.x - from.x,
            PointMeasure::Y => to.y - from.y,
            PointMeasure::Distance => norm(to - from),
            PointMeasure::Angle => angle_of(to - from),
        })
    }

    /// A named point of a shape.
    "point.anchor", "Anchor", "labelled start end center" => fn(
        _,
        /// The shape.
        shape: Arc<Shape>,
        /// "start", "end", "centre", or NAME for a marker called anchor-NAME in a drawing.
        name: String = "centre",
    ) -> Point {
        shape.anchor(name.trim())
    }
}

/// Two wired points move with the pattern, and two typed ones both stay, so the measure between
/// them holds. With one of each, it depends on where the pattern lies.
fn measure_symmetry(unwired: &UnwiredInputs) -> Symmetry {
    if unwired("from").is_some() == unwired("to").is_some() {
        Symmetry::Regular
    } else {
        Symmetry::Unknown
    }
}

//! Stops an expansion that makes too many shapes or points.
//!
//! A recursive grammar gives no way to know its size beforehand, so the steps count as they go.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::convert::fraction;
use crate::base::{Result, limits};
use crate::geometry::Curves;
use crate::tangle::shape::TangleShape;

/// The cost of a mark, or of a shape that is cut out.
const NEW_SHAPE_COST: usize = 10;
/// The cost of a shape that only passes through a step, which is far less work.
const UNCUT_SHAPE_COST: usize = 1;
const HINT: &str = "Try larger numbers in the rules, or a larger \"smallest\".";

/// Running totals of what the steps have made, on all threads.
#[derive(Default)]
pub struct ShapeBudget {
    cost: AtomicUsize,
    points: AtomicUsize,
}

impl ShapeBudget {
    /// Counts the output of an operator, and fails if a total goes over its limit.
    pub fn spend<'a>(
        &self,
        shapes: impl Iterator<Item = &'a TangleShape>,
        marks: &Curves,
    ) -> Result<()> {
        let mut cost = NEW_SHAPE_COST * marks.len();
        let mut points = marks.points().items().len();
        for shape in shapes {
            if shape.steps_since_cut == 0 {
                cost += NEW_SHAPE_COST;
                points += shape.polygon.points().len();
            } else {
                cost += UNCUT_SHAPE_COST;
            }
        }

        let total_cost = self.cost.fetch_add(cost, Ordering::Relaxed) + cost;
        let total_shapes = fraction(total_cost, NEW_SHAPE_COST);
        limits::TANGLE_SHAPES.check(total_shapes, || "this grammar".into(), HINT)?;

        let total_points = self.points.fetch_add(points, Ordering::Relaxed) + points;
        limits::POINTS.check(total_points as f64, || "this grammar".into(), HINT)
    }
}

//! Holds what parallel batches draw between them to the size limits, while they are drawing.
//!
//! Each batch counts by itself, and adds its count to the common total only when it ends, so that
//! threads seldom write to the same memory.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::base::Result;
use crate::geometry::Curves;

/// The curves and the points that the finished batches have drawn.
#[derive(Default)]
pub struct DrawingBudget {
    curves: AtomicUsize,
    points: AtomicUsize,
}

impl DrawingBudget {
    /// Starts to count for a batch that draws into `out`.
    pub fn start_batch(&self, out: &Curves) -> BatchTally<'_> {
        BatchTally {
            budget: self,
            at_start: DrawingSize::of(out),
            added: DrawingSize::default(),
        }
    }
}

/// What one batch has drawn. Dropping it adds that to the budget.
pub struct BatchTally<'a> {
    budget: &'a DrawingBudget,
    at_start: DrawingSize,
    added: DrawingSize,
}

impl BatchTally<'_> {
    /// Counts what `out` has gained, and fails if that and the finished batches are too much.
    pub fn check(&mut self, out: &Curves) -> Result<()> {
        let size = DrawingSize::of(out);
        self.added = DrawingSize {
            curves: size.curves - self.at_start.curves,
            points: size.points - self.at_start.points,
        };

        Curves::check_size(
            self.budget.curves.load(Relaxed) + self.added.curves,
            self.budget.points.load(Relaxed) + self.added.points,
        )
    }
}

impl Drop for BatchTally<'_> {
    fn drop(&mut self) {
        self.budget.curves.fetch_add(self.added.curves, Relaxed);
        self.budget.points.fetch_add(self.added.points, Relaxed);
    }
}

#[derive(Clone, Copy, Default)]
struct DrawingSize {
    curves: usize,
    points: usize,
}

impl DrawingSize {
    fn of(curves: &Curves) -> Self {
        Self {
            curves: curves.len(),
            points: curves.points().items().len(),
        }
    }
}

//! A sequence of random numbers, for work in which each step depends on the one before.
//!
//! Each number is a hash of the last, so a seed and the order of the draws decide them all.

use crate::base::convert::floor_count;
use crate::geometry::Key;

/// A seeded generator of random numbers.
pub struct RandomStream {
    state: Key,
}

impl RandomStream {
    pub fn new(seed: Key) -> Self {
        Self { state: seed }
    }

    /// A number in `0..1`.
    pub fn fraction(&mut self) -> f64 {
        self.state = self.state.with(1);
        self.state.random_fraction()
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.fraction()
    }

    /// An index in `0..count`, or 0 if that is empty.
    pub fn below(&mut self, count: usize) -> usize {
        floor_count(self.fraction() * count as f64)
    }

    /// Picks an item, and favours the first ones.
    pub fn pick_early<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        // The product of two uniform fractions is more often small than large.
        let fraction = self.fraction() * self.fraction();
        items.get(floor_count(fraction * items.len() as f64))
    }
}

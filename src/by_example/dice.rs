//! Random numbers for a walk, in which each step rests on the last.

use crate::geometry::Key;

pub struct Dice(pub Key);

impl Dice {
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.with(1);
        self.0.unit()
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    /// Favours the first ones.
    pub fn pick_early<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get((self.unit() * self.unit() * items.len() as f64) as usize)
    }
}

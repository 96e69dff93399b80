//! The value of a flow at one place.

use crate::geometry::Vec2;

/// A direction with a strength. For a flow with two ways it is a symmetric 2 by 2 tensor, whose
/// eigenvalues are `mean` plus and minus the length of `power`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tensor {
    /// A complex number. Its angle is the direction's times the number of ways, and its length is
    /// the strength.
    pub power: Vec2,
    /// The part that is the same in every direction: half the tensor's trace.
    pub mean: f64,
}

impl Tensor {
    pub fn traceless(power: Vec2) -> Self {
        Self { power, mean: 0.0 }
    }

    /// From the entries of a symmetric matrix.
    pub fn symmetric([xx, xy, yy]: [f64; 3]) -> Self {
        Self {
            power: Vec2::new((xx - yy) / 2.0, xy),
            mean: (xx + yy) / 2.0,
        }
    }

    /// Adds a term of a weighted sum.
    pub fn add_weighted(&mut self, term: Self, weight: f64) {
        self.power += term.power * weight;
        self.mean += term.mean * weight;
    }
}

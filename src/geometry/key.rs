//! Identity and randomness.
//!
//! There is no random number generator with a state. A random value is a hash of the identity of
//! the cell that asks for it, so it cannot depend on the order of threads or the size of the page.
//! Saved graphs rely on these exact numbers.

/// The identity of a cell, or a seed. Keys are derived from one another by hashing, so
/// `seed.with_cell(column, row).with(2).random_fraction()` is one of a cell's random values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub u64);

impl Key {
    /// A key derived from this one and `part`. Different parts give unrelated keys.
    pub const fn with(self, part: u64) -> Self {
        /// 2^64 over the golden ratio. It keeps a key of zero from hashing to zero.
        const OFFSET: u64 = 0x9e37_79b9_7f4a_7c15;
        /// A large odd number, which spreads a small part over all the bits.
        const MULTIPLIER: u64 = 0xd134_2543_de82_ef95;

        let base = self.0.rotate_left(23) ^ OFFSET;
        Self(splitmix64(base.wrapping_add(part.wrapping_mul(MULTIPLIER))))
    }

    /// A key derived from this one and another. Their order matters.
    pub const fn with_key(self, other: Self) -> Self {
        self.with(other.0)
    }

    /// A key derived from this one and a text.
    pub fn with_text(self, text: &str) -> Self {
        let mut key = self.with(text.len() as u64);
        for byte in text.bytes() {
            key = key.with(byte.into());
        }
        key
    }

    /// A key derived from this one and the place of a cell in a lattice.
    pub const fn with_cell(self, column: i64, row: i64) -> Self {
        self.with(column as u64).with(row as u64)
    }

    /// The key as a uniformly distributed number from 0 up to, but not including, 1.
    pub fn random_fraction(self) -> f64 {
        const PRECISION: u32 = f64::MANTISSA_DIGITS;

        let top_bits = self.0 >> (u64::BITS - PRECISION);
        top_bits as f64 / (1_u64 << PRECISION) as f64
    }
}

/// The finaliser of SplitMix64, after which every bit depends on every bit of the input.
const fn splitmix64(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean_over_cells(value: impl Fn(i64, i64) -> f64) -> f64 {
        let mut sum = 0.0;
        for column in -100..100 {
            for row in -100..100 {
                sum += value(column, row);
            }
        }
        sum / 40_000.0
    }

    #[test]
    fn neighbouring_cells_get_evenly_spread_and_unrelated_values() {
        let value = |x, y| Key(1).with_cell(x, y).random_fraction() - 0.5;

        let mean = mean_over_cells(value);
        let variance = mean_over_cells(|x, y| value(x, y).powi(2));
        assert!(mean.abs() < 0.005);
        assert!((variance - 1.0 / 12.0).abs() < 0.002);

        let neighbour_covariance = mean_over_cells(|x, y| value(x, y) * value(x + 1, y));
        let transposed_covariance = mean_over_cells(|x, y| value(x, y) * value(y, x + 1));
        assert!(neighbour_covariance.abs() < 0.002);
        assert!(transposed_covariance.abs() < 0.002);
    }
}

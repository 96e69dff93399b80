//! Identity and randomness. A random value is a hash of who asks, never the next of a sequence, so
//! it cannot depend on thread order or page size. Saved graphs rely on these exact numbers.

/// The identity of a cell, or a seed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub u64);

impl Key {
    /// A key derived from this one and `part`, by the SplitMix64 finaliser.
    pub const fn with(self, part: u64) -> Self {
        let mut bits = (self.0.rotate_left(23) ^ 0x9e37_79b9_7f4a_7c15)
            .wrapping_add(part.wrapping_mul(0xd134_2543_de82_ef95));
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ bits >> 31)
    }

    pub const fn and(self, other: Self) -> Self {
        self.with(other.0)
    }

    pub fn with_text(self, text: &str) -> Self {
        text.bytes()
            .fold(self.with(text.len() as u64), |key, byte| {
                key.with(byte.into())
            })
    }

    /// The key of a lattice cell.
    pub const fn at(self, column: i64, row: i64) -> Self {
        self.with(column as u64).with(row as u64)
    }

    /// A number from 0 up to, but not including, 1.
    pub fn unit(self) -> f64 {
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_cells_get_evenly_spread_and_unrelated_values() {
        let value = |column, row| Key(1).at(column, row).unit() - 0.5;
        let cells = || (-100..100).flat_map(|column| (-100..100).map(move |row| (column, row)));
        let mean =
            |of: &dyn Fn(i64, i64) -> f64| cells().map(|(c, r)| of(c, r)).sum::<f64>() / 40_000.0;
        assert!(mean(&value).abs() < 0.005);
        assert!((mean(&|c, r| value(c, r).powi(2)) - 1.0 / 12.0).abs() < 0.002);
        assert!(mean(&|c, r| value(c, r) * value(c + 1, r)).abs() < 0.002);
        assert!(mean(&|c, r| value(c, r) * value(r, c + 1)).abs() < 0.002);
    }
}

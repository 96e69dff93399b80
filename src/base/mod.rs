//! What every other layer uses: errors, limits, cancellation, flat lists and typed indices.
//!
//! Nothing here knows of geometry or of nodes.

pub mod arithmetic;
pub mod convert;
mod disjoint_sets;
mod error;
mod jagged;
pub mod limits;
mod nearest_name;
mod number;
pub mod parallel;
mod place;
mod progress;

pub use disjoint_sets::{DisjointSets, NumberedSets};
pub use error::{Cause, Error, Result};
pub use jagged::Jagged;
pub use nearest_name::did_you_mean;
pub use number::number;
pub use place::Place;
pub use progress::Progress;

/// Declares an index into a flat array as a type of its own, so that a face's index cannot be
/// taken for an edge's. It holds 32 bits, which the [`limits`] keep every count within.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        #[allow(dead_code, reason = "not every kind of index needs every method")]
        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` indices, in order.
            pub fn all(
                count: usize,
            ) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
                (0..count).map(Self::new)
            }
        }
    };
}
pub(crate) use index_type;

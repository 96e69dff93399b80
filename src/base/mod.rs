//! What every other layer uses: faults, limits, cancellation, flat lists and typed indices.

mod fault;
pub mod limits;
mod nearest_name;
mod number;
pub mod parallel;
mod runs;
mod work;

pub use fault::{Fault, Outcome};
pub use nearest_name::did_you_mean;
pub use number::number;
pub use runs::Runs;
pub use work::Work;

/// Declares an index into a flat array, as a type of its own.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

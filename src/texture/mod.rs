//! Element textures, after chapter 3 of Hugo Loi, "Programmable Synthesis of Element Textures and
//! Application to Cartography" (2015). Section numbers in this folder refer to that thesis.
//!
//! A texture is built from three kinds of operator:
//!
//! - A *partition* covers a region with cells (3.3): [`stripes`], [`grid`], [`lattice`], [`rings`]
//!   and [`voronoi`]. [`scatter`] and [`pack`] cover it with shapes instead.
//! - A *mapper* redraws each vertex, edge or face of a pattern by a local rule (3.4): [`place`],
//!   [`fill`], [`transform`], [`contours`], [`displace`], [`split`], [`keep`], [`dual`] and
//!   [`paint`]. [`each_cell`] runs their rules.
//! - A *merge* combines two patterns (3.5): [`stack`].
//!
//! Every cell has a key that comes from its place in its partition, and random values are hashes of
//! keys. So no result depends on the number of threads.

mod budget;
pub mod contours;
pub mod displace;
pub mod dual;
pub mod each_cell;
mod face_outline;
pub mod fill;
pub mod flatten;
pub mod grid;
pub mod keep;
pub mod lattice;
pub mod operators;
pub mod pack;
pub mod paint;
mod partition;
pub mod place;
pub mod region_fill;
pub mod rings;
pub mod ruler;
pub mod scatter;
pub mod split;
pub mod stack;
pub mod stripes;
pub mod transform;
pub mod voronoi;

pub use partition::Anchor;

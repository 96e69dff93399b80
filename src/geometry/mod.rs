//! Curves, shapes and regions, before they have any topology.
//!
//! # Conventions
//!
//! Lengths are CSS pixels and y runs down. Angles are degrees, clockwise on the page. "Right" and
//! "left" are as seen on the page, walking along a curve. A *ring* is a polyline that repeats its
//! first point at the end. One with its inside on the right runs clockwise and has a positive area.
//!
//! # Where to start
//!
//! - [`Curves`] is what every pattern is made of. A [`Shape`] is a finite set of curves with
//!   anchors, and a [`Region`] is the part of the plane that a pattern has to cover.
//! - [`Key`] gives each cell its identity and its random values.
//! - [`grid`] holds the integer coordinates on which topology is decided.
//! - [`Period`] says how a regular pattern repeats, and [`Wrap`] makes any pattern repeat.
//!
//! "Loi" is Hugo Loi's thesis, *Programmable Synthesis of Element Textures and Application to
//! Cartography* (2015).

mod basis;
pub mod boolean;
mod colour;
pub mod complex;
mod curves;
pub mod fitting;
pub mod frame;
pub mod georeference;
pub mod grid;
mod interpolation;
mod key;
mod labels;
pub mod nearest;
pub mod noise;
mod page;
mod period;
pub mod polyline;
pub mod primitives;
mod region;
mod rings;
pub mod sampling;
mod shape;
pub mod spline;
mod transform;
mod units;
mod vector;
pub mod wrap;

pub use basis::Basis;
pub use colour::Colour;
pub use curves::{Area, AreaId, Curves, LineAttributes, OutputLayer, Pen};
pub use grid::GridPoint;
pub use interpolation::{lerp, smoothstep};
pub use key::Key;
pub use kurbo::{Affine, Point, Rect, Vec2};
pub use labels::Labels;
pub use page::PageSize;
pub use period::Period;
pub use region::{BorderMode, Region};
pub use rings::{all_rings, for_each_area_rings};
pub use shape::{Linework, Placement, Shape, with_scaled_pens};
pub use transform::{about_pivot, rotation, segment_to_segment, x_axis_to};
pub use units::{Quantity, Unit};
pub use vector::{angle_of, direction, norm};
pub use wrap::{LatticeFit, Torus, Wrap};

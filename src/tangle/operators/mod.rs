//! The operators that a rule can apply, and their parameters (section 4).
//!
//! They are of three kinds. *Grouping* operators only sort shapes into new groups, *geometric* ones
//! subdivide each shape, and *decorative* ones change how it looks. A parameter that is a [`Field`]
//! is evaluated at the centre of each shape.

mod application;
mod outline;
mod placement;
mod regular_split;
mod stippling;

use std::sync::Arc;

use crate::field::Field;
use crate::geometry::{Colour, Shape};

pub use application::{Application, OperatorOutput};

/// The shortest length that an operator takes, in px. Nothing finer can be drawn.
pub const MIN_LENGTH: f64 = 0.25;

/// What a rule does to the shapes of a group. Lengths are in px, and angles in degrees.
#[derive(Clone)]
pub enum TangleOperator {
    /// Puts each shape in a group by itself.
    Ungroup,
    /// Deals the shapes in turn into so many groups.
    Regroup { groups: usize },
    /// Cuts along copies of a curve that lie side by side.
    RegularSplit {
        curve: SplitCurve,
        spacing: Field<f64>,
        /// Multiples of the spacing, which are used in turn. It may be empty.
        cycle: Vec<f64>,
        /// With none, the cuts run across those of the shape's last split.
        angle: Option<Field<f64>>,
        /// Whether to cut a second time at right angles, which makes a grid.
        dual: bool,
    },
    /// Cuts a border off. The inside is the result, and the border is the remainder.
    Outline { width: Field<f64> },
    /// Cuts along evenly spaced streamlines of a vector field.
    StreamlineSplit {
        direction: SplitDirection,
        spacing: Field<f64>,
    },
    /// Cuts out copies of a shape, which are the result.
    Place {
        /// With none, it places circles.
        shape: Option<Arc<Shape>>,
        /// The width of a copy that has room.
        size: Field<f64>,
        /// The least distance between the centres of copies.
        distance: Field<f64>,
    },
    /// Fills each shape with a colour, or with the ink if there is none.
    Fill { colour: Option<Field<Colour>> },
    /// Fills the even shapes with the ink. They are the result, and the odd ones the remainder.
    Invert,
    /// Shades each shape with small marks.
    Stippling {
        mark: StippleMark,
        spacing: Field<f64>,
        /// From 0 to 1. With none, a shape is darkest at its boundary.
        tone: Option<Field<f64>>,
    },
}

impl TangleOperator {
    /// Whether it subdivides shapes (section 4.2).
    pub fn is_geometric(&self) -> bool {
        matches!(
            self,
            Self::RegularSplit { .. }
                | Self::Outline { .. }
                | Self::StreamlineSplit { .. }
                | Self::Place { .. }
        )
    }

    /// Whether it gives two kinds of shape: a result, and what is left over.
    pub fn has_remainder(&self) -> bool {
        matches!(
            self,
            Self::Outline { .. } | Self::Place { .. } | Self::Invert
        )
    }
}

/// The curve that a regular split cuts along.
#[derive(Clone)]
pub enum SplitCurve {
    Line,
    /// Concentric circles about the centre of the shape.
    Circle,
    Wave,
    Zigzag,
    /// The user's open curve, repeated end to end.
    Drawn(Arc<Shape>),
}

/// The vector field that a streamline split follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SplitDirection {
    /// Along the boundary.
    Smooth,
    /// Across the boundary.
    Strip,
    /// Around a point.
    Circular,
}

/// What stippling draws at each of its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StippleMark {
    Dots,
    Dashes,
    /// Short arcs.
    Curves,
}

//! Fields: values that depend on where they are asked for.
//!
//! A [`Field`] is a constant or a function of a [`Site`], which is a region, a cell and a point.
//! These are the control fields of Loi, "Programmable Synthesis of Element Textures and Application
//! to Cartography" (2015), section 5.3.1, extended from points to cells.
//!
//! Fields come from a [`formula`], an [`image`], [`painted`] strokes or a [`flow`]. [`tracing`]
//! is the common core of the nodes that draw evenly spaced lines along a field.

pub mod channel;
pub mod edges;
pub mod flow;
pub mod formula;
pub mod image;
pub mod painted;
mod site;
mod survey;
pub mod tracing;

use std::sync::Arc;

pub use site::{RepeatRound, Site};
pub use survey::RepeatFindings;

use crate::base::Result;
use crate::geometry::Point;

type FieldFunction<T> = dyn Fn(&Site) -> Result<T> + Send + Sync;

/// A value that may differ from site to site.
#[derive(Clone)]
pub enum Field<T> {
    /// The same everywhere, so a caller can skip the work of making sites.
    Constant(T),
    Varying(Arc<FieldFunction<T>>),
}

impl<T: Clone> Field<T> {
    /// A varying field.
    pub fn new(sample: impl Fn(&Site) -> Result<T> + Send + Sync + 'static) -> Self {
        Self::Varying(Arc::new(sample))
    }

    /// The value, if it is the same everywhere.
    pub fn constant(&self) -> Option<&T> {
        match self {
            Self::Constant(value) => Some(value),
            Self::Varying(_) => None,
        }
    }

    pub fn at(&self, site: &Site) -> Result<T> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Varying(sample) => sample(site),
        }
    }

    /// The value at another point, for the same cell.
    pub fn at_point(&self, site: &Site, point: Point) -> Result<T> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Varying(sample) => sample(&site.at_point(point)),
        }
    }
}

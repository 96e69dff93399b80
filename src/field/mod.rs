//! Fields: values that depend on the point, or on the current cell.

pub mod flow;
pub mod formula;
pub mod image;
pub mod painted;
mod site;
mod survey;

use std::sync::Arc;

pub use site::Site;
pub use survey::Findings;

use crate::base::Result;

type Sampler<T> = dyn Fn(&Site) -> Result<T> + Send + Sync;

#[derive(Clone)]
pub enum Field<T> {
    Constant(T),
    Varying(Arc<Sampler<T>>),
}

impl<T: Clone> Field<T> {
    pub fn new(sample: impl Fn(&Site) -> Result<T> + Send + Sync + 'static) -> Self {
        Self::Varying(Arc::new(sample))
    }

    pub fn constant(&self) -> Option<&T> {
        if let Self::Constant(value) = self {
            Some(value)
        } else {
            None
        }
    }

    /// The value at another point, for the same cell.
    pub fn at_point(&self, site: &Site, point: crate::geometry::Point) -> Result<T> {
        self.constant()
            .map_or_else(|| self.at(&site.at_point(point)), |value| Ok(value.clone()))
    }

    pub fn at(&self, site: &Site) -> Result<T> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Varying(sample) => sample(site),
        }
    }
}

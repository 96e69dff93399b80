//! Flows: vector, tensor and N-way symmetric fields, after Li, Bao, Zhang, Kobayashi and Wonka,
//! "Geometry Synthesis on Surfaces Using Field-Guided Shape Grammars".
//!
//! A [`Flow`] is a design that belongs to no ground. `design` works it out at the nodes of a page or a
//! surface, `sampled` interpolates between those, and `trace` follows the result.

mod design;
mod ground;
pub mod marks;
mod sampled;
pub mod streamlines;
pub mod table;
#[cfg(test)]
mod tests;
mod trace;

use std::sync::{Arc, Mutex, PoisonError};

pub use design::ELEMENTS;
pub use design::{Design, Element};
pub use ground::{Ground, in_space, on_page};
pub use sampled::{Sampled, Tensor};
pub use trace::Walker;

use super::Site;
use crate::base::Result;
use crate::geometry::{Vec2, angle_of, complex};
use crate::surface::{Spot, Vec3};

pub struct Flow {
    design: Design,
    /// How many directions it has at a point: 1 for vectors, 2 for tensors, 4 for crosses.
    ways: usize,
    /// On the last page and the last surface that it was wanted on.
    known: Mutex<[Option<Arc<Sampled>>; 2]>,
}

impl Flow {
    pub fn new(design: Design, ways: usize) -> Self {
        Self {
            design,
            ways,
            known: Mutex::default(),
        }
    }

    pub fn ways(&self) -> usize {
        self.ways
    }

    pub fn on(&self, ground: &Ground, site: &Site) -> Result<Arc<Sampled>> {
        let slot = usize::from(matches!(ground, Ground::Shell(_)));
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        // Noise within a flow differs between a page and a tile of the same size.
        if let Some(sampled) = known()[slot]
            .clone()
            .filter(|sampled| sampled.ground == *ground && sampled.wrap == site.scope.wrap)
        {
            return Ok(sampled);
        }
        let nodes = ground.nodes();
        let values = self.design.at(&nodes, self.ways, ground, site)?;
        Ok(known()[slot]
            .insert(Arc::new(Sampled::new(
                ground.clone(),
                site.scope.wrap,
                &nodes,
                values,
                self.ways,
            )))
            .clone())
    }

    /// Its direction on the page, in degrees. This is what it gives to an input that takes a number.
    pub fn angle_at(&self, site: &Site) -> Result<f64> {
        let sampled = self.on(&Ground::Plane(site.scope.page), site)?;
        let power = |point| {
            sampled
                .at(
                    Spot {
                        face: 0,
                        point: in_space(point),
                    },
                    Vec3::X,
                )
                .power
        };
        Ok(-angle_of(complex::root(
            Vec2::new(
                site.blended(|point| power(point).x),
                site.blended(|point| power(point).y),
            ),
            self.ways,
        )))
    }
}

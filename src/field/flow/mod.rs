//! Flows: vector, tensor and N-way symmetric direction fields, after Li, Bao, Zhang, Kobayashi and
//! Wonka, "Geometry Synthesis on Surfaces Using Field-Guided Shape Grammars" (2011).
//!
//! A [`Flow`] is a design that is not tied to any [`Ground`], which is a page or a surface.
//! `design` evaluates it at the nodes of a ground, `sampled` interpolates between those, and
//! `walker` and [`streamlines`] follow the result.
//!
//! A flow with N *ways* has N equivalent directions at each point. They are held as the Nth power
//! of a complex number, which is the same for all of them, so that values can be added and blended.

mod design;
mod elements;
mod ground;
pub mod marks;
mod page_grid;
mod sampled;
mod singularities;
mod smoothing;
pub mod streamlines;
pub mod table;
mod tensor;
#[cfg(test)]
mod tests;
mod walker;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use design::FlowDesign;
pub use elements::{ELEMENT_NAMES, FlowElement};
pub use ground::{Ground, page_to_space, space_to_page};
pub use sampled::SampledFlow;
pub use tensor::Tensor;
pub use walker::Walker;

use super::Site;
use crate::base::Result;
use crate::geometry::{Vec2, angle_of, complex};
use crate::surface::Vec3;
use design::DesignEvaluator;
use ground::spot_on_page;

/// A direction field that can be laid on any page or surface.
pub struct Flow {
    design: FlowDesign,
    /// How many directions it has at a point: 1 for vectors, 2 for tensors, 4 for crosses.
    ways: usize,
    cache: Mutex<FlowCache>,
}

/// A flow as it was sampled on the last page, and on the last surface.
#[derive(Default)]
struct FlowCache {
    plane: Option<Arc<SampledFlow>>,
    shell: Option<Arc<SampledFlow>>,
}

impl FlowCache {
    fn slot(&mut self, ground: &Ground) -> &mut Option<Arc<SampledFlow>> {
        match ground {
            Ground::Plane(_) => &mut self.plane,
            Ground::Shell(_) => &mut self.shell,
        }
    }
}

impl Flow {
    pub fn new(design: FlowDesign, ways: usize) -> Self {
        Self {
            design,
            ways,
            cache: Mutex::default(),
        }
    }

    pub fn ways(&self) -> usize {
        self.ways
    }

    /// The flow at the nodes of a ground. The result is cached.
    pub fn sampled_on(&self, ground: &Ground, site: &Site) -> Result<Arc<SampledFlow>> {
        // The wrap must match too: noise in a flow differs between a page and a tile of its size.
        let wrap = site.scope.wrap;
        let cached = self.lock_cache().slot(ground).clone();
        if let Some(sampled) = cached
            && sampled.ground == *ground
            && sampled.wrap == wrap
        {
            return Ok(sampled);
        }

        // The lock is not held here, because evaluation runs on rayon and could deadlock.
        let nodes = ground.nodes();
        let values = DesignEvaluator::new(ground, &nodes, site).evaluate(self)?;
        let sampled = SampledFlow::new(ground.clone(), wrap, &nodes, values, self.ways);

        let sampled = Arc::new(sampled);
        *self.lock_cache().slot(ground) = Some(sampled.clone());
        Ok(sampled)
    }

    /// The direction on the page, in degrees. An input that takes a number gets this from a flow.
    pub fn angle_at(&self, site: &Site) -> Result<f64> {
        let sampled = self.sampled_on(&Ground::Plane(site.scope.page), site)?;
        let power_at = |point| sampled.at(spot_on_page(point), Vec3::X).power;
        let power = Vec2::new(
            site.sample_seamlessly(|point| power_at(point).x),
            site.sample_seamlessly(|point| power_at(point).y),
        );

        // Angles run anticlockwise in space, and clockwise on the page.
        Ok(-angle_of(complex::root(power, self.ways)))
    }

    fn lock_cache(&self) -> MutexGuard<'_, FlowCache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

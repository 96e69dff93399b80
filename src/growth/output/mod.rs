//! What a derivation leaves, and how that becomes `curves` for a page or a `mesh` for a surface.
//!
//! In both, the lines come first and then the shapes, each in the order that they grew in.

mod curves;
mod mesh;
mod tube;

use std::sync::Arc;

use super::assets::Asset;
use super::lines::GrownLine;
use super::shapes::Instance;

pub use tube::tube;

/// The shapes and lines that a grammar has grown.
pub struct GrownGeometry {
    pub(super) instances: Vec<Instance>,
    pub(super) lines: Vec<GrownLine>,
    pub(super) assets: Vec<Arc<Asset>>,
    /// Whether lines on a page are drawn as curves through their knots.
    pub(super) smooth: bool,
    /// Whether the budget ran out, so that growth may have been cut short.
    pub is_over_budget: bool,
}

impl GrownGeometry {
    fn asset_of(&self, instance: &Instance) -> &Asset {
        &self.assets[instance.asset.index()]
    }
}

//! The commands `I`, `IC` and `IM`, which place a shape in the scope (Li et al., section 4.4).
//!
//! A shape that is tested is placed only if it overlaps no other and stays within the mask.

use super::commands::CommandOutcome;
use super::{Derivation, Production};
use crate::base::Result;
use crate::base::limits::REACH;
use crate::growth::program::{AssetId, InstanceMode};
use crate::growth::scope::ShapeScope;
use crate::growth::shapes::Instance;

/// The largest that a shape may be along any axis, in px. It keeps shapes well within [`REACH`].
const MAX_SHAPE_SIZE: f64 = REACH / 10.0;

impl Derivation<'_> {
    pub(super) fn place(
        &mut self,
        asset: AssetId,
        mode: &InstanceMode,
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let rules = self.growth.rules;
        let unit = self.growth.unit;
        if (scope.size * unit).abs().max_element() > MAX_SHAPE_SIZE {
            return Err(production.error("a shape has grown to over 100,000 px."));
        }

        let mut instance = Instance {
            asset,
            frame: scope.frame(unit),
            drawn_scale: 1.0,
            colour: scope.colour,
            labels: production.labels,
            key: production.next_key(),
        };
        let is_locked = self.lock_depth > 0;
        let is_tested = rules.collide || is_locked || matches!(mode, InstanceMode::Tested { .. });

        match mode {
            InstanceMode::Plain => {}
            InstanceMode::Tested { scale } => {
                instance.drawn_scale = self.evaluate(scale, scope, production)?.clamp(0.0, 1.0);
            }
            InstanceMode::Merged { distance, angle } => {
                let distance = self.evaluate(distance, scope, production)? * unit;
                let degrees = self.evaluate(angle, scope, production)?;
                if self.shapes.merge(&instance, distance, degrees, is_tested) {
                    return Ok(CommandOutcome::STOPPED);
                }
            }
        }
        if is_tested && (self.shapes.collides(&instance) || self.leaves_mask(&instance)) {
            return Ok(CommandOutcome::blocked(rules.cull));
        }

        self.shapes.add(instance);
        if !is_locked {
            self.shapes.commit();
        }
        Ok(CommandOutcome::DRAWN)
    }

    /// Whether any point of a shape's outline is one that the mask forbids.
    fn leaves_mask(&self, instance: &Instance) -> bool {
        let Some(mask) = self.domain.mask else {
            return false;
        };
        let asset = &self.growth.rules.program.assets[instance.asset.index()];
        let (curves, transform) = asset.flat(instance.frame);
        let points = curves.points().items();
        points.iter().any(|&point| !mask(transform * point))
    }
}

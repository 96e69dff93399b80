//! Puts a shape on each of a set of random points, with no cells in between. This is stippling.

use std::sync::Arc;

use super::each_cell::Budget;
use super::transform::Adjustment;
use crate::base::{Error, Result};
use crate::field::{Field, Site};
use crate::geometry::sampling::Sampler;
use crate::geometry::{Affine, Border, Curves, Labels, Shape};
use crate::planar::Pattern;

pub fn scatter(
    site: &Site,
    sampler: &Sampler,
    shape: &Field<Arc<Shape>>,
    adjustment: &Adjustment,
    border: Border,
) -> Result<Pattern> {
    super::partition(site, border, |window| {
        let (samples, mut curves) = (
            sampler.samples(window.inflate(sampler.size, sampler.size), site.progress())?,
            Curves::default(),
        );
        let budget = Budget::default();
        curves.draw_in_batches(samples.len(), 256, |batch, part| {
            let (site, mut account) = (site.clone().apart(), budget.open(part));
            for sample in &samples[batch] {
                site.progress().check_cancelled()?;
                let here = site.at_thing(sample.point, sample.key, Labels::NONE);
                let shape = shape.at(&here)?;
                let transform =
                    adjustment.at(&here, Affine::IDENTITY, shape.centre(), sample.point)?;
                if transform.determinant() != 0.0 {
                    part.stamp(
                        shape.detail_for(transform),
                        transform,
                        sample.key,
                        Labels::NONE,
                    );
                    account.check(part)?;
                }
            }
            Ok::<_, Error>(())
        })?;
        Ok(curves)
    })
}

//! Stippling: puts a shape on each of a set of random points, with no cells in between.
//!
//! It needs no planar map, so it is far cheaper than placing shapes on a Voronoi partition. Nothing
//! keeps the shapes from overlapping.

use std::sync::Arc;

use super::budget::DrawingBudget;
use super::partition;
use super::place::Alignment;
use super::transform::Adjustment;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::sampling::PointSampler;
use crate::geometry::{BorderMode, Curves, Labels, Shape};
use crate::planar::Pattern;

/// How many shapes one parallel task places.
const BATCH_SIZE: usize = 256;

/// Covers the site's region with a copy of `shape` on each of the sampler's points.
pub fn scatter(
    site: &Site,
    sampler: &PointSampler,
    shape: &Field<Arc<Shape>>,
    adjustment: &Adjustment,
    border: BorderMode,
) -> Result<Pattern> {
    partition::cover_region(site, border, |window| {
        // A shape on a point just outside the window may reach into it.
        let sampled = window.inflate(sampler.size, sampler.size);
        let samples = sampler.samples(sampled, site.progress())?;

        let mut curves = Curves::default();
        let budget = DrawingBudget::default();
        curves.draw_in_batches(samples.len(), BATCH_SIZE, |batch, out| -> Result<()> {
            let batch_site = site.clone().with_unshared_scope();
            let mut tally = budget.start_batch(out);

            for sample in &samples[batch] {
                batch_site.progress().check_cancelled()?;
                let sample_site = batch_site.at_item(sample.point, sample.key, Labels::NONE);
                let shape = shape.at(&sample_site)?;
                let alignment = Alignment::unscaled(shape.centre(), sample.point);
                let transform = adjustment.transform(&sample_site, alignment)?;

                // A shape that is scaled to nothing is left out.
                if transform.determinant() != 0.0 {
                    let detail = shape.detail_for(transform);
                    out.stamp(detail, transform, sample.key, Labels::NONE);
                    tally.check(out)?;
                }
            }
            Ok(())
        })?;
        Ok(curves)
    })
}

//! Puts a shape on each of a set of random points, with no cells in between. This is stippling.

use std::sync::Arc;

use super::transform::Adjustment;
use crate::base::Outcome;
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
) -> Outcome<Pattern> {
    super::partition(site, border, |window| {
        let mut curves = Curves::default();
        for sample in sampler.samples(window.inflate(sampler.size, sampler.size), site.work())? {
            site.work().go_on()?;
            let here = site.at_thing(sample.point, sample.key, Labels::NONE);
            let shape = shape.at(&here)?;
            let transform = adjustment.at(&here, Affine::IDENTITY, shape.centre(), sample.point)?;
            if transform.determinant() != 0.0 {
                curves.stamp(shape.detail_for(transform), transform, sample.key, Labels::NONE);
                Curves::check_size(curves.len(), curves.points().items().len())?;
            }
        }
        Ok(curves)
    })
}

//! Nodes that strew copies of a shape over a region: at sampled points, or packed tightly.

use std::sync::Arc;

use crate::field::Field;
use crate::geometry::sampling::{PointDistribution, PointSampler};
use crate::geometry::{BorderMode, Shape};
use crate::graph::{Seed, choice, nodes};
use crate::planar::Pattern;
use crate::texture::pack::Packing;
use crate::texture::scatter::scatter;
use crate::texture::transform::Adjustment;

choice!(PointDistribution { "even" => Even, "random" => Random });

nodes! {
    /// Strews a shape about, as thickly as a field says. With an image's darkness for the density,
    /// it stipples the photo.
    "scatter.points", "Scatter", "stipple dots dither sprinkle spray distribute" => fn(
        call,
        /// What to strew.
        shape: Field<Arc<Shape>>,
        /// The distance between copies where they are thickest.
        spacing: f64 = 30; length(1, 200),
        /// From 0 for none to 1 for the thickest.
        density: Field<f64> = 1; within(0, 1),
        /// 1 is the shape's own size.
        scale: Field<f64> = 1; slider(0, 3),
        /// Turns each copy.
        angle: Field<f64> = 0; degrees(),
        /// "even" keeps the copies apart, and "random" lets them clump.
        spread: PointDistribution = "even",
        /// What happens to copies on the region's border.
        border: BorderMode = "overlap",
        /// Another number gives other places.
        seed: Seed,
    ) -> Pattern {
        let site = call.site;
        let sampler = PointSampler {
            distribution: spread,
            size: spacing,
            seed: seed.0.with_key(site.key),
            wrap: site.seamless_wrap().copied(),
            density: &|point| density.at_point(site, point),
        };
        let adjustment = Adjustment {
            scale,
            angle,
            move_x: Field::Constant(0.0),
            move_y: Field::Constant(0.0),
        };
        scatter(site, &sampler, &shape, &adjustment, border)
    }

    /// Fits in as many copies of a shape as it can, large ones first, with none touching.
    "scatter.pack", "Pack shapes", "circle packing nest fill dense collage" => fn(
        call,
        /// What to pack. Its own size does not matter.
        shape: Field<Arc<Shape>>,
        /// A shape or pattern that every copy must lie inside.
        within: Option<Pattern>,
        /// The width of the largest copies.
        largest: f64 = 90; length(5, 400),
        /// The width of the smallest.
        smallest: f64 = 14; length(4, 100),
        /// The least room between copies.
        gap: f64 = 1; px(); within(0, 1000); slider(0, 20),
        /// Makes the copies smaller in some places.
        scale: Field<f64> = 1; within(0, 1),
        /// Turns each copy. A random angle lets them fit more tightly.
        angle: Field<f64> = 0; degrees(),
        /// How hard it tries at each size.
        tries: usize = 24; within(1, 400); slider(1, 100),
        /// Another number gives another packing.
        seed: Seed,
    ) -> Pattern {
        let container = match within {
            Some(pattern) => Some(pattern.region(call.site.progress())?),
            None => None,
        };
        let packing = Packing { shape, largest, smallest, scale, angle, gap, tries, seed: seed.0 };
        packing.draw(call.site, container.as_ref())
    }
}

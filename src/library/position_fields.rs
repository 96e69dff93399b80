//! Nodes that give a value for each point of the page: gradients, noise, and fields that come from
//! the lines or the faces of a pattern.
//!
//! Those that read a photo are in `image_fields`, and painted and typed ones in `custom_fields`.

use crate::base::arithmetic::quotient;
use crate::field::{Field, Site};
use crate::geometry::noise::noise;
use crate::geometry::{Point, angle_of, lerp, norm};
use crate::graph::{Seed, Symmetry, nodes};
use crate::planar::Pattern;

/// Keeps a radial gradient whose rim is at its centre from dividing by 0. In px.
const MIN_GRADIENT_RADIUS: f64 = 1e-9;

nodes! {
    /// A value that changes evenly from one point to another.
    "field.gradient", "Linear gradient", "fade ramp"; Symmetry::Placed => fn(
        _,
        /// Where it starts, across and down the page from 0 to 1.
        start: Point = (0.5, 0.0); in_page_fractions(),
        /// Where it ends.
        end: Point = (0.5, 1.0); in_page_fractions(),
        /// The value at the start and before it.
        from: f64 = 0; slider(0, 2),
        /// The value at the end and beyond it.
        to: f64 = 1; slider(0, 2),
    ) -> Field<f64> {
        Ok(gradient_field(from, to, move |site, point| {
            let start = site.point_at_page_fractions(start);
            let span = site.point_at_page_fractions(end) - start;
            quotient((point - start).dot(span), span.hypot2())
        }))
    }

    /// A value that changes evenly from a centre outwards.
    "field.radial", "Radial gradient", "circular spot vignette"; Symmetry::Placed => fn(
        _,
        /// The centre, across and down the page from 0 to 1.
        centre: Point = (0.5, 0.5); in_page_fractions(),
        /// A point on the circle where it ends.
        rim: Point = (1.0, 0.5); in_page_fractions(),
        /// The value at the centre.
        from: f64 = 1; slider(0, 2),
        /// The value on the circle and beyond it.
        to: f64 = 0; slider(0, 2),
    ) -> Field<f64> {
        Ok(gradient_field(from, to, move |site, point| {
            let centre = site.point_at_page_fractions(centre);
            let radius = norm(site.point_at_page_fractions(rim) - centre).max(MIN_GRADIENT_RADIUS);
            norm(point - centre) / radius
        }))
    }

    /// A value that drifts smoothly, like hills or clouds.
    "field.noise", "Noise", "perlin clouds organic flow"; Symmetry::Noisy => fn(
        _,
        /// The width of a hill.
        size: f64 = 200; length(10, 1000),
        /// How many ever finer layers it has.
        detail: usize = 2; within(1, 8),
        /// The lowest value.
        from: f64 = 0; slider(-2, 2),
        /// The highest value.
        to: f64 = 1; slider(-2, 360),
        /// Another number gives other hills.
        seed: Seed,
    ) -> Field<f64> {
        Ok(lerp_field(from, to, move |site| {
            noise(seed.0, site.point, size, detail, site.seamless_wrap())
        }))
    }

    /// A value that changes with the distance from the lines of a shape or a pattern.
    "field.distance", "Distance", "near proximity glow halo" => fn(
        _,
        /// The shape or pattern, as it lies on the page.
        lines: Pattern; on_page(),
        /// The distance over which the value changes.
        reach: f64 = 100; length(1, 800),
        /// The value on the lines.
        from: f64 = 0; slider(0, 2),
        /// The value at the reach and beyond it.
        to: f64 = 1; slider(0, 2),
    ) -> Field<f64> {
        let distance_to_lines = lines.distance_within(reach)?;
        Ok(lerp_field(from, to, move |site| distance_to_lines(site.point) / reach))
    }

    /// The direction in which the nearest line of a shape or a pattern runs, in degrees.
    "field.along", "Along lines", "direction tangent follow contour flow" => fn(
        _,
        /// The shape or pattern, as it lies on the page.
        lines: Pattern; on_page(),
    ) -> Field<f64> {
        let nearest_line = lines.nearest_line()?;
        Ok(Field::new(move |site| match nearest_line(site.point) {
            Some(segment) => {
                let [start, end] = segment.ends;
                Ok(angle_of(end - start))
            }
            None => Ok(0.0),
        }))
    }

    /// Yes for the cells whose centre lies in a shape, or in a face of another pattern.
    "field.inside", "Is inside", "mask within" => fn(
        call,
        /// The shape or pattern, as it lies on the page.
        mask: Pattern; on_page(),
    ) -> Field<bool> {
        let is_inside = mask.inside_test(call.site.progress())?;
        Ok(Field::new(move |site| Ok(is_inside(site.point))))
    }
}

/// A field that goes from one value to another as `fraction` goes from 0 to 1, and no further.
fn lerp_field(
    from: f64,
    to: f64,
    fraction: impl Fn(&Site) -> f64 + Send + Sync + 'static,
) -> Field<f64> {
    Field::new(move |site| Ok(lerp(from, to, fraction(site).clamp(0.0, 1.0))))
}

/// A [`lerp_field`] whose fraction is fixed to the page. In a seamless repeat it is cross-faded, so
/// that opposite sides of the tile agree.
fn gradient_field(
    from: f64,
    to: f64,
    fraction_at: impl Fn(&Site, Point) -> f64 + Send + Sync + 'static,
) -> Field<f64> {
    lerp_field(from, to, move |site| {
        site.sample_seamlessly(|point| fraction_at(site, point).clamp(0.0, 1.0))
    })
}

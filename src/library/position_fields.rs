//! Nodes that give a value for each point of the page.

use std::sync::Arc;

use crate::base::Result;
use crate::field::image::Image;
use crate::field::painted::Painted;
use crate::field::{Field, Site, formula};
use crate::formats::photo;
use crate::geometry::noise::noise;
use crate::geometry::{Colour, Point, angle_of, lerp, norm};
use crate::graph::{Photo, Seed, Symmetry, Tool, Unwired, Value, choice, nodes};
use crate::planar::Pattern;

#[derive(Clone, Copy)]
enum Reading {
    Darkness,
    Brightness,
    EdgeDirection,
    EdgeStrength,
}

choice!(Reading {
    "darkness" => Darkness, "brightness" => Brightness, "edge-direction" => EdgeDirection, "edge-strength" => EdgeStrength,
});

nodes! {
    /// A value that changes evenly from one point to another.
    "field.gradient", "Linear gradient", "fade ramp"; Symmetry::Placed => fn(
        _,
        /// Where it starts, across and down the page from 0 to 1.
        start: Point = (0.5, 0.0); of_page(),
        /// Where it ends.
        end: Point = (0.5, 1.0); of_page(),
        /// The value at the start and before it.
        from: f64 = 0; slider(0, 2),
        /// The value at the end and beyond it.
        to: f64 = 1; slider(0, 2),
    ) -> Field<f64> {
        Ok(faded(from, to, move |site, point| {
            let (start, span) = (site.on_page(start), site.on_page(end) - site.on_page(start));
            formula::quotient((point - start).dot(span), span.hypot2())
        }))
    }

    /// A value that changes evenly from a centre outwards.
    "field.radial", "Radial gradient", "circular spot vignette"; Symmetry::Placed => fn(
        _,
        /// The centre, across and down the page from 0 to 1.
        centre: Point = (0.5, 0.5); of_page(),
        /// A point on the circle where it ends.
        rim: Point = (1.0, 0.5); of_page(),
        /// The value at the centre.
        from: f64 = 1; slider(0, 2),
        /// The value on the circle and beyond it.
        to: f64 = 0; slider(0, 2),
    ) -> Field<f64> {
        Ok(faded(from, to, move |site, point| {
            norm(point - site.on_page(centre)) / norm(site.on_page(rim) - site.on_page(centre)).max(1e-9)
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
        Ok(between(from, to, move |site| noise(seed.0, site.point, size, detail, site.seamless())))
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
        let distance = lines.distance_within(reach)?;
        Ok(between(from, to, move |site| distance(site.point) / reach))
    }

    /// The direction in which the nearest line of a shape or a pattern runs, in degrees.
    "field.along", "Along lines", "direction tangent follow contour flow" => fn(
        _,
        /// The shape or pattern, as it lies on the page.
        lines: Pattern; on_page(),
    ) -> Field<f64> {
        let nearest = lines.nearest_line()?;
        Ok(Field::new(move |site| Ok(nearest(site.point).map_or(0.0, |([a, b], _)| angle_of(b - a)))))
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

    /// A photo from a PNG or JPEG file. It is centred on the page and covers it.
    "field.image", "Image", "photo picture bitmap file open" => fn(
        _,
        /// A PNG or JPEG file.
        file: Photo,
    ) -> Image {
        photo::read(&file.0.bytes).map_err(|error| error.in_file(&file.0.name))
    }

    /// How dark or bright an image is, or which way its edges run.
    "field.image-value", "Image value", "photo tone brightness darkness edges"; Symmetry::Placed => fn(
        _,
        /// The photo to read.
        image: Arc<Image>,
        /// "edge-direction" is in degrees. The others run from 0 to 1.
        read: Reading = "darkness",
        /// Averages over about this distance, on a page of 800 px.
        blur: f64 = 0; px(); within(0, 400); slider(0, 40),
        /// Above 1, light tones get lighter and only the darkest stay strong.
        contrast: f64 = 1; within(0.1, 10); slider(0.3, 4),
    ) -> Field<f64> {
        let tones = |tone: &dyn Fn(f64) -> f64| {
            let table: Vec<_> = (0..=255).map(|step| tone(f64::from(step) / 255.0)).collect();
            let channel = image.channel(blur, |colour| table[(255.0 * colour.brightness()).round() as usize]);
            of_pixels(&image, move |pixel| channel.at(pixel))
        };
        let edges = || image.edges(blur.max(2.0));
        Ok(match read {
            Reading::Darkness => tones(&|brightness| libm::pow(1.0 - brightness, contrast)),
            Reading::Brightness => tones(&|brightness| 1.0 - libm::pow(1.0 - brightness, contrast)),
            Reading::EdgeDirection => {
                let edges = edges();
                of_pixels(&image, move |pixel| edges.direction(pixel))
            }
            Reading::EdgeStrength => {
                let edges = edges();
                of_pixels(&image, move |pixel| libm::pow(edges.strength(pixel), contrast))
            }
        })
    }

    /// The colour of an image.
    "field.image-colour", "Image colour", "photo sample color"; Symmetry::Placed => fn(
        _,
        /// The photo to read.
        image: Arc<Image>,
        /// Averages over about this distance, on a page of 800 px.
        blur: f64 = 0; px(); within(0, 400); slider(0, 40),
    ) -> Field<Colour> {
        let channels = [0, 1, 2].map(|channel| image.channel(blur, |colour| colour.0[channel].into()));
        let channels = channels.map(|channel| of_pixels(&image, move |pixel| channel.at(pixel)));
        Ok(Field::new(move |site| {
            let [red, green, blue] = channels.each_ref().map(|channel| channel.at(site).map(|value| value.round() as u8));
            Ok(Colour([red?, green?, blue?, 255]))
        }))
    }

    /// A value that you paint. Select this node and drag in the preview.
    "field.painted", "Painted map", "brush draw paint mask"; Symmetry::Placed => fn(
        _,
        /// The value where nothing is painted.
        unpainted: f64 = 0; slider(0, 1),
        /// Each is a value, a radius, and then x and y for each point, in px.
        strokes: Vec<Vec<f64>>; tool(Tool::Brush),
    ) -> Field<f64> {
        let painted = Painted::new(&strokes)?;
        Ok(Field::new(move |site| Ok(site.blended(|point| painted.at(point, unpainted)))))
    }

    /// A value from a formula that you type.
    "field.formula", "Formula", "expression equation function position"; Symmetry::Depends(formula_symmetry) => fn(
        _,
        /// It can use x and y in px, u and v from 0 to 1 across and down the page, and a, b and c.
        formula: String = "0.5 + 0.5 * sin(x)",
        /// A number or a field to use in it.
        a: Field<f64> = 0; slider(-2, 2),
        /// Another.
        b: Field<f64> = 0; slider(-2, 2),
        /// And another.
        c: Field<f64> = 0; slider(-2, 2),
    ) -> Field<f64> {
        let is_placed = reads_position(&formula);
        let formula = formula::compile(&formula, &["x", "y", "u", "v", "a", "b", "c"])?;
        Ok(Field::new(move |site| -> Result<f64> {
            let (page, a, b, c) = (site.scope.page, a.at(site)?, b.at(site)?, c.at(site)?);
            let value = |Point { x, y }| formula(&[x, y, x / page.width(), y / page.height(), a, b, c]);
            Ok(if is_placed { site.blended(value) } else { value(site.point) })
        }))
    }
}

/// A field that goes from one value to another as `share` goes from 0 to 1, and no further.
fn between(from: f64, to: f64, share: impl Fn(&Site) -> f64 + Send + Sync + 'static) -> Field<f64> {
    Field::new(move |site| Ok(lerp(from, to, share(site).clamp(0.0, 1.0))))
}

/// [`between`] for a share that belongs to the page.
fn faded(
    from: f64,
    to: f64,
    share: impl Fn(&Site, Point) -> f64 + Send + Sync + 'static,
) -> Field<f64> {
    between(from, to, move |site| {
        site.blended(|point| share(site, point).clamp(0.0, 1.0))
    })
}

fn of_pixels(
    image: &Arc<Image>,
    read: impl Fn(Point) -> f64 + Send + Sync + 'static,
) -> Field<f64> {
    let image = image.clone();
    Field::new(move |site| Ok(site.blended(|point| read(image.pixel_at(point, site.scope.page)))))
}

fn reads_position(formula: &str) -> bool {
    formula
        .split(|letter: char| !letter.is_alphabetic())
        .any(|name| ["x", "y", "u", "v"].contains(&name))
}

fn formula_symmetry(given: &Unwired) -> Symmetry {
    match given("formula") {
        Some(Value::Text(formula)) if !reads_position(formula) => Symmetry::Regular,
        _ => Symmetry::Placed,
    }
}

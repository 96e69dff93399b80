//! The node that opens a photo, and those that read its tones, edges and colours as fields.
//!
//! A node blurs the whole photo once, so that sampling its field only looks up a pixel.

use std::sync::Arc;

use crate::base::convert::round_count;
use crate::field::Field;
use crate::field::image::Image;
use crate::formats::photo;
use crate::geometry::{Colour, Point};
use crate::graph::{PhotoFile, Symmetry, choice, nodes};

/// Edges are always averaged over at least this many px.
const MIN_EDGE_BLUR: f64 = 2.0;

/// What Image value reads from a photo.
#[derive(Clone, Copy)]
enum ImageReading {
    Darkness,
    Brightness,
    EdgeDirection,
    EdgeStrength,
}

choice!(ImageReading {
    "darkness" => Darkness,
    "brightness" => Brightness,
    "edge-direction" => EdgeDirection,
    "edge-strength" => EdgeStrength,
});

nodes! {
    /// A photo from a file. It is centred on the page and covers it.
    "field.image", "Image", "photo picture bitmap file open" => fn(
        _,
        /// A PNG, JPEG, WebP, TIFF, BMP, GIF or HEIC file.
        file: PhotoFile,
    ) -> Image {
        let PhotoFile(file) = file;
        photo::read(&file.bytes).map_err(|error| error.in_file(&file.name))
    }

    /// How dark or bright an image is, or which way its edges run.
    "field.image-value", "Image value", "photo tone brightness darkness edges";
    Symmetry::Placed => fn(
        _,
        /// The photo to read.
        image: Arc<Image>,
        /// "edge-direction" is in degrees. The others run from 0 to 1.
        read: ImageReading = "darkness",
        /// Averages over about this distance, on a page of 800 px.
        blur: f64 = 0; px(); within(0, 400); slider(0, 40),
        /// Above 1, light tones get lighter and only the darkest stay strong.
        contrast: f64 = 1; within(0.1, 10); slider(0.3, 4),
    ) -> Field<f64> {
        Ok(value_field(&image, read, blur, contrast))
    }

    /// The colour of an image.
    "field.image-colour", "Image colour", "photo sample color"; Symmetry::Placed => fn(
        _,
        /// The photo to read.
        image: Arc<Image>,
        /// Averages over about this distance, on a page of 800 px.
        blur: f64 = 0; px(); within(0, 400); slider(0, 40),
    ) -> Field<Colour> {
        Ok(colour_field(&image, blur))
    }
}

fn value_field(image: &Arc<Image>, reading: ImageReading, blur: f64, contrast: f64) -> Field<f64> {
    let darkness = |brightness: f64| libm::pow(1.0 - brightness, contrast);
    let edge_blur = blur.max(MIN_EDGE_BLUR);

    match reading {
        ImageReading::Darkness => tone_field(image, blur, darkness),
        ImageReading::Brightness => {
            tone_field(image, blur, |brightness| 1.0 - darkness(brightness))
        }
        ImageReading::EdgeDirection => {
            let edges = image.edges(edge_blur);
            pixel_field(image, move |pixel| edges.direction(pixel))
        }
        ImageReading::EdgeStrength => {
            let edges = image.edges(edge_blur);
            pixel_field(image, move |pixel| {
                libm::pow(edges.strength(pixel), contrast)
            })
        }
    }
}

/// Passes each pixel's brightness through a tone curve, and then blurs the result.
fn tone_field(image: &Arc<Image>, blur: f64, tone_curve: impl Fn(f64) -> f64) -> Field<f64> {
    // A table of the 256 levels saves raising to a power for every pixel.
    let tones: Vec<f64> = (0..=u8::MAX)
        .map(|level| tone_curve(f64::from(level) / 255.0))
        .collect();

    let tone_of = |colour: Colour| tones[round_count(255.0 * colour.brightness())];
    let channel = image.channel(blur, tone_of);
    pixel_field(image, move |pixel| channel.at(pixel))
}

fn colour_field(image: &Arc<Image>, blur: f64) -> Field<Colour> {
    let [red, green, blue] = [0, 1, 2].map(|index: usize| {
        let channel = image.channel(blur, |Colour(rgba)| f64::from(rgba[index]));
        pixel_field(image, move |pixel| channel.at(pixel))
    });

    Field::new(move |site| {
        let level = |channel: &Field<f64>| channel.at(site).map(|value| value.round() as u8);
        Ok(Colour([level(&red)?, level(&green)?, level(&blue)?, 255]))
    })
}

/// A field from a function of a position in the photo, which is centred on the page and covers it.
fn pixel_field(
    image: &Arc<Image>,
    value_at: impl Fn(Point) -> f64 + Send + Sync + 'static,
) -> Field<f64> {
    let image = image.clone();
    Field::new(move |site| {
        let page = site.scope.page;
        Ok(site.sample_seamlessly(|point| value_at(image.pixel_at(point, page))))
    })
}

//! Decodes a HEIC photo from the stages of the heic-rs crate.
//!
//! The crate's own `decode` takes a photo that does not name its colour space for video, with
//! limited range. Phones and libheif mean full range by that, and their paper and shadows would be
//! clipped.

use heic_rs::context::Context;
use heic_rs::hevc::{self, Frame};
use heic_rs::{MatrixCoefficients, Nclx, PixelLayout, Range, color, grid, transform};
use image::RgbaImage;
use rayon::prelude::*;

use super::{check_size, damaged, unsupported};
use crate::base::{Error, Result, limits};

/// The colour space of JPEG, which is also that of a HEIC that names none.
const USUAL_COLOURS: Nclx = Nclx {
    primaries: 1,
    transfer: 13,
    matrix: MatrixCoefficients::Bt601,
    matrix_code: 6,
    range: Range::Full,
};
const MOST_PIXELS: u64 = limits::PHOTO_PIXELS.most() as u64;

/// The main image, upright.
pub fn decode(bytes: &[u8]) -> Result<RgbaImage> {
    let context = Context::open(bytes).map_err(unreadable)?;
    let main = context.meta.primary;
    let properties = context.props(main).map_err(unreadable)?;

    let frame = decode_item(&context, main)?;
    let alpha_item = context.alpha_item(main).map_err(unreadable)?;
    let alpha = alpha_item
        .map(|item| decode_item(&context, item))
        .transpose()?;

    let colours = properties.nclx.unwrap_or(USUAL_COLOURS);
    let photo = color::convert(
        &frame,
        alpha.as_ref(),
        colours,
        PixelLayout::Rgba8,
        MOST_PIXELS,
        None,
    )
    .and_then(|photo| transform::apply_all(photo, &properties.transforms))
    .map_err(unreadable)?;
    Ok(RgbaImage::from_vec(photo.width, photo.height, photo.data).unwrap_or_default())
}

/// An image that is coded whole, or as a grid of tiles.
fn decode_item(context: &Context, item: u32) -> Result<Frame> {
    let tiling = context.grid(item).map_err(unreadable)?;
    let pieces = tiling
        .as_ref()
        .map_or(std::slice::from_ref(&item), |(_, tiles)| tiles);

    let counts = pieces
        .iter()
        .map(|&piece| coded_pixel_count(context, piece));
    check_size(counts.sum::<heic_rs::Result<f64>>().map_err(unreadable)?)?;

    let frame = match &tiling {
        Some((layout, tiles)) => {
            let frames: Vec<_> = tiles
                .par_iter()
                .map(|&tile| decode_coded(context, tile))
                .collect();
            let frames: heic_rs::Result<Vec<Frame>> = frames.into_iter().collect();
            frames.and_then(|frames| grid::compose(layout, &frames, MOST_PIXELS))
        }
        None => decode_coded(context, item),
    };
    frame.map_err(unreadable)
}

fn coded_pixel_count(context: &Context, item: u32) -> heic_rs::Result<f64> {
    let settings = context
        .props(item)?
        .hvcc
        .ok_or(heic_rs::Error::MissingBox("hvcC"))?;
    let header = hevc::probe(&settings.parameter_sets())?;
    Ok(f64::from(header.width) * f64::from(header.height))
}

fn decode_coded(context: &Context, item: u32) -> heic_rs::Result<Frame> {
    let settings = context
        .props(item)?
        .hvcc
        .ok_or(heic_rs::Error::MissingBox("hvcC"))?;
    let data = context.item_data(item)?;
    let frame = hevc::decode_still(&settings.parameter_sets(), &settings.split_nals(&data)?)?;
    frame.validate()?;
    Ok(frame)
}

fn unreadable(error: heic_rs::Error) -> Error {
    match error {
        heic_rs::Error::Unsupported(_) => unsupported("HEIC", error),
        _ => damaged("HEIC", error),
    }
}

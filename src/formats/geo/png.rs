//! Reads a PNG as a height map: brightness is height, and a transparent pixel has no data.
//!
//! Heights run from 0 to 65,535 whatever the image's bit depth, and the raster has no coordinates.

use std::io::Cursor;

use image::codecs::png::PngDecoder;
use image::{DynamicImage, ImageDecoder, ImageError, LumaA};

use super::check_raster_size;
use crate::base::{Error, Result};
use crate::terrain::HeightRaster;

pub fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG")
}

pub fn read(bytes: &[u8]) -> Result<HeightRaster> {
    let decoder = PngDecoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    check_raster_size(width.into(), height.into())?;

    let image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    let pixels = image.into_luma_alpha16();
    Ok(HeightRaster {
        width: width as usize,
        heights: pixels.pixels().map(pixel_height).collect(),
        location: None,
    })
}

fn pixel_height(&LumaA([brightness, alpha]): &LumaA<u16>) -> f32 {
    if alpha == 0 {
        f32::NAN
    } else {
        brightness.into()
    }
}

fn damaged(reason: ImageError) -> Error {
    Error::invalid(format!("it is not a whole PNG image ({reason})."))
}

//! Map data: elevation from GeoTIFF, ESRI ASCII grids and PNG, and features from GeoJSON and Shapefiles.

mod ascii_grid;
pub mod companions;
mod dbf;
mod features;
mod feet;
mod geotiff;
mod json;
mod shapefile;
mod systems;
#[cfg(test)]
mod tests;
mod tiff_band;

pub use features::Layer;

use self::companions::Bundle;
use super::text;
use crate::base::{Error, Result, limits};
use crate::geometry::Affine;
use crate::terrain::Raster;

pub const RASTERS: &[&str] = &["tif", "tiff", "asc", "png"];
pub const LAYERS: &[&str] = &["geojson", "json", "shp", "zip"];

/// The content decides the format.
pub fn read_raster(bytes: &[u8], notes: &mut Vec<String>) -> Result<Raster> {
    match bytes {
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            geotiff::read(bytes, notes).map(north_up)
        }
        [0x89, b'P', b'N', b'G', ..] => png(bytes),
        _ => {
            let bundle = Bundle::open(bytes, "asc")?;
            let mut raster = ascii_grid::read(&text::decode(&bundle.main), bundle.system())?;
            let unit = bundle
                .projection()
                .and_then(|text| systems::vertical_unit(&text))
                .unwrap_or(1.0) as f32;
            raster.heights.iter_mut().for_each(|height| *height *= unit);
            Ok(raster)
        }
    }
}

pub fn read_layer(bytes: &[u8], notes: &mut Vec<String>) -> Result<Layer> {
    let bundle = Bundle::open(bytes, "shp")?;
    if bundle.main.starts_with(&shapefile::MARK) {
        shapefile::read(&bundle, notes)
    } else {
        json::read(&text::decode(bytes))
    }
}

/// Turns round the rows of a raster that starts in the south.
fn north_up(mut raster: Raster) -> Raster {
    if let Some((_, frame)) = raster
        .frame
        .as_mut()
        .filter(|(_, frame)| frame.determinant() > 0.0)
    {
        *frame *= Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        raster.heights.reverse();
        raster
            .heights
            .chunks_mut(raster.width.max(1))
            .for_each(<[f32]>::reverse);
    }
    raster
}

fn check_size(width: f64, height: f64) -> Result<()> {
    limits::RASTER_CELLS.check(
        width * height,
        || format!("a raster of {width} by {height}"),
        "Crop it, or resample it first.",
    )
}

/// Brightness is height, and what is transparent has no data.
fn png(bytes: &[u8]) -> Result<Raster> {
    let unreadable = |error: image::ImageError| {
        Error::invalid(format!("it is not a whole PNG image ({error})."))
    };
    let decoder =
        image::codecs::png::PngDecoder::new(std::io::Cursor::new(bytes)).map_err(unreadable)?;
    let (width, height) = image::ImageDecoder::dimensions(&decoder);
    check_size(width.into(), height.into())?;
    let pixels = image::DynamicImage::from_decoder(decoder)
        .map_err(unreadable)?
        .into_luma_alpha16();
    let heights = pixels
        .pixels()
        .map(|pixel| {
            if pixel.0[1] == 0 {
                f32::NAN
            } else {
                pixel.0[0].into()
            }
        })
        .collect();
    Ok(Raster {
        width: width as usize,
        heights,
        frame: None,
    })
}

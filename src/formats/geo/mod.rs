//! Reads map data: elevation from GeoTIFF, ESRI ASCII grids and PNG, and features from GeoJSON and
//! Shapefiles.
//!
//! The content of a file decides its format. Elevation comes out as a [`HeightRaster`] whose rows
//! start in the north, and features as a [`MapLayer`]. Both stay in their file's coordinate system:
//! nothing here reprojects.
//!
//! A reader refuses a file whose geometry or heights it cannot read. Where it reads a file but
//! leaves something out, it may add a sentence for the user to `notes`.

mod ascii_grid;
pub mod companions;
mod geojson;
mod geotiff;
mod layer;
mod layer_shape;
mod png;
mod shapefile;
mod systems;
#[cfg(test)]
mod tests;

pub use layer::MapLayer;

use self::companions::Bundle;
use super::text;
use crate::base::{Result, limits};
use crate::terrain::HeightRaster;

/// Reads a GeoTIFF, a PNG, or an ASCII grid, which may be in a zip with its .prj file.
pub fn read_raster(bytes: &[u8], notes: &mut Vec<String>) -> Result<HeightRaster> {
    if geotiff::has_signature(bytes) {
        geotiff::read(bytes, notes)
    } else if png::has_signature(bytes) {
        png::read(bytes)
    } else {
        ascii_grid::read(&Bundle::open(bytes, "asc")?)
    }
}

/// Reads GeoJSON, or a Shapefile, which may be in a zip with its companion files.
pub fn read_layer(bytes: &[u8], notes: &mut Vec<String>) -> Result<MapLayer> {
    let bundle = Bundle::open(bytes, "shp")?;
    if bundle.main.starts_with(&shapefile::SIGNATURE) {
        shapefile::read(&bundle, notes)
    } else {
        geojson::read(&text::decode(bytes))
    }
}

/// Refuses a raster with too many cells. Readers call it before they allocate the cells.
fn check_raster_size(width: f64, height: f64) -> Result<()> {
    limits::RASTER_CELLS.check(
        width * height,
        || format!("a raster of {width} by {height}"),
        "Crop it, or resample it first.",
    )
}

//! Where a GeoTIFF lies on the Earth: its coordinate system, and its extent in that system.
//!
//! A file maps its columns and rows to coordinates either by a matrix, or by the size of a cell and
//! one *tie point*, which is a cell whose coordinates are given.

use tiff::tags::Tag;

use super::TiffTags;
use super::keys::GeoKeys;
use crate::formats::geo::systems;
use crate::geometry::georeference::CoordinateSystem;
use crate::geometry::{Affine, Rect};
use crate::terrain::RasterLocation;

const UNIT_SQUARE: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

/// The image's system, and the transform from the unit square to its extent. A plain TIFF has none.
pub fn read(
    tags: &mut TiffTags,
    keys: &GeoKeys,
    width: u32,
    height: u32,
) -> Option<RasterLocation> {
    let mut from_cells = from_matrix(tags).or_else(|| from_tie_point(tags))?;
    if keys.is_pixel_a_point() {
        from_cells *= Affine::translate((-0.5, -0.5));
    }
    let frame = from_cells * Affine::scale_non_uniform(width.into(), height.into());

    let is_degrees = keys.is_degrees().unwrap_or_else(|| {
        let bounds = frame.transform_rect_bbox(UNIT_SQUARE);
        let cell_side = from_cells.determinant().abs().sqrt();
        systems::guess_for_raster(bounds, cell_side).is_degrees
    });
    let system = CoordinateSystem {
        epsg: keys.epsg_code(is_degrees),
        name: keys.citation(tags),
        is_degrees,
        metres_per_unit: keys.horizontal_unit(),
        definition: None,
    };
    Some(RasterLocation { system, frame })
}

/// The tag holds a 4 by 4 matrix, row by row. Its entries for z are not used.
fn from_matrix(tags: &mut TiffTags) -> Option<Affine> {
    let matrix = tags.get_tag_f64_vec(Tag::ModelTransformationTag).ok()?;
    let &[xx, xy, _, x_offset, yx, yy, _, y_offset] = matrix.first_chunk()?;
    Some(Affine::new([xx, yx, xy, yy, x_offset, y_offset]))
}

fn from_tie_point(tags: &mut TiffTags) -> Option<Affine> {
    let scale = tags.get_tag_f64_vec(Tag::ModelPixelScaleTag).ok()?;
    let tie_point = tags.get_tag_f64_vec(Tag::ModelTiepointTag).ok()?;
    let &[cell_width, cell_height] = scale.first_chunk()?;
    let &[column, row, _, x, y] = tie_point.first_chunk()?;

    // GDAL takes a negative height for a writer's mistake, so the file lies north up in every GIS.
    let cell_height = cell_height.abs();
    let west = x - column * cell_width;
    let north = y + row * cell_height;
    Some(Affine::new([
        cell_width,
        0.0,
        0.0,
        -cell_height,
        west,
        north,
    ]))
}

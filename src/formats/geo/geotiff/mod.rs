//! Reads GeoTIFF, by the OGC's standard 19-008r4 and the tags that GDAL adds.
//!
//! The first band of the first image is the height. It comes out in metres, with north up.
//!
//! The tiff crate reads only the tags, and the cells are decoded here. Its decoder is made for
//! pictures, so it inverts some values and refuses a palette, and in 0.11 it fails on valid LZW
//! tiles at an image's right side.

mod band;
mod compression;
mod feet;
mod heights;
mod keys;
mod location;
mod samples;

use std::fmt::Display;
use std::io::Cursor;

use tiff::decoder::Decoder;
use tiff::tags::Tag;

use self::keys::GeoKeys;
use crate::base::{Error, Result};
use crate::geometry::Affine;
use crate::terrain::{HeightRaster, RasterLocation};

/// The bit of an image's subfile type that marks it as a transparency mask.
const MASK_BIT: u32 = 4;

/// Reads the tags of a TIFF that is in memory.
type TiffTags<'a> = Decoder<Cursor<&'a [u8]>>;

/// A TIFF starts with its byte order and then 42, or 43 for a BigTIFF.
pub fn has_signature(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]
    )
}

pub fn read(bytes: &[u8], notes: &mut Vec<String>) -> Result<HeightRaster> {
    let mut tags = TiffTags::new(Cursor::new(bytes)).map_err(damaged)?;
    let (width, height) = tags.dimensions().map_err(damaged)?;
    let keys = GeoKeys::read(&mut tags);
    let location = location::read(&mut tags, &keys, width, height);

    let mut heights = band::read(bytes, &mut tags, width as usize, height as usize)?;
    heights::convert_to_metres(&mut heights, &mut tags, &keys);

    if has_mask(tags) {
        notes.push("its mask is not read. To leave cells out, give them a no-data value.".into());
    }

    let mut raster = HeightRaster {
        width: width as usize,
        heights,
        location,
    };
    turn_north_up(&mut raster);
    Ok(raster)
}

/// GDAL stores a mask as the next image. Looking at that leaves the first image's tags behind.
fn has_mask(mut tags: TiffTags) -> bool {
    if !tags.more_images() || tags.next_image().is_err() {
        return false;
    }
    let subfile_type = tags.get_tag_u32(Tag::NewSubfileType);
    subfile_type.is_ok_and(|bits| bits & MASK_BIT != 0)
}

/// Reverses the order of the rows, if they start in the south.
fn turn_north_up(raster: &mut HeightRaster) {
    let Some(RasterLocation { frame, .. }) = &mut raster.location else {
        return;
    };

    // Rows that run from north to south go against the y axis, so their frame is a reflection.
    let starts_in_south = frame.determinant() > 0.0;
    if starts_in_south {
        let flip_unit_square = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        *frame *= flip_unit_square;

        // Reversing all the cells also reverses each row, which must be undone.
        raster.heights.reverse();
        for row in raster.heights.chunks_mut(raster.width.max(1)) {
            row.reverse();
        }
    }
}

fn damaged(reason: impl Display) -> Error {
    Error::invalid(format!("it is not a whole TIFF ({reason})."))
}

/// The first value of a tag that describes how cells are stored. TIFF's default for each is 1.
fn storage_tag(tags: &mut TiffTags, tag: Tag) -> u32 {
    let values = tags.get_tag_u32_vec(tag).unwrap_or_default();
    values.first().copied().unwrap_or(1)
}

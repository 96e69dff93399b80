//! GeoTIFF, by the OGC's standard 19-008r4. The first band of the first image is the height.

use std::io::Cursor;

use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::check_size;
use crate::base::{Fault, Outcome};
use crate::geometry::Affine;
use crate::geometry::georeference::System;
use crate::terrain::Raster;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_CODE: u16 = 2048;
const PROJECTED_CODE: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_UNITS: u16 = 4099;
const USER_DEFINED: u16 = 32767;

type File<'a> = Decoder<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8]) -> Outcome<Raster> {
    let unreadable = |error: tiff::TiffError| match error {
        tiff::TiffError::UnsupportedError(why) => {
            Fault::invalid(format!("this kind of TIFF is not read ({why}). Save one band, with Deflate or LZW."))
        }
        error => Fault::invalid(format!("it is not a whole TIFF ({error}).")),
    };
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 1 << 30;
    let mut file = Decoder::new(Cursor::new(bytes)).map_err(unreadable)?.with_limits(limits);
    let (width, height) = file.dimensions().map_err(unreadable)?;
    check_size(width.into(), height.into())?;
    let keys = file.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let frame = frame(&mut file, &keys)
        .map(|(system, cells)| (system, cells * Affine::scale_non_uniform(width.into(), height.into())));
    let missing = file
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f64>().ok())
        .map(|value| value as f32);
    let (cells, unit) = (width as usize * height as usize, metres(key(&keys, VERTICAL_UNITS)).unwrap_or(1.0) as f32);
    // No land is this high or low, and files often mark gaps so without saying.
    let checked = |value: f32| {
        if Some(value) == missing || value.abs() > 1e9 || value == -32768.0 { f32::NAN } else { value * unit }
    };
    macro_rules! heights {
        ($($kind:ident),*) => {
            match file.read_image().map_err(unreadable)? {
                $(DecodingResult::$kind(values) => values.iter().step_by((values.len() / cells.max(1)).max(1)).map(|&value| checked(value as f32)).collect(),)*
                DecodingResult::F32(values) => values.iter().step_by((values.len() / cells.max(1)).max(1)).map(|&value| checked(value)).collect(),
            }
        };
    }
    Ok(Raster { width: width as usize, heights: heights!(U8, U16, U32, U64, I8, I16, I32, I64, F64), frame })
}

/// A key's entry: its number, where its value is, how long that is, and the value or its offset.
fn entry(keys: &[u16], wanted: u16) -> Option<&[u16]> {
    keys.chunks_exact(4).skip(1).find(|entry| entry[0] == wanted)
}

fn key(keys: &[u16], wanted: u16) -> Option<u16> {
    entry(keys, wanted).filter(|entry| entry[1] == 0).map(|entry| entry[3])
}

fn metres(unit: Option<u16>) -> Option<f64> {
    match unit? {
        9002 => Some(0.3048),
        9003 => Some(1200.0 / 3937.0),
        _ => None,
    }
}

/// With what takes the corners of cells to the source's coordinates.
fn frame(file: &mut File, keys: &[u16]) -> Option<(System, Affine)> {
    let mut numbers = |tag: Tag| file.get_tag_f64_vec(tag).unwrap_or_default();
    let cells = match (
        &numbers(Tag::ModelTransformationTag)[..],
        &numbers(Tag::ModelPixelScaleTag)[..],
        &numbers(Tag::ModelTiepointTag)[..],
    ) {
        (&[a, c, _, e, b, d, _, f, ..], ..) => Affine::new([a, b, c, d, e, f]),
        (_, &[across, down, ..], &[column, row, _, x, y, ..]) => {
            Affine::new([across, 0.0, 0.0, -down, x - column * across, y + row * down])
        }
        _ => return None,
    };
    let is_degrees = key(keys, MODEL_TYPE) == Some(2);
    let epsg = key(keys, if is_degrees { GEOGRAPHIC_CODE } else { PROJECTED_CODE })
        .filter(|&code| code != USER_DEFINED && code != 0);
    let texts = file.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default();
    let name =
        entry(keys, CITATION).and_then(|entry| texts.get(entry[3].into()..)?.split('|').next()).map(String::from);
    let system = System { epsg: epsg.map(u32::from), name, is_degrees, metres: metres(key(keys, LINEAR_UNITS)) };
    // A raster of points ties the middle of a cell, not its corner.
    Some((system, if key(keys, RASTER_TYPE) == Some(2) { cells * Affine::translate((-0.5, -0.5)) } else { cells }))
}

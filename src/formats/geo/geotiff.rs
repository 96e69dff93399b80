//! GeoTIFF, by the OGC's standard 19-008r4 and the tags that GDAL adds. The first band of the first image is the height.

use std::io::Cursor;

use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::feet::{FOOT, is_in_feet};
use super::{check_size, systems};
use crate::base::{self, Fault, Outcome};
use crate::geometry::georeference::System;
use crate::geometry::{Affine, Rect};
use crate::terrain::Raster;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_CODE: u16 = 2048;
const PROJECTED_CODE: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_CODE: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;
const USER_DEFINED: u16 = 32767;
const GDAL_METADATA: Tag = Tag::Unknown(42112);

type File<'a> = Decoder<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], notes: &mut Vec<String>) -> Outcome<Raster> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 1 << 30;
    let mut file = Decoder::new(Cursor::new(bytes)).map_err(unreadable)?.with_limits(limits);
    let (width, height) = file.dimensions().map_err(unreadable)?;
    check_size(width.into(), height.into())?;
    let (across, down) = file.chunk_dimensions();
    check_size(across.into(), down.min(height).into())?;
    let bits = file.colortype().map_err(unreadable)?.bit_depth();
    if bits < 8 || !bits.is_power_of_two() {
        return Err(Fault::invalid(format!("its heights have {bits} bits each. Save them with 8, 16 or 32.")));
    }
    let keys = file.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let frame = frame(&mut file, &keys, Affine::scale_non_uniform(width.into(), height.into()));
    let mut heights = samples(&mut file, width as usize, height as usize).map_err(unreadable)?;
    to_metres(&mut heights, &mut file, &keys);
    if has_mask(&mut file) {
        notes.push("its mask is not read. To leave cells out, give them a no-data value.".into());
    }
    Ok(Raster { width: width as usize, heights, frame })
}

fn unreadable(error: TiffError) -> Fault {
    Fault::invalid(match error {
        TiffError::UnsupportedError(why) => {
            format!("this kind of TIFF is not read ({why}). Save one band, with Deflate or LZW.")
        }
        error => format!("it is not a whole TIFF ({error})."),
    })
}

/// The first band as it is stored. Transparent cells, and strips or tiles that a sparse file leaves out, have no number.
fn samples(file: &mut File, width: usize, height: usize) -> TiffResult<Vec<f32>> {
    let is_tiled = file.get_chunk_type() == ChunkType::Tile;
    let lengths = file.get_tag_u64_vec(if is_tiled { Tag::TileByteCounts } else { Tag::StripByteCounts })?;
    let has_alpha = matches!(file.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default()[..], [.., 1 | 2]);
    // The decoder turns such a file's values round, as if they were shades.
    let is_negative = file.get_tag_u32(Tag::PhotometricInterpretation)? == 0;
    let (across, down) = file.chunk_dimensions();
    let corners = (0..height).step_by(down.max(1) as usize);
    let corners = corners.flat_map(|top| (0..width).step_by(across.max(1) as usize).map(move |left| (left, top)));
    let mut all = vec![f32::NAN; width * height];
    for ((chunk, (left, top)), _) in (0..).zip(corners).zip(lengths).filter(|(_, length)| *length > 0) {
        let values = numbers(file.read_chunk(chunk)?, is_negative);
        let (columns, rows) = file.chunk_data_dimensions(chunk);
        let (columns, rows) = (columns as usize, rows as usize);
        let bands = (values.len() / (columns * rows).max(1)).max(1);
        for (row, cells) in all.chunks_mut(width).skip(top).zip(values.chunks(bands * columns.max(1))) {
            for (height, cell) in row[left..].iter_mut().zip(cells.chunks_exact(bands)) {
                *height = if has_alpha && bands > 1 && cell[bands - 1] == 0.0 { f32::NAN } else { cell[0] };
            }
        }
    }
    Ok(all)
}

fn numbers(chunk: DecodingResult, is_negative: bool) -> Vec<f32> {
    macro_rules! cast {
        ($($whole:ident),*) => {
            match chunk {
                $(DecodingResult::$whole(values) => values.into_iter().map(|own| if is_negative { !own } else { own } as f32).collect(),)*
                DecodingResult::F16(values) => values.into_iter().map(f32::from).collect(),
                DecodingResult::F32(values) => values.into_iter().map(|own| if is_negative { 1.0 - own } else { own }).collect(),
                DecodingResult::F64(values) => values.into_iter().map(|own| if is_negative { 1.0 - own } else { own } as f32).collect(),
            }
        };
    }
    cast!(U8, U16, U32, U64, I8, I16, I32, I64)
}

fn to_metres(heights: &mut [f32], file: &mut File, keys: &[u16]) {
    let mut text = |tag: Tag| file.get_tag_ascii_string(tag).unwrap_or_default();
    let (missing, metadata) =
        (base::number(text(Tag::GdalNodata).trim()).ok().map(|own| own as f32), text(GDAL_METADATA));
    let item = |role: &str| {
        let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
        let found = items.find(|(tag, _)| tag.contains(r#"sample="0""#) && tag.contains(&format!(r#"role="{role}""#)));
        found.and_then(|(_, rest)| rest.split('<').next()).unwrap_or_default().trim().to_lowercase()
    };
    let [scale, offset] =
        [("scale", 1.0), ("offset", 0.0)].map(|(role, usual)| base::number(&item(role)).unwrap_or(usual));
    let named = ["ft", "foot", "feet"].iter().any(|word| item("unittype").contains(word)).then_some(FOOT);
    let unit = metres(keys, VERTICAL_UNITS, VERTICAL_CODE).or(named).unwrap_or(1.0);
    let (scale, offset) = ((scale * unit) as f32, (offset * unit) as f32);
    for height in heights {
        // No land is this high or low, and files often mark gaps so without saying.
        let is_gap = Some(*height) == missing || height.abs() > 1e9 || *height == -32768.0;
        *height = if is_gap { f32::NAN } else { *height * scale + offset };
    }
}

/// GDAL keeps a mask as the next image, with this bit of its type set.
fn has_mask(file: &mut File) -> bool {
    file.more_images()
        && file.next_image().is_ok()
        && file.get_tag_u32(Tag::NewSubfileType).is_ok_and(|kind| kind & 4 != 0)
}

/// A key's entry: its number, where its value is, how long that is, and the value or its offset.
fn entry(keys: &[u16], wanted: u16) -> Option<&[u16]> {
    keys.chunks_exact(4).skip(1).find(|entry| entry[0] == wanted)
}

fn key(keys: &[u16], wanted: u16) -> Option<u16> {
    entry(keys, wanted).filter(|entry| entry[1] == 0).map(|entry| entry[3])
}

/// The length of a unit, unless it is the metre. Since version 1.1, a system's code stands for its unit too.
fn metres(keys: &[u16], unit: u16, system: u16) -> Option<f64> {
    match key(keys, unit) {
        Some(9002) => Some(FOOT),
        Some(9003) => Some(1200.0 / 3937.0),
        Some(9036) => Some(1000.0),
        Some(_) => None,
        None => is_in_feet(key(keys, system)?).then_some(FOOT),
    }
}

/// With what takes the unit square to the source's coordinates. `size` takes it to the cells.
fn frame(file: &mut File, keys: &[u16], size: Affine) -> Option<(System, Affine)> {
    let mut numbers = |tag: Tag| file.get_tag_f64_vec(tag).unwrap_or_default();
    let cells = match (
        &numbers(Tag::ModelTransformationTag)[..],
        &numbers(Tag::ModelPixelScaleTag)[..],
        &numbers(Tag::ModelTiepointTag)[..],
    ) {
        (&[a, c, _, e, b, d, _, f, ..], ..) => Affine::new([a, b, c, d, e, f]),
        // GDAL takes a negative scale for a writer's slip, so the file lies north up in every GIS.
        (_, &[across, down, ..], &[column, row, _, x, y, ..]) => {
            Affine::new([across, 0.0, 0.0, -down.abs(), x - column * across, y + row * down.abs()])
        }
        _ => return None,
    };
    // A raster of points ties the middle of a cell, not its corner.
    let cells = if key(keys, RASTER_TYPE) == Some(2) { cells * Affine::translate((-0.5, -0.5)) } else { cells };
    let bounds = (cells * size).transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
    let guessed = || systems::of_cells(bounds, cells.determinant().abs().sqrt()).is_degrees;
    let is_degrees = key(keys, MODEL_TYPE).map_or_else(guessed, |model| model == 2);
    let epsg = key(keys, if is_degrees { GEOGRAPHIC_CODE } else { PROJECTED_CODE })
        .filter(|&code| code != USER_DEFINED && code != 0);
    let texts = file.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default();
    let name =
        entry(keys, CITATION).and_then(|entry| texts.get(entry[3].into()..)?.split('|').next()).map(String::from);
    let metres = metres(keys, LINEAR_UNITS, PROJECTED_CODE);
    Some((System { epsg: epsg.map(u32::from), name, is_degrees, metres, definition: None }, cells * size))
}

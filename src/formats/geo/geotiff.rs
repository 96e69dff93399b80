//! GeoTIFF, by the OGC's standard 19-008r4 and the tags that GDAL adds. The first band of the first image is the height.

use std::io::Cursor;

use tiff::tags::Tag;

use super::feet::{FOOT, is_in_feet};
use super::systems;
use super::tiff_band::{self, File, damaged};
use crate::base::{self, Result};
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

pub fn read(bytes: &[u8], notes: &mut Vec<String>) -> Result<Raster> {
    let mut file = File::new(Cursor::new(bytes)).map_err(damaged)?;
    let (width, height) = file.dimensions().map_err(damaged)?;
    let keys = file
        .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
        .unwrap_or_default();
    let frame = frame(
        &mut file,
        &keys,
        Affine::scale_non_uniform(width.into(), height.into()),
    );
    let mut heights = tiff_band::read(bytes, &mut file, width as usize, height as usize)?;
    to_metres(&mut heights, &mut file, &keys);
    if has_mask(&mut file) {
        notes.push("its mask is not read. To leave cells out, give them a no-data value.".into());
    }
    Ok(Raster {
        width: width as usize,
        heights,
        frame,
    })
}

fn to_metres(heights: &mut [f32], file: &mut File, keys: &[u16]) {
    let mut text = |tag: Tag| file.get_tag_ascii_string(tag).unwrap_or_default();
    let (missing, metadata) = (
        base::number(text(Tag::GdalNodata).trim())
            .ok()
            .map(|own| own as f32),
        text(GDAL_METADATA),
    );
    let item = |role: &str| {
        let mut items = metadata
            .split("<Item")
            .filter_map(|item| item.split_once('>'));
        let found = items.find(|(tag, _)| {
            tag.contains(r#"sample="0""#) && tag.contains(&format!(r#"role="{role}""#))
        });
        found
            .and_then(|(_, rest)| rest.split('<').next())
            .unwrap_or_default()
            .trim()
            .to_lowercase()
    };
    let [scale, offset] = [("scale", 1.0), ("offset", 0.0)]
        .map(|(role, usual)| base::number(&item(role)).unwrap_or(usual));
    let named = ["ft", "foot", "feet"]
        .iter()
        .any(|word| item("unittype").contains(word))
        .then_some(FOOT);
    let unit = metres(keys, VERTICAL_UNITS, VERTICAL_CODE)
        .or(named)
        .unwrap_or(1.0);
    let (scale, offset) = ((scale * unit) as f32, (offset * unit) as f32);
    for height in heights {
        // No land is this high or low, and files often mark gaps so without saying.
        let is_gap = Some(*height) == missing || height.abs() > 1e9 || *height == -32768.0;
        *height = if is_gap {
            f32::NAN
        } else {
            *height * scale + offset
        };
    }
}

/// GDAL keeps a mask as the next image, with this bit of its type set.
fn has_mask(file: &mut File) -> bool {
    file.more_images()
        && file.next_image().is_ok()
        && file
            .get_tag_u32(Tag::NewSubfileType)
            .is_ok_and(|kind| kind & 4 != 0)
}

/// A key's entry: its number, where its value is, how long that is, and the value or its offset.
fn entry(keys: &[u16], wanted: u16) -> Option<&[u16]> {
    keys.chunks_exact(4)
        .skip(1)
        .find(|entry| entry[0] == wanted)
}

fn key(keys: &[u16], wanted: u16) -> Option<u16> {
    entry(keys, wanted)
        .filter(|entry| entry[1] == 0)
        .map(|entry| entry[3])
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
        (_, &[across, down, ..], &[column, row, _, x, y, ..]) => Affine::new([
            across,
            0.0,
            0.0,
            -down.abs(),
            x - column * across,
            y + row * down.abs(),
        ]),
        _ => return None,
    };
    // A raster of points ties the middle of a cell, not its corner.
    let cells = if key(keys, RASTER_TYPE) == Some(2) {
        cells * Affine::translate((-0.5, -0.5))
    } else {
        cells
    };
    let bounds = (cells * size).transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
    let guessed = || systems::of_cells(bounds, cells.determinant().abs().sqrt()).is_degrees;
    let is_degrees = key(keys, MODEL_TYPE).map_or_else(guessed, |model| model == 2);
    let epsg = key(
        keys,
        if is_degrees {
            GEOGRAPHIC_CODE
        } else {
            PROJECTED_CODE
        },
    )
    .filter(|&code| code != USER_DEFINED && code != 0);
    let texts = file
        .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
        .unwrap_or_default();
    let name = entry(keys, CITATION)
        .and_then(|entry| texts.get(entry[3].into()..)?.split('|').next())
        .map(String::from);
    let metres = metres(keys, LINEAR_UNITS, PROJECTED_CODE);
    Some((
        System {
            epsg: epsg.map(u32::from),
            name,
            is_degrees,
            metres,
            definition: None,
        },
        cells * size,
    ))
}

//! ESRI Shapefiles. Of each shape only x and y are read, which stand at the same places with or without z and m.

use super::companions::Bundle;
use super::features::{Feature, Layer, bounds};
use super::{dbf, systems};
use crate::base::{Error, Jagged, Result, limits};
use crate::geometry::{Point, polyline};

pub const MARK: [u8; 4] = 9994_u32.to_be_bytes();
const HEADER: usize = 100;
const MULTIPATCH: usize = 31;

pub fn read(bundle: &Bundle, notes: &mut Vec<String>) -> Result<Layer> {
    let damaged =
        || Error::invalid("the Shapefile is cut short, or a record is longer than it says.");
    let records = records(&bundle.main, bundle.part("shx")).ok_or_else(damaged)?;
    let points = records
        .iter()
        .map(|record| (record.len() / 16) as f64)
        .sum();
    limits::POINTS.check(
        points,
        || "reading it".into(),
        "Crop it, or simplify it first.",
    )?;
    let mut features: Vec<Feature> = records
        .iter()
        .map(|record| feature(record))
        .collect::<Option<_>>()
        .ok_or_else(damaged)?;
    if records
        .iter()
        .any(|record| count(record, 0) == Some(MULTIPATCH))
    {
        notes.push("its multipatches were skipped. Convert them to polygons to use them.".into());
    }
    if let Some(table) = bundle.part("dbf") {
        let rows = dbf::read(table, bundle.part("cpg"), notes)
            .ok_or(Error::invalid("its .dbf is cut short or damaged."))?;
        if rows.len() != features.len() {
            return Err(Error::invalid(format!(
                "it has {} shapes, and its .dbf has {} records.",
                features.len(),
                rows.len()
            )));
        }
        features = features
            .into_iter()
            .zip(rows)
            .filter_map(|(own, row)| {
                Some(Feature {
                    attributes: row?,
                    ..own
                })
            })
            .collect();
    }
    Ok(Layer {
        system: bundle
            .system()
            .unwrap_or_else(|| systems::guessed(bounds(&features), true)),
        features,
    })
}

/// Places and lengths in a file are counted in words of two bytes.
fn length(bytes: &[u8], at: usize) -> Option<usize> {
    Some(2 * u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn count(record: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*record.get(at..)?.first_chunk()?) as usize)
}

/// After editing, records may stand in any order and have gaps between them, which only the index tells.
fn records<'a>(file: &'a [u8], index: Option<&[u8]>) -> Option<Vec<&'a [u8]>> {
    let record = |start: usize| file.get(start + 8..)?.get(..length(file, start + 4)?);
    if let Some(index) = index {
        return index
            .get(HEADER..)?
            .chunks_exact(8)
            .map(|entry| record(length(entry, 0)?))
            .collect();
    }
    let (mut all, mut start) = (Vec::new(), HEADER);
    while start < length(file, 24)? {
        all.push(record(start)?);
        start += 8 + record(start)?.len();
    }
    Some(all)
}

fn points(record: &[u8], at: usize, count: usize) -> Option<Vec<Point>> {
    let numbers = record
        .get(at..)?
        .get(..count.checked_mul(16)?)?
        .as_chunks::<8>()
        .0;
    Some(
        numbers
            .chunks(2)
            .map(|pair| Point::new(f64::from_le_bytes(pair[0]), f64::from_le_bytes(pair[1])))
            .collect(),
    )
}

/// The lines or the rings, which come after the box around them.
fn parts(record: &[u8]) -> Option<Jagged<Point>> {
    let starts = (0..count(record, 36)?)
        .map(|part| count(record, 44 + 4 * part))
        .collect::<Option<Vec<_>>>()?;
    let points = points(record, 44 + 4 * starts.len(), count(record, 40)?)?;
    let stops: Vec<_> = starts.into_iter().chain([points.len()]).collect();
    polyline::segments(&stops)
        .map(|[start, end]| Some(points.get(start..end)?.iter().copied()))
        .collect()
}

fn feature(record: &[u8]) -> Option<Feature> {
    let none = Feature::default();
    Some(match count(record, 0)? {
        0 | MULTIPATCH => none,
        1 | 11 | 21 => Feature {
            points: points(record, 4, 1)?,
            ..none
        },
        8 | 18 | 28 => Feature {
            points: points(record, 40, count(record, 36)?)?,
            ..none
        },
        3 | 13 | 23 => Feature {
            lines: parts(record)?,
            ..none
        },
        5 | 15 | 25 => Feature {
            polygons: vec![parts(record)?],
            ..none
        },
        _ => return None,
    })
}

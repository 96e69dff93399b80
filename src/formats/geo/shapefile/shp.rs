//! The geometry of a Shapefile: the records of its .shp file, and their index in the .shx file.
//!
//! Only x and y are read. They lie at the same offsets whether or not a shape also has heights (z)
//! and measures (m). A function here returns `None` if the bytes that it needs are not there.

use crate::base::Jagged;
use crate::formats::geo::layer::Feature;
use crate::geometry::{Point, polyline};

/// The .shp and the .shx both start with a header of this length.
const FILE_HEADER_BYTES: usize = 100;
const FILE_LENGTH_AT: usize = 24;
/// A record starts with its number and the length of its content.
const RECORD_HEADER_BYTES: usize = 8;
const RECORD_LENGTH_AT: usize = 4;
/// An entry of the index holds a record's offset and its length.
const INDEX_ENTRY_BYTES: usize = 8;

const INTEGER_BYTES: usize = 4;
const POINT_BYTES: usize = 16;
/// The content of a record starts with its shape type.
const AFTER_TYPE: usize = INTEGER_BYTES;
/// In every shape but a single point, a bounding box comes next.
const AFTER_BOX: usize = AFTER_TYPE + 2 * POINT_BYTES;

// The codes of the shape types.
const NULL_SHAPE: usize = 0;
const POINT: usize = 1;
const POLYLINE: usize = 3;
const POLYGON: usize = 5;
const MULTIPOINT: usize = 8;
const POINT_Z: usize = 11;
const POLYLINE_Z: usize = 13;
const POLYGON_Z: usize = 15;
const MULTIPOINT_Z: usize = 18;
const POINT_M: usize = 21;
const POLYLINE_M: usize = 23;
const POLYGON_M: usize = 25;
const MULTIPOINT_M: usize = 28;
const MULTIPATCH: usize = 31;

/// The content of one record, without its header.
#[derive(Clone, Copy)]
pub struct ShpRecord<'a> {
    content: &'a [u8],
}

/// Finds the records of a .shp file, through its index if it has one.
///
/// In a file that has been edited, records may lie in any order and have gaps between them. Only
/// the index can find them then.
pub fn records<'a>(file: &'a [u8], index: Option<&[u8]>) -> Option<Vec<ShpRecord<'a>>> {
    match index {
        Some(index) => indexed_records(file, index),
        None => consecutive_records(file),
    }
}

fn indexed_records<'a>(file: &'a [u8], index: &[u8]) -> Option<Vec<ShpRecord<'a>>> {
    index
        .get(FILE_HEADER_BYTES..)?
        .chunks_exact(INDEX_ENTRY_BYTES)
        .map(|entry| ShpRecord::starting_at(file, byte_count_at(entry, 0)?))
        .collect()
}

fn consecutive_records(file: &[u8]) -> Option<Vec<ShpRecord<'_>>> {
    let file_length = byte_count_at(file, FILE_LENGTH_AT)?;

    let mut records = Vec::new();
    let mut start = FILE_HEADER_BYTES;
    while start < file_length {
        let record = ShpRecord::starting_at(file, start)?;
        records.push(record);
        start += RECORD_HEADER_BYTES + record.content.len();
    }
    Some(records)
}

/// Reads an offset or a length. The format counts these in words of two bytes, and unlike the
/// numbers within a record they are big-endian.
fn byte_count_at(bytes: &[u8], offset: usize) -> Option<usize> {
    let words = u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?);
    Some(2 * words as usize)
}

impl<'a> ShpRecord<'a> {
    fn starting_at(file: &'a [u8], start: usize) -> Option<Self> {
        let length = byte_count_at(file, start + RECORD_LENGTH_AT)?;
        let content = file.get(start + RECORD_HEADER_BYTES..)?.get(..length)?;
        Some(Self { content })
    }

    /// The most points that the record has room for.
    pub fn max_points(self) -> usize {
        self.content.len() / POINT_BYTES
    }

    /// A multipatch is a surface in 3D, which is not read.
    pub fn is_multipatch(self) -> bool {
        self.shape_type() == Some(MULTIPATCH)
    }

    /// The record's geometry, or `None` if it is damaged or of an unknown type.
    pub fn to_feature(self) -> Option<Feature> {
        let mut feature = Feature::default();
        match self.shape_type()? {
            NULL_SHAPE | MULTIPATCH => {}
            POINT | POINT_Z | POINT_M => feature.points = self.points_at(AFTER_TYPE, 1)?,
            MULTIPOINT | MULTIPOINT_Z | MULTIPOINT_M => feature.points = self.multipoint()?,
            POLYLINE | POLYLINE_Z | POLYLINE_M => feature.lines = self.parts()?,
            // A record does not group its rings by outline. The even-odd rule finds the holes.
            POLYGON | POLYGON_Z | POLYGON_M => feature.polygons = vec![self.parts()?],
            _ => return None,
        }
        Some(feature)
    }

    fn shape_type(self) -> Option<usize> {
        self.integer_at(0)
    }

    /// After the bounding box come the count of points, and the points.
    fn multipoint(self) -> Option<Vec<Point>> {
        let point_count = self.integer_at(AFTER_BOX)?;
        self.points_at(AFTER_BOX + INTEGER_BYTES, point_count)
    }

    /// The lines of a polyline, or the rings of a polygon. After the bounding box come the count of
    /// parts, the count of points, the index of each part's first point, and the points.
    fn parts(self) -> Option<Jagged<Point>> {
        let part_count = self.integer_at(AFTER_BOX)?;
        let point_count = self.integer_at(AFTER_BOX + INTEGER_BYTES)?;
        let starts_offset = AFTER_BOX + 2 * INTEGER_BYTES;

        let mut boundaries: Vec<usize> = (0..part_count)
            .map(|part| self.integer_at(starts_offset + INTEGER_BYTES * part))
            .collect::<Option<_>>()?;
        boundaries.push(point_count);
        let points = self.points_at(starts_offset + INTEGER_BYTES * part_count, point_count)?;

        let mut parts = Jagged::default();
        // Each part runs from one boundary to the next.
        for [start, end] in polyline::segments(&boundaries) {
            parts.push(points.get(start..end)?.iter().copied());
        }
        Some(parts)
    }

    fn integer_at(self, offset: usize) -> Option<usize> {
        let bytes = self.content.get(offset..)?.first_chunk()?;
        Some(u32::from_le_bytes(*bytes) as usize)
    }

    fn points_at(self, offset: usize, count: usize) -> Option<Vec<Point>> {
        let length = count.checked_mul(POINT_BYTES)?;
        let bytes = self.content.get(offset..)?.get(..length)?;

        let (coordinates, _) = bytes.as_chunks::<{ size_of::<f64>() }>();
        let (pairs, _) = coordinates.as_chunks::<2>();
        let points = pairs
            .iter()
            .map(|&[x, y]| Point::new(f64::from_le_bytes(x), f64::from_le_bytes(y)));
        Some(points.collect())
    }
}

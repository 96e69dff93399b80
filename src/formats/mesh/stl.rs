//! Reads STL, as text or binary.
//!
//! Every facet lists the coordinates of its own corners, so no two faces of the mesh share a
//! point. The facets' normals are ignored.

use std::str::SplitWhitespace;

use super::builder::MeshBuilder;
use crate::base::{self, Error, Result};
use crate::surface::{Mesh, Vec3};

/// A binary file starts with free text of this length, and then its count of facets.
const COMMENT_BYTES: usize = 80;
const HEADER_BYTES: usize = COMMENT_BYTES + size_of::<u32>();
const VECTOR_BYTES: usize = 3 * size_of::<f32>();
/// A binary facet holds a normal, three corners and two spare bytes.
const FACET_BYTES: usize = 4 * VECTOR_BYTES + 2;

/// Whether the bytes are as long as the header of a binary STL says.
///
/// Many binary files start with "solid", as text files do, so only their length can tell. Some
/// programs add data after the last facet, which `may_be_longer` allows.
pub fn is_binary(bytes: &[u8], may_be_longer: bool) -> bool {
    let room_in_facets = bytes.len().saturating_sub(HEADER_BYTES) / FACET_BYTES;
    match facet_count(bytes) {
        None | Some(0) => false,
        Some(count) if may_be_longer => count <= room_in_facets,
        Some(count) => count == room_in_facets,
    }
}

fn facet_count(bytes: &[u8]) -> Option<usize> {
    let count = bytes.get(COMMENT_BYTES..)?.first_chunk()?;
    Some(u32::from_le_bytes(*count) as usize)
}

/// Reads a file that [`is_binary`] has accepted.
pub fn read_binary(bytes: &[u8]) -> Result<Mesh> {
    let count = facet_count(bytes).unwrap_or(0);

    let mut builder = MeshBuilder::default();
    for facet in bytes[HEADER_BYTES..].chunks_exact(FACET_BYTES).take(count) {
        let first = builder.point_count();
        let after_normal = &facet[VECTOR_BYTES..];
        for corner in after_normal.chunks_exact(VECTOR_BYTES) {
            builder.add_point(decode_vector(corner), None)?;
        }
        builder.add_polygon(&[first, first + 1, first + 2], None)?;
    }
    Ok(builder.finish())
}

fn decode_vector(bytes: &[u8]) -> Vec3 {
    let (numbers, _) = bytes.as_chunks();
    Vec3::from([0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(numbers[axis]))))
}

pub fn read_text(source: &str) -> Result<Mesh> {
    if source.contains('\0') {
        return Err(Error::invalid(
            "it is a binary STL that has been cut short or damaged.",
        ));
    }

    let mut reader = StlTextReader::default();
    for (line, text) in (1..).zip(source.lines()) {
        reader
            .read_line(text)
            .map_err(|error| error.at_line(line))?;
    }
    Ok(reader.builder.finish())
}

/// Acts on two keywords: `vertex` adds a point, and `endloop` makes a polygon of the points since
/// the last `endloop`.
#[derive(Default)]
struct StlTextReader {
    builder: MeshBuilder,
    /// The index of the first point of the polygon that is being read.
    loop_start: usize,
}

impl StlTextReader {
    fn read_line(&mut self, text: &str) -> Result<()> {
        let mut words = text.split_whitespace();
        while let Some(word) = words.next() {
            // After "solid" or "endsolid" comes a name, which could contain a keyword.
            if word.to_lowercase().ends_with("solid") {
                break;
            }

            if word.eq_ignore_ascii_case("vertex") {
                let x = next_number(&mut words)?;
                let y = next_number(&mut words)?;
                let z = next_number(&mut words)?;
                self.builder.add_point(Vec3::new(x, y, z), None)?;
            } else if word.eq_ignore_ascii_case("endloop") {
                self.end_loop()?;
            }
        }
        Ok(())
    }

    fn end_loop(&mut self) -> Result<()> {
        let loop_end = self.builder.point_count();
        let corners: Vec<usize> = (self.loop_start..loop_end).collect();
        self.loop_start = loop_end;
        self.builder.add_polygon(&corners, None)
    }
}

fn next_number(words: &mut SplitWhitespace) -> Result<f64> {
    match words.next() {
        Some(word) => base::number(word),
        None => Err(Error::invalid("a number is missing.")),
    }
}

//! The header of a PLY file, which is text even where the body is binary.
//!
//! ```text
//! ply
//! format binary_little_endian 1.0
//! element vertex 8
//! property float x
//! element face 6
//! property list uchar int vertex_indices
//! end_header
//! ```
//!
//! Lines of any other form, such as comments, are ignored.

use super::body::{PlyByteOrder, ScalarType};
use crate::base::{Error, Result};

pub struct PlyHeader {
    /// That of a binary body, or `None` if the body is text.
    pub byte_order: Option<PlyByteOrder>,
    pub elements: Vec<PlyElement>,
}

/// A run of records that all have the same properties.
pub struct PlyElement {
    pub name: String,
    pub count: usize,
    pub properties: Vec<PlyProperty>,
}

/// One value of a record, or a list of values that starts with its count.
pub struct PlyProperty {
    pub role: PropertyRole,
    /// The type of the count, if the property is a list.
    pub count_type: Option<ScalarType>,
    pub value_type: ScalarType,
}

/// What a property means to a mesh, which its name tells.
#[derive(Clone, Copy)]
pub enum PropertyRole {
    /// x, y or z, as 0, 1 or 2.
    Coordinate(usize),
    /// Red, green or blue, as 0, 1 or 2.
    Channel(usize),
    /// The indices of a face's points.
    Corners,
    Unused,
}

impl PropertyRole {
    fn from_name(name: &str) -> Self {
        match name.trim_start_matches("diffuse_") {
            "x" => Self::Coordinate(0),
            "y" => Self::Coordinate(1),
            "z" => Self::Coordinate(2),
            "red" => Self::Channel(0),
            "green" => Self::Channel(1),
            "blue" => Self::Channel(2),
            "vertex_indices" | "vertex_index" => Self::Corners,
            _ => Self::Unused,
        }
    }
}

impl PlyHeader {
    /// Reads the header at the start of a file. Also returns the bytes that follow it.
    pub fn parse(bytes: &[u8]) -> Result<(Self, &[u8])> {
        let mut header = Self {
            byte_order: Some(PlyByteOrder::LittleEndian),
            elements: Vec::new(),
        };

        let terminator = line_terminator(bytes);
        let mut rest = bytes;
        let mut line = 1;
        while let Some(end) = rest.iter().position(|&byte| byte == terminator) {
            let text = String::from_utf8_lossy(&rest[..end]);
            rest = &rest[end + 1..];

            let words: Vec<&str> = text.split_whitespace().collect();
            if words == ["end_header"] {
                return Ok((header, rest));
            }
            header
                .read_line(&words)
                .map_err(|error| error.at_line(line))?;
            line += 1;
        }
        Err(Error::invalid("its header has no end_header."))
    }

    fn read_line(&mut self, words: &[&str]) -> Result<()> {
        match *words {
            ["format", format, ..] => {
                self.byte_order = match format {
                    "ascii" => None,
                    "binary_big_endian" => Some(PlyByteOrder::BigEndian),
                    _ => Some(PlyByteOrder::LittleEndian),
                };
                Ok(())
            }
            ["element", name, count] => self.add_element(name, count),
            ["property", "list", count_type, value_type, name] => {
                self.add_property(name, Some(count_type), value_type)
            }
            ["property", value_type, name] => self.add_property(name, None, value_type),
            _ => Ok(()),
        }
    }

    fn add_element(&mut self, name: &str, count: &str) -> Result<()> {
        let Ok(count) = count.parse() else {
            return Err(Error::invalid(format!("\"{count}\" is not a count.")));
        };
        self.elements.push(PlyElement {
            name: name.into(),
            count,
            properties: Vec::new(),
        });
        Ok(())
    }

    /// Adds a property to the element that was declared last.
    fn add_property(
        &mut self,
        name: &str,
        count_type: Option<&str>,
        value_type: &str,
    ) -> Result<()> {
        let property = PlyProperty {
            role: PropertyRole::from_name(name),
            count_type: count_type.map(ScalarType::from_name).transpose()?,
            value_type: ScalarType::from_name(value_type)?,
        };
        let Some(element) = self.elements.last_mut() else {
            return Err(Error::invalid("a property stands before any element."));
        };
        element.properties.push(property);
        Ok(())
    }
}

/// The last byte of each line of the header, judged by its first line.
///
/// Not just any line ending will do: where lines end in a bare carriage return, the binary data
/// after the header may happen to start with a line feed.
fn line_terminator(bytes: &[u8]) -> u8 {
    match bytes.iter().position(|byte| matches!(byte, b'\r' | b'\n')) {
        Some(end) if !bytes[end..].starts_with(b"\r\n") => bytes[end],
        _ => b'\n',
    }
}

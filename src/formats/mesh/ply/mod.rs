//! Reads Stanford PLY, as text or as binary of either byte order.
//!
//! The header declares *elements*, such as `vertex` and `face`, each with a count of records and
//! the *properties* of a record. The body holds those records, in the same order. No memory is
//! reserved ahead, so a count that is too high only gives an error when the body runs out.

mod body;
mod header;

use self::body::PlyBody;
use self::header::{PlyHeader, PlyProperty, PropertyRole};
use super::builder::MeshBuilder;
use super::opaque_colour;
use crate::base::Result;
use crate::base::convert::floor_count;
use crate::geometry::Colour;
use crate::surface::{Mesh, Vec3};

/// The index -1, which ends a triangle strip, as [`point_index`] gives it.
const END_OF_STRIP: usize = usize::MAX;

/// What is used of one record, whichever element it belongs to.
struct PlyRecord {
    position: Vec3,
    corners: Vec<usize>,
    colour: Option<Colour>,
}

struct PlyFace {
    corners: Vec<usize>,
    colour: Option<Colour>,
}

pub fn has_signature(bytes: &[u8]) -> bool {
    matches!(bytes, [b'p', b'l', b'y', b'\r' | b'\n', ..])
}

pub fn read(bytes: &[u8]) -> Result<Mesh> {
    let (header, body_bytes) = PlyHeader::parse(bytes)?;

    // A header gives no byte order if its body is text.
    let text;
    let mut body = match header.byte_order {
        Some(order) => PlyBody::Binary {
            rest: body_bytes,
            order,
        },
        None => {
            text = String::from_utf8_lossy(body_bytes);
            PlyBody::Text(text.split_ascii_whitespace())
        }
    };

    // Faces may come before their points, so they are set aside until the end.
    let mut builder = MeshBuilder::default();
    let mut faces = Vec::new();
    for element in &header.elements {
        // Records with no properties take no bytes, so the end of the body would not stop them.
        if element.properties.is_empty() {
            continue;
        }
        for _ in 0..element.count {
            let record = read_record(&element.properties, &mut body)?;
            match element.name.as_str() {
                "vertex" => builder.add_point(record.position, record.colour)?,
                "face" => faces.push(PlyFace {
                    corners: record.corners,
                    colour: record.colour,
                }),
                "tristrips" => add_strip_triangles(&record, &mut faces),
                _ => {}
            }
        }
    }

    for face in faces {
        builder.add_polygon(&face.corners, face.colour)?;
    }
    Ok(builder.finish())
}

fn read_record(properties: &[PlyProperty], body: &mut PlyBody) -> Result<PlyRecord> {
    let mut position = Vec3::ZERO;
    let mut corners = Vec::new();
    // Red, green and blue, each from 0 to 1.
    let mut channels = [None; 3];
    for property in properties {
        let value_count = match property.count_type {
            Some(count_type) => floor_count(body.next_value(count_type)?),
            None => 1,
        };
        for _ in 0..value_count {
            let value = body.next_value(property.value_type)?;
            match property.role {
                PropertyRole::Coordinate(axis) => position[axis] = value,
                PropertyRole::Corners => corners.push(point_index(value)),
                PropertyRole::Channel(channel) => {
                    channels[channel] = Some(value / property.value_type.full_intensity());
                }
                PropertyRole::Unused => {}
            }
        }
    }

    let colour = match channels {
        [Some(red), Some(green), Some(blue)] => Some(opaque_colour([red, green, blue], 1.0)),
        _ => None,
    };
    Ok(PlyRecord {
        position,
        corners,
        colour,
    })
}

/// A negative index wraps around to a huge one, so that it cannot be taken for the first point.
fn point_index(value: f64) -> usize {
    value as i64 as usize
}

/// In a strip, any three corners in a row make a triangle, and every other one runs backwards.
fn add_strip_triangles(record: &PlyRecord, faces: &mut Vec<PlyFace>) {
    for strip in record.corners.split(|&corner| corner == END_OF_STRIP) {
        for (index, triangle) in strip.windows(3).enumerate() {
            let mut corners = triangle.to_vec();
            if index % 2 == 1 {
                corners.swap(0, 1);
            }
            faces.push(PlyFace {
                corners,
                colour: record.colour,
            });
        }
    }
}

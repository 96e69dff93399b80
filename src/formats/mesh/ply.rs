//! Stanford PLY, as text or binary of either byte order.

use super::{Reading, colour, number};
use crate::surface::Vec3;

#[derive(Clone, Copy)]
struct Type {
    bytes: usize,
    is_float: bool,
    is_signed: bool,
}

struct Property {
    name: String,
    /// That of its count, if it is a list.
    list: Option<Type>,
    item: Type,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

enum Body<'a> {
    Text(std::str::SplitAsciiWhitespace<'a>),
    /// With whether the high byte comes first.
    Binary(&'a [u8], bool),
}

fn type_named(name: &str) -> Result<Type, String> {
    let names = [
        ["char", "int8"],
        ["uchar", "uint8"],
        ["short", "int16"],
        ["ushort", "uint16"],
        ["int", "int32"],
        ["uint", "uint32"],
        ["float", "float32"],
        ["double", "float64"],
    ];
    let place = names
        .iter()
        .position(|names| names.contains(&name))
        .ok_or(format!("\"{name}\" is not a type of PLY."))?;
    Ok(Type {
        bytes: [1, 1, 2, 2, 4, 4, 4, 8][place],
        is_float: place >= 6,
        is_signed: place % 2 == 0,
    })
}

impl Body<'_> {
    fn next(
        &mut self,
        Type {
            bytes: length,
            is_float,
            is_signed,
        }: Type,
    ) -> Result<f64, String> {
        const CUT: &str = "it ends before all that its header lists.";
        let (rest, is_big) = match self {
            Self::Text(words) => return number(Some(words.next().ok_or(CUT)?)),
            Self::Binary(rest, is_big) => (rest, *is_big),
        };
        let own = rest.split_off(..length).ok_or(CUT)?;
        let bits = (0..length).fold(0_u64, |bits, place| {
            bits << 8 | u64::from(own[if is_big { place } else { length - 1 - place }])
        });
        Ok(match length {
            8 => f64::from_bits(bits),
            _ if is_float => f32::from_bits(bits as u32).into(),
            _ if is_signed => ((bits << (64 - 8 * length)) as i64 >> (64 - 8 * length)) as f64,
            _ => bits as f64,
        })
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<Reading, String> {
    let (mut elements, mut format, mut rest) = (Vec::<Element>::new(), String::new(), bytes);
    // A header whose lines end in a bare return is followed by binary data that may start with a line feed.
    let ending = bytes
        .iter()
        .position(|byte| matches!(byte, b'\r' | b'\n'))
        .map_or(b'\n', |end| {
            if bytes[end..].starts_with(b"\r\n") {
                b'\n'
            } else {
                bytes[end]
            }
        });
    for number in 1.. {
        let end = rest
            .iter()
            .position(|&byte| byte == ending)
            .ok_or("its header has no end_header.")?;
        let line = String::from_utf8_lossy(rest.split_off(..=end).unwrap_or_default());
        let mut add = |name: &str, list: Option<&str>, item: &str| {
            let property = Property {
                name: name.into(),
                list: list.map(type_named).transpose()?,
                item: type_named(item)?,
            };
            elements
                .last_mut()
                .map(|element| element.properties.push(property))
                .ok_or("a property stands before any element.".to_string())
        };
        let read = match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["end_header"] => break,
            ["format", own, ..] => {
                format = own.into();
                Ok(())
            }
            ["property", "list", list, item, name] => add(name, Some(list), item),
            ["property", item, name] => add(name, None, item),
            ["element", name, count] => count
                .parse()
                .map(|count| {
                    elements.push(Element {
                        name: name.into(),
                        count,
                        properties: Vec::new(),
                    })
                })
                .map_err(|_| format!("\"{count}\" is not a count.")),
            _ => Ok(()),
        };
        read.map_err(|why| format!("line {number}: {why}"))?;
    }
    let text = if format == "ascii" {
        String::from_utf8_lossy(rest)
    } else {
        "".into()
    };
    let mut body = if format == "ascii" {
        Body::Text(text.split_ascii_whitespace())
    } else {
        Body::Binary(rest, format == "binary_big_endian")
    };
    let (mut reading, mut faces) = (Reading::default(), Vec::new());
    for element in elements
        .iter()
        .filter(|element| !element.properties.is_empty())
    {
        for _ in 0..element.count {
            let (mut place, mut channels, mut corners) = (Vec3::ZERO, [None; 3], Vec::new());
            for Property { name, list, item } in &element.properties {
                for _ in 0..list.map_or(Ok(1.0), |list| body.next(list))? as usize {
                    let value = body.next(*item)?;
                    match name.trim_start_matches("diffuse_") {
                        axis @ ("x" | "y" | "z") => {
                            place[usize::from(axis.as_bytes()[0] - b'x')] = value
                        }
                        "vertex_indices" | "vertex_index" => corners.push(value as i64 as usize),
                        own => {
                            let channel = ["red", "green", "blue"]
                                .iter()
                                .position(|&channel| channel == own);
                            channel.into_iter().for_each(|channel| {
                                channels[channel] = Some(if item.is_float {
                                    value
                                } else {
                                    value / if item.bytes == 2 { 65_535.0 } else { 255.0 }
                                })
                            });
                        }
                    }
                }
            }
            let own = if let [Some(red), Some(green), Some(blue)] = channels {
                Some(colour([red, green, blue], 1.0))
            } else {
                None
            };
            match &*element.name {
                "vertex" => reading.point(place, own)?,
                "face" => faces.push((corners, own)),
                "tristrips" => faces.extend(triangles_of(&corners).map(|face| (face, own))),
                _ => {}
            }
        }
    }
    faces
        .into_iter()
        .try_for_each(|(corners, own)| reading.polygon(&corners, own))
        .map(|()| reading)
}

/// Strips end at -1, and every other triangle of one runs backwards.
fn triangles_of(strips: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let triangles = strips
        .split(|&corner| corner == usize::MAX)
        .flat_map(|strip| strip.windows(3).enumerate());
    triangles.map(|(place, three)| vec![three[place % 2], three[1 - place % 2], three[2]])
}

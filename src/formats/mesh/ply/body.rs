//! The body of a PLY file, as a stream of numbers whose types the header declares.
//!
//! Every value is read as an `f64`, which holds each of PLY's types exactly.

use std::str::SplitAsciiWhitespace;

use crate::base::{self, Error, Result};

#[derive(Clone, Copy)]
pub enum PlyByteOrder {
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy)]
pub enum ScalarType {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

impl ScalarType {
    pub fn from_name(name: &str) -> Result<Self> {
        match name {
            "char" | "int8" => Ok(Self::I8),
            "uchar" | "uint8" => Ok(Self::U8),
            "short" | "int16" => Ok(Self::I16),
            "ushort" | "uint16" => Ok(Self::U16),
            "int" | "int32" => Ok(Self::I32),
            "uint" | "uint32" => Ok(Self::U32),
            "float" | "float32" => Ok(Self::F32),
            "double" | "float64" => Ok(Self::F64),
            _ => Err(Error::invalid(format!("\"{name}\" is not a type of PLY."))),
        }
    }

    /// The value that a colour channel of this type has at its brightest.
    pub fn full_intensity(self) -> f64 {
        match self {
            Self::F32 | Self::F64 => 1.0,
            Self::I16 | Self::U16 => 65_535.0,
            Self::I8 | Self::U8 | Self::I32 | Self::U32 => 255.0,
        }
    }
}

/// The part of the body that has not been read yet.
pub enum PlyBody<'a> {
    Text(SplitAsciiWhitespace<'a>),
    Binary { rest: &'a [u8], order: PlyByteOrder },
}

impl PlyBody<'_> {
    /// Takes the next value. In text, any number is accepted whatever its declared type.
    pub fn next_value(&mut self, scalar_type: ScalarType) -> Result<f64> {
        match self {
            Self::Text(words) => base::number(words.next().ok_or_else(ends_early)?),
            Self::Binary { rest, order } => {
                take_binary_value(rest, *order, scalar_type).ok_or_else(ends_early)
            }
        }
    }
}

fn ends_early() -> Error {
    Error::invalid("it ends before all that its header lists.")
}

fn take_binary_value(
    rest: &mut &[u8],
    order: PlyByteOrder,
    scalar_type: ScalarType,
) -> Option<f64> {
    Some(match scalar_type {
        ScalarType::I8 => i8::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::U8 => u8::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::I16 => i16::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::U16 => u16::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::I32 => i32::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::U32 => u32::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::F32 => f32::from_le_bytes(take_bytes(rest, order)?).into(),
        ScalarType::F64 => f64::from_le_bytes(take_bytes(rest, order)?),
    })
}

/// Takes the next `N` bytes, and returns them in little-endian order.
fn take_bytes<const N: usize>(rest: &mut &[u8], order: PlyByteOrder) -> Option<[u8; N]> {
    let mut bytes: [u8; N] = rest.split_off(..N)?.try_into().ok()?;
    if let PlyByteOrder::BigEndian = order {
        bytes.reverse();
    }
    Some(bytes)
}

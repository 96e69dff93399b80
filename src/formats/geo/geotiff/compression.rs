//! Decompresses a strip or a tile of a TIFF.
//!
//! The caller knows how many bytes a chunk must hold, and decoding stops there. What follows is
//! not looked at, since writers often end a chunk badly.

use std::io::Read;
use std::iter;

use flate2::read::ZlibDecoder;
use image::ImageFormat;
use ruzstd::decoding::StreamingDecoder;
use tiff::tags::Tag;

use super::{TiffTags, damaged, storage_tag};
use crate::base::{Error, Result};

/// A chunk is decompressed in one piece, so its size is limited.
const MAX_CHUNK_BYTES: usize = 1 << 30;

// The values of the tag for the compression.
const UNCOMPRESSED: u32 = 1;
const LZW: u32 = 5;
const JPEG: u32 = 7;
const DEFLATE: u32 = 8;
const PACK_BITS: u32 = 32773;
const OLD_DEFLATE: u32 = 32946;
const LERC: u32 = 34887;
const ZSTD: u32 = 50000;

/// The length of the markers that start and end a JPEG.
const JPEG_MARKER_BYTES: usize = 2;

pub struct Decompressor {
    method: u32,
    /// The tables that all the chunks share, if they are JPEGs. It may be empty.
    jpeg_tables: Vec<u8>,
}

impl Decompressor {
    pub fn read(tags: &mut TiffTags) -> Self {
        Self {
            method: storage_tag(tags, Tag::Compression),
            jpeg_tables: tags.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default(),
        }
    }

    /// Whether this compression may be combined with a predictor.
    pub fn uses_predictor(&self) -> bool {
        !matches!(self.method, UNCOMPRESSED | JPEG | PACK_BITS)
    }

    /// Exactly the first `length` bytes of a chunk that has `bands` samples in each cell.
    pub fn decompress(&self, compressed: &[u8], length: usize, bands: usize) -> Result<Vec<u8>> {
        if length > MAX_CHUNK_BYTES {
            return Err(Error::invalid("one of its strips holds over 1 GB.")
                .hint("Save it with tiles, or with one band."));
        }

        let mut bytes = match self.method {
            UNCOMPRESSED => read_up_to(compressed, length)?,
            LZW => decode_lzw(compressed, length),
            JPEG => self.decode_jpeg(compressed, bands)?,
            DEFLATE | OLD_DEFLATE => read_up_to(ZlibDecoder::new(compressed), length)?,
            PACK_BITS => decode_pack_bits(compressed, length),
            ZSTD => read_up_to(StreamingDecoder::new(compressed).map_err(damaged)?, length)?,
            LERC => return Err(unsupported("LERC")),
            other => return Err(unsupported(&format!("number {other}"))),
        };
        if bytes.len() < length {
            return Err(damaged("some of its heights are missing"));
        }
        bytes.truncate(length);
        Ok(bytes)
    }

    fn decode_jpeg(&self, compressed: &[u8], bands: usize) -> Result<Vec<u8>> {
        // The shared tables are a JPEG of their own. To join them to the chunk, drop their end
        // marker and its start marker.
        let jpeg = match self.jpeg_tables.split_last_chunk::<JPEG_MARKER_BYTES>() {
            Some((tables, _end_marker)) => {
                let after_start_marker = compressed.get(JPEG_MARKER_BYTES..).unwrap_or_default();
                [tables, after_start_marker].concat()
            }
            None => compressed.to_vec(),
        };

        let image =
            image::load_from_memory_with_format(&jpeg, ImageFormat::Jpeg).map_err(damaged)?;
        if bands == 1 {
            Ok(image.into_luma8().into_raw())
        } else {
            Ok(image.into_rgb8().into_raw())
        }
    }
}

fn unsupported(name: &str) -> Error {
    Error::invalid(format!("its compression, {name}, is not read."))
        .hint("Save it with Deflate or LZW.")
}

fn read_up_to(source: impl Read, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut start = source.take(length as u64);
    start.read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

/// As much as can be decoded, up to `length` bytes.
fn decode_lzw(mut compressed: &[u8], length: usize) -> Vec<u8> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let mut bytes = vec![0; length];
    let mut filled = 0;
    while filled < length {
        let step = decoder.decode_bytes(compressed, &mut bytes[filled..]);
        compressed = &compressed[step.consumed_in..];
        filled += step.consumed_out;

        let is_stuck = step.consumed_in == 0 && step.consumed_out == 0;
        if step.status.is_err() || is_stuck {
            break;
        }
    }
    bytes.truncate(filled);
    bytes
}

/// Decodes runs until there are at least `length` bytes, or no more runs.
///
/// Each run starts with a signed byte `n`. From 0 up, the next `n + 1` bytes are copied. Below 0,
/// the next byte is repeated `1 - n` times, except that -128 does nothing.
fn decode_pack_bits(mut compressed: &[u8], length: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let Some(header) = compressed.split_off_first() else {
            break;
        };
        let header = header.cast_signed();
        let count = usize::from(header.unsigned_abs()) + 1;

        if header >= 0 {
            bytes.extend(compressed.split_off(..count).unwrap_or_default());
        } else if header != i8::MIN
            && let Some(&byte) = compressed.split_off_first()
        {
            bytes.extend(iter::repeat_n(byte, count));
        }
    }
    bytes
}

//! The first band of a TIFF, as the numbers that it stores.
//!
//! The tiff crate reads only the tags. Its decoder is made for pictures, so it turns some values round and refuses a
//! palette, and in 0.11 it fails on sound LZW tiles at an image's right side.

use std::io::{Cursor, Read};

use tiff::decoder::{ChunkType, Decoder};
use tiff::tags::Tag;

use super::check_size;
use crate::base::{Error, Result};

pub type File<'a> = Decoder<Cursor<&'a [u8]>>;

const MOST_BANDS: usize = 32;
const MOST_CHUNK_BYTES: usize = 1 << 30;
const JPEG: u32 = 7;

/// How the cells of a strip or a tile are stored.
struct Coding {
    compression: u32,
    predictor: u32,
    /// In one chunk.
    bands: usize,
    /// Of one sample.
    bytes: usize,
    format: Format,
    is_big_endian: bool,
    jpeg_tables: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Format {
    Unsigned,
    Signed,
    Float,
}

pub fn damaged(why: impl std::fmt::Display) -> Error {
    Error::invalid(format!("it is not a whole TIFF ({why})."))
}

/// Transparent cells, and strips or tiles that a sparse file leaves out, have no number.
pub fn read(bytes: &[u8], file: &mut File, width: usize, height: usize) -> Result<Vec<f32>> {
    let (coding, (across, down)) = (
        Coding::of(file, bytes.starts_with(b"MM"))?,
        file.chunk_dimensions(),
    );
    let (across, down) = (across.max(1) as usize, down.max(1) as usize);
    check_size(width.max(across) as f64, height as f64)?;
    let tags = match file.get_chunk_type() {
        ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
    };
    let [starts, lengths] = tags.map(|tag| file.get_tag_u64_vec(tag).map_err(damaged));
    let has_alpha = coding.bands > 1
        && matches!(
            file.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default()[..],
            [.., 1 | 2]
        );
    let corners = (0..height)
        .step_by(down)
        .flat_map(|top| (0..width).step_by(across).map(move |left| (left, top)));
    let (mut all, row_bytes) = (
        vec![f32::NAN; width * height],
        across * coding.bands * coding.bytes,
    );
    for ((left, top), (start, length)) in corners
        .zip(starts?.into_iter().zip(lengths?))
        .filter(|chunk| chunk.1.1 > 0)
    {
        let rest = bytes.get(start as usize..).unwrap_or_default();
        let stored = coding.unpacked(
            &rest[..rest.len().min(length as usize)],
            row_bytes * down.min(height - top),
        )?;
        for (heights, row) in all[top * width..]
            .chunks_mut(width)
            .zip(stored.chunks(row_bytes))
        {
            for (height, cell) in heights[left..]
                .iter_mut()
                .zip(coding.samples(row).chunks(coding.bands))
            {
                *height = if has_alpha && cell.ends_with(&[0]) {
                    f32::NAN
                } else {
                    coding.number(cell[0])
                };
            }
        }
    }
    Ok(all)
}

impl Coding {
    fn of(file: &mut File, is_big_endian: bool) -> Result<Self> {
        let mut first = |tag: Tag| {
            file.get_tag_u32_vec(tag)
                .ok()
                .and_then(|all| all.first().copied())
                .unwrap_or(1)
        };
        let bands = if first(Tag::PlanarConfiguration) == 2 {
            1
        } else {
            first(Tag::SamplesPerPixel) as usize
        };
        let bits = first(Tag::BitsPerSample);
        let format = match (first(Tag::SampleFormat), bits) {
            (1 | 4, 8 | 16 | 32 | 64) => Format::Unsigned,
            (2, 8 | 16 | 32 | 64) => Format::Signed,
            (3, 16 | 32 | 64) => Format::Float,
            _ => {
                let advice = "Save them as whole numbers or floats of 16 or 32 bits.";
                return Err(Error::invalid(format!(
                    "its heights are of an unusual kind, with {bits} bits each. {advice}"
                )));
            }
        };
        if !(1..=MOST_BANDS).contains(&bands) {
            return Err(Error::invalid(format!(
                "it has {bands} bands. Save the one with the heights alone."
            )));
        }
        let (compression, bytes) = (first(Tag::Compression), bits as usize / 8);
        // Writers leave the tag in with compressions that have no use for it.
        let predictor = if [1, JPEG, 32773].contains(&compression) {
            1
        } else {
            first(Tag::Predictor)
        };
        let jpeg_tables = file.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default();
        Ok(Self {
            compression,
            predictor,
            bands,
            bytes,
            format,
            is_big_endian,
            jpeg_tables,
        })
    }

    /// The first bytes of a chunk. What follows them is not looked at, since writers often end it badly.
    fn unpacked(&self, packed: &[u8], wanted: usize) -> Result<Vec<u8>> {
        if wanted > MOST_CHUNK_BYTES {
            return Err(Error::invalid(
                "one of its strips holds over 1 GB. Save it with tiles, or with one band.",
            ));
        }
        let start_of = |source: &mut dyn Read| {
            let mut bytes = Vec::new();
            source
                .take(wanted as u64)
                .read_to_end(&mut bytes)
                .map(|_| bytes)
                .map_err(damaged)
        };
        let mut bytes = match self.compression {
            1 => start_of(&mut &*packed)?,
            5 => lzw(packed, wanted),
            JPEG => self.jpeg(packed)?,
            8 | 32946 => start_of(&mut flate2::read::ZlibDecoder::new(packed))?,
            32773 => pack_bits(packed, wanted),
            50000 => {
                start_of(&mut ruzstd::decoding::StreamingDecoder::new(packed).map_err(damaged)?)?
            }
            other => {
                let name = if other == 34887 {
                    "LERC".into()
                } else {
                    format!("number {other}")
                };
                return Err(Error::invalid(format!(
                    "its compression, {name}, is not read. Save it with Deflate or LZW."
                )));
            }
        };
        bytes.truncate(wanted);
        if bytes.len() == wanted {
            Ok(bytes)
        } else {
            Err(damaged("some of its heights are missing"))
        }
    }

    /// The tables that all chunks share are a JPEG of their own, between a start mark and an end mark.
    fn jpeg(&self, packed: &[u8]) -> Result<Vec<u8>> {
        let whole = match self.jpeg_tables.split_last_chunk::<2>() {
            Some((tables, _)) => [tables, packed.get(2..).unwrap_or_default()].concat(),
            None => packed.into(),
        };
        let image = image::load_from_memory_with_format(&whole, image::ImageFormat::Jpeg)
            .map_err(damaged)?;
        Ok(if self.bands == 1 {
            image.into_luma8().into_raw()
        } else {
            image.into_rgb8().into_raw()
        })
    }

    /// The bits of each sample in a row.
    fn samples(&self, row: &[u8]) -> Vec<u64> {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        if self.predictor == 3 {
            // Bytes are differences, and the highest of every sample come first (Adobe's TIFF Technical Note 3).
            let (mut row, count) = (row.to_vec(), row.len() / self.bytes);
            (self.bands..row.len())
                .for_each(|place| row[place] = row[place].wrapping_add(row[place - self.bands]));
            return (0..count)
                .map(|first| row[first..].iter().step_by(count).fold(0, append))
                .collect();
        }
        let bits = |own: &[u8]| {
            if self.is_big_endian {
                own.iter().fold(0, append)
            } else {
                own.iter().rfold(0, append)
            }
        };
        let mut samples: Vec<u64> = row.chunks(self.bytes).map(bits).collect();
        for place in (self.bands..samples.len()).take_while(|_| self.predictor == 2) {
            samples[place] = samples[place].wrapping_add(samples[place - self.bands])
                & u64::MAX >> self.spare_bits();
        }
        samples
    }

    fn spare_bits(&self) -> usize {
        64 - 8 * self.bytes
    }

    fn number(&self, bits: u64) -> f32 {
        match (self.format, self.bytes) {
            (Format::Unsigned, _) => bits as f32,
            (Format::Signed, _) => {
                ((bits << self.spare_bits()).cast_signed() >> self.spare_bits()) as f32
            }
            (Format::Float, 2) => half::f16::from_bits(bits as u16).into(),
            (Format::Float, 4) => f32::from_bits(bits as u32),
            (Format::Float, _) => f64::from_bits(bits) as f32,
        }
    }
}

/// As much as can be read, up to what is wanted.
fn lzw(mut packed: &[u8], wanted: usize) -> Vec<u8> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let (mut bytes, mut filled) = (vec![0; wanted], 0);
    while filled < wanted {
        let step = decoder.decode_bytes(packed, &mut bytes[filled..]);
        (packed, filled) = (&packed[step.consumed_in..], filled + step.consumed_out);
        if step.status.is_err() || step.consumed_in + step.consumed_out == 0 {
            break;
        }
    }
    bytes.truncate(filled);
    bytes
}

fn pack_bits(mut packed: &[u8], wanted: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(&count) = packed.split_off_first().filter(|_| bytes.len() < wanted) {
        match usize::from(count) {
            count @ ..128 => bytes.extend(packed.split_off(..=count).unwrap_or_default()),
            128 => {}
            count => bytes.extend(
                packed
                    .split_off_first()
                    .into_iter()
                    .flat_map(|&byte| [byte].repeat(257 - count)),
            ),
        }
    }
    bytes
}

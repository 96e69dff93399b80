//! Decodes the samples in a row of a TIFF, once it has been decompressed.
//!
//! A *cell* is a pixel, and a *chunk* is a strip or a tile of cells that is compressed on its own.
//! A *sample* is the number that one band, or channel, has in one cell.
//!
//! A *predictor* may have replaced each sample by its difference from the same band's sample in the
//! cell to its left, which compresses better. Samples of every type are handled as bits in a `u64`,
//! until [`SampleLayout::value`] makes a number of them.

use tiff::tags::Tag;

use super::{TiffTags, storage_tag};
use crate::base::{Error, Result};

/// All the bands in a chunk are decoded though only one is used, so their number is limited.
const MAX_BANDS: usize = 32;

/// The planar configuration in which each band has chunks of its own.
const SEPARATE_PLANES: u32 = 2;

// The values of the tag for the sample format.
const FORMAT_UNSIGNED: u32 = 1;
const FORMAT_SIGNED: u32 = 2;
const FORMAT_FLOAT: u32 = 3;
const FORMAT_UNDEFINED: u32 = 4;

// The values of the tag for the predictor.
const NO_PREDICTOR: u32 = 1;
const HORIZONTAL_PREDICTOR: u32 = 2;
const FLOATING_POINT_PREDICTOR: u32 = 3;

#[derive(Clone, Copy)]
enum SampleFormat {
    Unsigned,
    Signed,
    Float,
}

/// How the cells in a row of a chunk are stored.
pub struct SampleLayout {
    /// How many samples a chunk holds for each cell. It is 1 if each band has chunks of its own.
    pub bands: usize,
    bytes_per_sample: usize,
    format: SampleFormat,
    predictor: u32,
    is_big_endian: bool,
}

impl SampleLayout {
    /// Writers leave the predictor's tag in with compressions that have no use for it, so it is
    /// read only if the compression `uses_predictor`.
    pub fn read(tags: &mut TiffTags, file: &[u8], uses_predictor: bool) -> Result<Self> {
        let bits = storage_tag(tags, Tag::BitsPerSample);
        let format = match (storage_tag(tags, Tag::SampleFormat), bits) {
            (FORMAT_UNSIGNED | FORMAT_UNDEFINED, 8 | 16 | 32 | 64) => SampleFormat::Unsigned,
            (FORMAT_SIGNED, 8 | 16 | 32 | 64) => SampleFormat::Signed,
            (FORMAT_FLOAT, 16 | 32 | 64) => SampleFormat::Float,
            _ => {
                let message = format!("its heights are of an unusual kind, with {bits} bits each.");
                return Err(Error::invalid(message)
                    .hint("Save them as whole numbers or floats of 16 or 32 bits."));
            }
        };

        let bands = match storage_tag(tags, Tag::PlanarConfiguration) {
            SEPARATE_PLANES => 1,
            _ => storage_tag(tags, Tag::SamplesPerPixel) as usize,
        };
        if !(1..=MAX_BANDS).contains(&bands) {
            return Err(Error::invalid(format!("it has {bands} bands."))
                .hint("Save the one with the heights alone."));
        }

        let predictor = if uses_predictor {
            storage_tag(tags, Tag::Predictor)
        } else {
            NO_PREDICTOR
        };
        Ok(Self {
            bands,
            bytes_per_sample: bits as usize / 8,
            format,
            predictor,
            is_big_endian: file.starts_with(b"MM"),
        })
    }

    pub fn bytes_per_cell(&self) -> usize {
        self.bands * self.bytes_per_sample
    }

    /// The bits of each sample in a row, with the predictor undone.
    pub fn decode_row(&self, row: &[u8]) -> Vec<u64> {
        if self.predictor == FLOATING_POINT_PREDICTOR {
            return self.decode_byte_planes(row);
        }

        let mut samples: Vec<u64> = row
            .chunks(self.bytes_per_sample)
            .map(|bytes| self.sample_bits(bytes))
            .collect();
        if self.predictor == HORIZONTAL_PREDICTOR {
            // The sums wrap around at the width of a sample.
            let mask = u64::MAX >> self.unused_bits();
            for index in self.bands..samples.len() {
                samples[index] = samples[index].wrapping_add(samples[index - self.bands]) & mask;
            }
        }
        samples
    }

    /// The number that a sample's bits stand for.
    pub fn value(&self, bits: u64) -> f32 {
        match (self.format, self.bytes_per_sample) {
            (SampleFormat::Unsigned, _) => bits as f32,
            (SampleFormat::Signed, _) => {
                // Shifting up and back down extends the sign.
                let shift = self.unused_bits();
                ((bits << shift).cast_signed() >> shift) as f32
            }
            (SampleFormat::Float, 2) => half::f16::from_bits(bits as u16).into(),
            (SampleFormat::Float, 4) => f32::from_bits(bits as u32),
            (SampleFormat::Float, _) => f64::from_bits(bits) as f32,
        }
    }

    /// Undoes the floating-point predictor (Adobe's TIFF Technical Note 3). The row holds the
    /// highest byte of every sample, then the next byte of every sample, and so on. Each byte is
    /// stored as a difference.
    fn decode_byte_planes(&self, row: &[u8]) -> Vec<u64> {
        let mut bytes = row.to_vec();
        for index in self.bands..bytes.len() {
            bytes[index] = bytes[index].wrapping_add(bytes[index - self.bands]);
        }

        let sample_count = bytes.len() / self.bytes_per_sample;
        (0..sample_count)
            .map(|sample| join_bytes(bytes[sample..].iter().step_by(sample_count)))
            .collect()
    }

    fn sample_bits(&self, bytes: &[u8]) -> u64 {
        if self.is_big_endian {
            join_bytes(bytes.iter())
        } else {
            join_bytes(bytes.iter().rev())
        }
    }

    /// How many high bits of a `u64` a sample leaves empty.
    fn unused_bits(&self) -> usize {
        64 - 8 * self.bytes_per_sample
    }
}

/// The number that has these bytes, from the highest to the lowest.
fn join_bytes<'a>(bytes: impl Iterator<Item = &'a u8>) -> u64 {
    bytes.fold(0, |bits, &byte| (bits << 8) | u64::from(byte))
}

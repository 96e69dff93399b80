//! The pixels of a PNG: each row is filtered, and all of them are compressed into `IDAT` chunks.
//!
//! A filter replaces each byte with its difference from a prediction, made from the pixels to its
//! left and above it (PNG specification, section 9). Each row takes the filter that leaves the
//! smallest differences. The png crate could do this too, but not with our [`Deflater`].

use std::io::{self, Write};

use crate::formats::deflate::{DEFAULT_LEVEL, Deflater};

const CHUNK_BYTES: usize = 1 << 16;
const BYTES_PER_PIXEL: usize = 4;

/// The filters that are tried, in order, under the numbers that the format gives them.
#[derive(Clone, Copy)]
enum RowFilter {
    Up = 2,
    Sub = 1,
    Average = 3,
    Paeth = 4,
}

/// Writes rows of red, green, blue and alpha, from the top down.
pub struct ImageDataWriter<'a, W: Write> {
    deflater: Deflater<IdatChunks<'a, W>>,
    /// This row and the last. Each starts with a pixel of zeros, which lies left of the image.
    row: Vec<u8>,
    row_above: Vec<u8>,
    /// A filter's number and then its differences: for the best filter so far, and for the next.
    best: Vec<u8>,
    trial: Vec<u8>,
}

impl<'a, W: Write> ImageDataWriter<'a, W> {
    pub fn new(file: &'a mut png::Writer<W>, width: usize) -> Self {
        let row_bytes = width * BYTES_PER_PIXEL;
        let pending = Vec::new();
        Self {
            deflater: Deflater::zlib(IdatChunks { file, pending }, DEFAULT_LEVEL),
            row: vec![0; BYTES_PER_PIXEL + row_bytes],
            row_above: vec![0; BYTES_PER_PIXEL + row_bytes],
            best: vec![0; 1 + row_bytes],
            trial: vec![0; 1 + row_bytes],
        }
    }

    pub fn write_row(&mut self, bytes: &[u8]) -> io::Result<()> {
        use RowFilter::{Average, Paeth, Sub, Up};

        std::mem::swap(&mut self.row, &mut self.row_above);
        self.row[BYTES_PER_PIXEL..].copy_from_slice(bytes);

        let mut least_cost = u32::MAX;
        for filter in [Up, Sub, Average, Paeth] {
            self.trial[0] = filter as u8;
            let cost = match filter {
                Up => self.try_prediction(|_, above, _| above),
                Sub => self.try_prediction(|left, _, _| left),
                Average => self.try_prediction(|left, above, _| left.midpoint(above)),
                Paeth => self.try_prediction(paeth),
            };
            if cost <= least_cost {
                least_cost = cost;
                std::mem::swap(&mut self.best, &mut self.trial);
            }
            if cost == 0 {
                break;
            }
        }
        self.deflater.write_all(&self.best)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.deflater.flush()?;
        self.deflater.finish()?.flush()
    }

    /// Fills `trial` with the differences from a prediction, and returns the sum of their sizes.
    /// `predict` is given the bytes to the left, above, and above to the left.
    fn try_prediction(&mut self, predict: impl Fn(u8, u8, u8) -> u8) -> u32 {
        let differences = &mut self.trial[1..];
        let count = differences.len();
        let [left, above_left] = [&self.row, &self.row_above].map(|row| &row[..count]);
        let [bytes, above] =
            [&self.row, &self.row_above].map(|row| &row[BYTES_PER_PIXEL..][..count]);

        for index in 0..count {
            let predicted = predict(left[index], above[index], above_left[index]);
            differences[index] = bytes[index].wrapping_sub(predicted);
        }
        let size = |difference: &u8| u32::from(difference.cast_signed().unsigned_abs());
        differences.iter().map(size).sum()
    }
}

/// The neighbour that is nearest to the value that a plane through all three would give.
fn paeth(left: u8, above: u8, above_left: u8) -> u8 {
    let estimate = i16::from(left) + i16::from(above) - i16::from(above_left);
    let error = |neighbour: u8| (estimate - i16::from(neighbour)).abs();

    if error(left) <= error(above) && error(left) <= error(above_left) {
        left
    } else if error(above) <= error(above_left) {
        above
    } else {
        above_left
    }
}

/// Cuts a stream of bytes into chunks.
struct IdatChunks<'a, W: Write> {
    file: &'a mut png::Writer<W>,
    pending: Vec<u8>,
}

impl<W: Write> Write for IdatChunks<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(CHUNK_BYTES - self.pending.len());
        self.pending.extend(&bytes[..taken]);
        if self.pending.len() == CHUNK_BYTES {
            self.flush()?;
        }
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.pending.is_empty() {
            self.file.write_chunk(png::chunk::IDAT, &self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }
}

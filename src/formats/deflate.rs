//! Compresses what we write, always with miniz_oxide.
//!
//! flate2 picks its compressor by the features that any crate in the build asks of it, so adding a
//! dependency could change the bytes of every export. People compare exports and keep them under
//! version control. So flate2 only reads, and all writing goes through here.

use std::io::{self, Write};

use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, TDEFLStatus, compress_to_output};

/// The usual balance of size and speed, on zlib's scale from 0 to 9.
pub const DEFAULT_LEVEL: u8 = 6;

/// A writer that compresses into another. It must be ended with [`Self::finish`].
pub struct Deflater<W> {
    compressor: Box<CompressorOxide>,
    out: W,
}

impl<W: Write> Deflater<W> {
    /// With zlib's header and checksum, as PNG and PDF want.
    pub fn zlib(out: W, level: u8) -> Self {
        Self::new(out, DataFormat::Zlib, level)
    }

    /// With neither, as a zip archive wants.
    pub fn raw(out: W, level: u8) -> Self {
        Self::new(out, DataFormat::Raw, level)
    }

    fn new(out: W, format: DataFormat, level: u8) -> Self {
        let mut compressor = Box::<CompressorOxide>::default();
        compressor.set_format_and_level(format, level);
        Self { compressor, out }
    }

    /// Ends the stream, and gives back the writer.
    pub fn finish(mut self) -> io::Result<W> {
        self.compress(&[], TDEFLFlush::Finish)?;
        Ok(self.out)
    }

    /// Returns how many of the bytes were taken.
    fn compress(&mut self, bytes: &[u8], flush: TDEFLFlush) -> io::Result<usize> {
        let mut written = Ok(());
        let (status, taken) = compress_to_output(&mut self.compressor, bytes, flush, |part| {
            written = self.out.write_all(part);
            written.is_ok()
        });
        written?;

        match status {
            TDEFLStatus::Okay | TDEFLStatus::Done => Ok(taken),
            _ => Err(io::Error::other("the data could not be compressed")),
        }
    }
}

impl<W: Write> Write for Deflater<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.compress(bytes, TDEFLFlush::None)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.compress(&[], TDEFLFlush::Sync)?;
        self.out.flush()
    }
}

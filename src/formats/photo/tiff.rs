//! What the image crate leaves out for TIFF: palettes, and telling a picture from heights.

use std::io::Cursor;

use image::RgbImage;
use image::metadata::Orientation;
use tiff::decoder::{Decoder, DecodingResult};

use crate::formats::tiff_directory::TiffDirectory;

const BITS_PER_SAMPLE: u16 = 258;
const PHOTOMETRIC: u16 = 262;
const ORIENTATION: u16 = 274;
const COLOUR_MAP: u16 = 320;
/// The tags that put a GeoTIFF on the map.
const GEO_TAGS: [u16; 4] = [33550, 33922, 34264, 34735];

/// The values of [`PHOTOMETRIC`] for grey that runs up from black, and for a palette.
const GREY: usize = 1;
const PALETTE: usize = 3;

/// Whether a TIFF is a picture. Heights are placed on a map, or are one band of deep samples.
pub fn is_picture_tiff(bytes: &[u8]) -> bool {
    TiffDirectory::read(bytes).is_some_and(|directory| {
        let is_on_map = GEO_TAGS.iter().any(|&tag| directory.entry(tag).is_some());
        let is_one_deep_band =
            matches!(directory.integers(BITS_PER_SAMPLE)[..], [bits] if bits > 8);
        !is_on_map && !is_one_deep_band
    })
}

/// A TIFF whose pixels are indices into a palette.
pub struct PaletteTiff {
    /// The file, changed to say that its indices are levels of grey. The tiff crate reads those.
    as_grey: Vec<u8>,
    bits: usize,
    /// All the reds, then the greens and then the blues, in 16 bits.
    palette: Vec<usize>,
    pub orientation: Orientation,
}

impl PaletteTiff {
    /// Gives `None` for any other TIFF.
    pub fn open(bytes: &[u8]) -> Option<Self> {
        let directory = TiffDirectory::read(bytes)?;
        let [bits @ (1 | 2 | 4 | 8)] = directory.integers(BITS_PER_SAMPLE)[..] else {
            return None;
        };
        if directory.integers(PHOTOMETRIC) != [PALETTE] {
            return None;
        }

        let mut as_grey = bytes.to_vec();
        directory.store(
            GREY,
            &mut as_grey[directory.entry(PHOTOMETRIC)?.values.clone()],
        );
        let palette = directory.integers(COLOUR_MAP);
        let stated = directory.integers(ORIENTATION).pop();
        let orientation = stated
            .and_then(|code| Orientation::from_exif(code as u8))
            .unwrap_or(Orientation::NoTransforms);
        (palette.len() == 3 << bits).then_some(Self {
            as_grey,
            bits,
            palette,
            orientation,
        })
    }

    pub fn pixel_count(&self) -> Option<f64> {
        let (width, height) = Decoder::new(Cursor::new(&self.as_grey))
            .ok()?
            .dimensions()
            .ok()?;
        Some(f64::from(width) * f64::from(height))
    }

    pub fn decode(&self) -> Option<RgbImage> {
        let mut decoder = Decoder::new(Cursor::new(&self.as_grey)).ok()?;
        let (width, height) = decoder.dimensions().ok()?;
        let DecodingResult::U8(packed) = decoder.read_image().ok()? else {
            return None;
        };

        // Each row starts on a whole byte, and the first pixel has the highest bits.
        let row_length = (width as usize * self.bits).div_ceil(8);
        let colour_at = |x: u32, y: u32| {
            let bit = x as usize * self.bits;
            let byte = packed[y as usize * row_length + bit / 8] << (bit % 8);
            let index = usize::from(byte >> (8 - self.bits));
            [0, 1, 2]
                .map(|channel| (self.palette[(channel << self.bits) + index] >> 8) as u8)
                .into()
        };
        (packed.len() >= row_length * height as usize)
            .then(|| RgbImage::from_fn(width, height, colour_at))
    }
}

//! Reads a PNG, JPEG, WebP, TIFF, BMP, GIF or HEIC photo as upright, opaque pixels.
//!
//! The content picks the decoder. A photo's size is checked from its header, before memory is taken
//! for its pixels. Of an animation or of several pages, the first is read.

mod heic;
mod tiff;

use std::fmt::Display;
use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Rgba};

use self::tiff::PaletteTiff;
pub use self::tiff::is_picture_tiff;
use super::signature::FileContent;
use crate::base::{Error, Result, limits};
use crate::field::image::Image;
use crate::geometry::Colour;

/// A larger photo is scaled down to this many pixels, which is finer than any pattern made from it.
const LONGEST_SIDE: u32 = 1600;

/// A photo as it is stored. It has at least one pixel.
pub struct Decoded {
    pub pixels: DynamicImage,
    /// How it must be turned to be upright.
    pub orientation: Orientation,
}

/// Reads a photo, turns it upright as its EXIF data says, and composites it over white.
pub fn read(bytes: &[u8]) -> Result<Image> {
    let Decoded {
        mut pixels,
        orientation,
    } = decode(bytes)?;
    if pixels.width().max(pixels.height()) > LONGEST_SIDE {
        pixels = pixels.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    pixels.apply_orientation(orientation);

    let photo = pixels.into_rgba8();
    Ok(Image {
        width: photo.width() as usize,
        pixels: photo.pixels().map(over_white).collect(),
    })
}

pub fn decode(bytes: &[u8]) -> Result<Decoded> {
    let decoded = match FileContent::of(bytes) {
        FileContent::Bitmap(ImageFormat::Tiff) if let Some(tiff) = PaletteTiff::open(bytes) => {
            decode_palette_tiff(&tiff)?
        }
        FileContent::Bitmap(format) => decode_as(format, bytes)?,
        FileContent::Heic => Decoded {
            pixels: heic::decode(bytes)?.into(),
            orientation: Orientation::NoTransforms,
        },
        FileContent::Unreadable(format) => return Err(format.photo_error()),
        _ => {
            return Err(Error::invalid(
                "it is not a PNG, JPEG, WebP, TIFF, BMP, GIF or HEIC image.",
            ));
        }
    };

    if decoded.pixels.width() == 0 || decoded.pixels.height() == 0 {
        return Err(Error::invalid("it has no pixels."));
    }
    Ok(decoded)
}

pub fn check_size(pixel_count: f64) -> Result<()> {
    limits::PHOTO_PIXELS.check(pixel_count, || "reading it".into(), "Scale it down first.")
}

/// A PNG with the pixels and nothing else.
pub fn encode_png(pixels: &DynamicImage) -> Result<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    pixels
        .write_to(&mut png, ImageFormat::Png)
        .map_err(|error| Error::invalid(format!("{error}.")))?;
    Ok(png.into_inner())
}

fn decode_as(format: ImageFormat, bytes: &[u8]) -> Result<Decoded> {
    let name = match format {
        ImageFormat::WebP => "WebP".into(),
        _ => format!("{format:?}").to_uppercase(),
    };
    let unreadable = |error: ImageError| match error {
        ImageError::Unsupported(_) => unsupported(&name, error),
        _ => damaged(&name, error),
    };

    // The JPEG decoder would fill in what is missing with grey, and report nothing.
    if format == ImageFormat::Jpeg && is_truncated(bytes) {
        return Err(Error::invalid(
            "it is not a whole JPEG image: its end is missing.",
        ));
    }

    let reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    check_size(f64::from(width) * f64::from(height))?;

    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let pixels = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    Ok(Decoded {
        pixels,
        orientation,
    })
}

fn decode_palette_tiff(tiff: &PaletteTiff) -> Result<Decoded> {
    let unreadable = || Error::invalid("it is not a whole TIFF image.");
    check_size(tiff.pixel_count().ok_or_else(unreadable)?)?;
    Ok(Decoded {
        pixels: tiff.decode().ok_or_else(unreadable)?.into(),
        orientation: tiff.orientation,
    })
}

fn damaged(format: &str, detail: impl Display) -> Error {
    Error::invalid(format!("it is not a whole {format} image ({detail})."))
}

fn unsupported(format: &str, detail: impl Display) -> Error {
    Error::invalid(format!(
        "it is a kind of {format} image that Inkloom cannot read ({detail})."
    ))
    .hint("Save it as an ordinary PNG or JPEG.")
}

fn over_white(&Rgba(channels): &Rgba<u8>) -> [u8; 3] {
    let Colour([red, green, blue, _alpha]) = Colour(channels).over(Colour::WHITE);
    [red, green, blue]
}

/// Whether a JPEG lacks the end marker that should follow its first scan.
fn is_truncated(jpeg: &[u8]) -> bool {
    const MARKER_LENGTH: usize = 2;
    const PADDING: u8 = 0xff;
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

    // Skip the segments before the scan. They may hold a thumbnail with an end marker of its own.
    let mut rest = &jpeg[MARKER_LENGTH..];
    while let [0xff, marker, high, low, ..] = *rest {
        let length = match marker {
            START_OF_SCAN => break,
            PADDING => 1,
            _ => MARKER_LENGTH + usize::from(u16::from_be_bytes([high, low])),
        };
        rest = rest.get(length..).unwrap_or_default();
    }

    !rest.windows(2).any(|pair| pair == END_OF_IMAGE)
}

#[cfg(test)]
mod tests {
    use image::ImageEncoder;

    use super::*;

    /// 32 by 16 pixels that are dark on the left, with EXIF data that turns them clockwise.
    fn turned_jpeg() -> Vec<u8> {
        let pixels: Vec<u8> = (0..32 * 16)
            .map(|index| if index % 32 < 16 { 0 } else { 255 })
            .collect();
        let quarter_turn_clockwise =
            b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";

        let mut bytes = Vec::new();
        let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut bytes);
        encoder
            .set_exif_metadata(quarter_turn_clockwise.to_vec())
            .unwrap();
        encoder
            .write_image(&pixels, 32, 16, image::ExtendedColorType::L8)
            .unwrap();
        bytes
    }

    #[test]
    fn a_jpeg_is_turned_as_its_exif_data_says() {
        let photo = read(&turned_jpeg()).unwrap();

        assert_eq!(photo.width, 16);
        assert!(photo.pixels[15][0] < 20, "the top is dark");
        assert!(photo.pixels[16 * 31][0] > 235, "the bottom is light");
    }

    #[test]
    fn what_is_not_a_whole_image_is_refused() {
        let jpeg = turned_jpeg();

        assert!(read(&jpeg[..jpeg.len() - 6]).is_err());
        assert!(read(b"text").is_err());
    }
}

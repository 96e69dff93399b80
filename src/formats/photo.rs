//! Reads a PNG or JPEG photo as upright, opaque pixels.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Rgba};

use crate::base::{Error, Result, limits};
use crate::field::image::Image;
use crate::geometry::Colour;

/// A larger photo is scaled down to this many pixels, which is finer than any pattern made from it.
const LONGEST_SIDE: u32 = 1600;

/// Reads a photo, turns it upright as its EXIF data says, and composites it over white.
pub fn read(bytes: &[u8]) -> Result<Image> {
    let photo = decode(bytes)?.into_rgba8();
    if photo.is_empty() {
        return Err(Error::invalid("it has no pixels."));
    }

    Ok(Image {
        width: photo.width() as usize,
        pixels: photo.pixels().map(over_white).collect(),
    })
}

/// The upright photo, with no side longer than [`LONGEST_SIDE`].
fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let reader = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(|error| unreadable(error.into()))?;

    // The JPEG decoder would fill in what is missing with grey, and report nothing.
    if reader.format() == Some(ImageFormat::Jpeg) && is_truncated(bytes) {
        return Err(Error::invalid(
            "it is not a whole JPEG image: its end is missing.",
        ));
    }

    // The size is checked from the header, before memory is taken for the pixels.
    let mut decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    limits::PHOTO_PIXELS.check(
        f64::from(width) * f64::from(height),
        || "reading it".into(),
        "Scale it down first.",
    )?;

    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut photo = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    if width.max(height) > LONGEST_SIDE {
        photo = photo.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    photo.apply_orientation(orientation);
    Ok(photo)
}

fn unreadable(error: ImageError) -> Error {
    Error::invalid(format!("it is not a whole PNG or JPEG image ({error})."))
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

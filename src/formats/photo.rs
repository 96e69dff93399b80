//! Reads PNG and JPEG photos.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageReader};

use crate::base::{Error, Result, limits};
use crate::field::image::Image;
use crate::geometry::Colour;

/// A larger photo is scaled down to this, which is finer than any pattern that follows it.
const LONGEST_SIDE: u32 = 1600;

/// Turns the photo upright as its EXIF data says, and lays it on white.
pub fn read(bytes: &[u8]) -> Result<Image> {
    let unreadable = |error: image::ImageError| {
        Error::invalid(format!("it is not a whole PNG or JPEG image ({error})."))
    };
    let reader = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(|error| unreadable(error.into()))?;
    if reader.format() == Some(image::ImageFormat::Jpeg) && is_cut_short(bytes) {
        return Err(Error::invalid(
            "it is not a whole JPEG image: its end is missing.",
        ));
    }
    let mut decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    limits::PHOTO_PIXELS.check(
        f64::from(width) * f64::from(height),
        || "reading it".into(),
        "Scale it down first.",
    )?;
    let orientation = decoder
        .orientation()
        .unwrap_or(image::metadata::Orientation::NoTransforms);
    let mut photo = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    if width.max(height) > LONGEST_SIDE {
        photo = photo.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    photo.apply_orientation(orientation);
    let photo = photo.into_rgba8();
    let on_white = |pixel: &image::Rgba<u8>| {
        let Colour([red, green, blue, _]) = Colour(pixel.0).over(Colour::WHITE);
        [red, green, blue]
    };
    if photo.is_empty() {
        return Err(Error::invalid("it has no pixels."));
    }
    Ok(Image {
        width: photo.width() as usize,
        pixels: photo.pixels().map(on_white).collect(),
    })
}

/// The JPEG decoder fills in what is missing with grey, and says nothing. A whole file has an end
/// marker after its first scan. The segments before that are stepped over, as they may hold a thumbnail.
fn is_cut_short(jpeg: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = &jpeg[2..];
    while let [0xff, marker, high, low, ..] = *rest
        && marker != START_OF_SCAN
    {
        rest = rest
            .get(
                if marker == 0xff {
                    1
                } else {
                    2 + usize::from(u16::from_be_bytes([high, low]))
                }..,
            )
            .unwrap_or_default();
    }
    !rest.windows(2).any(|pair| pair == [0xff, 0xd9])
}

#[cfg(test)]
mod tests {
    use image::ImageEncoder;

    use super::*;

    #[test]
    fn a_jpeg_is_turned_as_its_exif_data_says() {
        let dark_on_the_left: Vec<u8> = (0..32 * 16)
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
            .write_image(&dark_on_the_left, 32, 16, image::ExtendedColorType::L8)
            .unwrap();
        let photo = read(&bytes).unwrap();
        assert!(photo.width == 16 && photo.pixels[15][0] < 20 && photo.pixels[16 * 31][0] > 235);
        assert!(read(&bytes[..bytes.len() - 6]).is_err() && read(b"text").is_err());
    }
}

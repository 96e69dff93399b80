//! Takes out of a drawing or a photo what tells of its owner and plays no part in the picture:
//! names, folders, places and cameras.

use std::io::Cursor;
use std::ops::Range;

use image::{ImageDecoder, ImageReader};
use usvg::roxmltree::Node;

use super::svg_import::{parse_xml, source_text};

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const JPEG_SIGNATURE: &[u8] = b"\xff\xd8";

/// Gives nothing for a file that is neither a drawing nor a photo.
pub fn anonymous(bytes: &[u8]) -> Option<Vec<u8>> {
    if bytes.starts_with(PNG_SIGNATURE) {
        png(bytes)
    } else if bytes.starts_with(JPEG_SIGNATURE) {
        jpeg(bytes)
    } else {
        svg(&source_text(bytes).ok()?).map(String::into_bytes)
    }
}

fn svg(source: &str) -> Option<String> {
    let xml = parse_xml(source).ok()?;
    let root = Some(xml.root_element()).filter(|root| root.tag_name().name() == "svg")?;
    let private = |node: Node| -> Vec<Range<usize>> {
        let name = node.tag_name().name();
        if node.is_comment() || node.is_pi() || ["metadata", "namedview"].contains(&name) {
            return vec![node.range()];
        }
        let is_private = |attribute: &str| {
            [
                "export-filename",
                "export-batch-path",
                "absref",
                "docname",
                "docbase",
                "base",
            ]
            .contains(&attribute)
                || (attribute == "href" && ["image", "a"].contains(&name))
        };
        node.attributes()
            .filter(|attribute| is_private(attribute.name()))
            .map(|attribute| attribute.range())
            .collect()
    };
    // What an entity brings in has its place in the document type, which is kept as it is.
    let mut cuts: Vec<_> = xml.descendants().flat_map(private).collect();
    cuts.retain(|cut| cut.start >= root.range().start || source[cut.clone()].starts_with("<!--"));
    cuts.sort_by_key(|cut| cut.start);
    // The text is now UTF-8, whatever its declaration says.
    let declaration = source
        .trim_start()
        .starts_with("<?xml ")
        .then(|| source.find("?>"))
        .flatten();
    let (mut kept, mut from) = (String::new(), declaration.map_or(0, |end| end + 2));
    for cut in cuts {
        kept += source.get(from..cut.start).unwrap_or_default();
        from = from.max(cut.end);
    }
    Some(kept + &source[from..])
}

/// EXIF data with nothing but the photo's orientation.
fn bare_exif(photo: &[u8]) -> Option<Vec<u8>> {
    let mut decoder = ImageReader::new(Cursor::new(photo))
        .with_guessed_format()
        .ok()?
        .into_decoder()
        .ok()?;
    let orientation = decoder
        .orientation()
        .map_or(1, |orientation| orientation.to_exif());
    // A big-endian TIFF header, one entry of tag 0x112 with one short, and no further directory.
    Some(
        [
            b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0",
            &[orientation][..],
            &[0; 6],
        ]
        .concat(),
    )
}

fn png(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut kept, mut rest) = (PNG_SIGNATURE.to_vec(), &bytes[PNG_SIGNATURE.len()..]);
    loop {
        let chunk = rest.split_off(..12 + u32::from_be_bytes(*rest.first_chunk()?) as usize)?;
        match &chunk[4..8] {
            b"IHDR" | b"PLTE" | b"tRNS" | b"IDAT" => kept.extend(chunk),
            b"IEND" => return Some([&kept, chunk].concat()),
            b"eXIf" => {
                let (body, mut sum) = (
                    [&b"eXIf"[..], &bare_exif(bytes)?].concat(),
                    flate2::Crc::new(),
                );
                sum.update(&body);
                kept.extend(
                    [
                        &(body.len() as u32 - 4).to_be_bytes()[..],
                        &body,
                        &sum.sum().to_be_bytes(),
                    ]
                    .concat(),
                );
            }
            _ => {}
        }
    }
}

fn jpeg(bytes: &[u8]) -> Option<Vec<u8>> {
    let exif = [&b"Exif\0\0"[..], &bare_exif(bytes)?].concat();
    let mut kept = [
        JPEG_SIGNATURE,
        b"\xff\xe1",
        &(exif.len() as u16 + 2).to_be_bytes(),
        &exif,
    ]
    .concat();
    let mut rest = &bytes[JPEG_SIGNATURE.len()..];
    loop {
        let [0xff, marker, high, low] = *rest.first_chunk()? else {
            return None;
        };
        let length = if marker == 0xff {
            1
        } else {
            2 + usize::from(u16::from_be_bytes([high, low]))
        };
        match marker {
            // From the first scan to the end marker. Phones put further photos after that.
            0xda => {
                kept.extend(&rest[..rest.windows(2).position(|pair| pair == b"\xff\xd9")? + 2]);
                return Some(kept);
            }
            // Application data and comments, but for JFIF's and Adobe's, which say how colours are stored.
            0xe1..=0xed | 0xef | 0xfe | 0xff => _ = rest.split_off(..length)?,
            _ => kept.extend(rest.split_off(..length)?),
        }
    }
}

#[cfg(test)]
mod tests {
    use image::ImageEncoder;

    use super::*;
    use crate::formats::photo;

    #[test]
    fn a_drawing_loses_its_folders_and_its_author_and_keeps_its_shapes() {
        let source = br#"<?xml version="1.0" encoding="ISO-8859-1"?><!-- /home/private/a -->
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:i="i" i:export-filename="/home/private/a.png">
            <metadata><g i:docname="private">private</g></metadata><image href="/home/private/b.png"/>
            <g i:label="wing"><path d="M0 0h9v9z"/></g></svg>"#;
        let kept = String::from_utf8(anonymous(source).unwrap()).unwrap();
        assert!(
            !kept.contains("private") && !kept.contains("8859"),
            "{kept}"
        );
        assert!(
            kept.contains(r#"<g i:label="wing"><path d="M0 0h9v9z"/></g>"#)
                && parse_xml(&kept).is_ok(),
            "{kept}"
        );
        assert_eq!(anonymous(b"a password"), None);
    }

    #[test]
    fn a_photo_loses_its_exif_data_and_stays_upright() {
        let pixels: Vec<u8> = (0..16 * 8 * 3).map(|index| (index / 2) as u8).collect();
        let exif = [
            &b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0"[..],
            b"private",
        ]
        .concat();
        fn encode(mut encoder: impl ImageEncoder, exif: &[u8], pixels: &[u8]) {
            encoder.set_exif_metadata(exif.into()).unwrap();
            encoder
                .write_image(pixels, 16, 8, image::ExtendedColorType::Rgb8)
                .unwrap();
        }
        let (mut jpeg, mut png) = (Vec::new(), Vec::new());
        encode(
            image::codecs::jpeg::JpegEncoder::new(&mut jpeg),
            &exif,
            &pixels,
        );
        encode(
            image::codecs::png::PngEncoder::new(&mut png),
            &exif,
            &pixels,
        );
        let tells = |bytes: &[u8]| bytes.windows(7).any(|word| word == b"private");
        for original in [jpeg, png] {
            let kept = anonymous(&original).unwrap();
            let (before, after) = (photo::read(&original).unwrap(), photo::read(&kept).unwrap());
            assert!(tells(&original) && !tells(&kept));
            assert_eq!((after.width, after.pixels), (8, before.pixels));
        }
    }
}

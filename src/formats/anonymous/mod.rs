//! Strips from a drawing or a photo what tells of its owner: names, folders, places and cameras.
//!
//! This is done to a file before it is embedded in a graph that is shared. Inkloom reads the same
//! picture from it as before. Where it can be, the private parts are cut out and the rest is copied
//! as it is. Of a photo's EXIF data, only the orientation is kept. A BMP or a GIF becomes a PNG, and
//! of a PDF or a DXF only what it draws is kept.

mod containers;

use std::io::Cursor;
use std::ops::Range;

use image::{ImageDecoder, ImageFormat, ImageReader};
use usvg::roxmltree::Node;

use super::drawing::{self, PageChoice};
use super::photo;
use super::signature::FileContent;
use super::svg_import::{parse_xml, source_text};

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const JPEG_SIGNATURE: &[u8] = b"\xff\xd8";

/// A copy of a drawing or a photo with no private metadata. Of a PDF, it holds only some `pages`.
///
/// Gives `None` for any other file, and for one that is too damaged to take apart.
pub fn strip_metadata(bytes: &[u8], pages: &PageChoice) -> Option<Vec<u8>> {
    match FileContent::of(bytes) {
        FileContent::Bitmap(ImageFormat::Png) => strip_png(bytes),
        FileContent::Bitmap(ImageFormat::Jpeg) => strip_jpeg(bytes),
        FileContent::Bitmap(ImageFormat::WebP) => containers::strip_webp(bytes),
        FileContent::Bitmap(ImageFormat::Tiff) => containers::strip_tiff(bytes),
        FileContent::Bitmap(_) => pixels_alone(bytes),
        FileContent::Heic => containers::strip_heic(bytes).or_else(|| pixels_alone(bytes)),
        FileContent::Pdf | FileContent::Dxf => drawing::drawn_content(bytes, pages),
        FileContent::Zip | FileContent::Unreadable(_) => None,
        FileContent::Unknown => strip_svg(&source_text(bytes).ok()?).map(String::into_bytes),
    }
}

/// A PNG of a photo that is stored upright.
fn pixels_alone(bytes: &[u8]) -> Option<Vec<u8>> {
    photo::encode_png(&photo::decode(bytes).ok()?.pixels).ok()
}

/// `metadata` names the author, and `namedview` holds the state of Inkscape's window.
const PRIVATE_ELEMENTS: [&str; 2] = ["metadata", "namedview"];

/// The attributes in which editors keep the names of files and folders.
const PRIVATE_ATTRIBUTES: [&str; 6] = [
    "export-filename",
    "export-batch-path",
    "absref",
    "docname",
    "docbase",
    "base",
];

fn strip_svg(source: &str) -> Option<String> {
    let xml = parse_xml(source).ok()?;
    // The parser may have skipped blank lines at the start, and its ranges count from there.
    let source = xml.input_text();
    let root = xml.root_element();
    if root.tag_name().name() != "svg" {
        return None;
    }

    // Before the root element, only comments are cut. The range of a node that comes from an entity
    // points into the `<!DOCTYPE>` that defines the entity, and that must stay whole.
    let mut cuts: Vec<Range<usize>> = xml.descendants().flat_map(private_ranges).collect();
    cuts.retain(|cut| cut.start >= root.range().start || source[cut.clone()].starts_with("<!--"));
    cuts.sort_by_key(|cut| cut.start);

    // The declaration goes too: the text is now UTF-8, whatever encoding it names.
    let mut position = declaration_end(source).unwrap_or(0);
    let mut kept = String::new();
    for cut in cuts {
        // A cut within an earlier one starts before `position`, and adds nothing.
        kept += source.get(position..cut.start).unwrap_or_default();
        position = position.max(cut.end);
    }
    Some(kept + &source[position..])
}

/// The parts of the source to cut for one node: all of it, or some of its attributes.
fn private_ranges(node: Node) -> Vec<Range<usize>> {
    let element = node.tag_name().name();
    if node.is_comment() || node.is_pi() || PRIVATE_ELEMENTS.contains(&element) {
        return vec![node.range()];
    }

    let is_link_or_image = matches!(element, "image" | "a");
    let is_private =
        |name: &str| PRIVATE_ATTRIBUTES.contains(&name) || (is_link_or_image && name == "href");
    node.attributes()
        .filter(|attribute| is_private(attribute.name()))
        .map(|attribute| attribute.range())
        .collect()
}

/// The offset just after `<?xml … ?>`, if the source opens with that.
fn declaration_end(source: &str) -> Option<usize> {
    if !source.trim_start().starts_with("<?xml ") {
        return None;
    }
    Some(source.find("?>")? + "?>".len())
}

/// A chunk is the length of its data, its type, the data and a checksum. All but the data have
/// four bytes each.
const PNG_CHUNK_OVERHEAD: usize = 12;

/// Keeps only the chunks that the pixels are decoded from.
fn strip_png(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut kept = PNG_SIGNATURE.to_vec();
    let mut rest = bytes.strip_prefix(PNG_SIGNATURE)?;

    loop {
        let data_length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let chunk = rest.split_off(..PNG_CHUNK_OVERHEAD + data_length)?;
        let chunk_type = &chunk[4..8];

        match chunk_type {
            b"IHDR" | b"PLTE" | b"tRNS" | b"IDAT" => kept.extend(chunk),
            b"eXIf" => kept.extend(png_chunk(chunk_type, &orientation_exif(bytes)?)),
            b"IEND" => {
                kept.extend(chunk);
                return Some(kept);
            }
            _ => {}
        }
    }
}

fn png_chunk(chunk_type: &[u8], data: &[u8]) -> Vec<u8> {
    let mut crc = flate2::Crc::new();
    crc.update(chunk_type);
    crc.update(data);

    let length = (data.len() as u32).to_be_bytes();
    let checksum = crc.sum().to_be_bytes();
    [length.as_slice(), chunk_type, data, checksum.as_slice()].concat()
}

// A JPEG segment is 0xff, a marker byte, a length of two bytes, and data. The length counts itself
// and the data, so the whole segment is two bytes longer than it says.

const JPEG_START_OF_SCAN: u8 = 0xda;
const JPEG_EXIF: u8 = 0xe1;
/// Padding, which may come before any marker.
const JPEG_FILL: u8 = 0xff;
const JPEG_END_OF_IMAGE: &[u8] = b"\xff\xd9";

fn strip_jpeg(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut kept = JPEG_SIGNATURE.to_vec();
    kept.extend(jpeg_exif_segment(&orientation_exif(bytes)?));

    let mut rest = &bytes[JPEG_SIGNATURE.len()..];
    loop {
        let [0xff, marker, length_high, length_low] = *rest.first_chunk()? else {
            return None;
        };
        match marker {
            JPEG_START_OF_SCAN => break,
            JPEG_FILL => rest = &rest[1..],
            _ => {
                let length = usize::from(u16::from_be_bytes([length_high, length_low]));
                let segment = rest.split_off(..2 + length)?;
                if !is_private_jpeg_segment(marker) {
                    kept.extend(segment);
                }
            }
        }
    }

    // Phones put further photos after the end marker.
    let end = rest.windows(2).position(|pair| pair == JPEG_END_OF_IMAGE)?;
    kept.extend(&rest[..end + JPEG_END_OF_IMAGE.len()]);
    Some(kept)
}

/// Comments (0xfe) and application data. JFIF's (0xe0) and Adobe's (0xee) are kept, since they say
/// how colours are stored.
fn is_private_jpeg_segment(marker: u8) -> bool {
    matches!(marker, 0xe1..=0xed | 0xef | 0xfe)
}

fn jpeg_exif_segment(exif: &[u8]) -> Vec<u8> {
    let data = [b"Exif\0\0".as_slice(), exif].concat();
    let length = data.len() as u16 + 2;

    let mut segment = vec![0xff, JPEG_EXIF];
    segment.extend(length.to_be_bytes());
    segment.extend(data);
    segment
}

/// EXIF data with nothing but the photo's orientation.
fn orientation_exif(photo: &[u8]) -> Option<Vec<u8>> {
    const UPRIGHT: u8 = 1;

    let reader = ImageReader::new(Cursor::new(photo));
    let mut decoder = reader.with_guessed_format().ok()?.into_decoder().ok()?;
    let orientation = decoder
        .orientation()
        .map_or(UPRIGHT, |orientation| orientation.to_exif());

    let mut exif = b"MM\0*\0\0\0\x08".to_vec(); // Big-endian TIFF, with a directory at byte 8.
    exif.extend([0, 1]); // The directory has one entry.
    exif.extend([0x01, 0x12]); // Its tag is Orientation.
    exif.extend([0, 3, 0, 0, 0, 1]); // Its type is SHORT, and it holds one of those.
    exif.extend([0, orientation, 0, 0]);
    exif.extend([0; 4]); // No further directory follows.
    Some(exif)
}

#[cfg(test)]
mod tests {
    use image::codecs::jpeg::JpegEncoder;
    use image::codecs::png::PngEncoder;
    use image::{ExtendedColorType, ImageEncoder};

    use super::*;

    #[test]
    fn a_drawing_loses_its_folders_and_its_author_and_keeps_its_shapes() {
        let source = br#"<?xml version="1.0" encoding="ISO-8859-1"?><!-- /home/private/a -->
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:i="i"
                 i:export-filename="/home/private/a.png">
            <metadata><g i:docname="private">private</g></metadata>
            <image href="/home/private/b.png"/>
            <g i:label="wing"><path d="M0 0h9v9z"/></g></svg>"#;
        let shapes = r#"<g i:label="wing"><path d="M0 0h9v9z"/></g>"#;

        let kept = String::from_utf8(strip_metadata(source, &PageChoice::Any).unwrap()).unwrap();

        assert!(!kept.contains("private"), "{kept}");
        assert!(!kept.contains("8859"), "{kept}");
        assert!(kept.contains(shapes), "{kept}");
        assert!(parse_xml(&kept).is_ok(), "{kept}");
        assert_eq!(strip_metadata(b"a password", &PageChoice::Any), None);
    }

    #[test]
    fn blank_lines_before_a_drawing_do_not_shift_what_is_cut() {
        let source = r#"<?xml version="1.0"?><svg><metadata>private</metadata><g/></svg>"#;

        let kept = strip_metadata(format!("\n\n\n{source}").as_bytes(), &PageChoice::Any).unwrap();

        assert_eq!(kept, b"<svg><g/></svg>");
    }

    /// Writes 16 by 8 pixels, with EXIF data that turns them by a quarter and holds a secret.
    fn write_turned_photo(mut encoder: impl ImageEncoder) {
        let exif = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0private";
        encoder.set_exif_metadata(exif.to_vec()).unwrap();

        let pixels: Vec<u8> = (0..16 * 8 * 3).map(|index| (index / 2) as u8).collect();
        encoder
            .write_image(&pixels, 16, 8, ExtendedColorType::Rgb8)
            .unwrap();
    }

    fn holds_secret(bytes: &[u8]) -> bool {
        bytes.windows(7).any(|word| word == b"private")
    }

    #[test]
    fn a_photo_loses_its_exif_data_and_stays_upright() {
        let mut jpeg = Vec::new();
        write_turned_photo(JpegEncoder::new(&mut jpeg));
        let mut png = Vec::new();
        write_turned_photo(PngEncoder::new(&mut png));

        for original in [jpeg, png] {
            let kept = strip_metadata(&original, &PageChoice::Any).unwrap();
            assert!(holds_secret(&original));
            assert!(!holds_secret(&kept));

            let before = photo::read(&original).unwrap();
            let after = photo::read(&kept).unwrap();
            assert_eq!(after.width, 8);
            assert_eq!(after.pixels, before.pixels);
        }
    }
}

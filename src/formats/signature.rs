//! Tells what a drawing or a photo is from its first bytes, whatever its name says.

use image::ImageFormat;

use crate::base::Error;

/// A PDF may have this many bytes of something else before its header.
const PDF_HEADER_WITHIN: usize = 1024;
/// The first group codes of a DXF, and the comments before them, are looked for in so many bytes.
const DXF_HEADER_WITHIN: usize = 8192;

pub const BINARY_DXF: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileContent {
    /// A PDF, or an Illustrator file that holds one.
    Pdf,
    Dxf,
    /// A bitmap that the image crate decodes.
    Bitmap(ImageFormat),
    Heic,
    Zip,
    Unreadable(Unreadable),
    /// SVG has no signature, so it is among these.
    Unknown,
}

/// A format that is known, and that nothing here reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unreadable {
    /// With its article.
    name: &'static str,
    save_as: &'static str,
}

pub const ILLUSTRATOR_WITHOUT_PDF: Unreadable = Unreadable {
    name: "an Illustrator file with no PDF inside",
    save_as: "SVG or PDF, or as AI with \"Create PDF Compatible File\" ticked",
};

impl Unreadable {
    /// The error where only a photo will do.
    pub fn photo_error(self) -> Error {
        Self {
            save_as: "PNG or JPEG",
            ..self
        }
        .error()
    }

    pub fn error(self) -> Error {
        Error::invalid(format!("it is {}, which Inkloom cannot read.", self.name))
            .hint(format!("Save it as {}.", self.save_as))
    }
}

impl FileContent {
    pub fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(PDF_HEADER_WITHIN)];
        let unreadable = |name, save_as| Self::Unreadable(Unreadable { name, save_as });

        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::Bitmap(ImageFormat::Png),
            [0xff, 0xd8, 0xff, ..] => Self::Bitmap(ImageFormat::Jpeg),
            [b'G', b'I', b'F', b'8', ..] => Self::Bitmap(ImageFormat::Gif),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
                Self::Bitmap(ImageFormat::Tiff)
            }
            [b'B', b'M', _, _, _, _, _, _, _, _, _, _, _, 0, ..] => Self::Bitmap(ImageFormat::Bmp),
            [b'R', b'I', b'F', b'F', _, _, _, _, form @ ..] if form.starts_with(b"WEBP") => {
                Self::Bitmap(ImageFormat::WebP)
            }
            [b'R', b'I', b'F', b'F', _, _, _, _, b'C', b'D', b'R', ..] => {
                unreadable("a CorelDRAW file", "SVG or PDF")
            }
            [_, _, _, _, b'f', b't', b'y', b'p', ..] if has_brand(bytes, &[b"avif", b"avis"]) => {
                unreadable("an AVIF image", "PNG or JPEG")
            }
            [_, _, _, _, b'f', b't', b'y', b'p', ..]
                if has_brand(bytes, &[b"heic", b"heix", b"mif1"]) =>
            {
                Self::Heic
            }
            [0xff, 0x0a, ..] | [0, 0, 0, 12, b'J', b'X', b'L', ..] => {
                unreadable("a JPEG XL image", "PNG or JPEG")
            }
            [b'8', b'B', b'P', b'S', ..] => unreadable("a Photoshop file", "PNG or TIFF"),
            [b'A', b'C', b'1', b'0', ..] => unreadable("a DWG file", "DXF"),
            [b'%', b'!', ..] if is_old_illustrator(head) => {
                Self::Unreadable(ILLUSTRATOR_WITHOUT_PDF)
            }
            [b'%', b'!', ..] if !contains(head, b"EPSF") => {
                unreadable("a PostScript file", "SVG or PDF")
            }
            [b'%', b'!', ..] | [0xc5, 0xd0, 0xd3, 0xc6, ..] => {
                unreadable("an EPS file", "SVG or PDF")
            }
            [b'P', b'K', 3, 4, ..] => Self::Zip,
            _ if contains(head, b"%PDF-") && !contains(head, b"<svg") => Self::Pdf,
            _ if bytes.starts_with(BINARY_DXF) || is_text_dxf(bytes) => Self::Dxf,
            _ => Self::Unknown,
        }
    }
}

pub fn contains(bytes: &[u8], text: &[u8]) -> bool {
    bytes.windows(text.len()).any(|window| window == text)
}

/// Up to version 8, Illustrator's own files were PostScript. Its EPS files say that they are EPS.
fn is_old_illustrator(head: &[u8]) -> bool {
    contains(head, b"Illustrator") && !contains(head, b"EPSF")
}

/// Whether the `ftyp` box at the start of a file lists one of some brands.
fn has_brand(bytes: &[u8], brands: &[&[u8; 4]]) -> bool {
    let (words, _) = bytes.as_chunks::<4>();
    let box_length = u32::from_be_bytes(words[0]) as usize;
    words
        .iter()
        .take(box_length / 4)
        .any(|word| brands.contains(&word))
}

/// Whether the first pair of lines that is no comment opens a section.
fn is_text_dxf(bytes: &[u8]) -> bool {
    // An even length keeps UTF-16 whole.
    let head = super::text::decode(&bytes[..bytes.len().min(DXF_HEADER_WITHIN)]);
    let mut lines = head.trim_start().lines().map(str::trim);
    while let (Some(code), Some(value)) = (lines.next(), lines.next()) {
        if code != "999" {
            return code.parse() == Ok(0) && value.eq_ignore_ascii_case("SECTION");
        }
    }
    false
}

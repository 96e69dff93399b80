//! Reads any file that holds a drawing: SVG, PDF, AI, DXF, or a bitmap, which is traced.
//!
//! The content picks the reader, and not the name. Each reader gives SVG text with the page's size
//! and the layers, which [`svg_import`](super::svg_import) then takes. So nothing later knows the
//! format.

mod dxf;
mod last_conversion;
mod pdf;
mod svg;
mod trace;

use std::borrow::Cow;
use std::collections::BTreeSet;

pub use last_conversion::LastConversion;
pub use pdf::PageChoice;
pub use trace::{MOST_COLOURS, TraceMode, Tracing};

use super::photo;
use super::signature::FileContent;
use crate::base::{Error, Progress, Result};
use crate::geometry::{Affine, PageSize, Unit};
use svg::DrawingSvg;

/// A bitmap's page has a px for each pixel, up to this many along its longer side. So a pattern has
/// much the same scale on a snapshot from any camera.
const LONGEST_PAGE_SIDE: f64 = 1600.0;

/// The settings that only some formats need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DrawingReader {
    /// The page of a PDF, from 1.
    pub page: usize,
    pub tracing: Tracing,
}

impl DrawingReader {
    /// A drawing as an SVG or SVGZ file. What is skipped or guessed is added to `notes`.
    pub fn to_svg<'a>(
        self,
        bytes: &'a [u8],
        notes: &mut BTreeSet<String>,
        progress: &Progress,
    ) -> Result<Cow<'a, [u8]>> {
        let svg = match FileContent::of(bytes) {
            FileContent::Pdf => pdf::read_page(bytes, self.page, progress)?.into_svg(
                self.tracing,
                notes,
                progress,
            )?,
            FileContent::Zip => {
                pdf::unpack_page(bytes, self.page)?.into_svg(self.tracing, notes, progress)?
            }
            FileContent::Dxf => dxf::to_svg(bytes, notes, progress)?,
            FileContent::Bitmap(_) | FileContent::Heic => self.trace(bytes, notes, progress)?,
            FileContent::Unreadable(format) => return Err(format.error()),
            FileContent::Unknown if bytes.is_empty() => return Err(Error::invalid("it is empty.")),
            FileContent::Unknown if may_be_svg(bytes) => return Ok(Cow::Borrowed(bytes)),
            FileContent::Unknown => return Err(not_a_drawing()),
        };
        Ok(Cow::Owned(svg.into_bytes()))
    }

    fn trace(
        self,
        bytes: &[u8],
        notes: &mut BTreeSet<String>,
        progress: &Progress,
    ) -> Result<String> {
        let photo::Decoded {
            pixels,
            orientation,
        } = photo::decode(bytes)?;
        let longer_side = f64::from(pixels.width().max(pixels.height()));
        progress.check_cancelled()?;

        // It is turned after it is reduced, which is quicker.
        let mut upright = image::DynamicImage::from(trace::reduced(pixels.into_rgba8()));
        upright.apply_orientation(orientation);
        let bitmap = upright.into_rgba8();
        let traced = self.tracing.trace(&bitmap, notes, progress)?;

        let scale =
            longer_side.min(LONGEST_PAGE_SIDE) / f64::from(bitmap.width().max(bitmap.height()));
        let [width, height] = [bitmap.width(), bitmap.height()]
            .map(|side| (f64::from(side) * scale).round().max(1.0));

        let mut svg = DrawingSvg::default();
        traced.write(Affine::scale_non_uniform(width, height), &mut svg);
        svg.check_size()?;
        Ok(svg.finish(PageSize::new(width, height, Unit::Pixel)))
    }
}

/// What a PDF or a DXF draws and nothing else of it, as a file that [`DrawingReader`] reads the
/// same drawing from. Gives `None` for any other file, and for one that cannot be read.
pub fn drawn_content(bytes: &[u8], pages: &PageChoice) -> Option<Vec<u8>> {
    let progress = Progress::default();
    match FileContent::of(bytes) {
        FileContent::Pdf => pdf::pack_pages(bytes, pages, &progress).ok(),
        FileContent::Dxf => Some(
            dxf::to_svg(bytes, &mut BTreeSet::new(), &progress)
                .ok()?
                .into_bytes(),
        ),
        _ => None,
    }
}

/// Whether a file is compressed, or is text that starts with a tag.
fn may_be_svg(bytes: &[u8]) -> bool {
    /// Byte-order marks, the zeros of UTF-16, and white space.
    const BEFORE_TEXT: &[u8] = b"\xef\xbb\xbf\xfe\xff\0 \t\r\n";

    let first = bytes.iter().find(|byte| !BEFORE_TEXT.contains(byte));
    bytes.starts_with(&[0x1f, 0x8b]) || first == Some(&b'<')
}

fn not_a_drawing() -> Error {
    Error::invalid(
        "it is not an SVG, PDF, AI or DXF file, \
         or a PNG, JPEG, WebP, TIFF, BMP, GIF or HEIC image.",
    )
}

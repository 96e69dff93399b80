//! Reads a page of a PDF, or of an Illustrator file that holds one.
//!
//! hayro interprets the page, and `device` writes down what it paints. Text becomes outlines, and
//! optional content becomes layers. Bitmaps are kept aside and traced afterwards, so that a scan
//! works as it does in any other format.

mod device;
mod packed;
mod paint;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use flate2::read::ZlibDecoder;
use hayro_interpret::hayro_syntax::object::Object;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{Filter, LoadPdfError, Pdf};
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, InterpreterWarning, RenderContent,
    TransformExt, interpret_page,
};
use image::RgbaImage;
pub use packed::{PageChoice, pack_pages, unpack_page};

use super::svg::DrawingSvg;
use super::trace::Tracing;
use crate::base::{Error, Progress, Result, limits};
use crate::formats::signature::{ILLUSTRATOR_WITHOUT_PDF, contains};
use crate::geometry::{Affine, PageSize, Unit};
use crate::host::read_limited;
use device::{Recording, SvgDevice};

/// Stands in a page's SVG for each of its bitmaps, which fills the unit square there.
const BITMAP_MARK: &str = "<g class=\"bitmap\"/>";

/// What a page paints.
pub struct PdfPage {
    svg: String,
    /// One for each [`BITMAP_MARK`], in order.
    bitmaps: Vec<RgbaImage>,
    notes: BTreeSet<String>,
}

impl PdfPage {
    /// The page, with its bitmaps traced.
    pub fn into_svg(
        self,
        tracing: Tracing,
        notes: &mut BTreeSet<String>,
        progress: &Progress,
    ) -> Result<String> {
        notes.extend(self.notes);

        let mut svg = DrawingSvg::default();
        let mut bitmaps = self.bitmaps.iter();
        for piece in self.svg.split(BITMAP_MARK) {
            svg.push(piece);
            if let Some(bitmap) = bitmaps.next() {
                tracing
                    .trace(bitmap, notes, progress)?
                    .write(Affine::IDENTITY, &mut svg);
            }
            svg.check_size()?;
        }
        Ok(svg.into_body())
    }
}

/// Reads the page of some number, from 1.
pub fn read_page(bytes: &[u8], number: usize, progress: &Progress) -> Result<PdfPage> {
    with_pdf(bytes, |pdf| interpret(pdf, number, progress))
}

/// Opens a PDF and works on it.
///
/// hayro's interpreter cannot be told to stop, so the device unwinds with an [`Error`] to stop it.
/// That is caught here, as is a panic of hayro's own over a damaged file.
fn with_pdf<T>(bytes: &[u8], work: impl FnOnce(&Pdf) -> Result<T>) -> Result<T> {
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
            LoadPdfError::Decryption(_) => {
                Error::invalid("it is a PDF that is locked with a password.")
                    .hint("Save a copy without one.")
            }
            LoadPdfError::Invalid => damaged(),
        })?;
        check_unpacked_sizes(&pdf)?;
        work(&pdf)
    }));
    outcome.unwrap_or_else(|payload| {
        Err(payload
            .downcast()
            .map_or_else(|_| damaged(), |error| *error))
    })
}

fn damaged() -> Error {
    Error::invalid("it is not a whole PDF file.")
}

/// hayro unpacks a stream whatever its size, so those that could be too large are tried first.
fn check_unpacked_sizes(pdf: &Pdf) -> Result<()> {
    /// Deflate packs no tighter than this.
    const GREATEST_RATIO: f64 = 1032.0;

    for object in pdf.objects() {
        let Object::Stream(stream) = object else {
            continue;
        };
        let filters = stream.filters();
        let depth = filters
            .iter()
            .take_while(|filter| matches!(filter, Filter::FlateDecode))
            .count();

        let mut data = stream.raw_data();
        for remaining in (1..=depth as i32).rev() {
            if data.len() as f64 * GREATEST_RATIO.powi(remaining) <= limits::FILE_BYTES as f64 {
                break;
            }
            match read_limited(ZlibDecoder::new(&*data)) {
                Ok(unpacked) => data = unpacked.into(),
                Err(error) if is_damage(&error) => break,
                Err(error) => {
                    return Err(Error::from(error).within("a part of it cannot be unpacked"));
                }
            }
        }
    }
    Ok(())
}

/// Whether unpacking failed over bad data, of which hayro makes what it can.
fn is_damage(error: &std::io::Error) -> bool {
    matches!(
        error.kind(),
        std::io::ErrorKind::InvalidInput | std::io::ErrorKind::UnexpectedEof
    )
}

fn interpret(pdf: &Pdf, number: usize, progress: &Progress) -> Result<PdfPage> {
    let pages = pdf.pages();
    let Some(page) = number.checked_sub(1).and_then(|index| pages.get(index)) else {
        return Err(match pages.len() {
            0 => damaged(),
            1 => Error::invalid(format!("it has no page {number}: it has only one.")),
            count => Error::invalid(format!("it has no page {number}: it has {count}.")),
        });
    };
    if is_illustrator_notice(page) {
        return Err(ILLUSTRATOR_WITHOUT_PDF.error());
    }

    let (width, height) = page.render_dimensions();
    let size = PageSize::new(as_written(width), as_written(height), Unit::Point).checked()?;
    let area = kurbo::Rect::new(0.0, 0.0, size.width, size.height);

    let lacks_font = Arc::new(AtomicBool::new(false));
    let cache = InterpreterCache::new();
    let transform = page.initial_transform(true).to_kurbo();
    let mut context = Context::new(
        transform,
        area,
        &cache,
        page.xref(),
        settings(lacks_font.clone()),
    );
    let mut recording = Recording::new(area, progress);
    SvgDevice::record(&mut recording, |device| {
        interpret_page(page, &mut context, device)
    });

    let Recording {
        svg,
        bitmaps,
        mut notes,
        ..
    } = recording;
    if lacks_font.load(Relaxed) {
        notes.insert(
            "text in a font that cannot be read was skipped. Convert it to outlines.".into(),
        );
    }
    if pages.len() > 1 {
        notes.insert(format!(
            "page {number} of {} was taken. Set \"page\" for another.",
            pages.len()
        ));
    }
    Ok(PdfPage {
        svg: svg.finish(size),
        bitmaps,
        notes,
    })
}

/// The number that the file has, without the digits that single precision has added.
fn as_written(length: f32) -> f64 {
    (f64::from(length) * 1000.0).round() / 1000.0
}

/// Comments and other annotations are no part of the drawing.
fn settings(lacks_font: Arc<AtomicBool>) -> InterpreterSettings {
    InterpreterSettings {
        render_content: RenderContent::PAGE,
        warning_sink: Arc::new(move |warning| {
            lacks_font.fetch_or(
                matches!(warning, InterpreterWarning::UnsupportedFont),
                Relaxed,
            );
        }),
        ..InterpreterSettings::default()
    }
}

/// An Illustrator file that is saved without its PDF has a page that only says so.
fn is_illustrator_notice(page: &Page) -> bool {
    let is_illustrators = page.raw().contains_key(b"PieceInfo".as_slice());
    is_illustrators
        && contains(
            &shown_letters(page.page_stream().unwrap_or_default()),
            b"savedwithoutPDF",
        )
}

/// The letters within a content stream's strings, which kerning may have split anywhere.
fn shown_letters(content: &[u8]) -> Vec<u8> {
    let strings = content.split(|&byte| byte == b'(').skip(1);
    let inside = strings.flat_map(|rest| rest.iter().take_while(|&&byte| byte != b')'));
    inside.copied().filter(u8::is_ascii_alphabetic).collect()
}

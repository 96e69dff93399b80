//! Writes pixels as a PNG that prints at the page's size.
//!
//! Each strip of the page is encoded as soon as it is painted, so the whole is never in memory.

mod image_data;

use std::io::{self, Write};

use tiny_skia::Pixmap;

use self::image_data::ImageDataWriter;
use super::raster::RasterPage;
use super::remix;
use crate::base::{Progress, Result};

const METRES_PER_INCH: f64 = 0.0254;

/// `graph` is the text of the graph, to be embedded so that the file can be opened and remixed.
pub fn write(
    page: &RasterPage,
    graph: Option<&str>,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<()> {
    let mut paint_error = None;
    let strips = page.strips(progress).map_while(|strip| match strip {
        Ok(pixmap) => Some(pixmap),
        Err(error) => {
            paint_error = Some(error);
            None
        }
    });

    let mut recorder = ErrorRecorder {
        out,
        first_error: None,
    };
    let encoded = encode(page, graph, strips, &mut recorder);

    // A failure to paint or to write makes the encoder fail too, so its own error comes last.
    if let Some(error) = paint_error {
        return Err(error);
    }
    if let Some(error) = recorder.first_error {
        return Err(error.into());
    }
    Ok(encoded?)
}

fn encode(
    page: &RasterPage,
    graph: Option<&str>,
    strips: impl Iterator<Item = Pixmap>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [width, height] = page.size;
    let pixels_per_metre = (page.dpi / METRES_PER_INCH).round() as u32;

    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: pixels_per_metre,
        yppu: pixels_per_metre,
        unit: png::Unit::Meter,
    }));
    if let Some(graph) = graph {
        encoder.add_text_chunk(remix::KEYWORD.into(), remix::encode(graph)?)?;
    }

    let mut file = encoder.write_header()?;
    let mut rows = ImageDataWriter::new(&mut file, width as usize);
    for strip in strips {
        for row in strip.pixels().chunks(strip.width() as usize) {
            // A pixmap's colours are premultiplied by their alpha, and a PNG's are not.
            let bytes: Vec<u8> = row
                .iter()
                .map(|pixel| pixel.demultiply())
                .flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()])
                .collect();
            rows.write_row(&bytes)?;
        }
    }
    rows.finish()?;
    Ok(file.finish()?)
}

/// A writer that keeps the first error of the one that it wraps.
///
/// The encoder cannot be relied on to pass errors up. It turns some into text, and drops those that
/// happen while it closes the file.
struct ErrorRecorder<'a> {
    out: &'a mut dyn Write,
    first_error: Option<io::Error>,
}

impl ErrorRecorder<'_> {
    /// Keeps the error if it is the first, and returns a stand-in for the encoder.
    fn record(&mut self, error: io::Error) -> io::Error {
        self.first_error.get_or_insert(error).kind().into()
    }
}

impl Write for ErrorRecorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.out.write_all(bytes) {
            Ok(()) => Ok(bytes.len()),
            Err(error) => Err(self.record(error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| self.record(error))
    }
}

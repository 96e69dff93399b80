//! Writes pixels as a PNG that prints at the page's size.

use std::io::{self, Write};

use super::raster::Page;
use super::remix;
use crate::base::{Error, Progress, Result};

/// The outer result is that of painting, and the inner that of writing.
pub fn write(
    page: &Page,
    graph: Option<&str>,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<io::Result<()>> {
    let mut error: Option<Error> = None;
    let (mut out, strips) = (Witness { out, error: None }, page.strips(progress));
    let written = encode(
        page,
        graph,
        strips.map_while(|strip| strip.map_err(|own| error = Some(own)).ok()),
        &mut out,
    );
    error.map_or(Ok(out.error.map_or(written, Err)), Err)
}

/// Keeps the first error of a writer. The encoder turns some into text, and drops those that come as it closes.
struct Witness<'a> {
    out: &'a mut dyn Write,
    error: Option<io::Error>,
}

impl Witness<'_> {
    fn keep(&mut self, error: io::Error) -> io::Error {
        self.error.get_or_insert(error).kind().into()
    }
}

impl Write for Witness<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out
            .write_all(bytes)
            .map(|()| bytes.len())
            .map_err(|error| self.keep(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| self.keep(error))
    }
}

fn encode(
    page: &Page,
    graph: Option<&str>,
    strips: impl Iterator<Item = tiny_skia::Pixmap>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut encoder, per_metre) = (
        png::Encoder::new(out, page.size[0], page.size[1]),
        (page.dpi / 0.0254).round() as u32,
    );
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    if let Some(graph) = graph {
        encoder.add_text_chunk(remix::KEYWORD.into(), remix::encode(graph)?)?;
    }
    let mut file = encoder.write_header()?;
    let mut rows = file.stream_writer_with_size(1 << 16)?;
    for strip in strips {
        for row in strip.pixels().chunks(strip.width() as usize) {
            let straight = row
                .iter()
                .map(|pixel| pixel.demultiply())
                .flat_map(|c| [c.red(), c.green(), c.blue(), c.alpha()]);
            rows.write_all(&straight.collect::<Vec<_>>())?;
        }
    }
    rows.finish()?;
    Ok(file.finish()?)
}

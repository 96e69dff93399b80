//! Writes pixels as a PNG that prints at the page's size.

use std::io::{self, Write};

use tiny_skia::Pixmap;

use super::remix;

/// 96 to the inch.
const PIXELS_PER_METRE: u32 = 3780;

pub fn write(pixmap: &Pixmap, graph: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: PIXELS_PER_METRE,
        yppu: PIXELS_PER_METRE,
        unit: png::Unit::Meter,
    }));
    if let Some(graph) = graph {
        encoder.add_text_chunk(remix::KEYWORD.into(), remix::encode(graph)?)?;
    }
    let mut file = encoder.write_header()?;
    let mut rows = file.stream_writer_with_size(1 << 16)?;
    for row in pixmap.pixels().chunks(pixmap.width() as usize) {
        let straight =
            row.iter().map(|pixel| pixel.demultiply()).flat_map(|c| [c.red(), c.green(), c.blue(), c.alpha()]);
        rows.write_all(&straight.collect::<Vec<_>>())?;
    }
    rows.finish()?;
    Ok(file.finish()?)
}

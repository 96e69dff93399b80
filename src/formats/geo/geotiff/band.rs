//! Assembles the first band of a TIFF from its chunks, as the numbers that the file stores.
//!
//! A TIFF is cut into *chunks*, which are either strips of whole rows or rectangular tiles. They
//! are listed row by row, and each is compressed on its own. Tiles at the right side reach past
//! the image. Where each band has chunks of its own, those of the first band come first.

use tiff::decoder::ChunkType;
use tiff::tags::Tag;

use super::compression::Decompressor;
use super::samples::SampleLayout;
use super::{TiffTags, damaged};
use crate::base::Result;
use crate::formats::geo::check_raster_size;

// The kinds of extra sample that are an opacity.
const PREMULTIPLIED_ALPHA: u16 = 1;
const STRAIGHT_ALPHA: u16 = 2;

/// Where a chunk's compressed bytes lie in the file.
struct ChunkSpan {
    offset: u64,
    length: u64,
}

/// The cells, row by row. Transparent ones are NaN, as are those of chunks that a sparse file
/// leaves out.
pub fn read(file: &[u8], tags: &mut TiffTags, width: usize, height: usize) -> Result<Vec<f32>> {
    let decompressor = Decompressor::read(tags);
    let layout = SampleLayout::read(tags, file, decompressor.uses_predictor())?;
    let has_alpha = layout.bands > 1 && is_last_band_alpha(tags);

    let (chunk_width, chunk_height) = tags.chunk_dimensions();
    let chunk_width = chunk_width.max(1) as usize;
    let chunk_height = chunk_height.max(1) as usize;
    check_raster_size(width.max(chunk_width) as f64, height as f64)?;

    let spans = chunk_spans(tags)?;
    let corners = (0..height)
        .step_by(chunk_height)
        .flat_map(|top| (0..width).step_by(chunk_width).map(move |left| (left, top)));
    let row_bytes = chunk_width * layout.bytes_per_cell();

    let mut cells = vec![f32::NAN; width * height];
    for ((left, top), span) in corners.zip(spans) {
        if span.length == 0 {
            continue;
        }
        let row_count = chunk_height.min(height - top);
        let chunk =
            decompressor.decompress(span.bytes_in(file), row_bytes * row_count, layout.bands)?;

        let image_rows = cells[top * width..].chunks_mut(width);
        for (image_row, chunk_row) in image_rows.zip(chunk.chunks(row_bytes)) {
            copy_first_band(chunk_row, &layout, has_alpha, &mut image_row[left..]);
        }
    }
    Ok(cells)
}

/// Decodes one row of a chunk into `cells`, until either of them ends.
fn copy_first_band(row: &[u8], layout: &SampleLayout, has_alpha: bool, cells: &mut [f32]) {
    let row_samples = layout.decode_row(row);
    for (cell, samples) in cells.iter_mut().zip(row_samples.chunks(layout.bands)) {
        let is_transparent = has_alpha && samples.last() == Some(&0);
        *cell = if is_transparent {
            f32::NAN
        } else {
            layout.value(samples[0])
        };
    }
}

fn is_last_band_alpha(tags: &mut TiffTags) -> bool {
    let extra_samples = tags.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
    matches!(
        extra_samples[..],
        [.., PREMULTIPLIED_ALPHA | STRAIGHT_ALPHA]
    )
}

fn chunk_spans(tags: &mut TiffTags) -> Result<impl Iterator<Item = ChunkSpan> + use<>> {
    let (offsets_tag, lengths_tag) = match tags.get_chunk_type() {
        ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
        ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
    };
    let offsets = tags.get_tag_u64_vec(offsets_tag).map_err(damaged)?;
    let lengths = tags.get_tag_u64_vec(lengths_tag).map_err(damaged)?;

    let pairs = offsets.into_iter().zip(lengths);
    Ok(pairs.map(|(offset, length)| ChunkSpan { offset, length }))
}

impl ChunkSpan {
    /// As much of the chunk as the file holds.
    fn bytes_in<'a>(&self, file: &'a [u8]) -> &'a [u8] {
        let rest = file.get(self.offset as usize..).unwrap_or_default();
        &rest[..rest.len().min(self.length as usize)]
    }
}

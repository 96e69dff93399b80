//! Paints a scene into pixels, for PNG files and for the editor.
//!
//! A view is split into horizontal `band`s, which tiny-skia paints in parallel. Bands have a fixed
//! height, so the pixels do not depend on the number of threads. A whole `page` is painted as a
//! series of views.

mod band;
mod page;

use rayon::prelude::*;
use tiny_skia::{BYTES_PER_PIXEL, Pixmap};

pub use page::RasterPage;

use super::Scene;
use crate::base::convert::floor_count;
use crate::base::{Error, Progress, Result};
use crate::geometry::{Affine, Point, Rect};
use band::{BAND_ROWS, paint_band};

/// Paints any part of the page. `to_pixels` may only scale and translate.
pub fn paint_view(
    scene: &Scene,
    to_pixels: Affine,
    [width, height]: [u32; 2],
    progress: &Progress,
) -> Result<Pixmap> {
    let mut pixmap = blank_pixmap(width, height)?;

    let band_bytes = BYTES_PER_PIXEL * width as usize * BAND_ROWS;
    pixmap
        .data_mut()
        .par_chunks_mut(band_bytes)
        .enumerate()
        .try_for_each(|(number, bytes)| {
            paint_band(scene, to_pixels, number * BAND_ROWS, width, bytes, progress)
        })?;

    if let Some(surface) = &scene.surface {
        let shaded = surface.paint(to_pixels, [width as usize, height as usize], progress)?;
        composite_over(pixmap.data_mut(), &shaded);
    }
    Ok(pixmap)
}

/// Like [`paint_view`], but a tile is painted with its copies around it.
pub fn paint_view_with_repeats(
    scene: &Scene,
    to_pixels: Affine,
    [width, height]: [u32; 2],
    progress: &Progress,
) -> Result<Pixmap> {
    let Some(repeat) = scene.repeat else {
        return paint_view(scene, to_pixels, [width, height], progress);
    };

    let mut pixmap = blank_pixmap(width, height)?;
    let tile = scene.size.rect();
    let swatch = to_pixels
        .transform_rect_bbox(scene.bounds_with_repeats())
        .round();
    let frame = swatch.intersect(Rect::new(0.0, 0.0, width.into(), height.into()));

    for corner in repeat.corners(tile) {
        // Each copy is stretched to whole pixels, so that no hairline shows between copies.
        let copy = to_pixels
            .transform_rect_bbox(tile + corner.to_vec2())
            .round();
        let visible = copy.intersect(frame);

        if visible.area() > 0.0 {
            let to_part = Affine::translate(copy.origin() - visible.origin())
                * Affine::scale_non_uniform(copy.width() / tile.x1, copy.height() / tile.y1);
            let part = paint_view(scene, to_part, size_in_pixels(visible), progress)?;
            paste(&mut pixmap, &part, visible.origin());
        }
    }
    Ok(pixmap)
}

fn blank_pixmap(width: u32, height: u32) -> Result<Pixmap> {
    Pixmap::new(width, height).ok_or_else(|| {
        Error::invalid(format!(
            "a picture of {width} by {height} pixels cannot be made."
        ))
    })
}

/// The width and height of a rectangle that has been rounded to whole pixels.
fn size_in_pixels(rect: Rect) -> [u32; 2] {
    [rect.width() as u32, rect.height() as u32]
}

/// Copies `part` into `target`, with its top left pixel at `corner`. It must fit.
fn paste(target: &mut Pixmap, part: &Pixmap, corner: Point) {
    let target_stride = BYTES_PER_PIXEL * target.width() as usize;
    let part_stride = BYTES_PER_PIXEL * part.width() as usize;
    let left = BYTES_PER_PIXEL * floor_count(corner.x);
    let top = floor_count(corner.y);

    let target_rows = target.data_mut().chunks_mut(target_stride).skip(top);
    for (target_row, part_row) in target_rows.zip(part.data().chunks(part_stride)) {
        target_row[left..left + part_stride].copy_from_slice(part_row);
    }
}

/// Lays one image over another of the same size. Both are premultiplied RGBA.
fn composite_over(backdrop: &mut [u8], source: &[u8]) {
    let backdrop_pixels = backdrop.chunks_mut(BYTES_PER_PIXEL);
    for (below, above) in backdrop_pixels.zip(source.chunks(BYTES_PER_PIXEL)) {
        let alpha = above[3];
        if alpha == 0 {
            continue;
        }

        let transparency = u16::from(255 - alpha);
        for (channel, &added) in below.iter_mut().zip(above) {
            let showing_through = (u16::from(*channel) * transparency / 255) as u8;
            *channel = added.saturating_add(showing_through);
        }
    }
}

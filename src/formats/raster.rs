//! Paints a scene into pixels, in bands that run in parallel.

use rayon::prelude::*;
use tiny_skia::{
    BYTES_PER_PIXEL, FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Stroke, Transform,
};

use super::Scene;
use super::scene::{Mark, Paint};
use crate::base::{Error, Progress, Result, limits};
use crate::geometry::{Affine, Colour, Point, Rect, Unit, polyline};

/// Fixed, so that the pixels do not depend on the number of threads.
const BAND_ROWS: usize = 128;
/// Thin lines are painted too dark where they are cut off, so each band is painted larger and trimmed.
const OVERLAP: usize = 3;
const STRIP_PIXELS: usize = 1 << 23;

/// The whole page at a resolution. It is painted a strip at a time, so that a poster need not fit in memory.
pub struct Page<'a> {
    scene: &'a Scene,
    to_pixels: Affine,
    pub size: [u32; 2],
    pub dpi: f64,
}

impl<'a> Page<'a> {
    pub fn new(scene: &'a Scene, dpi: f64) -> Result<Self> {
        let (page, scale) = (scene.size.rect(), dpi / Unit::Inch.pixels());
        let mut size = [page.x1, page.y1].map(|side| (scale * side).round().max(1.0));
        if scene.repeat.is_some_and(|repeat| repeat.half_drop) {
            size[1] = 2.0 * (scale * page.y1 / 2.0).round().max(1.0);
        }
        let to_pixels = Affine::scale_non_uniform(size[0] / page.x1, size[1] / page.y1);
        let shown = to_pixels
            .transform_rect_bbox(if scene.is_swatch() {
                scene.spread()
            } else {
                page
            })
            .round();
        // A strip is as wide as the page, however low that is.
        let pixels = shown.width() * shown.height().max(16.0 * BAND_ROWS as f64);
        limits::PIXELS.check(
            pixels,
            || format!("a page size of {} at {dpi} dpi", scene.size),
            "Try a smaller size, fewer dpi, or SVG.",
        )?;
        Ok(Self {
            scene,
            to_pixels: Affine::translate(-shown.origin().to_vec2()) * to_pixels,
            size: [shown.width() as u32, shown.height() as u32],
            dpi,
        })
    }

    pub fn strips(&self, progress: &Progress) -> impl Iterator<Item = Result<Pixmap>> {
        let ([width, height], paint) = (
            self.size,
            if self.scene.is_swatch() { spread } else { view },
        );
        let rows = (STRIP_PIXELS / width as usize)
            .max(1)
            .next_multiple_of(BAND_ROWS);
        (0..height).step_by(rows).map(move |top| {
            paint(
                self.scene,
                Affine::translate((0.0, -f64::from(top))) * self.to_pixels,
                [width, (height - top).min(rows as u32)],
                progress,
            )
        })
    }
}

/// [`view`], with a tile's copies around it. Each is fitted to whole pixels, so that no hairline parts them.
pub fn spread(
    scene: &Scene,
    to_pixels: Affine,
    [width, height]: [u32; 2],
    progress: &Progress,
) -> Result<Pixmap> {
    let Some(repeat) = scene.repeat else {
        return view(scene, to_pixels, [width, height], progress);
    };
    let (tile, mut pixmap) = (scene.size.rect(), blank(width, height)?);
    let frame = to_pixels
        .transform_rect_bbox(scene.spread())
        .round()
        .intersect(Rect::new(0.0, 0.0, width.into(), height.into()));
    for corner in repeat.corners(tile) {
        let place = to_pixels
            .transform_rect_bbox(tile + corner.to_vec2())
            .round();
        let seen = place.intersect(frame);
        if seen.area() > 0.0 {
            let to_part = Affine::translate(place.origin() - seen.origin())
                * Affine::scale_non_uniform(place.width() / tile.x1, place.height() / tile.y1);
            let part = view(
                scene,
                to_part,
                [seen.width() as u32, seen.height() as u32],
                progress,
            )?;
            let rows = pixmap
                .data_mut()
                .chunks_mut(BYTES_PER_PIXEL * width as usize)
                .skip(seen.y0 as usize);
            for (row, painted) in
                rows.zip(part.data().chunks(BYTES_PER_PIXEL * part.width() as usize))
            {
                row[BYTES_PER_PIXEL * seen.x0 as usize..][..painted.len()].copy_from_slice(painted);
            }
        }
    }
    Ok(pixmap)
}

fn blank(width: u32, height: u32) -> Result<Pixmap> {
    Pixmap::new(width, height).ok_or_else(|| {
        Error::invalid(format!(
            "a picture of {width} by {height} pixels cannot be made."
        ))
    })
}

/// Any part of the page. `to_pixels` only scales and moves.
pub fn view(
    scene: &Scene,
    to_pixels: Affine,
    [width, height]: [u32; 2],
    progress: &Progress,
) -> Result<Pixmap> {
    let mut pixmap = blank(width, height)?;
    let row_bytes = BYTES_PER_PIXEL * width as usize;
    pixmap
        .data_mut()
        .par_chunks_mut(row_bytes * BAND_ROWS)
        .enumerate()
        .try_for_each(|(number, bytes)| {
            let (columns, rows) = (
                width + 2 * OVERLAP as u32,
                (bytes.len() / row_bytes + 2 * OVERLAP) as u32,
            );
            let mut band = blank(columns, rows)?;
            let to_band =
                Affine::translate((OVERLAP as f64, OVERLAP as f64 - (number * BAND_ROWS) as f64))
                    * to_pixels;
            let frame = Rect::new(0.0, 0.0, columns.into(), rows.into());
            let page = to_band
                .transform_rect_bbox(scene.size.rect())
                .intersect(frame);
            if let Some(page) = tiny_skia::Rect::from_ltrb(
                page.x0 as f32,
                page.y0 as f32,
                page.x1 as f32,
                page.y1 as f32,
            ) {
                band.fill_rect(page, &ink(scene.background), Transform::identity(), None);
            }
            let seen = to_band.inverse().transform_rect_bbox(frame);
            scene.marks.iter().try_for_each(|mark| {
                progress
                    .check_cancelled()
                    .map(|()| paint(mark, to_band, seen, &mut band))
            })?;
            let painted = band
                .data()
                .chunks(BYTES_PER_PIXEL * columns as usize)
                .skip(OVERLAP);
            for (row, painted) in bytes.chunks_mut(row_bytes).zip(painted) {
                row.copy_from_slice(&painted[BYTES_PER_PIXEL * OVERLAP..][..row_bytes]);
            }
            Ok::<_, Error>(())
        })?;
    if let Some(surface) = &scene.surface {
        let shaded = surface.paint(to_pixels, [width as usize, height as usize], progress)?;
        for (below, above) in pixmap
            .data_mut()
            .chunks_mut(BYTES_PER_PIXEL)
            .zip(shaded.chunks(BYTES_PER_PIXEL))
            .filter(|(_, above)| above[3] > 0)
        {
            let over = |below: u8, own: u8| {
                own.saturating_add((u16::from(below) * u16::from(255 - above[3]) / 255) as u8)
            };
            below
                .iter_mut()
                .zip(above)
                .for_each(|(below, &own)| *below = over(*below, own));
        }
    }
    Ok(pixmap)
}

fn ink(Colour([red, green, blue, alpha]): Colour) -> tiny_skia::Paint<'static> {
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn paint(mark: &Mark, to_band: Affine, seen: Rect, band: &mut Pixmap) {
    let reach = if let Paint::Stroke(_, width) = mark.paint {
        f64::from(width) / 2.0
    } else {
        0.0
    };
    let seen = seen.inflate(reach, reach);
    if !mark.bounds.overlaps(seen) {
        return;
    }
    let mut path = PathBuilder::new();
    let mut go = |point: Point, drawing: bool| {
        let Point { x, y } = to_band * point;
        if drawing {
            path.line_to(x as f32, y as f32)
        } else {
            path.move_to(x as f32, y as f32)
        }
    };
    for points in mark.paths.iter() {
        if let Paint::Fill(_) = mark.paint {
            if polyline::bounds(points.iter().copied()).overlaps(seen) {
                points
                    .iter()
                    .enumerate()
                    .for_each(|(index, &point)| go(point, index > 0));
            }
            continue;
        }
        // Only the segments in sight are stroked. With round caps the breaks do not show.
        let mut drawing = false;
        for [a, b] in polyline::segments(points) {
            let visible = a != b && Rect::from_points(a, b).overlaps(seen);
            if visible && !drawing {
                go(a, false);
            }
            if visible {
                go(b, true);
            }
            drawing = visible;
        }
    }
    let Some(path) = path.finish() else { return };
    match mark.paint {
        Paint::Fill(colour) => band.fill_path(
            &path,
            &ink(colour),
            FillRule::Winding,
            Transform::identity(),
            None,
        ),
        Paint::Stroke(colour, width) => {
            let width = width * to_band.determinant().sqrt() as f32;
            let stroke = Stroke {
                width,
                line_cap: LineCap::Round,
                line_join: LineJoin::Round,
                ..Stroke::default()
            };
            band.stroke_path(&path, &ink(colour), &stroke, Transform::identity(), None);
        }
    }
}

//! Paints one horizontal band of a view, and skips the paths that lie outside it.

use tiny_skia::{
    BYTES_PER_PIXEL, FillRule, LineCap, LineJoin, Path, PathBuilder, Pixmap, Stroke, Transform,
};

use super::blank_pixmap;
use crate::base::{Jagged, Progress, Result};
use crate::formats::scene::{Paint, Scene, SceneMark};
use crate::geometry::{Affine, Colour, Point, Rect, polyline};

pub const BAND_ROWS: usize = 128;
/// Thin lines come out too dark where a pixmap's border cuts them off. So each band is painted with
/// a margin of this many pixels, which is then trimmed.
const MARGIN: usize = 3;

/// Paints one band of a view into `bytes`, which hold whole RGBA rows from `first_row` down.
pub fn paint_band(
    scene: &Scene,
    to_pixels: Affine,
    first_row: usize,
    view_width: u32,
    bytes: &mut [u8],
    progress: &Progress,
) -> Result<()> {
    let row_bytes = BYTES_PER_PIXEL * view_width as usize;
    let padded_width = view_width + 2 * MARGIN as u32;
    let padded_height = (bytes.len() / row_bytes + 2 * MARGIN) as u32;

    let margin = MARGIN as f64;
    let mut band = BandCanvas {
        pixmap: blank_pixmap(padded_width, padded_height)?,
        to_band: Affine::translate((margin, margin - first_row as f64)) * to_pixels,
    };
    band.paint_background(scene);

    let window = band
        .to_band
        .inverse()
        .transform_rect_bbox(band.pixel_bounds());
    for mark in &scene.marks {
        progress.check_cancelled()?;
        match mark.paint {
            Paint::Fill(colour) => band.fill(mark, colour, window),
            Paint::Stroke(colour, width) => band.stroke(mark, colour, width, window),
        }
    }

    band.copy_without_margin(bytes, row_bytes);
    Ok(())
}

/// A band with its margin. In its methods, `window` is the part of the page that it shows, in px.
struct BandCanvas {
    pixmap: Pixmap,
    /// From the page to the pixels of `pixmap`.
    to_band: Affine,
}

impl BandCanvas {
    fn pixel_bounds(&self) -> Rect {
        let width = f64::from(self.pixmap.width());
        let height = f64::from(self.pixmap.height());
        Rect::new(0.0, 0.0, width, height)
    }

    fn paint_background(&mut self, scene: &Scene) {
        let page = self.to_band.transform_rect_bbox(scene.size.rect());
        let Rect { x0, y0, x1, y1 } = page.intersect(self.pixel_bounds());
        let [left, top, right, bottom] = [x0, y0, x1, y1].map(|side| side as f32);

        if let Some(rect) = tiny_skia::Rect::from_ltrb(left, top, right, bottom) {
            let paint = solid_paint(scene.background);
            self.pixmap
                .fill_rect(rect, &paint, Transform::identity(), None);
        }
    }

    fn fill(&mut self, mark: &SceneMark, colour: Colour, window: Rect) {
        if !mark.bounds.overlaps(window) {
            return;
        }
        let Some(path) = self.rings_within(&mark.paths, window) else {
            return;
        };

        let paint = solid_paint(colour);
        self.pixmap.fill_path(
            &path,
            &paint,
            FillRule::Winding,
            Transform::identity(),
            None,
        );
    }

    fn stroke(&mut self, mark: &SceneMark, colour: Colour, width: f32, window: Rect) {
        let half_width = f64::from(width) / 2.0;
        let window = window.inflate(half_width, half_width);
        if !mark.bounds.overlaps(window) {
            return;
        }
        let Some(path) = self.segments_within(&mark.paths, window) else {
            return;
        };

        let paint = solid_paint(colour);
        // The axes may be scaled a little differently, so this is their geometric mean.
        let pixels_per_px = self.to_band.determinant().sqrt() as f32;
        let stroke = Stroke {
            width: width * pixels_per_px,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        self.pixmap
            .stroke_path(&path, &paint, &stroke, Transform::identity(), None);
    }

    /// The rings whose bounds touch the window, as one path in pixels.
    fn rings_within(&self, rings: &Jagged<Point>, window: Rect) -> Option<Path> {
        let mut path = PathBuilder::new();
        for ring in rings.iter() {
            if !polyline::bounds(ring.iter().copied()).overlaps(window) {
                continue;
            }
            for (index, &point) in ring.iter().enumerate() {
                let [x, y] = self.pixel_position(point);
                if index == 0 {
                    path.move_to(x, y);
                } else {
                    path.line_to(x, y);
                }
            }
        }
        path.finish()
    }

    /// The segments whose bounds touch the window, as one path in pixels. This breaks lines up, but
    /// with round caps and joins the breaks do not show.
    fn segments_within(&self, lines: &Jagged<Point>, window: Rect) -> Option<Path> {
        let mut path = PathBuilder::new();
        for line in lines.iter() {
            let mut was_visible = false;
            for [a, b] in polyline::segments(line) {
                let is_visible = a != b && Rect::from_points(a, b).overlaps(window);
                if is_visible && !was_visible {
                    let [x, y] = self.pixel_position(a);
                    path.move_to(x, y);
                }
                if is_visible {
                    let [x, y] = self.pixel_position(b);
                    path.line_to(x, y);
                }
                was_visible = is_visible;
            }
        }
        path.finish()
    }

    fn pixel_position(&self, point: Point) -> [f32; 2] {
        let Point { x, y } = self.to_band * point;
        [x as f32, y as f32]
    }

    fn copy_without_margin(&self, bytes: &mut [u8], row_bytes: usize) {
        let padded_row_bytes = BYTES_PER_PIXEL * self.pixmap.width() as usize;
        let padded_rows = self.pixmap.data().chunks(padded_row_bytes).skip(MARGIN);

        let left = BYTES_PER_PIXEL * MARGIN;
        for (row, padded_row) in bytes.chunks_mut(row_bytes).zip(padded_rows) {
            row.copy_from_slice(&padded_row[left..left + row_bytes]);
        }
    }
}

fn solid_paint(Colour([red, green, blue, alpha]): Colour) -> tiny_skia::Paint<'static> {
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

//! The whole page at a resolution. It is painted in strips, so a poster need not fit in memory.

use tiny_skia::Pixmap;

use super::band::BAND_ROWS;
use super::{paint_view, paint_view_with_repeats, size_in_pixels};
use crate::base::{Progress, Result, limits};
use crate::formats::Scene;
use crate::geometry::{Affine, Unit};

/// About how many pixels a strip holds.
const STRIP_PIXELS: usize = 1 << 23;
/// A page counts as at least this many rows against the limit on pixels. That bounds its width, and
/// so the memory of a strip, which is always as wide as the page.
const MIN_COUNTED_ROWS: usize = 16 * BAND_ROWS;

pub struct RasterPage<'a> {
    scene: &'a Scene,
    to_pixels: Affine,
    /// The width and height in pixels.
    pub size: [u32; 2],
    pub dpi: f64,
}

impl<'a> RasterPage<'a> {
    pub fn new(scene: &'a Scene, dpi: f64) -> Result<Self> {
        let to_pixels = scale_to_whole_pixels(scene, dpi);
        let shown = if scene.is_swatch() {
            scene.bounds_with_repeats()
        } else {
            scene.size.rect()
        };
        let frame = to_pixels.transform_rect_bbox(shown).round();

        limits::PIXELS.check(
            frame.width() * frame.height().max(MIN_COUNTED_ROWS as f64),
            || format!("a page size of {} at {dpi} dpi", scene.size),
            "Try a smaller size, fewer dpi, or SVG.",
        )?;

        Ok(Self {
            scene,
            to_pixels: Affine::translate(-frame.origin().to_vec2()) * to_pixels,
            size: size_in_pixels(frame),
            dpi,
        })
    }

    /// The strips from top to bottom. Each is painted when it is asked for.
    pub fn strips(&self, progress: &Progress) -> impl Iterator<Item = Result<Pixmap>> {
        let [width, height] = self.size;
        let paint = if self.scene.is_swatch() {
            paint_view_with_repeats
        } else {
            paint_view
        };
        let strip_rows = (STRIP_PIXELS / width as usize)
            .max(1)
            .next_multiple_of(BAND_ROWS);

        (0..height).step_by(strip_rows).map(move |top| {
            let to_strip = Affine::translate((0.0, -f64::from(top))) * self.to_pixels;
            let rows = (height - top).min(strip_rows as u32);
            paint(self.scene, to_strip, [width, rows], progress)
        })
    }
}

/// The scale for a resolution, adjusted so that each side of the page is a whole number of pixels.
fn scale_to_whole_pixels(scene: &Scene, dpi: f64) -> Affine {
    let page = scene.size.rect();
    let scale = dpi / Unit::Inch.pixels();
    let whole = |pixels: f64| pixels.round().max(1.0);

    let width = whole(scale * page.x1);
    let height = if scene.repeat.is_some_and(|repeat| repeat.half_drop) {
        // The height is even, so that half a drop is whole pixels too.
        2.0 * whole(scale * page.y1 / 2.0)
    } else {
        whole(scale * page.y1)
    };
    Affine::scale_non_uniform(width / page.x1, height / page.y1)
}

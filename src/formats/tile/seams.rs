//! Checks that a tile is seamless, by painting a thin strip over each side and comparing it with
//! the strip over the side that it meets.

use crate::base::{Progress, Result};
use crate::formats::{Scene, raster};
use crate::geometry::{Affine, Basis, Rect, Vec2};

/// How far a strip reaches to each side of a seam, in px.
const HALF_WIDTH: f64 = 0.9;
/// Strips are enlarged, because lines under a pixel wide are painted too roughly to compare.
const ZOOM: f64 = 3.0;
const MAX_STRIP_PIXELS: f64 = 24_000.0;
/// The most that a channel of two pixels may differ by. Anti-aliasing alone stays below this.
const TOLERANCE: u8 = 130;

/// Whether each side of a tile matches the one that it meets.
///
/// `u` leads to the next tile on the right, and `v` to the one below.
pub fn is_seamless(scene: &Scene, Basis { u, v }: Basis, progress: &Progress) -> Result<bool> {
    // In a half-drop, the left side meets two tiles, which part at this height.
    let split = v.y - u.y;
    let top = Rect::new(0.0, -HALF_WIDTH, u.x, HALF_WIDTH);
    let upper_left = Rect::new(-HALF_WIDTH, 0.0, HALF_WIDTH, split);
    let lower_left = Rect::new(-HALF_WIDTH, split, HALF_WIDTH, v.y);

    for (strip, to_opposite) in [(top, v), (upper_left, u), (lower_left, u - v)] {
        if strip.area() > 0.0 && !matches_opposite(scene, strip, to_opposite, progress)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the scene looks the same in `strip` as in its translation by `to_opposite`.
fn matches_opposite(
    scene: &Scene,
    strip: Rect,
    to_opposite: Vec2,
    progress: &Progress,
) -> Result<bool> {
    let [width, height] =
        [strip.width(), strip.height()].map(|side| (ZOOM * side).ceil().min(MAX_STRIP_PIXELS));
    let to_pixels = Affine::scale_non_uniform(width / strip.width(), height / strip.height())
        * Affine::translate(-strip.origin().to_vec2());

    let paint = |offset: Vec2| {
        let to_pixels = to_pixels * Affine::translate(-offset);
        raster::paint_view(scene, to_pixels, [width as u32, height as u32], progress)
    };
    let near = paint(Vec2::ZERO)?;
    let far = paint(to_opposite)?;

    let mut channels = near.data().iter().zip(far.data());
    Ok(channels.all(|(near, far)| near.abs_diff(*far) <= TOLERANCE))
}

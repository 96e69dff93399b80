//! Colours as points, so that a blend of two lies on the segment between them.

use glam::Vec4;

/// Red, green and blue as they look over white, and then the opacity.
pub type Pixel = [u8; 4];

/// A [`Pixel`] in real numbers, from 0 to 255.
pub type Shade = Vec4;

pub const FULL: f32 = 255.0;

#[inline]
pub fn shade(pixel: Pixel) -> Shade {
    let [red, green, blue, alpha] = pixel;
    Shade::new(red.into(), green.into(), blue.into(), alpha.into())
}

#[inline]
pub fn pixel(shade: Shade) -> Pixel {
    // The cast saturates.
    (shade + 0.5).to_array().map(|channel| channel as u8)
}

/// By the weights of Rec. 601.
#[inline]
pub fn luma(shade: Shade) -> f32 {
    0.299 * shade.x + 0.587 * shade.y + 0.114 * shade.z
}

/// How far a colour is from grey.
pub fn chroma(shade: Shade) -> f32 {
    shade.truncate().max_element() - shade.truncate().min_element()
}

pub fn is_clear(shade: Shade) -> bool {
    shade.w < FULL / 2.0
}

/// How far along the segment between two colours the nearest blend to `shade` is, from 0 to 1.
#[inline]
pub fn blend_fraction(shade: Shade, from: Shade, to: Shade) -> f32 {
    let step = to - from;
    ((shade - from).dot(step) / step.length_squared().max(1.0)).clamp(0.0, 1.0)
}

/// How far `shade` is from being a blend of two colours.
#[inline]
pub fn blend_error(shade: Shade, from: Shade, to: Shade) -> f32 {
    shade.distance(from.lerp(to, blend_fraction(shade, from, to)))
}

//! A grid of numbers that can be blurred, and read between its pixels.
//!
//! It holds one channel of a photo, or a terrain's heights. Positions are in pixels, and the centre
//! of the first pixel is at (0.5, 0.5).

use crate::base::convert::{floor_count, round_count};
use crate::geometry::{Point, lerp};

/// Two box blurs along each axis are near enough to a Gaussian blur. The number of passes is even,
/// so their transpositions cancel.
const BLUR_PASSES: usize = 4;

/// One number for each pixel, row by row.
#[derive(Clone)]
pub struct Channel {
    width: usize,
    values: Vec<f32>,
}

/// The centre of the pixel with a row-major index.
pub fn pixel_centre(index: usize, width: usize) -> Point {
    Point::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5)
}

impl Channel {
    pub fn new(width: usize, values: Vec<f32>) -> Self {
        Self { width, values }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.values.len() / self.width
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// Interpolates bilinearly. Outside the grid, the values on its border continue.
    pub fn at(&self, pixel: Point) -> f64 {
        let columns = PixelPair::around(pixel.x, self.width);
        let rows = PixelPair::around(pixel.y, self.height());

        let along_row = |row: usize| {
            let left = self.values[row * self.width + columns.before];
            let right = self.values[row * self.width + columns.after];
            lerp(left.into(), right.into(), columns.t)
        };
        lerp(along_row(rows.before), along_row(rows.after), rows.t)
    }

    /// Blurs over a distance of about so many pixels.
    pub fn blurred(mut self, pixels: f64) -> Self {
        let radius = round_count(pixels / 2.0);
        if radius > 0 {
            for _ in 0..BLUR_PASSES {
                self = self.blur_rows_and_transpose(radius);
            }
        }
        self
    }

    /// One pass of a box blur. The result is transposed, so the next pass blurs the other axis.
    fn blur_rows_and_transpose(&self, radius: usize) -> Self {
        let height = self.height();
        let mut transposed = vec![0.0; self.values.len()];
        // With prefix sums, the cost does not depend on the radius.
        let mut prefix_sums = vec![0.0; self.width + 1];

        for (y, row) in self.values.chunks(self.width).enumerate() {
            for (x, &value) in row.iter().enumerate() {
                prefix_sums[x + 1] = prefix_sums[x] + f64::from(value);
            }
            for x in 0..self.width {
                let start = x.saturating_sub(radius);
                let end = (x + radius + 1).min(self.width);
                let mean = (prefix_sums[end] - prefix_sums[start]) / (end - start) as f64;
                transposed[x * height + y] = mean as f32;
            }
        }
        Self::new(height, transposed)
    }
}

/// The two pixels, along one axis, whose centres lie on either side of a coordinate.
struct PixelPair {
    before: usize,
    after: usize,
    /// From 0 at the centre of `before` to 1 at that of `after`.
    t: f64,
}

impl PixelPair {
    fn around(coordinate: f64, pixel_count: usize) -> Self {
        let position = (coordinate - 0.5).max(0.0).min(pixel_count as f64 - 1.0);
        let before = floor_count(position);
        Self {
            before,
            after: (before + 1).min(pixel_count - 1),
            t: position - before as f64,
        }
    }
}

//! A z-buffer rasteriser, which finds the nearest face at the middle of each pixel.
//!
//! The picture is cut into bands of rows. Faces are sorted into the bands that they touch, and the
//! bands are filled in parallel by scanlines. Of two faces at the same depth the earlier one shows,
//! so the result does not depend on the number of threads.

use std::ops::Range;

use rayon::prelude::*;

use super::Vec3;
use crate::base::convert::floor_count;
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::Point;

/// Stands for a face in a pixel that none covers.
pub const NO_FACE: u32 = u32::MAX;
/// Few enough rows that a band stays in the processor's cache.
const BAND_ROWS: usize = 32;
/// The least height or width that is divided by, for a side or a span that has none.
const SMALLEST_EXTENT: f64 = 1e-12;

/// Some whole rows of the picture, row by row.
pub struct RasterBand {
    /// The row of the picture at which the band starts.
    pub top: usize,
    pub width: usize,
    /// The nearest face in each pixel, or [`NO_FACE`].
    pub faces: Vec<u32>,
    /// The z of that face, which is greater the nearer it is.
    pub depths: Vec<f32>,
}

/// Rasterises faces whose points are in pixels, and returns what `finish` makes of each band, from
/// the top down.
pub fn rasterise<T: Send>(
    points: &[Vec3],
    faces: &[[u32; 3]],
    [width, height]: [usize; 2],
    progress: &Progress,
    finish: impl Fn(RasterBand) -> T + Sync,
) -> Result<Vec<T>> {
    let faces_by_band = sort_into_bands(points, faces, height);

    let fill_band = |index: usize| -> Result<T> {
        progress.check_cancelled()?;
        let top = index * BAND_ROWS;
        let bottom = height.min(top + BAND_ROWS);

        let mut band = RasterBand::empty(top..bottom, width);
        for &face in &faces_by_band[index] {
            let corners = faces[face as usize].map(|corner| points[corner as usize]);
            let rows = rows_covered(corners, height);
            band.fill_triangle(face, corners, rows.start.max(top)..rows.end.min(bottom));
        }
        Ok(finish(band))
    };
    let bands = (0..faces_by_band.len()).into_par_iter();
    bands.map(fill_band).collect()
}

/// For each band, the faces that touch it, in order.
fn sort_into_bands(points: &[Vec3], faces: &[[u32; 3]], height: usize) -> Jagged<u32> {
    let bands_of_face = parallel::par_map(faces.len(), |face| {
        let corners = faces[face].map(|corner| points[corner as usize]);
        let rows = rows_covered(corners, height);
        if rows.is_empty() {
            return 0..0;
        }
        (rows.start / BAND_ROWS) as u32..rows.end.div_ceil(BAND_ROWS) as u32
    });

    let entries = bands_of_face.iter().enumerate().flat_map(|(face, bands)| {
        let entry = move |band: u32| (band as usize, face as u32);
        bands.clone().map(entry)
    });
    Jagged::grouped(height.div_ceil(BAND_ROWS), entries)
}

impl RasterBand {
    fn empty(rows: Range<usize>, width: usize) -> Self {
        Self {
            top: rows.start,
            width,
            faces: vec![NO_FACE; width * rows.len()],
            depths: vec![f32::MIN; width * rows.len()],
        }
    }

    /// Draws some rows of a triangle. They must all lie in this band.
    fn fill_triangle(&mut self, face: u32, mut corners: [Vec3; 3], rows: Range<usize>) {
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = corners;

        // A scanline crosses the side from top to bottom, and one of the two shorter sides.
        for row in rows {
            let y = pixel_centre(row);
            let on_long_side = point_at_y(top, bottom, y);
            let on_short_side = if y < middle.y {
                point_at_y(top, middle, y)
            } else {
                point_at_y(middle, bottom, y)
            };

            if on_long_side.x < on_short_side.x {
                self.fill_span(face, row, on_long_side, on_short_side);
            } else {
                self.fill_span(face, row, on_short_side, on_long_side);
            }
        }
    }

    /// Draws the pixels of one row between two points, where they are nearer than what is there.
    fn fill_span(&mut self, face: u32, row: usize, left: Vec3, right: Vec3) {
        let slope = (right.z - left.z) / (right.x - left.x).max(SMALLEST_EXTENT);
        let row_start = (row - self.top) * self.width;

        for column in pixels_between(left.x, right.x, self.width) {
            let z = (left.z + slope * (pixel_centre(column) - left.x)) as f32;
            let pixel = row_start + column;
            if z > self.depths[pixel] {
                self.depths[pixel] = z;
                self.faces[pixel] = face;
            }
        }
    }
}

/// The coordinate of the middle of a row or a column.
pub fn pixel_centre(index: usize) -> f64 {
    index as f64 + 0.5
}

/// Of `count` rows or columns, those whose middles lie between two coordinates.
fn pixels_between(low: f64, high: f64, count: usize) -> Range<usize> {
    let first = floor_count(low + 0.5).min(count);
    let end = floor_count(high + 0.5).min(count);
    first..end
}

fn rows_covered([a, b, c]: [Vec3; 3], height: usize) -> Range<usize> {
    pixels_between(a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y), height)
}

/// The point of a side that is nearest to a scanline.
fn point_at_y(upper: Vec3, lower: Vec3, y: f64) -> Vec3 {
    let t = (y - upper.y) / (lower.y - upper.y).max(SMALLEST_EXTENT);
    upper.lerp(lower, t.clamp(0.0, 1.0))
}

/// The barycentric coordinates of a point in a projected triangle, whose z is ignored. A triangle
/// that is seen edge on gives none.
pub fn barycentric([a, b, c]: [Vec3; 3], Point { x, y }: Point) -> Option<Vec3> {
    let double_area = |from: Vec3, to: Vec3| (from.x - x) * (to.y - y) - (from.y - y) * (to.x - x);
    let areas = Vec3::new(double_area(b, c), double_area(c, a), double_area(a, b));

    let weights = areas / areas.element_sum();
    weights.is_finite().then_some(weights)
}

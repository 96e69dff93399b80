//! A picture of how near a mesh is, which tells whether the mesh hides a point.
//!
//! Taken from the eye it removes hidden lines, and taken from the sun it is a shadow map.

use super::rasterise::rasterise;
use super::{Aabb3, Affine3, Mat3, Mesh, Vec3};
use crate::base::convert::floor_count;
use crate::base::{Progress, Result, parallel};
use crate::geometry::Rect;

/// The empty pixels on each side of the mesh, so that a point on its outline has neighbours.
const MARGIN: usize = 2;
/// The least size that is divided by, for a mesh that is seen as a single point.
const SMALLEST_FRAME: f64 = 1e-9;

/// The z of the nearest face in each pixel of an orthographic view of a mesh.
pub struct DepthBuffer {
    /// From the mesh's coordinates to pixels. z is in pixels too, and grows towards the viewer.
    to_pixels: Affine3,
    width: usize,
    height: usize,
    /// Row by row.
    depths: Vec<f32>,
}

impl DepthBuffer {
    /// Turns a mesh by `rotation` and looks at it from positive z. The picture covers all of it, or
    /// the part `within` a rectangle, with `resolution` pixels along the longer side.
    pub fn new(
        mesh: &Mesh,
        rotation: Mat3,
        within: Option<Rect>,
        resolution: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let Aabb3 { min, max } = Aabb3::around(mesh.points.iter().map(|&point| rotation * point));
        let whole = Rect::new(min.x, min.y, max.x, max.y);
        let frame = within.map_or(whole, |within| within.intersect(whole));

        let scale = resolution / frame.size().max_side().max(SMALLEST_FRAME);
        let margin = MARGIN as f64;
        let offset = Vec3::new(margin - frame.x0 * scale, margin - frame.y0 * scale, 0.0);
        let to_pixels = Affine3::from_mat3_translation(rotation * scale, offset);

        let pixels_for = |length: f64| floor_count(length * scale) + 1 + 2 * MARGIN;
        let width = pixels_for(frame.width());
        let height = pixels_for(frame.height());

        let points = parallel::par_map(mesh.points.len(), |index| {
            to_pixels.transform_point3(mesh.points[index])
        });
        let size = [width, height];
        let bands = rasterise(&points, &mesh.faces, size, progress, |band| band.depths)?;
        Ok(Self {
            to_pixels,
            width,
            height,
            depths: bands.concat(),
        })
    }

    /// The side of a pixel, in the mesh's units.
    pub fn pixel_size(&self) -> f64 {
        1.0 / self.to_pixels.matrix3.x_axis.length()
    }

    /// How much of a point shows, from 0 to 1. Only a face that is more than `bias` pixels in front
    /// of it hides it, and nothing does outside the picture.
    ///
    /// The four nearest pixels are tested and the answers are blended bilinearly, which softens the
    /// edges of shadows. This is percentage-closer filtering.
    pub fn visibility(&self, point: Vec3, bias: f64) -> f64 {
        // Depths were taken at the middles of the pixels.
        let Vec3 { x, y, z } = self.to_pixels.transform_point3(point) - Vec3::new(0.5, 0.5, -bias);
        let left = floor_count(x);
        let top = floor_count(y);
        if x < 0.0 || y < 0.0 || left + 1 >= self.width || top + 1 >= self.height {
            return 1.0;
        }

        let across = x - left as f64;
        let down = y - top as f64;
        let mut visibility = 0.0;
        for (row, row_weight) in [(top, 1.0 - down), (top + 1, down)] {
            for (column, column_weight) in [(left, 1.0 - across), (left + 1, across)] {
                if f64::from(self.depths[row * self.width + column]) <= z {
                    visibility += row_weight * column_weight;
                }
            }
        }
        visibility
    }
}

//! Paints a mesh with one sun, its shadows and a soft sky.
//!
//! The mesh is rasterised with several samples to a pixel, which smooths its edges. Lighting is
//! diffuse, with normals that are interpolated across each face, and shadows come from a shadow
//! map.

use std::fmt;

use super::rasterise::{NO_FACE, RasterBand, barycentric, pixel_centre, rasterise};
use super::{DepthBuffer, Mat3, Mesh, Vec3};
use crate::base::{Progress, Result, parallel};
use crate::geometry::{Affine, Point};

/// Each pixel is the mean of this many samples across and as many down.
const SUPERSAMPLING: usize = 2;
const SAMPLES_PER_PIXEL: usize = SUPERSAMPLING * SUPERSAMPLING;

/// The direction of the sun on the page: to the upper left, and in front.
const SUN: Vec3 = Vec3::new(-0.42, -0.58, 0.698);
/// The sun's light is a little warm, and the sky's a little cool. Both are red, green and blue.
const SUN_COLOUR: Vec3 = Vec3::new(0.68, 0.65, 0.58);
const SKY_COLOUR: Vec3 = Vec3::new(0.95, 1.0, 1.1);
// The sky lights every face, and gives more to those that look at the eye or upwards.
const SKY_AMBIENT: f64 = 0.36;
const SKY_FROM_FRONT: f64 = 0.12;
const SKY_FROM_ABOVE: f64 = 0.1;

/// The pixels along the longer side of the shadow map.
const SHADOW_PIXELS: f64 = 1400.0;
// So that a face does not shadow itself, a point is tested this many of those pixels out along its
// normal, and this many towards the sun.
const SHADOW_NORMAL_OFFSET: f64 = 2.0;
const SHADOW_BIAS: f64 = 1.5;

/// A mesh on a page, with its normals and shadows worked out, ready to be painted at any size.
pub struct LitMesh {
    mesh: Mesh,
    /// One for each point.
    normals: Vec<Vec3>,
    shadow_map: DepthBuffer,
}

impl fmt::Debug for LitMesh {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} lit faces", self.mesh.faces.len())
    }
}

impl LitMesh {
    /// Lights a mesh that has been projected to the page, with z towards the eye.
    pub fn new(mesh: Mesh) -> Self {
        // This rotation takes the direction of the sun to z.
        let across = Vec3::Y.cross(SUN).normalize();
        let sun_view = Mat3::from_cols(across, SUN.cross(across), SUN).transpose();

        let (normals, shadow_map) = rayon::join(
            || mesh.normals(),
            || DepthBuffer::new(&mesh, sun_view, None, SHADOW_PIXELS, &Progress::default()),
        );
        let Ok(shadow_map) = shadow_map else {
            unreachable!("nobody can cancel this work")
        };
        Self {
            mesh,
            normals,
            shadow_map,
        }
    }

    /// Returns premultiplied RGBA pixels, row by row. `to_pixels` may only scale and move.
    pub fn paint(
        &self,
        to_pixels: Affine,
        [width, height]: [usize; 2],
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        let to_samples = Affine::scale(SUPERSAMPLING as f64) * to_pixels;
        let points = parallel::par_map(self.mesh.points.len(), |index| {
            let point = self.mesh.points[index];
            let Point { x, y } = to_samples * Point::new(point.x, point.y);
            Vec3::new(x, y, point.z)
        });

        let size = [SUPERSAMPLING * width, SUPERSAMPLING * height];
        let to_page = to_samples.inverse();
        let bands = rasterise(&points, &self.mesh.faces, size, progress, |band| {
            self.paint_band(&band, to_page)
        })?;
        Ok(bands.concat())
    }

    /// The pixels for a band of samples. `to_page` takes samples back to the page.
    fn paint_band(&self, band: &RasterBand, to_page: Affine) -> Vec<u8> {
        let width = band.width / SUPERSAMPLING;
        let pixel_count = band.faces.len() / SAMPLES_PER_PIXEL;

        let mut bytes = Vec::with_capacity(4 * pixel_count);
        for pixel in 0..pixel_count {
            let left = SUPERSAMPLING * (pixel % width);
            let top = SUPERSAMPLING * (pixel / width);
            bytes.extend(self.paint_pixel(band, left, top, to_page));
        }
        bytes
    }

    /// The mean of the square of samples that starts at a column and a row of a band.
    fn paint_pixel(&self, band: &RasterBand, left: usize, top: usize, to_page: Affine) -> [u8; 4] {
        let mut colour_sum = Vec3::ZERO;
        let mut alpha_sum = 0.0;

        // Lighting is the costly part, so successive samples on one face take the same colour.
        let mut lit_face = NO_FACE;
        let mut colour = Vec3::ZERO;

        for row in top..top + SUPERSAMPLING {
            for column in left..left + SUPERSAMPLING {
                let face = band.faces[row * band.width + column];
                if face == NO_FACE {
                    continue;
                }
                if face != lit_face {
                    let sample = Point::new(pixel_centre(column), pixel_centre(band.top + row));
                    colour = self.colour_at(face as usize, to_page * sample);
                    lit_face = face;
                }
                colour_sum += colour;
                alpha_sum += 255.0;
            }
        }

        let rounded_mean = |sum: f64| (sum / SAMPLES_PER_PIXEL as f64 + 0.5) as u8;
        [colour_sum.x, colour_sum.y, colour_sum.z, alpha_sum].map(rounded_mean)
    }

    /// The lit colour of a face at a point of the page, with channels from 0 to 255.
    fn colour_at(&self, face: usize, at: Point) -> Vec3 {
        let indices = self.mesh.faces[face];
        let corners = self.mesh.corners(indices);
        let weights = barycentric(corners, at)
            .unwrap_or(Vec3::splat(1.0 / 3.0))
            .clamp(Vec3::ZERO, Vec3::ONE);
        let point = weighted_sum(corners, weights) / weights.element_sum();

        // A face that is seen from behind is lit on that side.
        let [a, b, c] = corners;
        let facing = (b - a).cross(c - a).z.signum();
        let corner_normals = self.mesh.corner_normals(indices, &self.normals);
        let normal = weighted_sum(corner_normals, weights).normalize_or(Vec3::Z) * facing;

        // Light adds up in the squares of the channels, which is near enough to sRGB's gamma.
        let light = self.light_at(point, normal);
        let gain = Vec3::new(light.x.sqrt(), light.y.sqrt(), light.z.sqrt());
        let [red, green, blue, _] = self.mesh.colours[face].0.map(f64::from);
        (Vec3::new(red, green, blue) * gain).min(Vec3::splat(255.0))
    }

    /// The red, green and blue light that falls on a point.
    fn light_at(&self, point: Vec3, normal: Vec3) -> Vec3 {
        let lifted = point + normal * SHADOW_NORMAL_OFFSET * self.shadow_map.pixel_size();
        let sun = normal.dot(SUN).max(0.0) * self.shadow_map.visibility(lifted, SHADOW_BIAS);

        // The page's y runs down.
        let sky = SKY_AMBIENT + SKY_FROM_FRONT * normal.z - SKY_FROM_ABOVE * normal.y;
        SUN_COLOUR * sun + SKY_COLOUR * sky
    }
}

fn weighted_sum([a, b, c]: [Vec3; 3], weights: Vec3) -> Vec3 {
    a * weights.x + b * weights.y + c * weights.z
}

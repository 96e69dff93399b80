//! Paints a surface with one sun, its shadows and a soft sky.

use super::view::{Band, Depths, rasterise, shares};
use super::{Mat3, Mesh, Vec3};
use crate::base::{Progress, Result, parallel};
use crate::geometry::{Affine, Point};

/// Each pixel is the mean of so many samples each way.
const SAMPLES: usize = 2;
/// Towards the sun, on the page: from the upper left and the front.
const SUN: Vec3 = Vec3::new(-0.42, -0.58, 0.698);
const SHADOW_PIXELS: f64 = 1400.0;

/// A mesh on a page, ready to be painted at any size.
pub struct Lit {
    mesh: Mesh,
    normals: Vec<Vec3>,
    shadows: Depths,
}

impl std::fmt::Debug for Lit {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} lit faces", self.mesh.faces.len())
    }
}

impl Lit {
    pub fn new(mesh: Mesh) -> Self {
        let across = Vec3::Y.cross(SUN).normalize();
        let from_sun = Mat3::from_cols(across, SUN.cross(across), SUN).transpose();
        let (normals, shadows) = rayon::join(
            || mesh.normals(),
            || Depths::new(&mesh, from_sun, None, SHADOW_PIXELS, &Progress::default()),
        );
        Self {
            normals,
            shadows: shadows.unwrap_or_else(|_| unreachable!("nobody can cancel this work")),
            mesh,
        }
    }

    /// Red, green, blue and alpha, multiplied, row by row. `to_pixels` only scales and moves.
    pub fn paint(
        &self,
        to_pixels: Affine,
        [width, height]: [usize; 2],
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        let (fine, back) = (
            Affine::scale(SAMPLES as f64) * to_pixels,
            (Affine::scale(SAMPLES as f64) * to_pixels).inverse(),
        );
        let points = parallel::par_map(self.mesh.points.len(), |number| {
            let point = self.mesh.points[number];
            let Point { x, y } = fine * Point::new(point.x, point.y);
            Vec3::new(x, y, point.z)
        });
        let finish = |band: Band| {
            let mut bytes = Vec::with_capacity(band.faces.len() * 4 / (SAMPLES * SAMPLES));
            for pixel in 0..band.faces.len() / (SAMPLES * SAMPLES) {
                let (mut sum, mut covered, mut last) = (Vec3::ZERO, 0.0, (u32::MAX, Vec3::ZERO));
                for sample in 0..SAMPLES * SAMPLES {
                    let (column, row) = (
                        SAMPLES * (pixel % width) + sample % SAMPLES,
                        SAMPLES * (pixel / width) + sample / SAMPLES,
                    );
                    let face = band.faces[row * SAMPLES * width + column];
                    if face != u32::MAX {
                        if face != last.0 {
                            last = (
                                face,
                                self.colour(
                                    face as usize,
                                    back * Point::new(
                                        column as f64 + 0.5,
                                        (band.top + row) as f64 + 0.5,
                                    ),
                                ),
                            );
                        }
                        (sum, covered) = (sum + last.1, covered + 255.0);
                    }
                }
                bytes.extend(
                    [sum.x, sum.y, sum.z, covered]
                        .map(|total| (total / (SAMPLES * SAMPLES) as f64 + 0.5) as u8),
                );
            }
            bytes
        };
        Ok(rasterise(
            &points,
            &self.mesh.faces,
            [SAMPLES * width, SAMPLES * height],
            progress,
            finish,
        )?
        .concat())
    }

    fn colour(&self, face: usize, at: Point) -> Vec3 {
        let (corners, [a, b, c]) = (
            self.mesh.corners(self.mesh.faces[face]),
            self.mesh
                .corner_normals(self.mesh.faces[face], &self.normals),
        );
        let shares = shares(corners, at.x, at.y)
            .unwrap_or(Vec3::splat(1.0 / 3.0))
            .clamp(Vec3::ZERO, Vec3::ONE);
        let facing = (corners[1] - corners[0])
            .cross(corners[2] - corners[0])
            .z
            .signum();
        let normal = (a * shares.x + b * shares.y + c * shares.z).normalize_or(Vec3::Z) * facing;
        let point = (corners[0] * shares.x + corners[1] * shares.y + corners[2] * shares.z)
            / shares.element_sum();
        let sun = normal.dot(SUN).max(0.0)
            * self
                .shadows
                .showing(point + normal * 2.0 * self.shadows.pixel(), 1.5);
        let sky = 0.36 + 0.12 * normal.z - 0.1 * normal.y;
        let light = Vec3::new(0.68, 0.65, 0.58) * sun + Vec3::new(0.95, 1.0, 1.1) * sky;
        let [red, green, blue, _] = self.mesh.colours[face].0.map(f64::from);
        // Light adds up in the squares of the channels, near enough.
        (Vec3::new(red, green, blue) * Vec3::new(light.x.sqrt(), light.y.sqrt(), light.z.sqrt()))
            .min(Vec3::splat(255.0))
    }
}

//! How a surface is seen: from far away, so that parallel lines stay parallel.

use rayon::prelude::*;

use super::{Affine3, Mat3, Mesh, Pose, Surface, Vec3};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::Point;
use crate::geometry::{Rect, direction};

const BAND_ROWS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// Degrees around the upright axis.
    pub turn: f64,
    /// Degrees above the level.
    pub tilt: f64,
    /// At 1 it fits the page however it is turned.
    pub zoom: f64,
    /// Whether what it grew on is seen too.
    pub shows_ground: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            turn: 0.0,
            tilt: 18.0,
            zoom: 1.0,
            shows_ground: true,
        }
    }
}

/// Takes upright px to the page, with z towards the eye.
#[derive(Clone, Copy, Debug)]
pub struct Lens(pub Affine3);

impl Lens {
    pub fn new(camera: Camera, pose: &Pose, page: Rect) -> Self {
        let (turn, tilt) = (direction(camera.turn), direction(camera.tilt));
        let turned = Mat3::from_cols(
            Vec3::new(turn.x, 0.0, -turn.y),
            Vec3::Y,
            Vec3::new(turn.y, 0.0, turn.x),
        );
        let tilted = Mat3::from_cols(
            Vec3::X,
            Vec3::new(0.0, tilt.x, tilt.y),
            Vec3::new(0.0, -tilt.y, tilt.x),
        );
        let scale = 0.47 * camera.zoom * page.size().min_side() / pose.radius;
        let matrix = Mat3::from_diagonal(Vec3::new(scale, -scale, scale)) * tilted * turned;
        Self(Affine3::from_mat3_translation(
            matrix,
            Vec3::new(page.center().x, page.center().y, 0.0),
        ))
    }

    pub fn on_page(self, point: Vec3) -> Point {
        let seen = self.0.transform_point3(point);
        Point::new(seen.x, seen.y)
    }

    /// The nearest point of a mesh in upright px that shows at a point of the page.
    pub fn pick(self, mesh: &Mesh, at: Point) -> Option<super::Spot> {
        let hit = |(face, corners): (usize, &[u32; 3])| {
            let seen = mesh
                .corners(*corners)
                .map(|corner| self.0.transform_point3(corner));
            let shares = shares(seen, at.x, at.y).filter(|shares| shares.min_element() >= 0.0)?;
            Some((face, shares.dot(Vec3::from(seen.map(|corner| corner.z)))))
        };
        let (face, z) = mesh
            .faces
            .iter()
            .enumerate()
            .filter_map(hit)
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(super::Spot {
            face: face as u32,
            point: self.0.inverse().transform_point3(Vec3::new(at.x, at.y, z)),
        })
    }
}

impl Surface {
    /// With all that lies under it, as one mesh on a page.
    pub fn seen(&self, page: Rect) -> Mesh {
        let (mut all, Lens(lens)) = (Mesh::default(), Lens::new(self.camera, &self.pose, page));
        self.layers()
            .take(if self.camera.shows_ground {
                usize::MAX
            } else {
                1
            })
            .for_each(|layer| all.append(&layer.mesh, lens * self.pose.upright, None));
        all
    }
}

/// The share of each corner of a triangle at a point of the page.
pub fn shares([a, b, c]: [Vec3; 3], x: f64, y: f64) -> Option<Vec3> {
    let swept = |from: Vec3, to: Vec3| (from.x - x) * (to.y - y) - (from.y - y) * (to.x - x);
    let parts = Vec3::new(swept(b, c), swept(c, a), swept(a, b));
    Some(parts / parts.element_sum()).filter(|shares| shares.is_finite())
}

/// Some rows of pixels: for each, the nearest face and its z.
pub struct Band {
    pub top: usize,
    pub faces: Vec<u32>,
    pub depths: Vec<f32>,
}

/// Finds what is nearest at the middle of each pixel, and hands that to `finish` a band at a time.
pub fn rasterise<T: Send>(
    points: &[Vec3],
    faces: &[[u32; 3]],
    [width, height]: [usize; 2],
    progress: &Progress,
    finish: impl Fn(Band) -> T + Sync,
) -> Result<Vec<T>> {
    let pixels = |low: f64, high: f64, count: usize| {
        ((low + 0.5) as usize).min(count)..((high + 0.5) as usize).min(count)
    };
    let rows = |face: usize| {
        let [a, b, c] = faces[face].map(|corner| points[corner as usize].y);
        pixels(a.min(b).min(c), a.max(b).max(c), height)
    };
    let spans = crate::base::parallel::par_map(faces.len(), |face| {
        Some(rows(face))
            .filter(|rows| !rows.is_empty())
            .map_or(0..0, |rows| {
                (rows.start / BAND_ROWS) as u32..rows.end.div_ceil(BAND_ROWS) as u32
            })
    });
    let bands = Jagged::grouped(
        height.div_ceil(BAND_ROWS),
        spans
            .iter()
            .enumerate()
            .flat_map(|(face, span)| span.clone().map(move |band| (band as usize, face as u32))),
    );
    let paint = |number: usize| {
        progress.check_cancelled()?;
        let (top, bottom) = (number * BAND_ROWS, height.min((number + 1) * BAND_ROWS));
        let mut band = Band {
            top,
            faces: vec![u32::MAX; width * (bottom - top)],
            depths: vec![f32::MIN; width * (bottom - top)],
        };
        for &face in &bands[number] {
            let mut corners = faces[face as usize].map(|corner| points[corner as usize]);
            corners.sort_by(|a, b| a.y.total_cmp(&b.y));
            let [a, b, c] = corners;
            for row in rows(face as usize).start.max(top)..rows(face as usize).end.min(bottom) {
                let at = |from: Vec3, to: Vec3| {
                    from.lerp(
                        to,
                        ((row as f64 + 0.5 - from.y) / (to.y - from.y).max(1e-12)).clamp(0.0, 1.0),
                    )
                };
                let (one, other) = (
                    at(a, c),
                    if row as f64 + 0.5 < b.y {
                        at(a, b)
                    } else {
                        at(b, c)
                    },
                );
                let (left, right) = if one.x < other.x {
                    (one, other)
                } else {
                    (other, one)
                };
                let slope = (right.z - left.z) / (right.x - left.x).max(1e-12);
                for column in pixels(left.x, right.x, width) {
                    let (pixel, z) = (
                        (row - top) * width + column,
                        (left.z + slope * (column as f64 + 0.5 - left.x)) as f32,
                    );
                    if z > band.depths[pixel] {
                        (band.depths[pixel], band.faces[pixel]) = (z, face);
                    }
                }
            }
        }
        Ok(finish(band))
    };
    (0..bands.len()).into_par_iter().map(paint).collect()
}

/// How near the nearest face is, all over a picture of a mesh.
pub struct Depths {
    to_pixels: Affine3,
    size: [usize; 2],
    depths: Vec<f32>,
}

impl Depths {
    /// `turn` takes the mesh to where it is seen from. The longer side of the picture has `side` pixels.
    pub fn new(
        mesh: &Mesh,
        turn: Mat3,
        within: Option<Rect>,
        side: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let (low, high) = super::bounds(mesh.points.iter().map(|&point| turn * point));
        let all = Rect::new(low.x, low.y, high.x, high.y);
        let frame = within.map_or(all, |within| within.intersect(all));
        let scale = side / frame.size().max_side().max(1e-9);
        let to_pixels = Affine3::from_mat3_translation(
            turn * scale,
            Vec3::new(2.0 - frame.x0 * scale, 2.0 - frame.y0 * scale, 0.0),
        );
        let size = [frame.width(), frame.height()].map(|length| (length * scale) as usize + 5);
        let points = crate::base::parallel::par_map(mesh.points.len(), |point| {
            to_pixels.transform_point3(mesh.points[point])
        });
        Ok(Self {
            to_pixels,
            size,
            depths: rasterise(&points, &mesh.faces, size, progress, |band| band.depths)?.concat(),
        })
    }

    /// The side of a pixel, in the mesh's units.
    pub fn pixel(&self) -> f64 {
        1.0 / self.to_pixels.matrix3.x_axis.length()
    }

    /// The share of the pixels around a point in which nothing lies more than `slack` pixels in front of it.
    pub fn showing(&self, point: Vec3, slack: f64) -> f64 {
        let (at, mut open) = (
            self.to_pixels.transform_point3(point) - Vec3::new(0.5, 0.5, -slack),
            0.0,
        );
        let (left, top) = (at.x as usize, at.y as usize);
        if at.x < 0.0 || at.y < 0.0 || left + 1 >= self.size[0] || top + 1 >= self.size[1] {
            return 1.0;
        }
        for (row, down) in [
            (top, 1.0 - (at.y - top as f64)),
            (top + 1, at.y - top as f64),
        ] {
            for (column, across) in [
                (left, 1.0 - (at.x - left as f64)),
                (left + 1, at.x - left as f64),
            ] {
                open += if f64::from(self.depths[row * self.size[0] + column]) <= at.z {
                    down * across
                } else {
                    0.0
                };
            }
        }
        open
    }
}

//! How a surface is projected to the page.
//!
//! The projection is orthographic, so parallel lines stay parallel. A projected point keeps a z,
//! which grows towards the eye and has the same scale as x and y.

use super::rasterise::barycentric;
use super::{Affine3, Mat3, Mesh, Pose, Surface, SurfacePoint, Vec3};
use crate::geometry::{Point, Rect, direction};

/// At a zoom of 1, the radius of the sphere around a surface is this fraction of the page's shorter
/// side, which leaves a small margin.
const RADIUS_ON_PAGE: f64 = 0.47;

/// Where a surface is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// Degrees around the upright axis.
    pub turn: f64,
    /// Degrees above the level.
    pub tilt: f64,
    /// At 1 the surface fits the page however it is turned.
    pub zoom: f64,
    /// Whether what the surface grew on is seen too.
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

/// The transform from upright px to the page.
#[derive(Clone, Copy, Debug)]
pub struct ViewTransform(pub Affine3);

impl ViewTransform {
    /// The view that has a posed surface in the middle of a page.
    pub fn new(camera: Camera, pose: &Pose, page: Rect) -> Self {
        // The page's y runs down.
        let scale = RADIUS_ON_PAGE * camera.zoom * page.size().min_side() / pose.radius;
        let to_page = Mat3::from_diagonal(Vec3::new(scale, -scale, scale));

        let matrix = to_page * rotation_x(camera.tilt) * rotation_y(camera.turn);
        let centre = Vec3::new(page.center().x, page.center().y, 0.0);
        Self(Affine3::from_mat3_translation(matrix, centre))
    }

    /// Where a point in upright px appears.
    pub fn on_page(self, point: Vec3) -> Point {
        let Self(transform) = self;
        let projected = transform.transform_point3(point);
        Point::new(projected.x, projected.y)
    }

    /// The point of a mesh in upright px that shows at a point of the page, if any does.
    pub fn pick(self, mesh: &Mesh, at: Point) -> Option<SurfacePoint> {
        let (face, z) = (0..mesh.faces.len())
            .filter_map(|face| Some((face, self.z_on_face(mesh, face, at)?)))
            .max_by(|(_, a), (_, b)| a.total_cmp(b))?;

        let Self(transform) = self;
        let projected = Vec3::new(at.x, at.y, z);
        Some(SurfacePoint {
            face: face as u32,
            point: transform.inverse().transform_point3(projected),
        })
    }

    /// The projected z of a face at a point of the page, if it covers that point.
    fn z_on_face(self, mesh: &Mesh, face: usize, at: Point) -> Option<f64> {
        let Self(transform) = self;
        let corners = mesh.corners(mesh.faces[face]);
        let [a, b, c] = corners.map(|corner| transform.transform_point3(corner));

        let weights = barycentric([a, b, c], at)?;
        let is_inside = weights.min_element() >= 0.0;
        is_inside.then(|| weights.dot(Vec3::new(a.z, b.z, c.z)))
    }
}

impl Surface {
    /// The surface as its camera sees it on a page, in one mesh with the layers that show under it.
    pub fn projected(&self, page: Rect) -> Mesh {
        let ViewTransform(to_page) = ViewTransform::new(self.camera, &self.pose, page);
        let transform = to_page * self.pose.upright;

        let mut projected = Mesh::default();
        for layer in self.layers() {
            projected.append(&layer.mesh, transform, None);
            if !self.camera.shows_ground {
                break;
            }
        }
        projected
    }
}

/// A rotation around the x axis. Unlike glam's, it is the same on every platform.
fn rotation_x(degrees: f64) -> Mat3 {
    let (cos, sin): (f64, f64) = direction(degrees).into();
    Mat3::from_cols(Vec3::X, Vec3::new(0.0, cos, sin), Vec3::new(0.0, -sin, cos))
}

/// A rotation around the y axis. Unlike glam's, it is the same on every platform.
fn rotation_y(degrees: f64) -> Mat3 {
    let (cos, sin): (f64, f64) = direction(degrees).into();
    Mat3::from_cols(Vec3::new(cos, 0.0, -sin), Vec3::Y, Vec3::new(sin, 0.0, cos))
}

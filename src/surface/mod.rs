//! Triangle meshes: what is grown on, and what grows.
//!
//! Space is right-handed. A mesh keeps its file's coordinates, and its [`Pose`] stands it upright, with
//! y up and z to the front, and measures it in px so that one size suits both a page and a surface.

mod buckets;
pub mod curvature;
pub mod geodesic;
pub mod lines;
mod mesh;
pub mod primitives;
pub mod shade;
mod shell;
#[cfg(test)]
mod tests;
pub mod triangulate;
mod view;

use std::sync::{Arc, OnceLock};

pub use buckets::Buckets;
pub use glam::{DAffine3 as Affine3, DMat3 as Mat3, DVec3 as Vec3};
pub use mesh::{CLAY, Mesh};
pub use shell::{Shell, Spot};
pub use view::Camera;
pub use view::Lens;

use crate::base::Result;
use crate::geometry::{Rect, Vec2};

/// The longest side of a surface, in px.
pub const SIDE: f64 = 700.0;
/// The page that fields of position are asked on for a surface, which has none of its own.
pub const FRONT: Rect = Rect::new(0.0, 0.0, 800.0, 800.0);

#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// From the mesh's coordinates to px, with its middle at the origin.
    pub upright: Affine3,
    /// In px, around the origin.
    pub radius: f64,
    pub is_z_up: bool,
}

#[derive(Clone, Debug)]
pub struct Surface {
    pub mesh: Arc<Mesh>,
    /// What it grew on, which is shown with it and not exported.
    pub under: Option<Arc<Surface>>,
    pub pose: Pose,
    pub camera: Camera,
    shell: Arc<OnceLock<Arc<Shell>>>,
}

impl Surface {
    pub fn new(mesh: Mesh, is_z_up: bool) -> Self {
        let used = || {
            mesh.faces
                .iter()
                .flatten()
                .map(|&corner| mesh.points[corner as usize])
        };
        let (low, high) = bounds(used());
        let turn = if is_z_up {
            Mat3::from_cols(Vec3::X, -Vec3::Z, Vec3::Y)
        } else {
            Mat3::IDENTITY
        };
        let scale = Some(SIDE / (high - low).max_element())
            .filter(|scale| scale.is_normal())
            .unwrap_or(1.0);
        let upright =
            Affine3::from_mat3(turn * scale) * Affine3::from_translation(-(low + high) / 2.0);
        let radius = used()
            .map(|point| upright.transform_point3(point).length())
            .fold(1.0, f64::max);
        let pose = Pose {
            upright,
            radius,
            is_z_up,
        };
        Self {
            mesh: Arc::new(mesh),
            under: None,
            pose,
            camera: Camera::default(),
            shell: Arc::default(),
        }
    }

    /// A mesh in upright px that grew on this surface.
    pub fn with_growth(self: &Arc<Self>, mut grown: Mesh) -> Self {
        let back = self.pose.upright.inverse();
        grown
            .points
            .iter_mut()
            .for_each(|point| *point = back.transform_point3(*point));
        Self {
            under: Some(self.clone()),
            mesh: Arc::new(grown),
            shell: Arc::default(),
            ..Self::clone(self)
        }
    }

    /// The same shape in other colours, which shares this one's shell.
    pub fn recoloured(&self, mesh: Mesh) -> Self {
        Self {
            mesh: Arc::new(mesh),
            ..self.clone()
        }
    }

    /// This surface, and then all that lie under it.
    pub fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |surface| surface.under.as_deref())
    }

    /// The welded mesh in px, with its topology.
    pub fn shell(&self) -> Result<Arc<Shell>> {
        if let Some(shell) = self.shell.get() {
            return Ok(shell.clone());
        }
        let built = Arc::new(Shell::new(&self.mesh, self.pose.upright)?);
        Ok(self.shell.get_or_init(|| built).clone())
    }

    pub fn bytes(&self) -> usize {
        self.mesh.bytes() * if self.shell.get().is_some() { 6 } else { 2 }
    }
}

/// The corners of the box around some points.
pub fn bounds(points: impl IntoIterator<Item = Vec3>) -> (Vec3, Vec3) {
    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    points.fold((first, first), |(low, high), point| {
        (low.min(point), high.max(point))
    })
}

/// A tangent, turned anticlockwise around its normal by a unit complex number.
pub fn turned(tangent: Vec3, normal: Vec3, by: Vec2) -> Vec3 {
    tangent * by.x + normal.cross(tangent) * by.y
}

/// A vector as a complex number, in the tangent plane whose real axis is `axis`.
pub fn measured(vector: Vec3, axis: Vec3, normal: Vec3) -> Vec2 {
    Vec2::new(vector.dot(axis), vector.dot(normal.cross(axis)))
}

/// Takes a tangent along as its normal swings to another by the shortest way.
pub fn carried(tangent: Vec3, from: Vec3, to: Vec3) -> Vec3 {
    let agreement = 1.0 + from.dot(to);
    if agreement < 1e-6 {
        tangent
    } else {
        tangent - (from + to) * (tangent.dot(to) / agreement)
    }
}

/// The tangent that angles are measured from: to the right when seen from the front.
pub fn reference(normal: Vec3) -> Vec3 {
    Vec3::Y.cross(normal).try_normalize().unwrap_or(Vec3::X)
}

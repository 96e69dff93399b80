//! A mesh as a value in the graph: posed, with a camera, and with the surface that it grew on.
//!
//! The mesh always stays in its file's coordinates, so that it is exported as it came in. What
//! grows on it is converted to those coordinates and takes the same pose.

use std::sync::{Arc, OnceLock};

use super::{Aabb3, Affine3, Camera, Mat3, Mesh, Shell, Vec3};
use crate::base::Result;
use crate::geometry::Rect;

/// The longest side of a surface's bounding box, in px.
pub const SURFACE_SIZE: f64 = 700.0;
/// The page on which fields of position are sampled for a surface, which has no page of its own.
pub const FRONT_PAGE: Rect = Rect::new(0.0, 0.0, 800.0, 800.0);

// Rough estimates of a surface's memory, as multiples of its mesh's.
const MEMORY_WITHOUT_SHELL: usize = 2;
const MEMORY_WITH_SHELL: usize = 6;

/// How a mesh is stood upright, centred and brought to the standard size.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// From the mesh's coordinates to upright px, with its middle at the origin.
    pub upright: Affine3,
    /// The radius of the sphere around the origin that holds the posed mesh, in px.
    pub radius: f64,
    /// Whether z is up in the mesh's coordinates. Otherwise y is.
    pub is_z_up: bool,
}

impl Pose {
    fn new(mesh: &Mesh, is_z_up: bool) -> Self {
        let bounds = Aabb3::around(mesh.used_points());
        let turn = if is_z_up {
            Mat3::from_cols(Vec3::X, -Vec3::Z, Vec3::Y)
        } else {
            Mat3::IDENTITY
        };

        // A mesh with no extent cannot be scaled to any size.
        let scale = SURFACE_SIZE / bounds.longest_side();
        let scale = if scale.is_normal() { scale } else { 1.0 };

        let upright =
            Affine3::from_mat3(turn * scale) * Affine3::from_translation(-bounds.centre());
        let radius = mesh
            .used_points()
            .map(|point| upright.transform_point3(point).length())
            .fold(1.0, f64::max);
        Self {
            upright,
            radius,
            is_z_up,
        }
    }
}

/// A posed mesh. Clones are cheap, and have one shell between them.
#[derive(Clone, Debug)]
pub struct Surface {
    pub mesh: Arc<Mesh>,
    /// What it grew on, which is shown with it and not exported.
    pub under: Option<Arc<Surface>>,
    pub pose: Pose,
    pub camera: Camera,
    /// Built when it is first needed.
    shell: Arc<OnceLock<Arc<Shell>>>,
}

impl Surface {
    pub fn new(mesh: Mesh, is_z_up: bool) -> Self {
        Self {
            pose: Pose::new(&mesh, is_z_up),
            mesh: Arc::new(mesh),
            under: None,
            camera: Camera::default(),
            shell: Arc::default(),
        }
    }

    /// A new surface for a mesh, in upright px, that grew on this one.
    pub fn with_growth(self: &Arc<Self>, mut grown: Mesh) -> Self {
        grown.transform_points(self.pose.upright.inverse());
        Self {
            mesh: Arc::new(grown),
            under: Some(self.clone()),
            pose: self.pose,
            camera: self.camera,
            shell: Arc::default(),
        }
    }

    /// This surface with a mesh that differs only in its colours, so that the shell still serves.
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

    /// The welded mesh in upright px, with its topology.
    pub fn shell(&self) -> Result<Arc<Shell>> {
        if let Some(shell) = self.shell.get() {
            return Ok(shell.clone());
        }

        // It is built outside the lock, since a rayon task that waits for another can deadlock.
        let built = Arc::new(Shell::new(&self.mesh, self.pose.upright)?);
        Ok(self.shell.get_or_init(|| built).clone())
    }

    /// About how much memory it holds, for the cache.
    pub fn bytes(&self) -> usize {
        let factor = match self.shell.get() {
            Some(_) => MEMORY_WITH_SHELL,
            None => MEMORY_WITHOUT_SHELL,
        };
        self.mesh.bytes() * factor
    }
}

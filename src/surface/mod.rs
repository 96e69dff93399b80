//! Triangle meshes: the surfaces that patterns grow on, and the solids that grow.
//!
//! A [`Mesh`] is bare triangles. A [`Surface`] is a mesh as a value in the graph, with a pose and a
//! camera. Its [`Shell`] adds the topology that is needed to walk on it, and to measure its
//! [`curvature`] and its [`geodesic`]s, as Li, Bao, Zhang, Kobayashi and Wonka do in "Geometry
//! Synthesis on Surfaces Using Field-Guided Shape Grammars" (2011). [`shade`] and [`lines`] turn a
//! surface into a picture.
//!
//! Space is right-handed. A mesh keeps its file's coordinates, and its pose takes it to *upright
//! px*: y is up, z is to the front, and lengths are in px, so that one size suits both a page and a
//! surface.

mod aabb;
mod ball_grid;
pub mod curvature;
mod depth_buffer;
pub mod geodesic;
pub mod lines;
mod mesh;
mod posed;
pub mod primitives;
mod rasterise;
pub mod shade;
mod shell;
mod tangent;
#[cfg(test)]
mod tests;
pub mod triangulate;
mod view;

pub use aabb::Aabb3;
pub use ball_grid::BallGrid;
pub use depth_buffer::DepthBuffer;
pub use glam::{DAffine3 as Affine3, DMat3 as Mat3, DVec3 as Vec3};
pub use mesh::{CLAY, FaceSide, Mesh};
pub use posed::{FRONT_PAGE, Pose, SURFACE_SIZE, Surface};
pub use shell::{Shell, SurfacePoint};
pub use tangent::{parallel_transport, reference_tangent, rotate_tangent, tangent_coordinates};
pub use view::{Camera, ViewTransform};

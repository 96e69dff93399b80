//! A mesh that can be walked on: welded, wound one way, and with each face linked to its
//! neighbours.
//!
//! Directions are tangent to the smooth surface that the vertex normals describe, so they do not
//! jump at edges. An edge with other than two faces is a boundary.

mod locate;
mod orientation;
mod walk;

use self::orientation::{face_links, wind_outwards};
use super::mesh::WeldedMesh;
use super::{Affine3, Mesh, Vec3};
use crate::base::{Error, Jagged, Result};

/// The square of an equilateral triangle's side over its area: about 4 / √3.
const SIDE_SQUARED_PER_AREA: f64 = 2.3;
/// Keeps a corner between two tiny sides from dividing by zero.
const SMALLEST_DIVISOR: f64 = 1e-12;
/// Added to each barycentric weight, so that on a face of no area they are equal and not undefined.
const SMALLEST_WEIGHT: f64 = 1e-18;

/// A point on a surface, with the face that holds it. On a plane the face means nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SurfacePoint {
    pub face: u32,
    pub point: Vec3,
}

/// A mesh in upright px, with its topology. It has at least one face with some area.
#[derive(Debug)]
pub struct Shell {
    pub mesh: Mesh,
    /// The unit normal at each vertex.
    pub normals: Vec<Vec3>,
    /// For each point of the mesh that the shell was made from, its vertex here.
    pub vertex_of: Vec<u32>,
    /// From the coordinates of that mesh to upright px.
    pub upright: Affine3,
    /// About how long an edge is, in px.
    pub mean_edge: f64,
    /// The faces around each vertex.
    pub(super) fans: Jagged<u32>,
    /// For each face, the one across the side that starts at each corner.
    adjacent_faces: Vec<[Option<u32>; 3]>,
    /// The unit normal of each face, or zero if it has no area.
    face_normals: Vec<Vec3>,
    /// The area of each face and of all before it.
    cumulative_areas: Vec<f64>,
}

impl Shell {
    /// Builds the shell of a mesh, which `upright` takes to px. It fails if the mesh has no area.
    pub fn new(source: &Mesh, upright: Affine3) -> Result<Self> {
        let WeldedMesh {
            mut mesh,
            vertex_of,
        } = source.weld();
        mesh.transform_points(upright);
        wind_outwards(&mut mesh);

        let cumulative_areas = cumulative_areas(&mesh);
        let area = cumulative_areas.last().copied().unwrap_or(0.0);
        if area <= 0.0 || !area.is_finite() {
            return Err(Error::invalid("the surface has no faces with any area."));
        }

        Ok(Self {
            adjacent_faces: adjacent_faces(&mesh),
            face_normals: face_normals(&mesh),
            normals: vertex_normals(&mesh),
            fans: faces_around_vertices(&mesh),
            mean_edge: (SIDE_SQUARED_PER_AREA * area / mesh.faces.len() as f64).sqrt(),
            mesh,
            vertex_of,
            upright,
            cumulative_areas,
        })
    }

    /// The whole area, in square px.
    pub fn area(&self) -> f64 {
        self.cumulative_areas[self.cumulative_areas.len() - 1]
    }

    /// The vertices that an edge joins to one, in rising order.
    pub fn neighbours(&self, vertex: usize) -> Vec<u32> {
        let mut neighbours: Vec<u32> = self.fans[vertex]
            .iter()
            .flat_map(|&face| self.mesh.faces[face as usize])
            .collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours.retain(|&other| other as usize != vertex);
        neighbours
    }

    /// The vertices of a point's face, each with its barycentric weight. The weights are positive,
    /// and add up to 1.
    pub fn barycentric_weights(&self, at: SurfacePoint) -> [(usize, f64); 3] {
        let normal = self.face_normal(at.face);
        let [a, b, c] = self.face_corners(at.face).map(|corner| corner - at.point);

        // A corner weighs as much as the triangle between the point and the other two.
        let areas = [b.cross(c), c.cross(a), a.cross(b)]
            .map(|cross| cross.dot(normal).max(0.0) + SMALLEST_WEIGHT);
        let total = areas[0] + areas[1] + areas[2];

        let vertices = self.mesh.faces[at.face as usize];
        [0, 1, 2].map(|corner| (vertices[corner] as usize, areas[corner] / total))
    }

    /// The unit normal of the smooth surface at a point.
    pub fn normal(&self, at: SurfacePoint) -> Vec3 {
        let blend: Vec3 = self
            .barycentric_weights(at)
            .into_iter()
            .map(|(vertex, weight)| self.normals[vertex] * weight)
            .sum();
        blend.normalize_or(Vec3::Z)
    }

    fn face_corners(&self, face: u32) -> [Vec3; 3] {
        self.mesh.corners(self.mesh.faces[face as usize])
    }

    fn face_normal(&self, face: u32) -> Vec3 {
        self.face_normals[face as usize]
    }
}

/// The vector along the side of a triangle that starts at one corner.
fn side_vector(corners: [Vec3; 3], side: usize) -> Vec3 {
    corners[(side + 1) % 3] - corners[side]
}

fn cumulative_areas(mesh: &Mesh) -> Vec<f64> {
    let mut areas = Vec::with_capacity(mesh.faces.len());
    let mut total = 0.0;
    for &face in &mesh.faces {
        total += mesh.scaled_normal(face).length() / 2.0;
        areas.push(total);
    }
    areas
}

/// The face across each side of each face. Where two are still wound against each other, as they
/// must be somewhere on a Möbius strip, the edge between them counts as a boundary.
fn adjacent_faces(mesh: &Mesh) -> Vec<[Option<u32>; 3]> {
    face_links(mesh)
        .into_iter()
        .map(|links| links.map(|link| link?.face_if_wound_alike()))
        .collect()
}

fn face_normals(mesh: &Mesh) -> Vec<Vec3> {
    let normal = |&face: &[u32; 3]| mesh.scaled_normal(face).normalize_or_zero();
    mesh.faces.iter().map(normal).collect()
}

/// The faces' normals are weighted as by Max (1999), which gives the true normal wherever the
/// vertices lie on a sphere.
fn vertex_normals(mesh: &Mesh) -> Vec<Vec3> {
    let mut normals = vec![Vec3::ZERO; mesh.points.len()];
    for &face in &mesh.faces {
        let corners = mesh.corners(face);
        for (corner, vertex) in face.into_iter().enumerate() {
            let to_next = corners[(corner + 1) % 3] - corners[corner];
            let to_previous = corners[(corner + 2) % 3] - corners[corner];
            let divisor = to_next.length_squared() * to_previous.length_squared();
            normals[vertex as usize] += to_next.cross(to_previous) / divisor.max(SMALLEST_DIVISOR);
        }
    }

    for normal in &mut normals {
        *normal = normal.normalize_or(Vec3::Z);
    }
    normals
}

fn faces_around_vertices(mesh: &Mesh) -> Jagged<u32> {
    let faces = mesh.faces.iter().enumerate();
    let entries =
        faces.flat_map(|(face, vertices)| vertices.map(|vertex| (vertex as usize, face as u32)));
    Jagged::grouped(mesh.points.len(), entries)
}

//! An indexed triangle mesh, with a colour for each face.
//!
//! It stores no topology, and may hold anything that a file can: repeated points, faces with no
//! area, and faces wound either way. [`Mesh::weld`] and [`Mesh::sorted_sides`] are the first steps
//! in recovering which faces meet.

use rayon::slice::ParallelSliceMut;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Aabb3, Affine3, Vec3};
use crate::base::convert::round_int;
use crate::base::{Result, limits, parallel};
use crate::geometry::Colour;

/// The colour of a mesh that has none of its own.
pub const CLAY: Colour = Colour([0xd9, 0xcf, 0xc1, 255]);
/// A corner lies on a crease unless the cosine between its normal and its face's is over this: 40°.
const CREASE_COSINE: f64 = 0.77;
/// Points are welded on a grid whose cells are this fraction of the mesh's longest side.
const WELD_PRECISION: f64 = 1e-6;

/// Coloured triangles.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Vec3>,
    /// The indices of each face's points, anticlockwise as seen from outside.
    pub faces: Vec<[u32; 3]>,
    /// One for each face.
    pub colours: Vec<Colour>,
}

/// The result of [`Mesh::weld`].
pub struct WeldedMesh {
    pub mesh: Mesh,
    /// For each point of the old mesh, its index in the new one.
    pub vertex_of: Vec<u32>,
}

impl Mesh {
    /// A mesh in the colour of [`CLAY`].
    pub fn new(points: Vec<Vec3>, faces: Vec<[u32; 3]>) -> Self {
        Self {
            points,
            colours: vec![CLAY; faces.len()],
            faces,
        }
    }

    /// Refuses a mesh of too many faces.
    pub fn check_size(faces: usize) -> Result<()> {
        limits::TRIANGLES.check(
            faces as f64,
            || "this".into(),
            "Try a larger size, or simpler meshes.",
        )
    }

    /// Adds a transformed copy of another mesh, in its own colours unless one is given.
    pub fn append(&mut self, other: &Self, transform: Affine3, colour: Option<Colour>) {
        let offset = self.points.len() as u32;
        let points = other.points.iter();
        self.points
            .extend(points.map(|&point| transform.transform_point3(point)));

        // A mirror would turn the faces inside out, so they are wound the other way.
        let is_mirrored = transform.matrix3.determinant() < 0.0;
        self.faces.extend(other.faces.iter().map(|&[a, b, c]| {
            let face = if is_mirrored { [a, c, b] } else { [a, b, c] };
            face.map(|corner| offset + corner)
        }));

        let colours = other.colours.iter();
        self.colours
            .extend(colours.map(|&original| colour.unwrap_or(original)));
    }

    /// Moves every point. The faces keep their winding, so `transform` should not mirror.
    pub fn transform_points(&mut self, transform: Affine3) {
        for point in &mut self.points {
            *point = transform.transform_point3(*point);
        }
    }

    pub fn point(&self, index: u32) -> Vec3 {
        self.points[index as usize]
    }

    /// The points that a face's indices stand for.
    pub fn corners(&self, face: [u32; 3]) -> [Vec3; 3] {
        face.map(|corner| self.point(corner))
    }

    /// The corners of all the faces. Unlike `points`, this leaves out strays that no face uses.
    pub fn used_points(&self) -> impl Iterator<Item = Vec3> {
        self.faces.iter().flat_map(|&face| self.corners(face))
    }

    /// A face's outward normal, with a length of twice its area.
    pub fn scaled_normal(&self, face: [u32; 3]) -> Vec3 {
        let [a, b, c] = self.corners(face);
        (b - a).cross(c - a)
    }

    /// For each point, the mean normal of the faces around it, weighted by the square roots of
    /// their areas.
    pub fn normals(&self) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; self.points.len()];
        for &face in &self.faces {
            let scaled = self.scaled_normal(face);
            let weighted = scaled.normalize_or_zero() * scaled.length().sqrt();
            for corner in face {
                sums[corner as usize] += weighted;
            }
        }
        sums.into_iter().map(Vec3::normalize_or_zero).collect()
    }

    /// The normals to shade a face's corners by: the `normals` of its points, except at a crease,
    /// where the face's own keeps the crease sharp.
    pub fn corner_normals(&self, face: [u32; 3], normals: &[Vec3]) -> [Vec3; 3] {
        let flat = self.scaled_normal(face).normalize_or(Vec3::Z);
        face.map(|corner| {
            let smooth = normals[corner as usize];
            if smooth.dot(flat) > CREASE_COSINE {
                smooth
            } else {
                flat
            }
        })
    }

    /// Merges the points that lie at one place. Faces that collapse as a result are dropped, and so
    /// are those that repeat an earlier face.
    pub fn weld(&self) -> WeldedMesh {
        let mut welded = self.merge_points();

        let mut seen = FxHashSet::default();
        for (old_face, &colour) in self.faces.iter().zip(&self.colours) {
            let face = old_face.map(|corner| welded.vertex_of[corner as usize]);
            let mut sorted = face;
            sorted.sort_unstable();
            if sorted[0] == sorted[1] || sorted[1] == sorted[2] {
                continue;
            }

            let is_new = seen.insert(sorted);
            if is_new {
                welded.mesh.faces.push(face);
                welded.mesh.colours.push(colour);
            }
        }
        welded
    }

    /// A mesh with no faces yet, and with the first of the points in each cell of the welding grid.
    fn merge_points(&self) -> WeldedMesh {
        let bounds = Aabb3::around(self.used_points());
        let cell_size = WELD_PRECISION * bounds.longest_side().max(f64::MIN_POSITIVE);

        let mut mesh = Self::default();
        let mut vertex_of = Vec::with_capacity(self.points.len());
        let mut vertex_in_cell = FxHashMap::default();
        for &point in &self.points {
            let cell = ((point - bounds.min) / cell_size).to_array().map(round_int);
            let vertex = *vertex_in_cell.entry(cell).or_insert_with(|| {
                mesh.points.push(point);
                mesh.points.len() as u32 - 1
            });
            vertex_of.push(vertex);
        }
        WeldedMesh { mesh, vertex_of }
    }

    /// Every side of every face, sorted so that the sides on one edge stand together.
    pub fn sorted_sides(&self) -> Vec<FaceSide> {
        let mut sides = parallel::par_map(3 * self.faces.len(), |id| FaceSide::new(self, id));
        sides.par_sort_unstable_by_key(|side| {
            // One wide number compares faster than two narrow ones.
            let [low, high] = side.ends.map(u64::from);
            (low << 32 | high, side.id)
        });
        sides
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..])
            + size_of_val(&self.faces[..])
            + size_of_val(&self.colours[..])
    }
}

/// One side of one face: a half-edge.
#[derive(Clone, Copy, Debug)]
pub struct FaceSide {
    /// The indices of its two points, the lower first, whichever way it runs.
    pub ends: [u32; 2],
    /// Three times its face, plus the corner at which it starts.
    id: u32,
}

impl FaceSide {
    fn new(mesh: &Mesh, id: usize) -> Self {
        let face = mesh.faces[id / 3];
        let start = face[id % 3];
        let end = face[(id + 1) % 3];
        Self {
            ends: [start.min(end), start.max(end)],
            id: id as u32,
        }
    }

    pub fn face(self) -> usize {
        self.id as usize / 3
    }

    /// The corner of its face at which it starts: 0, 1 or 2.
    pub fn corner(self) -> usize {
        self.id as usize % 3
    }

    /// The index of the point at which it starts.
    pub fn start(self, mesh: &Mesh) -> u32 {
        mesh.faces[self.face()][self.corner()]
    }

    /// The index of the point of its face that is not on it.
    pub fn opposite_corner(self, mesh: &Mesh) -> u32 {
        mesh.faces[self.face()][(self.corner() + 2) % 3]
    }

    pub fn is_on_same_edge(&self, other: &Self) -> bool {
        self.ends == other.ends
    }
}

//! Coloured triangles, with no topology.

use super::{Affine3, Vec3};
use crate::base::{Result, limits};
use crate::geometry::Colour;

/// The colour of a mesh that has none of its own.
pub const CLAY: Colour = Colour([0xd9, 0xcf, 0xc1, 255]);
/// A corner whose normal leans further from its face's than this cosine lies on a crease.
const CREASE: f64 = 0.77;

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Vec3>,
    /// Anticlockwise from outside.
    pub faces: Vec<[u32; 3]>,
    /// One for each face.
    pub colours: Vec<Colour>,
}

impl Mesh {
    pub fn new(points: Vec<Vec3>, faces: Vec<[u32; 3]>) -> Self {
        Self {
            points,
            colours: vec![CLAY; faces.len()],
            faces,
        }
    }

    pub fn check_size(faces: usize) -> Result<()> {
        limits::TRIANGLES.check(
            faces as f64,
            || "this".into(),
            "Try a larger size, or simpler meshes.",
        )
    }

    /// Adds a moved copy of another, in its own colours unless one is given.
    pub fn append(&mut self, other: &Self, transform: Affine3, colour: Option<Colour>) {
        let (first, is_mirrored) = (
            self.points.len() as u32,
            transform.matrix3.determinant() < 0.0,
        );
        self.points.extend(
            other
                .points
                .iter()
                .map(|&point| transform.transform_point3(point)),
        );
        self.faces.extend(other.faces.iter().map(|&[a, b, c]| {
            if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|corner| first + corner)
        }));
        self.colours
            .extend(other.colours.iter().map(|&own| colour.unwrap_or(own)));
    }

    pub fn corners(&self, face: [u32; 3]) -> [Vec3; 3] {
        face.map(|corner| self.points[corner as usize])
    }

    /// For each point, the mean of the normals around it, by their area.
    pub fn normals(&self) -> Vec<Vec3> {
        let mut normals = vec![Vec3::ZERO; self.points.len()];
        for &face in &self.faces {
            let [a, b, c] = self.corners(face);
            let normal = (b - a).cross(c - a).normalize_or_zero();
            face.into_iter().for_each(|corner| {
                normals[corner as usize] += normal * (b - a).cross(c - a).length().sqrt()
            });
        }
        normals.into_iter().map(Vec3::normalize_or_zero).collect()
    }

    /// The normals to shade a face's corners by: those of its points, but its own at a crease.
    pub fn corner_normals(&self, face: [u32; 3], normals: &[Vec3]) -> [Vec3; 3] {
        let [a, b, c] = self.corners(face);
        let own = (b - a).cross(c - a).normalize_or(Vec3::Z);
        face.map(|corner| {
            Some(normals[corner as usize])
                .filter(|smooth| smooth.dot(own) > CREASE)
                .unwrap_or(own)
        })
    }

    /// Makes one point of those at the same place, and drops the faces that have no area or stand twice.
    /// Also gives each old point's new number.
    pub fn welded(&self) -> (Self, Vec<u32>) {
        let (low, high) = super::bounds(self.faces.iter().flat_map(|&face| self.corners(face)));
        let (grain, mut welded) = (
            1e-6 * (high - low).max_element().max(f64::MIN_POSITIVE),
            Self::default(),
        );
        let mut known = rustc_hash::FxHashMap::default();
        let number = |point: &Vec3| {
            *known
                .entry(
                    ((*point - low) / grain)
                        .round()
                        .to_array()
                        .map(|part| part as i64),
                )
                .or_insert_with(|| {
                    welded.points.push(*point);
                    welded.points.len() as u32 - 1
                })
        };
        let numbers: Vec<u32> = self.points.iter().map(number).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        for (face, &colour) in self
            .faces
            .iter()
            .map(|face| face.map(|corner| numbers[corner as usize]))
            .zip(&self.colours)
        {
            let mut sorted = face;
            sorted.sort_unstable();
            if sorted[0] != sorted[1] && sorted[1] != sorted[2] && seen.insert(sorted) {
                welded.faces.push(face);
                welded.colours.push(colour);
            }
        }
        (welded, numbers)
    }

    /// Each side of each face as its two points, the lower first, and three times the face plus the side. Sorted,
    /// so that the sides of one edge stand together.
    pub fn sides(&self) -> Vec<([u32; 2], u32)> {
        use rayon::slice::ParallelSliceMut;
        let side = |number: usize| {
            let [a, b] =
                [number % 3, (number + 1) % 3].map(|corner| self.faces[number / 3][corner]);
            ([a.min(b), a.max(b)], number as u32)
        };
        let mut sides = crate::base::parallel::par_map(3 * self.faces.len(), side);
        sides.par_sort_unstable_by_key(|&([low, high], number)| {
            (u64::from(low) << 32 | u64::from(high), number)
        });
        sides
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..])
            + size_of_val(&self.faces[..])
            + size_of_val(&self.colours[..])
    }
}

//! Reads closed polyhedra as an example (section 7).
//!
//! Each triangle is labelled by its colour and its normal, and a stroke is an edge between two
//! different labels. The lowest faces count as the ground, so the walls meet the ground where the
//! solids stand on it. In the example, z is up.

use super::align::{MIN_TOLERANCE, align_directions};
use super::{Example, ExampleStroke, check_point_count};
use crate::base::{Error, Result};
use crate::by_example::alphabet::{FaceLabel, FaceLabelId, GROUND, HalfEdgeLabel};
use crate::geometry::{Labels, direction};
use crate::surface::{Aabb3, Affine3, FaceSide, Mat3, Mesh, SURFACE_SIZE, Surface, Vec3};

/// A face points straight down if the z of its normal is below this.
const DOWNWARD_Z: f64 = -0.999;
/// A face that points down is on the ground if it is within this height of the lowest point.
const GROUND_TOLERANCE: f64 = 2e-3 * SURFACE_SIZE;
/// Two faces are parallel if the cross product of their normals is no longer than this.
const PARALLEL_SINE: f64 = 1e-6;

impl Example {
    /// Reads a mesh. Faces, and edges, that differ by less than `degrees` count as parallel.
    pub fn of_surface(surface: &Surface, degrees: f64) -> Result<Self> {
        // A closed mesh has about half as many points as triangles.
        let point_count = surface.mesh.faces.len() as f64 / 2.0;
        check_point_count(point_count, "Use a small model with flat faces.")?;

        let mesh = welded_with_z_up(surface);
        let mut example = Self::new(true);
        let face_labels = example.label_triangles(&mesh, degrees)?;
        example.add_creases(&mesh, &face_labels)?;
        example.align_solid_strokes(degrees);
        example.points = mesh.points;
        Ok(example)
    }

    /// The face label of each triangle. Some of them must be the ground.
    fn label_triangles(&mut self, mesh: &Mesh, degrees: f64) -> Result<Vec<FaceLabelId>> {
        let lowest = Aabb3::around(mesh.points.iter().copied()).min;

        let mut labels = Vec::with_capacity(mesh.faces.len());
        for (triangle, normal) in aligned_normals(mesh, degrees).into_iter().enumerate() {
            let colour = mesh.colours[triangle];
            let corner = mesh.points[mesh.faces[triangle][0] as usize];
            if normal.z < DOWNWARD_Z && corner.z < lowest.z + GROUND_TOLERANCE {
                labels.push(GROUND);
            } else {
                labels.push(self.intern_face(FaceLabel {
                    fill: Some(colour),
                    names: Labels::from_names([orientation_name(normal), &colour.hex()]),
                    normal,
                }));
            }
        }

        if !labels.contains(&GROUND) {
            let error = Error::invalid(
                "the example needs a flat bottom to stand on, with its faces turned outwards.",
            );
            return Err(error.hint("Check which axis is \"up\"."));
        }
        Ok(labels)
    }

    /// Adds a stroke for each edge of the mesh that lies between two different face labels.
    fn add_creases(&mut self, mesh: &Mesh, face_labels: &[FaceLabelId]) -> Result<()> {
        // The sides of triangles are numbered as three times the triangle, plus the corner.
        for sides_of_edge in mesh.sorted_sides().chunk_by(FaceSide::is_on_same_edge) {
            let &[side, opposite] = sides_of_edge else {
                return Err(not_closed_error());
            };
            if side.start(mesh) == opposite.start(mesh) {
                return Err(not_closed_error());
            }

            let face_after = face_labels[side.face()];
            let face_before = face_labels[opposite.face()];
            if face_after == face_before {
                continue;
            }

            let [low, high] = side.ends;
            let mut ends = [low as usize, high as usize];
            if side.start(mesh) != low {
                ends.reverse();
            }
            let span = mesh.points[ends[1]] - mesh.points[ends[0]];
            let label = HalfEdgeLabel::new(span, face_after, face_before);
            self.strokes.push(ExampleStroke { ends, label });
        }
        Ok(())
    }

    /// Gives each stroke a unit direction that lies exactly in both of its faces.
    fn align_solid_strokes(&mut self, degrees: f64) {
        let rough_directions = align_directions(&self.stroke_directions(), degrees, |unit| unit);
        for (stroke, rough) in self.strokes.iter_mut().zip(rough_directions) {
            let normal_after = self.faces[stroke.label.face_after.index()].normal;
            let normal_before = self.faces[stroke.label.face_before.index()].normal;

            // Two colours in one plane have no line of intersection, so the stroke keeps its own.
            let intersection = normal_after.cross(normal_before);
            let line = if intersection.length() > PARALLEL_SINE {
                intersection
            } else {
                rough.reject_from_normalized(normal_after)
            };
            stroke.label.direction = line.normalize_or(rough) * line.dot(rough).signum();
        }
    }
}

/// The surface's mesh, turned from y up to z up, with one point for those at the same position.
fn welded_with_z_up(surface: &Surface) -> Mesh {
    let y_up_to_z_up = Affine3::from_mat3(Mat3::from_cols(Vec3::X, Vec3::Z, -Vec3::Y));
    let mut upright = Mesh::default();
    upright.append(&surface.mesh, y_up_to_z_up * surface.pose.upright, None);
    upright.weld().mesh
}

/// The unit normal of each triangle, with those that are nearly parallel made exactly so.
fn aligned_normals(mesh: &Mesh, degrees: f64) -> Vec<Vec3> {
    // These are as long as twice the area, so large triangles count for more.
    let weighted_normals: Vec<Vec3> = mesh
        .faces
        .iter()
        .map(|&face| mesh.corners(face))
        .map(|[a, b, c]| (b - a).cross(c - a))
        .collect();

    // A very small component was meant to be 0, which makes walls upright and roofs level.
    let negligible = Vec3::splat(direction(degrees.max(MIN_TOLERANCE) / 2.0).y);
    align_directions(&weighted_normals, degrees, |unit| {
        Vec3::select(unit.abs().cmplt(negligible), Vec3::ZERO, unit).normalize_or(unit)
    })
}

/// The name by which the user can ask for more or less of such a face.
fn orientation_name(normal: Vec3) -> &'static str {
    if normal.z == 0.0 {
        "wall"
    } else if normal.z > 0.0 {
        "roof"
    } else {
        "underside"
    }
}

fn not_closed_error() -> Error {
    Error::invalid(
        "the example must be closed solids: each edge needs two faces that agree on their outside.",
    )
}

//! Reads a polyhedron as an example (section 7).

use super::{Sketch, UNMEASURED, aligned};
use crate::base::{Error, Result, limits};
use crate::by_example::alphabet::{Face, GROUND, Label};
use crate::geometry::{Labels, Pen, direction};
use crate::surface::{Affine3, Mat3, Mesh, SIDE, Surface, Vec3, bounds};

impl Sketch {
    /// It is turned so that z is up. Its lowest faces are taken away, and its walls meet the ground there.
    pub fn of_surface(surface: &Surface, degrees: f64) -> Result<Self> {
        let hint = "Use a small model with flat faces.";
        limits::EXAMPLE_POINTS.check(
            surface.mesh.faces.len() as f64 / 2.0,
            || "the example".into(),
            hint,
        )?;
        let mut upright = Mesh::default();
        upright.append(
            &surface.mesh,
            Affine3::from_mat3(Mat3::from_cols(Vec3::X, Vec3::Z, -Vec3::Y)) * surface.pose.upright,
            None,
        );
        let mesh = upright.welded().0;
        let areas: Vec<Vec3> = mesh
            .faces
            .iter()
            .map(|&face| mesh.corners(face))
            .map(|[a, b, c]| (b - a).cross(c - a))
            .collect();
        let small = direction(degrees.max(0.02) / 2.0).y;
        let normals = aligned(&areas, degrees, |unit| {
            Vec3::select(unit.abs().cmplt(Vec3::splat(small)), Vec3::ZERO, unit).normalize_or(unit)
        });
        let (mut sketch, floor) = (Self::new(true), bounds(mesh.points.iter().copied()).0.z);
        let face = |place: usize| {
            let (normal, colour) = (normals[place], mesh.colours[place]);
            if normal.z < -0.999
                && mesh.points[mesh.faces[place][0] as usize].z < floor + 2e-3 * SIDE
            {
                return GROUND;
            }
            let kind = if normal.z == 0.0 {
                "wall"
            } else if normal.z > 0.0 {
                "roof"
            } else {
                "underside"
            };
            sketch.face(Face {
                fill: Some(colour),
                labels: Labels::of([kind, &colour.hex()]),
                normal,
            })
        };
        let faces: Vec<_> = (0..mesh.faces.len()).map(face).collect();
        if !faces.contains(&GROUND) {
            return Err(Error::invalid(
                "the example needs a flat bottom to stand on, with its faces turned outwards. Check which axis is \"up\".",
            ));
        }
        for sides in mesh.sides().chunk_by(|one, other| one.0 == other.0) {
            let start = |side: u32| mesh.faces[side as usize / 3][side as usize % 3];
            let ([low, high], one, other) = match *sides {
                [(ends, one), (_, other)] if start(one) != start(other) => (ends, one, other),
                _ => {
                    return Err(Error::invalid(
                        "the example must be closed solids: each edge needs two faces that agree on their outside.",
                    ));
                }
            };
            let [after, before] = [one, other].map(|side| faces[side as usize / 3]);
            let ends = if start(one) == low {
                [low, high]
            } else {
                [high, low]
            }
            .map(|point| point as usize);
            let label = Label {
                direction: mesh.points[ends[1]] - mesh.points[ends[0]],
                after,
                before,
                pen: Pen::default(),
                labels: Labels::NONE,
                lengths: UNMEASURED,
            };
            sketch
                .strokes
                .extend((after != before).then_some((ends, label)));
        }
        let spans: Vec<Vec3> = sketch
            .strokes
            .iter()
            .map(|stroke| stroke.1.direction)
            .collect();
        // An edge must lie exactly in both its faces.
        for ((_, label), near) in sketch
            .strokes
            .iter_mut()
            .zip(aligned(&spans, degrees, |unit| unit))
        {
            let [one, other] = [label.after, label.before].map(|face| sketch.faces[face.0].normal);
            let line = Some(one.cross(other))
                .filter(|line| line.length() > 1e-6)
                .unwrap_or(near.reject_from_normalized(one));
            label.direction = line.normalize_or(near) * line.dot(near).signum();
        }
        sketch.points = mesh.points;
        Ok(sketch)
    }
}

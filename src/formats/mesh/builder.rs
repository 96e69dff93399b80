//! Collects the points and polygons that a reader finds into a mesh of triangles.
//!
//! It checks each one as it arrives, so the mesh has only finite points, only faces whose corners
//! exist, and no more triangles than the limit.

use crate::base::{Error, Result};
use crate::geometry::Colour;
use crate::surface::{CLAY, Mesh, Vec3, triangulate};

/// Coordinates must be smaller than this, so that products of a few of them stay finite.
const COORDINATE_LIMIT: f64 = 1e30;

#[derive(Default)]
pub struct MeshBuilder {
    mesh: Mesh,
    /// The colour of each point, where the file gives one.
    point_colours: Vec<Option<Colour>>,
}

impl MeshBuilder {
    pub fn point_count(&self) -> usize {
        self.mesh.points.len()
    }

    pub fn add_point(&mut self, point: Vec3, colour: Option<Colour>) -> Result<()> {
        let is_in_range = point.is_finite() && point.abs().max_element() < COORDINATE_LIMIT;
        if !is_in_range {
            return Err(Error::invalid("a point is not at a finite place."));
        }

        self.mesh.points.push(point);
        self.point_colours.push(colour);
        Ok(())
    }

    /// Cuts a polygon into triangles and adds them. Its corners are indices of points, from 0.
    ///
    /// If the polygon has no colour, each triangle takes that of its first corner.
    pub fn add_polygon(&mut self, corners: &[usize], colour: Option<Colour>) -> Result<()> {
        let positions: Vec<Vec3> = corners
            .iter()
            .map(|&corner| self.position(corner))
            .collect::<Result<_>>()?;

        for triangle in triangulate::polygon(&positions) {
            let face = triangle.map(|index| corners[index]);
            let face_colour = colour.or(self.point_colours[face[0]]).unwrap_or(CLAY);
            self.mesh.faces.push(face.map(|corner| corner as u32));
            self.mesh.colours.push(face_colour);
        }
        Mesh::check_size(self.mesh.faces.len())
    }

    pub fn finish(self) -> Mesh {
        self.mesh
    }

    fn position(&self, corner: usize) -> Result<Vec3> {
        self.mesh.points.get(corner).copied().ok_or_else(|| {
            // Messages count from 1. An index before the first point has wrapped around, and is
            // shown as zero or a negative number.
            let number = corner.wrapping_add(1).cast_signed();
            let count = self.point_count();
            Error::invalid(format!(
                "a face uses point {number}, and there are {count}."
            ))
        })
    }
}

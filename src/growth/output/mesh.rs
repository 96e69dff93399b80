//! Builds one mesh from grown geometry, with a tube for each line.
//!
//! Threads build parts of it, which are joined in order, so their number makes no difference.

use std::ops::Range;

use super::GrownGeometry;
use super::tube::{tube, tube_face_count};
use crate::base::{Result, parallel};
use crate::growth::lines::GrownLine;
use crate::growth::shapes::Instance;
use crate::surface::{Affine3, CLAY, Mesh, Vec3};

impl GrownGeometry {
    pub fn mesh(&self) -> Result<Mesh> {
        Mesh::check_size(self.face_count())?;

        // Each item is a whole mesh, so even a few are worth sharing among threads.
        let weight = usize::MAX;
        let item_count = self.lines.len() + self.instances.len();
        let parts = parallel::par_chunk_per_thread(item_count, weight, |items| self.part(items));

        let mut parts = parts.into_iter();
        let mut mesh = parts.next().unwrap_or_default();
        for part in parts {
            mesh.append(&part, Affine3::IDENTITY, None);
        }
        Ok(mesh)
    }

    fn face_count(&self) -> usize {
        let of_shape = |instance: &Instance| self.asset_of(instance).solid().faces.len();
        let of_line = |line: &GrownLine| tube_face_count(line.knots.len());

        let shape_faces: usize = self.instances.iter().map(of_shape).sum();
        let line_faces: usize = self.lines.iter().map(of_line).sum();
        shape_faces + line_faces
    }

    /// The mesh of some items, which are numbered through the lines and then through the shapes.
    fn part(&self, items: Range<usize>) -> Mesh {
        let mut mesh = Mesh::default();
        for item in items {
            if let Some(line) = self.lines.get(item) {
                let colour = line.colour.unwrap_or(CLAY);
                mesh.append(&tube(&line.knots), Affine3::IDENTITY, Some(colour));
            } else {
                self.append_shape(&self.instances[item - self.lines.len()], &mut mesh);
            }
        }
        mesh
    }

    fn append_shape(&self, instance: &Instance, mesh: &mut Mesh) {
        let asset = self.asset_of(instance);
        let colour = instance.colour.filter(|_| !asset.keeps_colours);

        // Shrinking opens a gap between neighbours, and leaves their height as it is.
        let scale = instance.drawn_scale;
        let shrink = Affine3::from_scale(Vec3::new(scale, scale, 1.0));
        mesh.append(asset.solid(), instance.frame * shrink, colour);
    }
}

//! Mappers that scale, turn and move each face or edge around its centre.
//!
//! Every cell is lifted out of the map as a shape by itself, so neighbours come apart.

use super::each_cell;
use super::face_outline::push_outline;
use super::place::Alignment;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, Curves, Vec2, about_pivot, rotation};
use crate::planar::{Cell, CellId, CellKind, Pattern};

/// A change of size, angle and place, which may differ from cell to cell.
pub struct Adjustment {
    pub scale: Field<f64>,
    /// In degrees, clockwise.
    pub angle: Field<f64>,
    pub move_x: Field<f64>,
    pub move_y: Field<f64>,
}

impl Adjustment {
    /// The transform that first aligns a shape, and then adjusts it by the values at a site.
    pub(super) fn transform(&self, site: &Site, alignment: Alignment) -> Result<Affine> {
        let turn = rotation(self.angle.at(site)?);
        let scale = Affine::scale(self.scale.at(site)?);
        let shift = Vec2::new(self.move_x.at(site)?, self.move_y.at(site)?);

        let linear = turn * scale * alignment.scaling;
        Ok(about_pivot(
            linear,
            alignment.pivot,
            alignment.target + shift,
        ))
    }

    /// The transform of a cell around its centre, or the identity if it is not selected.
    fn around_centre(&self, cell_site: &Site, select: &Field<bool>) -> Result<Affine> {
        if !select.at(cell_site)? {
            return Ok(Affine::IDENTITY);
        }
        let centre = cell_site.point;
        self.transform(cell_site, Alignment::unscaled(centre, centre))
    }
}

/// Adjusts the selected faces, each with its outline. The others stay where they are.
pub fn transform_faces(
    site: &Site,
    pattern: &Pattern,
    adjustment: &Adjustment,
    select: &Field<bool>,
) -> Result<Pattern> {
    each_cell::redraw_faces(site, pattern, false, |face_site, map, face, out| {
        let transform = adjustment.around_centre(face_site, select)?;
        push_outline(out, map, face, transform);
        Ok(())
    })
}

/// Adjusts the selected edges. The old faces are gone, and any that the result has are new.
pub fn transform_edges(
    site: &Site,
    pattern: &Pattern,
    adjustment: &Adjustment,
    select: &Field<bool>,
) -> Result<Pattern> {
    let draw_edge = |edge_site: &Site, cell: &Cell, out: &mut Curves| -> Result<()> {
        if let CellId::Edge(edge) = cell.id {
            let transform = adjustment.around_centre(edge_site, select)?;
            let points = cell.map.points(edge.forwards());
            out.push(
                points.map(|point| transform * point),
                cell.map.edge_as_line(edge),
            );
        }
        Ok(())
    };
    each_cell::redraw(site, pattern, CellKind::Edge, false, draw_edge)
}

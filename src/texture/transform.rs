//! Mappers that scale, turn and move each face or edge around its own centre.

use super::each_cell;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, Curves, Line, Point, Vec2, pivoted, rotation};
use crate::planar::{Cell, CellId, CellKind, FaceId, Pattern, PlanarMap};

/// A change of size, angle and place, which may differ from cell to cell.
pub struct Adjustment {
    pub scale: Field<f64>,
    pub angle: Field<f64>,
    pub move_x: Field<f64>,
    pub move_y: Field<f64>,
}

impl Adjustment {
    /// The change for one cell, applied after `first`, which takes `pivot` to `target`.
    pub fn at(&self, cell: &Site, first: Affine, pivot: Point, target: Point) -> Result<Affine> {
        let change = rotation(self.angle.at(cell)?) * Affine::scale(self.scale.at(cell)?) * first;
        Ok(pivoted(
            change,
            pivot,
            target + Vec2::new(self.move_x.at(cell)?, self.move_y.at(cell)?),
        ))
    }

    fn in_place(&self, cell: &Site, select: &Field<bool>) -> Result<Affine> {
        if select.at(cell)? {
            self.at(cell, Affine::IDENTITY, cell.point, cell.point)
        } else {
            Ok(Affine::IDENTITY)
        }
    }
}

pub fn transform_faces(
    site: &Site,
    pattern: &Pattern,
    adjustment: &Adjustment,
    select: &Field<bool>,
) -> Result<Pattern> {
    each_cell::redraw_faces(site, pattern, false, |cell, map, face, out| {
        push_contour(out, map, face, adjustment.in_place(cell, select)?);
        Ok(())
    })
}

/// Adds a face as a shape of its own, edge by edge so that its corners stay vertices. Its seams
/// become lines, since it no longer lies against the border that explained them.
pub fn push_contour(out: &mut Curves, map: &PlanarMap, face: FaceId, transform: Affine) {
    let area = map.area(face);
    let inside = Some(out.push_area(area));
    for half in map.boundary(face) {
        let dangles = map.face_of(half.twin()) == face;
        let line = map.line(half.edge());
        if dangles && (line.seam || !half.is_forwards()) {
            continue;
        }
        let line = Line {
            key: area.key.and(line.key),
            seam: false,
            ..line
        };
        let line = if half.is_forwards() {
            line
        } else {
            line.reversed()
        };
        out.push(
            map.points(half).map(|point| transform * point),
            line.between(inside.filter(|_| !dangles), None),
        );
    }
}

/// The edges come apart, so the old faces are gone. Any that the result has are new.
pub fn transform_edges(
    site: &Site,
    pattern: &Pattern,
    adjustment: &Adjustment,
    select: &Field<bool>,
) -> Result<Pattern> {
    each_cell::redraw(
        site,
        pattern,
        CellKind::Edge,
        false,
        |cell, Cell { map, id }, out| {
            if let CellId::Edge(edge) = *id {
                let transform = adjustment.in_place(cell, select)?;
                out.push(
                    map.points(edge.forwards()).map(|point| transform * point),
                    map.line(edge),
                );
            }
            Ok(())
        },
    )
}

//! What a rule that the user writes may draw from a cell: its outline, a shape matched to it, or a
//! pattern inside it. These follow the adjacency and geometry operators of Loi, 3.4.2.
//!
//! The *for each* nodes and the scripts both call these functions, so the two cannot drift apart.

use super::face_outline::push_outline;
use super::fill::pattern_in_region;
use super::place::{Alignment, FaceFit};
use crate::base::{Error, Result};
use crate::field::{Field, Site};
use crate::geometry::{Affine, BorderMode, Curves, Point, Shape, about_pivot, segment_to_segment};
use crate::planar::{Cell, CellId, FaceId, Pattern};

/// A face's contour or an edge's curve, where it lies on the page. A vertex gives an empty shape.
pub fn outline(cell: &Cell) -> Shape {
    let map = &cell.map;
    let mut curves = Curves::default();
    match cell.id {
        CellId::Face(face) => push_outline(&mut curves, map, face, Affine::IDENTITY),
        CellId::Edge(edge) => curves.push(map.points(edge.forwards()), map.edge_as_line(edge)),
        CellId::Vertex(_) => {}
    }
    shape_with_centre(curves, cell.centre())
}

/// Moves a shape so that its point `from` lands on `to`.
pub fn match_point(shape: &Shape, from: Point, to: Point) -> Shape {
    shape.transformed(Affine::translate(to - from))
}

/// Turns, scales and moves a shape so that its two points `from` land on `to`. `height` scales it
/// further, across the line through them.
pub fn match_points(shape: &Shape, from: [Point; 2], to: [Point; 2], height: f64) -> Result<Shape> {
    let transform = segment_to_segment(from, to, height).ok_or_else(|| {
        Error::invalid("the two points of the shape are the same, so they give no direction.")
    })?;
    Ok(shape.transformed(transform))
}

/// Moves a shape into a face, and sizes it as `fit` says.
pub fn match_face(shape: &Shape, cell: &Cell, fit: FaceFit) -> Result<Shape> {
    let alignment = Alignment::in_face(shape, &cell.map, require_face(cell)?, fit);
    let transform = about_pivot(alignment.scaling, alignment.pivot, alignment.target);
    Ok(shape.transformed(transform))
}

/// Draws a pattern in the face that the site stands on.
pub fn draw_in(site: &Site, pattern: &Field<Pattern>, border: BorderMode) -> Result<Shape> {
    let cell = site.cell()?;
    let region = cell.map.face_region(require_face(cell)?);
    let curves = pattern_in_region(site, region, pattern, border)?;
    Ok(shape_with_centre(curves, site.point))
}

fn shape_with_centre(curves: Curves, centre: Point) -> Shape {
    Shape::exact(curves).with_anchors([("centre".into(), centre)])
}

fn require_face(cell: &Cell) -> Result<FaceId> {
    match cell.id {
        CellId::Face(face) => Ok(face),
        CellId::Edge(_) | CellId::Vertex(_) => Err(Error::invalid(
            "it needs a face, and this cell is an edge or a vertex.",
        )),
    }
}

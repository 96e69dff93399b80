//! What a mapper may do with a cell, beyond asking about it. The *for each* nodes and the scripts
//! both call these, so the two cannot drift apart.

use super::place::{Fit, fitted};
use super::{fill, transform};
use crate::base::{Error, Result};
use crate::field::{Field, Site};
use crate::geometry::{Affine, Border, Curves, Point, Shape, matching, pivoted};
use crate::planar::{Cell, CellId, FaceId, Pattern};

/// A face's contour or an edge's curve, where it lies, with the cell's centre as its own.
pub fn outline(cell: &Cell) -> Shape {
    let mut curves = Curves::default();
    match cell.id {
        CellId::Face(face) => {
            transform::push_contour(&mut curves, &cell.map, face, Affine::IDENTITY)
        }
        CellId::Edge(edge) => curves.push(cell.map.points(edge.forwards()), cell.map.line(edge)),
        CellId::Vertex(_) => {}
    }
    Shape::exact(curves).with_anchors([("centre".into(), cell.centre())])
}

fn face_of(cell: &Cell) -> Result<FaceId> {
    if let CellId::Face(face) = cell.id {
        Ok(face)
    } else {
        Err(Error::invalid(
            "it needs a face, and this cell is an edge or a vertex.",
        ))
    }
}

pub fn match_point(shape: &Shape, from: Point, to: Point) -> Shape {
    shape.transformed(Affine::translate(to - from))
}

pub fn match_points(shape: &Shape, from: [Point; 2], to: [Point; 2], height: f64) -> Result<Shape> {
    let transform = matching(from, to, height).ok_or_else(|| {
        Error::invalid("the two points of the shape are the same, so they give no direction.")
    })?;
    Ok(shape.transformed(transform))
}

pub fn match_face(shape: &Shape, cell: &Cell, fit: Fit) -> Result<Shape> {
    let (sizing, pivot, target) = fitted(shape, &cell.map, face_of(cell)?, fit);
    Ok(shape.transformed(pivoted(sizing, pivot, target)))
}

/// A pattern drawn in the site's face.
pub fn draw_in(site: &Site, pattern: &Field<Pattern>, border: Border) -> Result<Shape> {
    let cell = site.cell()?;
    let curves = fill::drawn_in(site, cell.map.face_region(face_of(cell)?), pattern, border)?;
    Ok(Shape::exact(curves).with_anchors([("centre".into(), site.point)]))
}

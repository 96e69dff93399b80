//! Nodes that set a shape down by its points, or in a face.
//!
//! These are the adjacency operators of Loi, "Programmable Synthesis of Element Textures and
//! Application to Cartography" (2015). With the nodes in `cells`, they let a user build a mapper.

use std::sync::Arc;

use super::cells::first_cell;
use crate::field::Field;
use crate::geometry::{Point, Shape, primitives};
use crate::graph::{Cells, nodes};
use crate::texture::operators;
use crate::texture::place::FaceFit;

nodes! {
    /// A straight line between two points.
    "shape.segment", "Line between", "connect join segment" => fn(
        _,
        /// Where it starts.
        from: Point = (0.0, 0.0); px(),
        /// Where it ends.
        to: Point = (100.0, 0.0); px(),
    ) -> Shape {
        Ok(primitives::open_path([from, to]))
    }

    /// Moves a shape so that one of its points lands on another point.
    "shape.match-point", "Match point", "place at move to" => fn(
        _,
        /// The shape to move.
        shape: Arc<Shape>,
        /// Where it goes.
        to: Point = (0.0, 0.0); px(),
        /// The point of the shape that goes there. With no wire, it is the centre.
        from: Option<Point>,
    ) -> Shape {
        Ok(operators::match_point(&shape, from.unwrap_or(shape.centre()), to))
    }

    /// Turns and scales a shape so that two of its points land on two others.
    "shape.match-points", "Match two points", "stretch between span" => fn(
        _,
        /// The shape to set down.
        shape: Arc<Shape>,
        /// Where its start goes.
        start_to: Point = (0.0, 0.0); px(),
        /// Where its end goes.
        end_to: Point = (100.0, 0.0); px(),
        /// Scales it across that line. A negative value mirrors it.
        height: f64 = 1; slider(-2, 2),
        /// A point to use in place of the shape's start.
        start: Option<Point>,
        /// A point to use in place of the shape's end.
        end: Option<Point>,
    ) -> Shape {
        let [shape_start, shape_end] = shape.ends();
        let from = [start.unwrap_or(shape_start), end.unwrap_or(shape_end)];
        operators::match_points(&shape, from, [start_to, end_to], height)
    }

    /// Scales and moves a shape into a face.
    "shape.match-face", "Match face", "fit place in" => fn(
        _,
        /// The shape to fit.
        shape: Field<Arc<Shape>>,
        /// The face. With no wire, it is the current cell.
        face: Option<Field<Cells>>,
        /// How the shape is sized.
        fit: FaceFit = "inside",
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| {
            let shape = shape.at(site)?;
            let face = first_cell(&face, site)?;
            operators::match_face(&shape, &face, fit).map(Arc::new)
        }))
    }
}

//! Nodes that make a shape from other shapes, and the one that measures a shape.

use std::sync::Arc;

use super::shared::label_set;
use crate::base::Result;
use crate::base::convert::fraction;
use crate::field::Field;
use crate::geometry::{Affine, Colour, Curves, Pen, Point, Shape, Vec2, about_pivot, rotation};
use crate::graph::{choice, nodes};

#[derive(Clone, Copy)]
enum ShapeMeasure {
    Width,
    Height,
    Radius,
}

choice!(ShapeMeasure { "width" => Width, "height" => Height, "radius" => Radius });

nodes! {
    /// Scales, turns or moves a shape around its centre.
    "shape.transform", "Transform shape", "scale rotate move translate mirror flip" => fn(
        _,
        /// The shape to change.
        shape: Arc<Shape>,
        /// 1 leaves its size as it is.
        scale: f64 = 1; slider(0, 3),
        /// Scales its height alone. A negative value mirrors it.
        stretch: f64 = 1; slider(-3, 3),
        /// Turns it.
        angle: f64 = 0; degrees(),
        /// Moves it to the right.
        move_x: f64 = 0; px(); slider(-400, 400),
        /// Moves it down.
        move_y: f64 = 0; px(); slider(-400, 400),
    ) -> Shape {
        let transform = rotation(angle) * Affine::scale_non_uniform(scale, scale * stretch);
        let centre = shape.centre();
        let new_centre = centre + Vec2::new(move_x, move_y);
        Ok(shape.transformed(about_pivot(transform, centre, new_centre)))
    }

    /// Several shapes as one, each over the one before.
    "shape.join", "Join shapes", "append combine add" => fn(
        _,
        /// A shape.
        first: Arc<Shape>,
        /// Another shape.
        second: Arc<Shape>,
        /// One more, if you like.
        third: Option<Arc<Shape>>,
        /// And one more.
        fourth: Option<Arc<Shape>>,
    ) -> Shape {
        let shapes = [Some(first), Some(second), third, fourth];
        Shape::stacked(shapes.iter().flatten().map(Arc::as_ref))
    }

    /// Copies of a shape, each turned and scaled from the one before: a rosette, a wheel or a
    /// target.
    "shape.copies", "Radial copies", "repeat rosette petals concentric array" => fn(
        _,
        /// The shape to copy.
        shape: Arc<Shape>,
        /// How many copies there are.
        count: usize = 6; within(1, 1000); slider(1, 24),
        /// How far the copies stand from the middle.
        distance: f64 = 0; px(); slider(0, 100),
        /// The angle that they are spread over.
        turn: f64 = 360; degrees(); slider(0, 360),
        /// The size that they shrink towards, as a share of the first.
        shrink_to: f64 = 1; slider(0, 1),
    ) -> Shape {
        radial_copies(&shape, count, distance, turn, shrink_to)
    }

    /// The part of a shape that carries a label, such as one id of a drawing. It keeps the anchors.
    "shape.part", "Part of shape", "labelled curve id layer pick" => fn(
        _,
        /// A drawing that was imported as lines, or by colour, layer or id.
        shape: Arc<Shape>,
        /// The label of the part.
        label: String = "",
    ) -> Shape {
        shape.labelled_part(label.trim())
    }

    /// A shape where the answer is yes, and nothing elsewhere.
    "shape.when", "Shape if", "condition nothing skip" => fn(
        _,
        /// Whether there is a shape.
        select: Field<bool> = true,
        /// The shape. It is not worked out where the answer is no.
        shape: Field<Arc<Shape>>,
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| {
            if select.at(site)? { shape.at(site) } else { Ok(Arc::default()) }
        }))
    }

    /// Gives a shape colours and labels of its own, which go with it wherever it is placed.
    "shape.paint", "Paint shape", "color fill stroke label" => fn(
        _,
        /// The shape to paint.
        shape: Arc<Shape>,
        /// The colour of its inside.
        fill: Colour = "#000000",
        /// The colour of its lines.
        stroke: Colour = "none",
        /// The width of its lines. It does not change when the shape is scaled.
        width: f64 = 1; px(); within(0, 1000); slider(0, 10),
        /// Labels to add.
        labels: Vec<String>,
    ) -> Shape {
        let pen = Pen { colour: Some(stroke), width: Some(width as f32) };
        Ok(shape.styled(Some(fill), pen, label_set(&labels)))
    }

    /// The width or the height of a shape's bounding box, or the radius of the circle around it.
    "shape.measure", "Measure shape", "size bounds" => fn(
        _,
        /// The shape to measure.
        shape: Arc<Shape>,
        /// What to measure.
        measure: ShapeMeasure = "width",
    ) -> f64 {
        Ok(match measure {
            ShapeMeasure::Width => shape.bounds().width(),
            ShapeMeasure::Height => shape.bounds().height(),
            ShapeMeasure::Radius => shape.radius(),
        })
    }
}

/// Copies of a shape around the origin, which becomes the centre of the result.
///
/// The series stops one step short of `turn` and `shrink_to`, so that in a full turn the last copy
/// does not land on the first.
fn radial_copies(
    shape: &Shape,
    count: usize,
    distance: f64,
    turn: f64,
    shrink_to: f64,
) -> Result<Shape> {
    let curves = shape.curves();
    Curves::check_size(count * curves.len(), count * curves.points().items().len())?;

    let copy = |index: usize| {
        let t = fraction(index, count);
        let scale = Affine::scale(1.0 + (shrink_to - 1.0) * t);
        let transform = rotation(turn * t) * scale * Affine::translate((distance, 0.0));
        shape.transformed(about_pivot(transform, shape.centre(), Point::ZERO))
    };
    let copies: Vec<Shape> = (0..count).map(copy).collect();
    Ok(Shape::stacked(&copies)?.with_anchors([("centre".into(), Point::ZERO)]))
}

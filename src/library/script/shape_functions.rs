//! How a script makes, measures, moves and paints shapes.
//!
//! A shape never changes. Each function gives a new one, whose points are charged to the run.

use std::collections::HashSet;
use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::budget::{charge_points, charge_shape};
use super::errors::{OrThrow, ScriptResult, throw};
use super::values::{to_colour, to_number, to_points, to_shape};
use crate::geometry::{Affine, Colour, Labels, Pen, Point, Shape, primitives, rotation};
use crate::planar::Cell;
use crate::texture::operators;
use crate::texture::place::FaceFit;

/// A shape as scripts hold it.
type SharedShape = Arc<Shape>;

const MIN_CORNERS: usize = 2;
const MAX_CORNERS: usize = 1000;
/// In px. The nodes have the same limit.
const MAX_STROKE_WIDTH: f64 = 1000.0;

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<SharedShape>("shape")
        .register_type_with_name::<Colour>("colour");

    register_constructors(engine);
    register_queries(engine);
    register_transforms(engine);
    register_painting(engine);
}

fn register_constructors(engine: &mut Engine) {
    engine.register_fn("nothing", SharedShape::default);
    engine.register_fn("circle", |radius: Dynamic| {
        charge_shape(primitives::circle(to_number(&radius)?))
    });
    engine.register_fn("rectangle", |width: Dynamic, height: Dynamic| {
        let width = to_number(&width)?.abs();
        let height = to_number(&height)?.abs();
        charge_shape(primitives::rectangle(width, height, 0.0))
    });
    engine.register_fn("polygon", |sides: i64, radius: Dynamic| {
        let sides = to_corner_count(sides)?;
        charge_shape(primitives::polygon(sides, to_number(&radius)?))
    });
    engine.register_fn("star", |tips: i64, radius: Dynamic, depth: Dynamic| {
        let tips = to_corner_count(tips)?;
        let radius = to_number(&radius)?;
        charge_shape(primitives::star(tips, radius, to_number(&depth)?))
    });

    engine.register_fn("line", |from: Point, to: Point| {
        charge_shape(primitives::open_path([from, to]))
    });
    engine.register_fn("path", |points: Array| {
        charge_shape(primitives::open_path(to_points(points)?))
    });
    engine.register_fn("polygon", |corners: Array| {
        charge_shape(primitives::polygon_from_corners(&to_points(corners)?))
    });

    engine.register_fn("join", |shapes: Array| to_shape(shapes.into()));
    engine.register_fn("+", |below: SharedShape, above: SharedShape| {
        charge_shape(Shape::stacked([&*below, &*above]).or_throw()?)
    });
}

fn to_corner_count(count: i64) -> ScriptResult<usize> {
    match usize::try_from(count) {
        Ok(count @ MIN_CORNERS..=MAX_CORNERS) => Ok(count),
        _ => throw(format!(
            "a shape needs from {MIN_CORNERS} to {MAX_CORNERS} corners."
        )),
    }
}

fn register_queries(engine: &mut Engine) {
    engine.register_fn("centre", |shape: SharedShape| shape.centre());
    engine.register_fn("width", |shape: SharedShape| shape.bounds().width());
    engine.register_fn("height", |shape: SharedShape| shape.bounds().height());
    engine.register_fn("anchor", |shape: SharedShape, name: &str| {
        shape.anchor(name).or_throw()
    });
    engine.register_fn("part", |shape: SharedShape, label: &str| {
        charge_shape(shape.labelled_part(label).or_throw()?)
    });
}

fn register_transforms(engine: &mut Engine) {
    engine.register_fn("scale", |shape: SharedShape, factor: Dynamic| {
        charge_shape(shape.transformed_about_centre(Affine::scale(to_number(&factor)?)))
    });
    engine.register_fn("scale", |shape: SharedShape, x: Dynamic, y: Dynamic| {
        let scaling = Affine::scale_non_uniform(to_number(&x)?, to_number(&y)?);
        charge_shape(shape.transformed_about_centre(scaling))
    });
    engine.register_fn("rotate", |shape: SharedShape, angle: Dynamic| {
        charge_shape(shape.transformed_about_centre(rotation(to_number(&angle)?)))
    });
    engine.register_fn("translate", |shape: SharedShape, offset: Point| {
        match_point(shape, Point::ZERO, offset)
    });

    engine.register_fn("match_point", match_point);
    engine.register_fn("match_point", match_centre);
    engine.register_fn("match_points", match_points);
    engine.register_fn("match_points", match_ends);
    engine.register_fn("match_face", |shape: SharedShape, face: Cell| {
        charge_shape(operators::match_face(&shape, &face, FaceFit::Inside).or_throw()?)
    });
}

fn match_point(shape: SharedShape, from: Point, to: Point) -> ScriptResult<SharedShape> {
    charge_shape(operators::match_point(&shape, from, to))
}

fn match_centre(shape: SharedShape, to: Point) -> ScriptResult<SharedShape> {
    let centre = shape.centre();
    match_point(shape, centre, to)
}

fn match_points(
    shape: SharedShape,
    start: Point,
    end: Point,
    start_to: Point,
    end_to: Point,
) -> ScriptResult<SharedShape> {
    let moved = operators::match_points(&shape, [start, end], [start_to, end_to], 1.0);
    charge_shape(moved.or_throw()?)
}

fn match_ends(shape: SharedShape, start_to: Point, end_to: Point) -> ScriptResult<SharedShape> {
    let [start, end] = shape.ends();
    match_points(shape, start, end, start_to, end_to)
}

fn register_painting(engine: &mut Engine) {
    engine
        .register_fn("label", with_label)
        .register_fn("fill", with_fill)
        .register_fn("stroke", with_stroke)
        .register_fn("mix_colours", mix_colours);
}

fn with_label(shape: SharedShape, label: &str) -> ScriptResult<SharedShape> {
    let labelled = shape.styled(None, Pen::default(), Labels::from_names([label]));

    // Each new set of labels is interned and never freed, so its text is charged too.
    let lines = labelled.curves().lines();
    let label_sets: HashSet<Labels> = lines.iter().map(|line| line.labels).collect();
    let names = label_sets.into_iter().flat_map(Labels::names);
    charge_points(names.map(str::len).sum())?;

    charge_shape(labelled)
}

fn with_fill(shape: SharedShape, colour: Dynamic) -> ScriptResult<SharedShape> {
    let fill = to_colour(colour)?;
    charge_shape(shape.styled(Some(fill), Pen::default(), Labels::NONE))
}

fn with_stroke(shape: SharedShape, colour: Dynamic, width: Dynamic) -> ScriptResult<SharedShape> {
    let colour = to_colour(colour)?;
    let width = to_number(&width)?.clamp(0.0, MAX_STROKE_WIDTH);
    let pen = Pen {
        colour: Some(colour),
        width: Some(width as f32),
    };
    charge_shape(shape.styled(None, pen, Labels::NONE))
}

fn mix_colours(from: Dynamic, to: Dynamic, fraction: Dynamic) -> ScriptResult<Colour> {
    let from = to_colour(from)?;
    let to = to_colour(to)?;
    Ok(from.lerp(to, to_number(&fraction)?.clamp(0.0, 1.0)))
}

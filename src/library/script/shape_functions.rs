//! How a script makes, moves and paints shapes.

use std::collections::HashSet;
use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::sandbox::{Answer, answer, as_shape, made, number, refuse, spend};
use crate::geometry::{Affine, Colour, Labels, Pen, Point, Shape, primitives, rotation};
use crate::planar::Cell;
use crate::texture::operators;
use crate::texture::place::Fit;

type Shared = Arc<Shape>;

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Shared>("shape")
        .register_type_with_name::<Colour>("colour");
    register_makers(engine);
    register_movers(engine);
    engine.register_fn("centre", |shape: Shared| shape.centre());
    engine
        .register_fn("width", |shape: Shared| shape.bounds().width())
        .register_fn("height", |shape: Shared| shape.bounds().height());
    engine.register_fn("anchor", |shape: Shared, name: &str| {
        answer(shape.anchor(name))
    });
    engine.register_fn("part", |shape: Shared, label: &str| {
        made(answer(shape.part(label))?)
    });
    engine.register_fn("label", |shape: Shared, label: &str| {
        let labelled = shape.styled(None, Pen::default(), Labels::of([label]));
        // Each new set of labels is kept for good.
        let sets: HashSet<Labels> = labelled
            .curves()
            .lines()
            .iter()
            .map(|line| line.labels)
            .collect();
        spend(sets.into_iter().flat_map(Labels::names).map(str::len).sum())
            .and_then(|()| made(labelled))
    });
    engine.register_fn("fill", |shape: Shared, fill: Dynamic| {
        made(shape.styled(Some(colour(fill)?), Pen::default(), Labels::NONE))
    });
    engine.register_fn("stroke", |shape: Shared, ink: Dynamic, width: Dynamic| {
        made(shape.styled(
            None,
            Pen {
                colour: Some(colour(ink)?),
                width: Some(number(&width)?.clamp(0.0, 1000.0) as f32),
            },
            Labels::NONE,
        ))
    });
    engine.register_fn(
        "mix_colours",
        |from: Dynamic, to: Dynamic, share: Dynamic| -> Answer<_> {
            Ok(colour(from)?.lerp(colour(to)?, number(&share)?.clamp(0.0, 1.0)))
        },
    );
}

fn register_makers(engine: &mut Engine) {
    let corners = |count: i64| {
        if (2..=1000).contains(&count) {
            Ok(count as usize)
        } else {
            refuse("a shape needs from 2 to 1000 corners.")
        }
    };
    engine.register_fn("nothing", Shared::default);
    engine.register_fn("circle", |radius: Dynamic| {
        made(primitives::circle(number(&radius)?))
    });
    engine.register_fn("rectangle", |width: Dynamic, height: Dynamic| {
        made(primitives::rectangle(
            number(&width)?.abs(),
            number(&height)?.abs(),
            0.0,
        ))
    });
    engine.register_fn("polygon", move |sides: i64, radius: Dynamic| {
        made(primitives::polygon(corners(sides)?, number(&radius)?))
    });
    engine.register_fn("star", move |tips: i64, radius: Dynamic, depth: Dynamic| {
        made(primitives::star(
            corners(tips)?,
            number(&radius)?,
            number(&depth)?,
        ))
    });
    engine.register_fn("line", |from: Point, to: Point| {
        made(primitives::open([from, to]))
    });
    engine.register_fn("path", |list: Array| made(primitives::open(points(list)?)));
    engine.register_fn("polygon", |list: Array| {
        made(primitives::with_sides(&points(list)?))
    });
    engine.register_fn("join", |list: Array| as_shape(list.into()));
    engine.register_fn("+", |one: Shared, other: Shared| {
        made(answer(Shape::joined([&*one, &*other]))?)
    });
}

fn register_movers(engine: &mut Engine) {
    engine.register_fn("scale", |shape: Shared, by: Dynamic| {
        made(shape.changed(Affine::scale(number(&by)?)))
    });
    engine.register_fn("scale", |shape: Shared, x: Dynamic, y: Dynamic| {
        made(shape.changed(Affine::scale_non_uniform(number(&x)?, number(&y)?)))
    });
    engine.register_fn("rotate", |shape: Shared, angle: Dynamic| {
        made(shape.changed(rotation(number(&angle)?)))
    });
    engine.register_fn("translate", |shape: Shared, by: Point| {
        made(operators::match_point(&shape, Point::ZERO, by))
    });
    engine.register_fn("match_point", |shape: Shared, to: Point| {
        made(operators::match_point(&shape, shape.centre(), to))
    });
    engine.register_fn("match_point", |shape: Shared, from: Point, to: Point| {
        made(operators::match_point(&shape, from, to))
    });
    engine.register_fn(
        "match_points",
        |shape: Shared, start_to: Point, end_to: Point| {
            made(answer(operators::match_points(
                &shape,
                shape.ends(),
                [start_to, end_to],
                1.0,
            ))?)
        },
    );
    engine.register_fn(
        "match_points",
        |shape: Shared, start: Point, end: Point, start_to: Point, end_to: Point| {
            made(answer(operators::match_points(
                &shape,
                [start, end],
                [start_to, end_to],
                1.0,
            ))?)
        },
    );
    engine.register_fn("match_face", |shape: Shared, face: Cell| {
        made(answer(operators::match_face(&shape, &face, Fit::Inside))?)
    });
}

fn points(list: Array) -> Answer<Vec<Point>> {
    let points: Option<Vec<Point>> = list.into_iter().map(Dynamic::try_cast).collect();
    points.filter(|points| points.len() > 1).map_or_else(
        || refuse("a list of two or more points is needed here."),
        Ok,
    )
}

/// A colour, or its name.
fn colour(value: Dynamic) -> Answer<Colour> {
    value
        .try_cast_result()
        .or_else(|value| value.to_string().parse().or_else(refuse))
}

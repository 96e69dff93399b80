//! A node for each operator of a tangle. Each declares only its own inputs, and `staged` adds those
//! that chain it to the stages before it.

use std::sync::Arc;

use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::{Colour, Key, Shape};
use crate::graph::{Body, Call, Definition, Input, Port, Seed, Value, choice, nodes};
use crate::tangle::notation::FINEST;
use crate::tangle::{Curve, Flow, Grammar, Mark, Operator, Rule, Tag, Takes};

#[derive(Clone, Copy)]
enum Cut {
    Line,
    Circle,
    Wave,
    Zigzag,
}

choice!(Cut { "line" => Line, "circle" => Circle, "wave" => Wave, "zigzag" => Zigzag });
choice!(Flow { "smooth" => Smooth, "strip" => Strip, "circular" => Circular });
choice!(Mark { "dots" => Dots, "dashes" => Dashes, "curves" => Curves });
choice!(Takes { "result" => Result, "remainder" => Remainder, "same" => Same });

fn alone(operator: Operator) -> Result<Grammar> {
    let (title, key, tag, results) = Default::default();
    Ok(Grammar::new(vec![Rule {
        title,
        key,
        tag,
        operator,
        results,
        weight: Field::Constant(1.0),
    }]))
}

nodes! {
    /// A tangle's stage that cuts shapes into strips or a grid.
    "tangle.split", "Split stage", "tangle regular stripes slice grid" => fn(
        _,
        /// What to cut along.
        curve: Cut = "line",
        /// An open curve to cut along instead. It is laid end to end.
        shape: Option<Arc<Shape>>,
        /// The distance between cuts.
        spacing: Field<f64> = 40; length(3, 300); at_least(FINEST),
        /// Multiples of the spacing, used in turn.
        cycle: Vec<f64>; at_least(0.01),
        /// Cuts a second time at right angles.
        dual: bool = false,
        /// Runs across the last split, or any way if there was none, and not at the angle.
        across: bool = true,
        /// The direction of the cuts.
        angle: Field<f64> = 0; degrees(),
    ) -> Grammar {
        let curve = shape.map_or([Curve::Line, Curve::Circle, Curve::Wave, Curve::Zigzag][curve as usize].clone(), Curve::Drawn);
        alone(Operator::Split { curve, spacing, cycle, dual, angle: (!across || angle.constant().is_none()).then_some(angle) })
    }

    /// A tangle's stage that parts shapes into their insides, which are its result, and a border.
    "tangle.outline", "Outline stage", "tangle border rim aura" => fn(
        _,
        /// The width of the border.
        width: Field<f64> = 8; length(1, 60); at_least(FINEST),
    ) -> Grammar {
        alone(Operator::Outline { width })
    }

    /// A tangle's stage that cuts shapes along evenly spaced lines that follow their form.
    "tangle.streamlines", "Streamline stage", "tangle flow contour" => fn(
        _,
        /// "smooth" follows the rim, "strip" runs across it, and "circular" goes round a point.
        flow: Flow = "smooth",
        /// The distance between lines.
        spacing: Field<f64> = 10; length(3, 80); at_least(FINEST),
    ) -> Grammar {
        alone(Operator::Streamlines { flow, spacing })
    }

    /// A tangle's stage that sets copies of a shape into shapes. The copies are its result.
    "tangle.place", "Place stage", "tangle blobs pebbles dots pack" => fn(
        _,
        /// What to place. With none, it places circles.
        shape: Option<Arc<Shape>>,
        /// The width of a copy that has room.
        size: Field<f64> = 30; length(3, 200); at_least(FINEST),
        /// The least distance between centres.
        distance: Field<f64> = 26; length(3, 200); at_least(FINEST),
    ) -> Grammar {
        alone(Operator::Place { shape, size, distance })
    }

    /// A tangle's stage that gives each shape a group of its own, so that each picks its own rules.
    "tangle.ungroup", "Ungroup stage", "tangle separate vary" => fn(_,) -> Grammar {
        alone(Operator::Ungroup)
    }

    /// A tangle's stage that deals shapes in turn into a few groups, each of which picks its own rules.
    "tangle.regroup", "Regroup stage", "tangle alternate" => fn(
        _,
        /// How many groups.
        groups: usize = 2; within(1, 1000); slider(1, 8),
    ) -> Grammar {
        alone(Operator::Regroup { groups })
    }

    /// A tangle's stage that colours shapes.
    "tangle.fill", "Fill stage", "tangle colour paint" => fn(
        _,
        /// What is cut from a shape later keeps it.
        colour: Field<Colour> = "#f2b45c",
    ) -> Grammar {
        alone(Operator::Fill { colour: Some(colour) })
    }

    /// A tangle's stage that inks every other piece of a shape, starting with the first. Those are its result.
    "tangle.invert", "Invert stage", "tangle black checkerboard ink" => fn(_,) -> Grammar {
        alone(Operator::Invert)
    }

    /// A tangle's stage that shades shapes with small marks.
    "tangle.stipple", "Stippling stage", "tangle shade dashes" => fn(
        _,
        /// What to draw.
        mark: Mark = "dots",
        /// The distance between marks where they are thickest.
        spacing: Field<f64> = 4; length(2, 30); at_least(1),
        /// From 0 for none to 1 for the thickest. With no wire, shapes are darkest at their rims.
        tone: Option<Field<f64>>; within(0, 1),
    ) -> Grammar {
        alone(Operator::Stipple { mark, spacing, tone })
    }
}

/// Tells a stage from its twin, as far as values can. Wires cannot, which is what its seed is for.
fn key_of(values: &[&Value]) -> Key {
    let part = |key: Key, value: &&Value| match value {
        Value::Number(number) => key.with(number.to_bits()),
        Value::Toggle(on) => key.with((*on).into()),
        Value::Colour(colour) => key.with(u32::from_be_bytes(colour.0).into()),
        Value::Text(text) => key.with_text(text),
        Value::List(items) => key.and(key_of(&items.iter().collect::<Vec<_>>())),
        Value::Seed(seed) => key.and(*seed),
        _ => key.with(0),
    };
    values.iter().fold(Key::default(), part)
}

pub fn staged(own: Definition) -> Definition {
    let text = |name: &str, help: &str| String::declare(name, help).with_default("");
    let before = [
        <Option<Arc<Grammar>>>::declare("after", "The stages before it. With none, it works on the shapes that the tangle starts from."),
        Takes::declare("takes", "The result of the stage before, the last remainder, or the same shapes as that stage, as another choice for them.").with_default("result"),
    ];
    let behind = [
        <Field<f64>>::declare(
            "weight",
            "How likely it is, among the stages that take the same shapes.",
        )
        .with_default(1)
        .at_least(0)
        .slider(0, 5),
        text("tag", "Takes the shapes of this tag instead."),
        text(
            "result_tag",
            "A tag for its result, which becomes a label. The tag of an earlier stage makes a loop.",
        ),
        text(
            "remainder_tag",
            "A tag for its remainder, if it leaves one.",
        ),
        Seed::declare("seed", "Tells it from a stage that is otherwise the same."),
    ];
    let inputs = before
        .map(Arc::new)
        .into_iter()
        .chain(own.inputs.iter().cloned())
        .chain(behind.map(Arc::new))
        .collect();
    let inner = own.clone();
    let run = move |call: &mut Call, inputs: &[Arc<Input>], values: &[&Value]| {
        let end = 2 + inner.inputs.len();
        let Value::Grammar(alone) = inner.run(call, &values[2..end])? else {
            return Err(Error::invalid("it gives no rule."));
        };
        let tag = |place: usize| {
            String::take(values[end + place], &inputs[end + place]).map(|name| Tag::named(&name))
        };
        let rule = Rule {
            title: inner.title.clone(),
            key: key_of(values).with_text(&inner.kind),
            tag: tag(1)?,
            operator: alone.rules[0].operator.clone(),
            results: [tag(2)?, tag(3)?],
            weight: Port::take(values[end], &inputs[end])?,
        };
        let after: Option<Arc<Grammar>> = Port::take(values[0], &inputs[0])?;
        Ok(Value::Grammar(Arc::new(
            after
                .unwrap_or_default()
                .then(rule, Port::take(values[1], &inputs[1])?)?,
        )))
    };
    Definition {
        inputs,
        body: Body::Function(Arc::new(run)),
        ..own
    }
}

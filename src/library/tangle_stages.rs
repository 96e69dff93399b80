//! The stages of a tangle: a node for each operator, which adds one rule to a grammar.
//!
//! A tangle is made by rules that cut up or paint groups of shapes. A rule takes the shapes with
//! one *tag*. It gives a new tag to its *result*, and another to its *remainder*, if it leaves one.
//! An outline's result is the inside of a shape, and its remainder is the border.
//!
//! Each node below declares only the parameters of its operator. [`with_chaining`] then gives them
//! all the same further inputs, which chain a stage to those before it and complete its rule.

use std::sync::Arc;

use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::{Colour, Key, Shape};
use crate::graph::{Body, Call, Definition, Input, InputPort, Seed, Value, choice, nodes};
use crate::tangle::{
    GroupGrammar, MIN_LENGTH, SplitCurve, SplitDirection, StippleMark, Tag, Takes, TangleOperator,
    TangleRule,
};

/// The curves of a regular split that need no drawing.
#[derive(Clone, Copy)]
enum BuiltInCurve {
    Line,
    Circle,
    Wave,
    Zigzag,
}

impl From<BuiltInCurve> for SplitCurve {
    fn from(curve: BuiltInCurve) -> Self {
        match curve {
            BuiltInCurve::Line => Self::Line,
            BuiltInCurve::Circle => Self::Circle,
            BuiltInCurve::Wave => Self::Wave,
            BuiltInCurve::Zigzag => Self::Zigzag,
        }
    }
}

choice!(BuiltInCurve { "line" => Line, "circle" => Circle, "wave" => Wave, "zigzag" => Zigzag });
choice!(SplitDirection { "smooth" => Smooth, "strip" => Strip, "circular" => Circular });
choice!(StippleMark { "dots" => Dots, "dashes" => Dashes, "curves" => Curves });
choice!(Takes { "result" => Result, "remainder" => Remainder, "same" => Same });

nodes! {
    /// A tangle's stage that cuts shapes into strips or a grid.
    "tangle.split", "Split stage", "tangle regular stripes slice grid" => fn(
        _,
        /// What to cut along.
        curve: BuiltInCurve = "line",
        /// An open curve to cut along instead. It is laid end to end.
        shape: Option<Arc<Shape>>,
        /// The distance between cuts.
        spacing: Field<f64> = 40; length(3, 300); at_least(MIN_LENGTH),
        /// Multiples of the spacing, used in turn.
        cycle: Vec<f64>; at_least(0.01),
        /// Cuts a second time at right angles.
        dual: bool = false,
        /// Runs across the last split, or any way if there was none, and not at the angle.
        across: bool = true,
        /// The direction of the cuts.
        angle: Field<f64> = 0; degrees(),
    ) -> GroupGrammar {
        let curve = shape.map_or(curve.into(), SplitCurve::Drawn);
        // An angle that varies was wired in on purpose, so it overrides `across`.
        let uses_angle = !across || angle.constant().is_none();
        let angle = uses_angle.then_some(angle);
        bare_rule(TangleOperator::RegularSplit { curve, spacing, cycle, angle, dual })
    }

    /// A tangle's stage that parts shapes into their insides, which are its result, and a border.
    "tangle.outline", "Outline stage", "tangle border rim aura" => fn(
        _,
        /// The width of the border.
        width: Field<f64> = 8; length(1, 60); at_least(MIN_LENGTH),
    ) -> GroupGrammar {
        bare_rule(TangleOperator::Outline { width })
    }

    /// A tangle's stage that cuts shapes along evenly spaced lines that follow their form.
    "tangle.streamlines", "Streamline stage", "tangle flow contour" => fn(
        _,
        /// "smooth" follows the rim, "strip" runs across it, and "circular" goes round a point.
        flow: SplitDirection = "smooth",
        /// The distance between lines.
        spacing: Field<f64> = 10; length(3, 80); at_least(MIN_LENGTH),
    ) -> GroupGrammar {
        bare_rule(TangleOperator::StreamlineSplit { direction: flow, spacing })
    }

    /// A tangle's stage that sets copies of a shape into shapes. The copies are its result.
    "tangle.place", "Place stage", "tangle blobs pebbles dots pack" => fn(
        _,
        /// What to place. With none, it places circles.
        shape: Option<Arc<Shape>>,
        /// The width of a copy that has room.
        size: Field<f64> = 30; length(3, 200); at_least(MIN_LENGTH),
        /// The least distance between centres.
        distance: Field<f64> = 26; length(3, 200); at_least(MIN_LENGTH),
    ) -> GroupGrammar {
        bare_rule(TangleOperator::Place { shape, size, distance })
    }

    /// A tangle's stage that gives each shape a group of its own, so that each picks its own rules.
    "tangle.ungroup", "Ungroup stage", "tangle separate vary" => fn(_,) -> GroupGrammar {
        bare_rule(TangleOperator::Ungroup)
    }

    /// A tangle's stage that deals shapes in turn into a few groups, each of which picks its own
    /// rules.
    "tangle.regroup", "Regroup stage", "tangle alternate" => fn(
        _,
        /// How many groups.
        groups: usize = 2; within(1, 1000); slider(1, 8),
    ) -> GroupGrammar {
        bare_rule(TangleOperator::Regroup { groups })
    }

    /// A tangle's stage that colours shapes.
    "tangle.fill", "Fill stage", "tangle colour paint" => fn(
        _,
        /// What is cut from a shape later keeps it.
        colour: Field<Colour> = "#f2b45c",
    ) -> GroupGrammar {
        bare_rule(TangleOperator::Fill { colour: Some(colour) })
    }

    /// A tangle's stage that inks every other piece of a shape, starting with the first. Those are
    /// its result.
    "tangle.invert", "Invert stage", "tangle black checkerboard ink" => fn(_,) -> GroupGrammar {
        bare_rule(TangleOperator::Invert)
    }

    /// A tangle's stage that shades shapes with small marks.
    "tangle.stipple", "Stippling stage", "tangle shade dashes" => fn(
        _,
        /// What to draw.
        mark: StippleMark = "dots",
        /// The distance between marks where they are thickest.
        spacing: Field<f64> = 4; length(2, 30); at_least(1),
        /// From 0 for none to 1 for the thickest. With no wire, shapes are darkest at their rims.
        tone: Option<Field<f64>>; within(0, 1),
    ) -> GroupGrammar {
        bare_rule(TangleOperator::Stippling { mark, spacing, tone })
    }
}

/// Wraps an operator in a grammar of one blank rule, since an operator is not a kind of value that
/// a node can give. [`run_stage`] takes it out again.
fn bare_rule(operator: TangleOperator) -> Result<GroupGrammar> {
    Ok(GroupGrammar::new(vec![TangleRule {
        title: String::new(),
        line: None,
        key: Key::default(),
        tag: Tag::default(),
        operator,
        output_tags: Default::default(),
        weight: Field::Constant(1.0),
    }]))
}

/// Turns a node that gives a [`bare_rule`] into a stage, by adding inputs before and after its own.
/// The library does this to every node of this file.
pub fn with_chaining(bare_node: Definition) -> Definition {
    let mut inputs = Vec::new();
    inputs.extend(leading_inputs().map(Arc::new));
    inputs.extend(bare_node.inputs.iter().cloned());
    inputs.extend(trailing_inputs().map(Arc::new));

    let wrapped = bare_node.clone();
    let run = move |call: &mut Call, inputs: &[Arc<Input>], values: &[&Value]| {
        let grammar = run_stage(&wrapped, call, inputs, values)?;
        Ok(Value::Grammar(Arc::new(grammar)))
    };
    Definition {
        inputs,
        body: Body::Function(Arc::new(run)),
        ..bare_node
    }
}

const LEADING_INPUT_COUNT: usize = 2;

/// The inputs that say where a stage stands in its chain.
fn leading_inputs() -> [Input; LEADING_INPUT_COUNT] {
    let after = <Option<Arc<GroupGrammar>>>::declare(
        "after",
        "The stages before it. With none, it works on the shapes that the tangle starts from.",
    );
    let takes = Takes::declare(
        "takes",
        "The result of the stage before, the last remainder, or the same shapes as that stage, \
         as another choice for them.",
    );
    [after, takes.with_default("result")]
}

/// The inputs that complete a stage's rule.
fn trailing_inputs() -> [Input; 5] {
    let tag_input = |name: &str, help: &str| String::declare(name, help).with_default("");
    let weight = <Field<f64>>::declare(
        "weight",
        "How likely it is, among the stages that take the same shapes.",
    );
    [
        weight.with_default(1).at_least(0).slider(0, 5),
        tag_input("tag", "Takes the shapes of this tag instead."),
        tag_input(
            "result_tag",
            "A tag for its result, which becomes a label. The tag of an earlier stage makes a \
             loop.",
        ),
        tag_input(
            "remainder_tag",
            "A tag for its remainder, if it leaves one.",
        ),
        Seed::declare("seed", "Tells it from a stage that is otherwise the same."),
    ]
}

/// Runs the bare node for its operator, and adds a rule with it to the stages before.
fn run_stage(
    bare_node: &Definition,
    call: &mut Call,
    inputs: &[Arc<Input>],
    values: &[&Value],
) -> Result<GroupGrammar> {
    let parameters = &values[LEADING_INPUT_COUNT..][..bare_node.inputs.len()];
    let Value::Grammar(bare_grammar) = bare_node.run(call, parameters)? else {
        return Err(Error::invalid("it gives no rule."));
    };

    let arguments = StageArguments { inputs, values };
    let rule = TangleRule {
        title: bare_node.title.clone(),
        line: None,
        key: hash_values(values.iter().copied()).with_text(&bare_node.kind),
        tag: arguments.tag("tag")?,
        operator: bare_grammar.rules[0].operator.clone(),
        output_tags: [
            arguments.tag("result_tag")?,
            arguments.tag("remainder_tag")?,
        ],
        weight: arguments.get("weight")?,
    };

    let earlier_stages: Option<Arc<GroupGrammar>> = arguments.get("after")?;
    let takes = arguments.get("takes")?;
    earlier_stages.unwrap_or_default().with_stage(rule, takes)
}

/// The values that a stage was called with, one for each of its inputs.
struct StageArguments<'a> {
    inputs: &'a [Arc<Input>],
    values: &'a [&'a Value],
}

impl StageArguments<'_> {
    /// The value of one of the inputs that every stage has.
    fn get<T: InputPort>(&self, name: &str) -> Result<T> {
        let index = self.inputs.iter().position(|input| input.name == name);
        let index = index.expect("every stage has the leading and the trailing inputs");
        T::from_value(self.values[index], &self.inputs[index])
    }

    fn tag(&self, name: &str) -> Result<Tag> {
        let text: String = self.get(name)?;
        Ok(Tag::named(&text))
    }
}

/// A key that tells a stage from others of its kind, as far as its plain values can.
///
/// A grammar takes rules with equal keys for one rule. All fields and shapes hash alike, so stages
/// that differ only in those must be given different seeds.
fn hash_values<'a>(values: impl Iterator<Item = &'a Value>) -> Key {
    values.fold(Key::default(), hash_value)
}

fn hash_value(key: Key, value: &Value) -> Key {
    match value {
        Value::Number(number) => key.with(number.to_bits()),
        Value::Toggle(is_on) => key.with(u64::from(*is_on)),
        Value::Colour(Colour(channels)) => key.with(u32::from_be_bytes(*channels).into()),
        Value::Text(text) => key.with_text(text),
        Value::List(items) => key.with_key(hash_values(items.iter())),
        Value::Seed(seed) => key.with_key(*seed),
        _ => key.with(0),
    }
}

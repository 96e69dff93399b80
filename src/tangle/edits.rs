//! Changes that a person made to single steps. A graph holds them as text, a line for each step:
//! its key, and then words such as `roll=2 size=12 form=wave`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::notation::FINEST;
use super::{Curve, Flow, Mark, Operator};
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::{Key, Shape, spline};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edit {
    /// How often it has been rolled again.
    pub roll: u64,
    /// Which of the rules for its tag it uses, from 1.
    pub rule: Option<usize>,
    /// By the names that [`Operator::numbers`] gives.
    pub numbers: BTreeMap<String, f64>,
    pub form: Option<String>,
    /// A curve or a shape that was drawn for it, as x and y by turns.
    pub path: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edits(pub BTreeMap<Key, Edit>);

impl Edits {
    pub fn parse(text: &str) -> Result<Self> {
        let read = |(index, line): (usize, &str)| {
            Edit::parse(line).ok_or_else(|| {
                Error::invalid(format!(
                    "line {} of its edits cannot be read. Clear them, or mend that line.",
                    index + 1
                ))
            })
        };
        text.lines()
            .enumerate()
            .filter(|(_, line)| !line.trim().is_empty())
            .map(read)
            .collect::<Result<_>>()
            .map(Self)
    }

    pub fn to_text(&self) -> String {
        let line = |(key, edit): (&Key, &Edit)| {
            let mut words = vec![format!("{:016x}", key.0)];
            words.extend((edit.roll > 0).then(|| format!("roll={}", edit.roll)));
            words.extend(edit.rule.map(|rule| format!("rule={rule}")));
            words.extend(
                edit.numbers
                    .iter()
                    .map(|(name, number)| format!("{name}={number}")),
            );
            words.extend(edit.form.iter().map(|form| format!("form={form}")));
            let path: Vec<_> = edit.path.iter().map(f64::to_string).collect();
            words.extend((!path.is_empty()).then(|| format!("path={}", path.join(","))));
            words.join(" ") + "\n"
        };
        self.0
            .iter()
            .filter(|(_, edit)| **edit != Edit::default())
            .map(line)
            .collect()
    }
}

impl Edit {
    fn parse(line: &str) -> Option<(Key, Self)> {
        let (mut words, mut edit) = (line.split_whitespace(), Self::default());
        let key = Key(u64::from_str_radix(words.next()?, 16).ok()?);
        let number = |text: &str| {
            text.parse::<f64>()
                .ok()
                .filter(|number| number.abs() <= 1e6)
        };
        for word in words {
            match word.split_once('=')? {
                ("roll", roll) => edit.roll = roll.parse().ok()?,
                ("rule", rule) => edit.rule = Some(rule.parse().ok()?),
                ("form", form) => edit.form = Some(form.into()),
                ("path", path) => edit.path = path.split(',').map(number).collect::<Option<_>>()?,
                (name, value) => _ = edit.numbers.insert(name.into(), number(value)?),
            }
        }
        Some((key, edit))
    }

    /// What does not suit the operator is passed over, since its rule may have changed since.
    pub fn applied_to(&self, operator: &Operator) -> Result<Operator> {
        let (mut operator, form) = (operator.clone(), self.form.as_deref().unwrap_or_default());
        let number = |name: &str| self.numbers.get(name).copied();
        let set = |name: &str, field: &mut Field<f64>| {
            number(name)
                .into_iter()
                .for_each(|own| *field = Field::Constant(own.max(FINEST)))
        };
        let drawn = (self.path.len() >= 4)
            .then(|| spline::drawn(std::slice::from_ref(&self.path), false))
            .transpose()?;
        let drawn = drawn.map(|curves| Arc::new(Shape::new(curves)));
        match &mut operator {
            Operator::Regroup { groups } => {
                *groups = number("groups").map_or(*groups, |own| own.max(1.0) as usize)
            }
            Operator::Split {
                curve,
                spacing,
                angle,
                dual,
                ..
            } => {
                set("spacing", spacing);
                *angle = number("angle").map(Field::Constant).or(angle.take());
                *dual = number("dual").map_or(*dual, |own| own > 0.0);
                *curve = drawn
                    .map(Curve::Drawn)
                    .or(named(&CURVES, form))
                    .unwrap_or(curve.clone());
            }
            Operator::Outline { width } => set("width", width),
            Operator::Streamlines { flow, spacing } => {
                set("spacing", spacing);
                *flow = named(&FLOWS, form).unwrap_or(*flow);
            }
            Operator::Place {
                shape,
                size,
                distance,
            } => {
                set("size", size);
                set("distance", distance);
                *shape = drawn.or(shape.take().filter(|_| form != "circle"));
            }
            Operator::Stipple { mark, spacing, .. } => {
                set("spacing", spacing);
                *mark = named(&MARKS, form).unwrap_or(*mark);
            }
            Operator::Ungroup | Operator::Invert | Operator::Fill { .. } => {}
        }
        Ok(operator)
    }
}

const CURVES: [(&str, Curve); 4] = [
    ("line", Curve::Line),
    ("circle", Curve::Circle),
    ("wave", Curve::Wave),
    ("zigzag", Curve::Zigzag),
];
const FLOWS: [(&str, Flow); 3] = [
    ("smooth", Flow::Smooth),
    ("strip", Flow::Strip),
    ("circular", Flow::Circular),
];
const MARKS: [(&str, Mark); 3] = [
    ("dots", Mark::Dots),
    ("dashes", Mark::Dashes),
    ("curves", Mark::Curves),
];

fn named<T: Clone>(forms: &[(&str, T)], name: &str) -> Option<T> {
    forms
        .iter()
        .find(|form| form.0 == name)
        .map(|form| form.1.clone())
}

impl Operator {
    /// The numbers that an edit can set, with their values where those are the same everywhere.
    pub fn numbers(&self) -> Vec<(&'static str, Option<f64>)> {
        let of = |field: &Field<f64>| field.constant().copied();
        match self {
            Self::Regroup { groups } => vec![("groups", Some(*groups as f64))],
            Self::Split {
                spacing,
                angle,
                dual,
                ..
            } => {
                vec![
                    ("spacing", of(spacing)),
                    ("angle", angle.as_ref().and_then(of)),
                    ("dual", Some((*dual).into())),
                ]
            }
            Self::Outline { width } => vec![("width", of(width))],
            Self::Streamlines { spacing, .. } | Self::Stipple { spacing, .. } => {
                vec![("spacing", of(spacing))]
            }
            Self::Place { size, distance, .. } => {
                vec![("size", of(size)), ("distance", of(distance))]
            }
            Self::Ungroup | Self::Invert | Self::Fill { .. } => Vec::new(),
        }
    }

    /// The forms that an edit can give it, each with whether it has that one.
    pub fn forms(&self) -> Vec<(&'static str, bool)> {
        fn marked<T>(forms: &[(&'static str, T)], own: &T) -> Vec<(&'static str, bool)> {
            forms
                .iter()
                .map(|(name, form)| {
                    (
                        *name,
                        std::mem::discriminant(form) == std::mem::discriminant(own),
                    )
                })
                .collect()
        }
        match self {
            Self::Split { curve, .. } => marked(&CURVES, curve),
            Self::Streamlines { flow, .. } => marked(&FLOWS, flow),
            Self::Stipple { mark, .. } => marked(&MARKS, mark),
            Self::Place { shape, .. } => vec![("circle", shape.is_none())],
            _ => Vec::new(),
        }
    }
}

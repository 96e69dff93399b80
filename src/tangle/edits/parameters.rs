//! Modifies the parameters of one step's operator (gTangle, section 6, "Parameters modification").
//!
//! An operator lists by name the numbers and the *forms* that can be changed. A form is a choice of
//! curve, flow or mark. The editor shows those lists, and an edit holds values by the same names.

use std::mem::discriminant;
use std::sync::Arc;

use super::Edit;
use crate::base::Result;
use crate::base::convert::floor_count;
use crate::field::Field;
use crate::geometry::{Shape, spline};
use crate::tangle::{MIN_LENGTH, SplitCurve, SplitDirection, StippleMark, TangleOperator};

const CURVE_FORMS: [(&str, SplitCurve); 4] = [
    ("line", SplitCurve::Line),
    ("circle", SplitCurve::Circle),
    ("wave", SplitCurve::Wave),
    ("zigzag", SplitCurve::Zigzag),
];
const FLOW_FORMS: [(&str, SplitDirection); 3] = [
    ("smooth", SplitDirection::Smooth),
    ("strip", SplitDirection::Strip),
    ("circular", SplitDirection::Circular),
];
const MARK_FORMS: [(&str, StippleMark); 3] = [
    ("dots", StippleMark::Dots),
    ("dashes", StippleMark::Dashes),
    ("curves", StippleMark::Curves),
];
/// The only form of the place operator. It gives circles instead of the rule's shape.
const CIRCLE_FORM: &str = "circle";

impl TangleOperator {
    /// The names of the numbers that an edit can set, each with its value if that is a constant.
    pub fn numbers(&self) -> Vec<(&'static str, Option<f64>)> {
        let constant = |field: &Field<f64>| field.constant().copied();
        match self {
            Self::Regroup { groups } => vec![("groups", Some(*groups as f64))],
            Self::RegularSplit {
                spacing,
                angle,
                dual,
                ..
            } => vec![
                ("spacing", constant(spacing)),
                ("angle", angle.as_ref().and_then(constant)),
                ("dual", Some(f64::from(*dual))),
            ],
            Self::Outline { width } => vec![("width", constant(width))],
            Self::StreamlineSplit { spacing, .. } | Self::Stippling { spacing, .. } => {
                vec![("spacing", constant(spacing))]
            }
            Self::Place { size, distance, .. } => {
                vec![("size", constant(size)), ("distance", constant(distance))]
            }
            Self::Ungroup | Self::Invert | Self::Fill { .. } => Vec::new(),
        }
    }

    /// The names of the forms that an edit can choose, each with whether it is the current one.
    pub fn forms(&self) -> Vec<(&'static str, bool)> {
        match self {
            Self::RegularSplit { curve, .. } => list_forms(&CURVE_FORMS, curve),
            Self::StreamlineSplit {
                direction: flow, ..
            } => list_forms(&FLOW_FORMS, flow),
            Self::Stippling { mark, .. } => list_forms(&MARK_FORMS, mark),
            Self::Place { shape, .. } => vec![(CIRCLE_FORM, shape.is_none())],
            _ => Vec::new(),
        }
    }
}

/// Compares variants only, since a drawn curve holds a shape, and shapes cannot be compared.
fn list_forms<T>(forms: &[(&'static str, T)], current: &T) -> Vec<(&'static str, bool)> {
    forms
        .iter()
        .map(|(name, form)| (*name, discriminant(form) == discriminant(current)))
        .collect()
}

impl Edit {
    /// Sets the parameters of an operator.
    ///
    /// Settings that do not suit it are ignored, as its rule may have changed after the edit.
    pub fn apply_to(&self, operator: &mut TangleOperator) -> Result<()> {
        let drawn = self.drawn_shape()?;
        match operator {
            TangleOperator::Regroup { groups } => {
                if let Some(count) = self.number("groups") {
                    *groups = floor_count(count.max(1.0));
                }
            }
            TangleOperator::RegularSplit {
                curve,
                spacing,
                angle,
                dual,
                ..
            } => {
                self.set_length("spacing", spacing);
                if let Some(degrees) = self.number("angle") {
                    *angle = Some(Field::Constant(degrees));
                }
                if let Some(flag) = self.number("dual") {
                    *dual = flag > 0.0;
                }
                match drawn {
                    Some(shape) => *curve = SplitCurve::Drawn(shape),
                    None => self.set_form(&CURVE_FORMS, curve),
                }
            }
            TangleOperator::Outline { width } => self.set_length("width", width),
            TangleOperator::StreamlineSplit {
                direction: flow,
                spacing,
            } => {
                self.set_length("spacing", spacing);
                self.set_form(&FLOW_FORMS, flow);
            }
            TangleOperator::Place {
                shape,
                size,
                distance,
            } => {
                self.set_length("size", size);
                self.set_length("distance", distance);
                if drawn.is_some() {
                    *shape = drawn;
                } else if self.has_form(CIRCLE_FORM) {
                    *shape = None;
                }
            }
            TangleOperator::Stippling { mark, spacing, .. } => {
                self.set_length("spacing", spacing);
                self.set_form(&MARK_FORMS, mark);
            }
            TangleOperator::Ungroup | TangleOperator::Invert | TangleOperator::Fill { .. } => {}
        }
        Ok(())
    }

    fn number(&self, name: &str) -> Option<f64> {
        self.numbers.get(name).copied()
    }

    fn has_form(&self, name: &str) -> bool {
        self.form.as_deref() == Some(name)
    }

    /// Sets a parameter to the edit's number of that name, if it has one.
    fn set_length(&self, name: &str, parameter: &mut Field<f64>) {
        if let Some(length) = self.number(name) {
            *parameter = Field::Constant(length.max(MIN_LENGTH));
        }
    }

    /// Sets a parameter to the edit's form, if that is one of `forms`.
    fn set_form<T: Clone>(&self, forms: &[(&str, T)], parameter: &mut T) {
        if let Some((_, form)) = forms.iter().find(|(name, _)| self.has_form(name)) {
            *parameter = form.clone();
        }
    }

    /// The edit's path as a shape, if it has at least two points.
    fn drawn_shape(&self) -> Result<Option<Arc<Shape>>> {
        // The path is a flat list: x, y, x, y and so on.
        let point_count = self.path.len() / 2;
        if point_count < 2 {
            return Ok(None);
        }
        let smooth = false;
        let curves = spline::curves_from_paths(std::slice::from_ref(&self.path), smooth)?;
        Ok(Some(Arc::new(Shape::new(curves))))
    }
}

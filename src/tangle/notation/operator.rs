//! Reads an operator: the names that each goes by, and the arguments that it takes.
//!
//! The names and the order of the first arguments are those of section 4. Case does not matter.

use super::arguments::OperatorArguments;
use super::line::{GrammarLine, NO_MINIMUM};
use crate::base::Result;
use crate::base::convert::floor_count;
use crate::field::Field;
use crate::tangle::{SplitCurve, SplitDirection, StippleMark, TangleOperator};

/// The spellings that are suggested for an unknown name.
const OPERATOR_NAMES: [&str; 9] = [
    "ungroup",
    "regroup",
    "regularSplit",
    "outline",
    "streamlineSplit",
    "place",
    "fill",
    "invert",
    "stippling",
];
const CURVES: [(&str, SplitCurve); 5] = [
    ("line", SplitCurve::Line),
    ("circ", SplitCurve::Circle),
    ("circle", SplitCurve::Circle),
    ("wave", SplitCurve::Wave),
    ("zigzag", SplitCurve::Zigzag),
];
const FLAGS: [(&str, bool); 4] = [("0", false), ("1", true), ("false", false), ("true", true)];
const FLOWS: [(&str, SplitDirection); 4] = [
    ("smooth", SplitDirection::Smooth),
    ("strip", SplitDirection::Strip),
    ("circular", SplitDirection::Circular),
    ("circ", SplitDirection::Circular),
];
const MARKS: [(&str, StippleMark); 3] = [
    ("dots", StippleMark::Dots),
    ("dashes", StippleMark::Dashes),
    ("curves", StippleMark::Curves),
];

/// The default spacings of stippling, in px. Dashes and arcs need more room than dots.
const DOT_SPACING: f64 = 3.5;
const STROKE_SPACING: f64 = 7.0;
const MIN_STIPPLE_SPACING: f64 = 1.0;

/// Reads `name(arguments)`. Both are slices of the line.
pub fn parse_operator(line: &GrammarLine, name: &str, arguments: &str) -> Result<TangleOperator> {
    let mut arguments = OperatorArguments::new(line, arguments);

    let operator = match name.to_lowercase().as_str() {
        "ungroup" => TangleOperator::Ungroup,
        "regroup" => TangleOperator::Regroup {
            groups: floor_count(arguments.number("the number of groups", 1.0)?),
        },
        "regularsplit" => parse_regular_split(&mut arguments)?,
        "outline" => TangleOperator::Outline {
            width: arguments.length("the width")?,
        },
        "streamlinesplit" => TangleOperator::StreamlineSplit {
            direction: arguments.keyword("the kind of flow", &FLOWS)?,
            spacing: arguments.length("the spacing")?,
        },
        "place" => TangleOperator::Place {
            size: arguments.length("the size")?,
            distance: arguments.length("the distance")?,
            shape: arguments.optional_shape()?,
        },
        "fill" | "filling" => TangleOperator::Fill {
            colour: arguments.optional_colour()?.map(Field::Constant),
        },
        "invert" => TangleOperator::Invert,
        // The paper's figure 9 spells it with one "p".
        "stippling" | "stipling" | "stipple" => parse_stippling(&mut arguments)?,
        _ => {
            let error = line.error_at(name, format!("there is no operator \"{name}\"."));
            return Err(error.did_you_mean(name, OPERATOR_NAMES));
        }
    };

    arguments.finish(name)?;
    Ok(operator)
}

/// Reads `curve, offsets, dual, angle`, of which the last two are optional.
fn parse_regular_split(arguments: &mut OperatorArguments) -> Result<TangleOperator> {
    let curve = match arguments.optional_shape()? {
        Some(shape) => SplitCurve::Drawn(shape),
        None => arguments.keyword("the curve", &CURVES)?,
    };

    // A list of offsets is held as its first, and a cycle of multiples of that.
    let (spacing, cycle) = match arguments.optional_lengths()? {
        Some(offsets) => {
            let multiples = offsets.iter().map(|offset| offset / offsets[0]).collect();
            (Field::Constant(offsets[0]), multiples)
        }
        None => (arguments.length("the spacing")?, Vec::new()),
    };

    let dual = match arguments.peek() {
        Some(_) => arguments.keyword("the dual flag", &FLAGS)?,
        None => false,
    };
    let angle = arguments.optional_field(NO_MINIMUM)?;

    Ok(TangleOperator::RegularSplit {
        curve,
        spacing,
        cycle,
        angle,
        dual,
    })
}

/// Reads `mark, spacing, tone`, all of which are optional.
fn parse_stippling(arguments: &mut OperatorArguments) -> Result<TangleOperator> {
    // A single letter is the name of a field, and so the spacing.
    let is_word = |text: &str| text.len() > 1 && text.chars().all(char::is_alphabetic);
    let mark = if arguments.peek().is_some_and(is_word) {
        arguments.keyword("the mark", &MARKS)?
    } else {
        StippleMark::Dots
    };

    let default_spacing = match mark {
        StippleMark::Dots => DOT_SPACING,
        StippleMark::Dashes | StippleMark::Curves => STROKE_SPACING,
    };
    let spacing = arguments.optional_field(MIN_STIPPLE_SPACING)?;
    let tone = arguments.optional_field(0.0)?;

    Ok(TangleOperator::Stippling {
        mark,
        spacing: spacing.unwrap_or(Field::Constant(default_spacing)),
        tone,
    })
}

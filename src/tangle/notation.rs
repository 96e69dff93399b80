//! Reads a grammar written as in the paper: `outline(5) : petal -> [<inner>, <rim>]`.

use std::sync::Arc;

use super::{Curve, Flow, Grammar, Mark, Operator, Rule, Tag};
use crate::base::{Error, Result, did_you_mean};
use crate::field::Field;
use crate::geometry::{Key, Shape};

const OPERATORS: [&str; 9] = [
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
const BRACKETS: [char; 8] = ['[', ']', '<', '>', '{', '}', '⟨', '⟩'];
const MOST_RULES: usize = 5000;
/// No finer length can be drawn, in px.
pub const FINEST: f64 = 0.25;

/// What the text may name: the fields `a`, `b` and `c`, and `shape`.
#[derive(Default)]
pub struct Wired {
    pub fields: Vec<Field<f64>>,
    pub shape: Option<Arc<Shape>>,
}

/// A cause, and the stretch of the line that it is about.
type Read<'t, T> = Result<T, (&'t str, String)>;

pub fn parse(source: &str, wired: &Wired) -> Result<Grammar> {
    let mut rules = Vec::new();
    for (index, line) in source.lines().enumerate() {
        let text = without_comment(line).trim();
        if text.is_empty() {
            continue;
        }
        let rule = if rules.len() < MOST_RULES {
            rule(text, index + 1, wired)
        } else {
            Err((text, format!("a grammar holds at most {MOST_RULES} rules.")))
        };
        rules.push(rule.map_err(|(at, why)| {
            let column = line[..at.as_ptr().addr() - line.as_ptr().addr()]
                .chars()
                .count()
                + 1;
            Error::invalid(format!("line {}, column {column}: {why}", index + 1))
        })?);
    }
    if rules.is_empty() {
        return Err(Error::invalid(
            "it has no rules. Write one like: outline(8) : start -> [<inner>, <rim>]",
        ));
    }
    let grammar = Grammar::new(rules);
    grammar.check().map(|()| grammar)
}

/// Within parentheses, `#` starts a colour.
fn without_comment(line: &str) -> &str {
    let is_comment =
        |&(at, _): &(usize, &str)| line[..at].contains(')') || !line[..at].contains('(');
    line.match_indices('#')
        .find(is_comment)
        .map_or(line, |(at, _)| &line[..at])
}

fn rule<'t>(text: &'t str, line: usize, wired: &Wired) -> Read<'t, Rule> {
    let text = text
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .trim_start_matches(['.', ')'])
        .trim_start();
    let lacks = |at: &'t str, what: &str| {
        (
            at,
            format!("{what} is missing. A rule reads like: outline(8) : start -> [<inner>, <rim>]"),
        )
    };
    let (name, rest) = text
        .split_once('(')
        .ok_or_else(|| lacks(text, "the \"(\" after the operator"))?;
    let (arguments, rest) = rest
        .split_once(')')
        .ok_or_else(|| lacks(rest, "the \")\""))?;
    let operator = operator(name.trim(), &mut Arguments::new(arguments, wired))?;
    let rest = rest
        .trim_start()
        .strip_prefix(':')
        .ok_or_else(|| lacks(rest, "the \":\" before the tag"))?;
    let (left, right) = rest
        .split_once("->")
        .or(rest.split_once('→'))
        .ok_or_else(|| lacks(rest, "the arrow"))?;
    let tag = Some(tag(left)?)
        .filter(|tag| !tag.name.is_empty())
        .ok_or_else(|| lacks(left, "the tag before the arrow"))?;
    let (right, weight) = match right.rsplit_once(" weight ") {
        Some((right, weight)) => (right, amount(weight.trim(), 0.0, wired)?),
        None => (right, Field::Constant(1.0)),
    };
    let results = match right.split(',').collect::<Vec<_>>()[..] {
        [only] if operator.has_remainder() => [self::tag(only)?, Tag::default()],
        [only] => [self::tag(only)?, self::tag(only)?],
        [first, second] => [self::tag(first)?, self::tag(second)?],
        _ => return Err((right.trim_start(), "a rule gives at most two tags.".into())),
    };
    let key = Key(line as u64).with_text(text);
    Ok(Rule {
        title: format!("line {line}: {}({arguments})", name.trim()),
        key,
        tag,
        operator,
        results,
        weight,
    })
}

fn tag(text: &str) -> Read<'_, Tag> {
    let name = text.trim_matches(|c: char| c.is_whitespace() || BRACKETS.contains(&c));
    match name.find(|c: char| !(c.is_alphanumeric() || "_-.'".contains(c))) {
        Some(at) => Err((
            &name[at..],
            format!(
                "\"{name}\" is not a tag. Use letters, digits, \"_\" and \"-\", and commas between tags."
            ),
        )),
        None => Ok(Tag::named(name)),
    }
}

fn number(text: &str, least: f64) -> Read<'_, f64> {
    match text.parse::<f64>() {
        Ok(number) if number < least => Err((
            text,
            format!("{number} is too small: the least is {least}."),
        )),
        Ok(number) if number.abs() <= 1e6 => Ok(number),
        _ => Err((
            text,
            format!("\"{text}\" is not a number of up to a million. Lengths are px, with no unit."),
        )),
    }
}

/// A number, a field, or `number * field`.
fn amount<'t>(text: &'t str, least: f64, wired: &Wired) -> Read<'t, Field<f64>> {
    let (factor, name) = text.split_once('*').map_or((None, text), |(factor, name)| {
        (Some(factor.trim()), name.trim())
    });
    let Some(field) = ["a", "b", "c"]
        .iter()
        .zip(&wired.fields)
        .find(|(own, _)| **own == name)
        .map(|found| found.1.clone())
    else {
        return number(text, least).map(Field::Constant);
    };
    let factor = factor.map_or(Ok(1.0), |factor| number(factor, f64::MIN))?;
    let scaled = move |value: f64| (factor * value).max(least);
    Ok(match field {
        Field::Constant(value) => Field::Constant(scaled(value)),
        varying => Field::new(move |site| varying.at(site).map(scaled)),
    })
}

struct Arguments<'t, 'w> {
    /// The last first.
    left: Vec<&'t str>,
    whole: &'t str,
    wired: &'w Wired,
}

impl<'t, 'w> Arguments<'t, 'w> {
    fn new(whole: &'t str, wired: &'w Wired) -> Self {
        let mut depth = 0;
        let parts_here = |c: char| {
            depth += i32::from("[{".contains(c)) - i32::from("]}".contains(c));
            c == ',' && depth == 0
        };
        let mut left: Vec<_> = whole
            .split(parts_here)
            .map(str::trim)
            .filter(|_| !whole.trim().is_empty())
            .collect();
        left.reverse();
        Self { left, whole, wired }
    }

    fn required(&mut self, what: &str) -> Read<'t, &'t str> {
        self.left.pop().ok_or((
            &self.whole[self.whole.len()..],
            format!("{what} is missing."),
        ))
    }

    fn length(&mut self, what: &str) -> Read<'t, Field<f64>> {
        amount(self.required(what)?, FINEST, self.wired)
    }

    fn optional(&mut self, least: f64) -> Read<'t, Option<Field<f64>>> {
        self.left
            .pop()
            .map(|text| amount(text, least, self.wired))
            .transpose()
    }

    fn word<T: Clone>(&mut self, what: &str, words: &[(&str, T)]) -> Read<'t, T> {
        let text = self.required(what)?;
        let found = words
            .iter()
            .find(|word| word.0.eq_ignore_ascii_case(text))
            .map(|word| word.1.clone());
        found.ok_or_else(|| {
            (
                text,
                format!(
                    "\"{text}\" cannot be {what}.{}",
                    did_you_mean(text, words.iter().map(|word| word.0))
                ),
            )
        })
    }

    /// The wired shape, if that is what comes next.
    fn shape(&mut self) -> Read<'t, Option<Arc<Shape>>> {
        let shape = |text| {
            self.wired
                .shape
                .clone()
                .ok_or((text, "wire a shape into the node to use \"shape\".".into()))
        };
        self.left
            .pop_if(|text| *text == "shape")
            .map(shape)
            .transpose()
    }

    /// A spacing, and a cycle of multiples of it.
    fn offsets(&mut self) -> Read<'t, (Field<f64>, Vec<f64>)> {
        let Some(list) = self.left.pop_if(|text| text.starts_with(['[', '{'])) else {
            return Ok((self.length("the spacing")?, Vec::new()));
        };
        let offsets = list
            .trim_matches(BRACKETS)
            .split(',')
            .map(|text| number(text.trim(), FINEST))
            .collect::<Read<Vec<_>>>()?;
        Ok((
            Field::Constant(offsets[0]),
            offsets.iter().map(|offset| offset / offsets[0]).collect(),
        ))
    }
}

fn operator<'t>(name: &'t str, given: &mut Arguments<'t, '_>) -> Read<'t, Operator> {
    let operator = match &*name.to_lowercase() {
        "ungroup" => Operator::Ungroup,
        "regroup" => Operator::Regroup {
            groups: number(given.required("the number of groups")?, 1.0)? as usize,
        },
        "regularsplit" => {
            let curves = [
                ("line", Curve::Line),
                ("circ", Curve::Circle),
                ("circle", Curve::Circle),
                ("wave", Curve::Wave),
                ("zigzag", Curve::Zigzag),
            ];
            let curve = given.shape()?.map_or_else(
                || given.word("the curve", &curves),
                |shape| Ok(Curve::Drawn(shape)),
            )?;
            let (spacing, cycle) = given.offsets()?;
            let flags = [("0", false), ("1", true), ("false", false), ("true", true)];
            let dual = !given.left.is_empty() && given.word("the dual flag", &flags)?;
            Operator::Split {
                curve,
                spacing,
                cycle,
                dual,
                angle: given.optional(f64::MIN)?,
            }
        }
        "outline" => Operator::Outline {
            width: given.length("the width")?,
        },
        "streamlinesplit" => {
            let flows = [
                ("smooth", Flow::Smooth),
                ("strip", Flow::Strip),
                ("circular", Flow::Circular),
                ("circ", Flow::Circular),
            ];
            Operator::Streamlines {
                flow: given.word("the kind of flow", &flows)?,
                spacing: given.length("the spacing")?,
            }
        }
        "place" => Operator::Place {
            size: given.length("the size")?,
            distance: given.length("the distance")?,
            shape: given.shape()?,
        },
        "fill" | "filling" => {
            let colour =
                |text: &'t str| text.parse().map(Field::Constant).map_err(|why| (text, why));
            Operator::Fill {
                colour: given.left.pop().map(colour).transpose()?,
            }
        }
        "invert" => Operator::Invert,
        "stippling" | "stipling" | "stipple" => {
            let marks = [
                ("dots", Mark::Dots),
                ("dashes", Mark::Dashes),
                ("curves", Mark::Curves),
            ];
            let is_named = given
                .left
                .last()
                .is_some_and(|text| text.len() > 1 && text.chars().all(char::is_alphabetic));
            let mark = if is_named {
                given.word("the mark", &marks)?
            } else {
                Mark::Dots
            };
            let spacing = given
                .optional(1.0)?
                .unwrap_or(Field::Constant(if mark == Mark::Dots { 3.5 } else { 7.0 }));
            Operator::Stipple {
                mark,
                spacing,
                tone: given.optional(0.0)?,
            }
        }
        _ => {
            return Err((
                name,
                format!(
                    "there is no operator \"{name}\".{}",
                    did_you_mean(name, OPERATORS)
                ),
            ));
        }
    };
    given.left.pop().map_or(Ok(operator), |extra| {
        Err((
            extra,
            format!(
                "\"{extra}\" is one value too many for {name}. Fractions are written with a point."
            ),
        ))
    })
}

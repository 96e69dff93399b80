//! The declaration of one input: its type, default, range and help. Widgets, checks and the
//! reference page are all made from it.

use super::{Literal, Value};
use crate::base::did_you_mean;
use crate::geometry::{Point, Unit};

/// The unit of a point that is given as shares of the page.
pub const OF_PAGE: &str = " of page";

/// The type of an input or an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Whole,
    Toggle,
    Colour,
    Point,
    Text,
    /// Text of several lines.
    Paragraphs,
    /// The source of a script.
    Code,
    Choice(&'static [&'static str]),
    List(&'static Kind),
    Seed,
    Size,
    /// With the suffixes that its files have.
    File(&'static [&'static str]),
    Shape,
    Pattern,
    Image,
    Cells,
    Grammar,
    Flow,
    Rules,
    Surface,
    Terrain,
    #[cfg(feature = "by-example")]
    Learnt,
    Picture,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Whole => "whole number",
            Self::Toggle => "yes/no",
            Self::Colour => "colour",
            Self::Point => "point",
            Self::Text | Self::Paragraphs => "text",
            Self::Code => "script",
            Self::Image => "image",
            Self::Cells => "cells",
            Self::Grammar => "grammar",
            Self::Flow => "flow",
            Self::Rules => "growth rules",
            Self::Surface => "surface",
            Self::Terrain => "terrain",
            #[cfg(feature = "by-example")]
            Self::Learnt => "learnt grammar",
            Self::Choice(_) => "choice",
            Self::List(Self::Number) => "list of numbers",
            Self::List(Self::Colour) => "list of colours",
            Self::List(Self::List(_)) => "list of strokes",
            Self::List(_) => "list of names",
            Self::Seed => "seed",
            Self::Size => "page size",
            Self::File(_) => "file",
            Self::Shape => "shape",
            Self::Pattern => "pattern",
            Self::Picture => "finished page",
        }
    }

    /// The name as it stands in a sentence: "a number", "an image", "cells".
    pub fn in_words(self) -> String {
        format!(
            "{}{}",
            match self {
                Self::Cells | Self::Rules => "",
                Self::Image => "an ",
                _ => "a ",
            },
            self.name()
        )
    }

    /// Whether an input of this kind takes a wire from an output of another.
    pub fn accepts(self, given: Self) -> bool {
        let numeric = |kind| matches!(kind, Self::Number | Self::Whole | Self::Toggle);
        (self == given && self.takes_wires())
            || (numeric(self) && numeric(given))
            || matches!(
                (self, given),
                (Self::Pattern, Self::Shape | Self::Surface)
                    | (Self::Shape, Self::Image | Self::Terrain)
                    | (Self::Number, Self::Flow)
                    | (Self::Flow, Self::Number)
            )
    }

    pub fn takes_wires(self) -> bool {
        matches!(self, Self::Number | Self::Whole | Self::Toggle | Self::Colour | Self::Point) || self.needs_a_wire()
    }

    /// Whether values of this kind cannot be typed.
    pub fn needs_a_wire(self) -> bool {
        #[cfg(feature = "by-example")]
        if self == Self::Learnt {
            return true;
        }
        matches!(
            self,
            Self::Shape
                | Self::Pattern
                | Self::Image
                | Self::Cells
                | Self::Grammar
                | Self::Flow
                | Self::Rules
                | Self::Surface
                | Self::Terrain
        )
    }
}

#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    /// The name as the editor shows it.
    pub title: String,
    pub help: String,
    pub kind: Kind,
    /// Whether the node asks for it afresh at each cell.
    pub per_cell: bool,
    /// Whether it is drawn once on the page, wherever the node itself is used.
    pub on_page: bool,
    /// Whether the node asks its fields only at the faces of this pattern.
    pub by_face: bool,
    /// Whether a surface reaches it as it is, and not as a line drawing.
    pub takes_surfaces: bool,
    /// Whether the editor hides it until it is opened.
    #[cfg_attr(not(feature = "editor"), expect(dead_code))]
    pub folded: bool,
    /// Whether it may be left with neither a value nor a wire.
    pub optional: bool,
    pub default: Option<Literal>,
    /// The range that is useful to drag over. Values outside it can be typed.
    pub slider: Option<(f64, f64)>,
    /// A typed value outside these is refused, and a wired one is clamped.
    pub limits: (f64, f64),
    pub unit: &'static str,
}

impl Input {
    pub fn new(name: &str, help: &str, kind: Kind) -> Self {
        let default = match kind {
            Kind::List(_) => Some(Literal::List(Vec::new())),
            Kind::Seed => Some(Literal::Number(0.0)),
            _ => None,
        };
        let (title, name, help) = (sentence_case(name), name.into(), help.trim().into());
        Self {
            name,
            title,
            help,
            kind,
            per_cell: false,
            on_page: false,
            by_face: false,
            takes_surfaces: false,
            folded: false,
            optional: false,
            default,
            slider: None,
            limits: (-1e9, 1e9),
            unit: "",
        }
    }

    pub fn with_default(self, default: impl Into<Literal>) -> Self {
        Self { default: Some(default.into()), ..self }
    }

    pub fn slider(self, low: impl Into<f64>, high: impl Into<f64>) -> Self {
        Self { slider: Some((low.into(), high.into())), ..self }
    }

    pub fn at_least(self, low: impl Into<f64>) -> Self {
        Self { limits: (low.into(), self.limits.1), ..self }
    }

    pub fn at_most(self, high: impl Into<f64>) -> Self {
        Self { limits: (self.limits.0, high.into()), ..self }
    }

    /// The slider and the limits at once.
    pub fn within(self, low: impl Into<f64> + Copy, high: impl Into<f64> + Copy) -> Self {
        self.slider(low, high).at_least(low).at_most(high)
    }

    pub fn on_page(self) -> Self {
        Self { on_page: true, ..self }
    }

    pub fn by_face(self) -> Self {
        Self { by_face: true, ..self }
    }

    pub fn folded(self) -> Self {
        Self { folded: true, ..self }
    }

    pub fn px(self) -> Self {
        Self { unit: "px", ..self }
    }

    /// A length that must be more than nothing.
    pub fn length(self, low: impl Into<f64>, high: impl Into<f64>) -> Self {
        self.px().slider(low, high).at_least(0.01).at_most(1e6)
    }

    /// A point given as shares of the page's width and height, which the preview has a handle for.
    pub fn of_page(self) -> Self {
        Self { unit: OF_PAGE, ..self.slider(0, 1) }
    }

    /// Text that is edited as another kind of text.
    pub fn edited_as(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub fn degrees(self) -> Self {
        Self { unit: "°", ..self.slider(-180, 180) }
    }

    /// Reads what a person typed. A file's path is taken from the working folder.
    pub fn parse(&self, typed: &str) -> Result<Literal, String> {
        let literal = self.parse_as(self.kind, typed)?;
        if !matches!(self.kind, Kind::File(_)) {
            self.value_of(&literal)?;
        }
        Ok(literal)
    }

    fn parse_as(&self, kind: Kind, typed: &str) -> Result<Literal, String> {
        let parts = |spaces_too: bool| {
            typed
                .split(move |c: char| c == ',' || c == ';' || (spaces_too && c == ' '))
                .map(str::trim)
                .filter(|part| !part.is_empty())
        };
        Ok(match kind {
            Kind::Number | Kind::Whole | Kind::Seed => Literal::Number(self.parse_number(typed)?),
            Kind::Toggle => match &*typed.trim().to_lowercase() {
                "yes" | "true" | "on" | "1" => Literal::Toggle(true),
                "no" | "false" | "off" | "0" => Literal::Toggle(false),
                _ => return Err(format!("\"{typed}\" is neither yes nor no.")),
            },
            Kind::Point => match parts(false).collect::<Vec<_>>()[..] {
                [x, y] => Literal::Pair(self.parse_number(x)?, self.parse_number(y)?),
                _ => return Err(format!("\"{typed}\" is not a point. Write one like 120,45.")),
            },
            Kind::List(&item) => Literal::List(
                parts(item != Kind::Text).map(|part| self.parse_as(item, part)).collect::<Result<_, _>>()?,
            ),
            Kind::File(_) => Literal::File(std::path::absolute(typed).map_err(|_| "the name of the file is missing.")?),
            Kind::Text | Kind::Paragraphs | Kind::Code => Literal::Text(typed.into()),
            _ => Literal::Text(typed.trim().into()),
        })
    }

    /// Takes a decimal comma, and a unit where the input has one.
    pub fn parse_number(&self, typed: &str) -> Result<f64, String> {
        let lower = typed.trim().to_lowercase().replace('−', "-");
        let (digits, scale) = match (self.unit, Unit::split_off(&lower)) {
            ("px", (digits, Some(unit))) => (digits, unit.pixels()),
            ("°", _) => (lower.trim_end_matches("deg").trim_end_matches('°').trim_end(), 1.0),
            ("", _) if lower.ends_with('%') => (lower.trim_end_matches('%').trim_end(), 0.01),
            _ => (&*lower, 1.0),
        };
        if digits.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole.trim_start_matches('-') != "0") {
            return Err(format!(
                "\"{typed}\" could be thousands or a fraction. Write it with a point or with no comma."
            ));
        }
        let number = digits.replacen(',', ".", 1).parse::<f64>().ok().filter(|number| number.is_finite());
        number.map(|number| number * scale).ok_or_else(|| format!("\"{typed}\" is not a number."))
    }

    /// Checks a literal against the declaration. Files are read elsewhere.
    pub fn value_of(&self, literal: &Literal) -> Result<Value, String> {
        self.value_as(self.kind, literal)
    }

    fn value_as(&self, kind: Kind, literal: &Literal) -> Result<Value, String> {
        Ok(match (kind, literal) {
            (Kind::Whole | Kind::Seed, Literal::Number(number)) if number.fract() != 0.0 => {
                return Err(format!("{number} is not a whole number."));
            }
            (Kind::Number | Kind::Whole | Kind::Seed, &Literal::Number(number)) => Value::Number(self.checked(number)?),
            (Kind::Number, Literal::Text(text)) => Value::Number(self.checked(self.parse_number(text)?)?),
            (Kind::Toggle, &Literal::Toggle(on)) => Value::Toggle(on),
            (Kind::Point, &Literal::Pair(x, y)) => Value::Point(Point::new(self.checked(x)?, self.checked(y)?)),
            (Kind::Colour, Literal::Text(text)) => Value::Colour(text.parse()?),
            (Kind::Size, Literal::Text(text)) => Value::Size(text.parse()?),
            (Kind::Choice(names), Literal::Text(text)) if !names.contains(&&**text) => {
                return Err(format!("\"{text}\" is not one of its choices.{}", did_you_mean(text, names)));
            }
            (Kind::Text | Kind::Paragraphs | Kind::Code | Kind::Choice(_), Literal::Text(text)) => {
                Value::Text(text.as_str().into())
            }
            (Kind::List(&item), Literal::List(items)) => {
                Value::List(items.iter().map(|literal| self.value_as(item, literal)).collect::<Result<_, _>>()?)
            }
            (Kind::File(_), _) => return Err(format!("it takes a file, written as File(\"{literal}\").")),
            _ if kind.needs_a_wire() => {
                return Err(format!("it takes a wire that carries {}, written as From(\"node\").", kind.in_words()));
            }
            _ => return Err(format!("it takes {}, and \"{literal}\" is not written as one.", kind.in_words())),
        })
    }

    fn checked(&self, number: f64) -> Result<f64, String> {
        let ((low, high), unit) = (self.limits, if self.unit == "px" { " px" } else { self.unit });
        match number {
            _ if number.is_nan() => Err("NaN is not a number.".into()),
            _ if number < low => Err(format!("{number:?} is too small: the least is {low}{unit}.")),
            _ if number > high => Err(format!("{number:?} is too large: the most is {high}{unit}.")),
            _ => Ok(number),
        }
    }
}

/// `edge_labels` and `edge-labels` both give "Edge labels".
pub fn sentence_case(name: &str) -> String {
    let mut letters = name.chars().map(|letter| if letter == '_' || letter == '-' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_may_carry_a_unit_or_a_decimal_comma() {
        let spacing = Input::new("spacing", "", Kind::Number).length(1, 10);
        for (typed, px) in [("2,5", 2.5), ("1in", 96.0), ("3 PX", 3.0), ("0,125", 0.125)] {
            assert_eq!(spacing.parse(typed), Ok(Literal::Number(px)));
        }
        for (typed, cause) in
            [("1,000", "thousands"), ("NaN", "not a number"), ("0", "too small"), ("3kg", "not a number")]
        {
            assert!(spacing.parse(typed).unwrap_err().contains(cause), "{typed}");
        }
    }
}

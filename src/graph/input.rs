//! The declaration of one input: its type, default, range and help. Widgets, checks and the
//! reference page are all made from it.

use super::Tool;
use super::{Kind, Literal, Value};
use crate::base::Result;
use crate::base::did_you_mean;
use crate::geometry::{Point, Quantity};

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
    pub folded: bool,
    /// Whether it may be left with neither a value nor a wire.
    pub optional: bool,
    pub default: Option<Literal>,
    /// The range that is useful to drag over. Values outside it can be typed.
    pub slider: Option<(f64, f64)>,
    /// A typed value outside these is refused, and a wired one is clamped.
    pub limits: (f64, f64),
    pub quantity: Quantity,
    /// What edits it in the preview.
    pub tool: Option<Tool>,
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
            quantity: Quantity::Plain,
            tool: None,
        }
    }

    pub fn with_default(self, default: impl Into<Literal>) -> Self {
        Self {
            default: Some(default.into()),
            ..self
        }
    }

    pub fn slider(self, low: impl Into<f64>, high: impl Into<f64>) -> Self {
        Self {
            slider: Some((low.into(), high.into())),
            ..self
        }
    }

    pub fn at_least(self, low: impl Into<f64>) -> Self {
        Self {
            limits: (low.into(), self.limits.1),
            ..self
        }
    }

    pub fn at_most(self, high: impl Into<f64>) -> Self {
        Self {
            limits: (self.limits.0, high.into()),
            ..self
        }
    }

    /// The slider and the limits at once.
    pub fn within(self, low: impl Into<f64> + Copy, high: impl Into<f64> + Copy) -> Self {
        self.slider(low, high).at_least(low).at_most(high)
    }

    pub fn on_page(self) -> Self {
        Self {
            on_page: true,
            ..self
        }
    }

    pub fn by_face(self) -> Self {
        Self {
            by_face: true,
            ..self
        }
    }

    pub fn tool(self, tool: Tool) -> Self {
        Self {
            tool: Some(tool),
            ..self
        }
    }

    pub fn folded(self) -> Self {
        Self {
            folded: true,
            ..self
        }
    }

    pub fn px(self) -> Self {
        Self {
            quantity: Quantity::Length,
            ..self
        }
    }

    /// A length that must be more than nothing.
    pub fn length(self, low: impl Into<f64>, high: impl Into<f64>) -> Self {
        self.px().slider(low, high).at_least(0.01).at_most(1e6)
    }

    /// A point given as shares of the page's width and height, which the preview has a handle for.
    pub fn of_page(self) -> Self {
        Self {
            quantity: Quantity::OfPage,
            ..self.slider(0, 1)
        }
    }

    /// Text that is edited as another kind of text.
    pub fn edited_as(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub fn degrees(self) -> Self {
        Self {
            quantity: Quantity::Angle,
            ..self.slider(-180, 180)
        }
    }

    /// Checks a literal against the declaration. Files are read elsewhere.
    pub fn value_of(&self, literal: &Literal) -> Result<Value> {
        self.value_as(self.kind, literal)
    }

    fn value_as(&self, kind: Kind, literal: &Literal) -> Result<Value> {
        Ok(match (kind, literal) {
            (Kind::Whole | Kind::Seed, Literal::Number(number)) if number.fract() != 0.0 => {
                return Err(format!("{number} is not a whole number.").into());
            }
            (Kind::Number | Kind::Whole | Kind::Seed, &Literal::Number(number)) => {
                Value::Number(self.checked(number)?)
            }
            (Kind::Number, Literal::Text(text)) => {
                Value::Number(self.checked(self.quantity.read(text)?)?)
            }
            (Kind::Toggle, &Literal::Toggle(on)) => Value::Toggle(on),
            (Kind::Point, &Literal::Pair(x, y)) => {
                Value::Point(Point::new(self.checked(x)?, self.checked(y)?))
            }
            (Kind::Colour, Literal::Text(text)) => Value::Colour(text.parse()?),
            (Kind::Size, Literal::Text(text)) => Value::Size(text.parse()?),
            (Kind::Choice(names), Literal::Text(text)) if !names.contains(&&**text) => {
                return Err(format!(
                    "\"{text}\" is not one of its choices.{}",
                    did_you_mean(text, names)
                )
                .into());
            }
            (Kind::Text | Kind::Paragraphs | Kind::Code | Kind::Choice(_), Literal::Text(text)) => {
                Value::Text(text.as_str().into())
            }
            (Kind::List(&item), Literal::List(items)) => Value::List(
                items
                    .iter()
                    .map(|literal| self.value_as(item, literal))
                    .collect::<Result<_, _>>()?,
            ),
            (Kind::File(_), _) => {
                return Err(format!("it takes a file, written as File(\"{literal}\").").into());
            }
            _ if kind.needs_a_wire() => {
                return Err(format!(
                    "it takes a wire that carries {}, written as From(\"node\").",
                    kind.in_words()
                )
                .into());
            }
            _ => {
                return Err(format!(
                    "it takes {}, and \"{literal}\" is not written as one.",
                    kind.in_words()
                )
                .into());
            }
        })
    }

    pub fn checked(&self, number: f64) -> Result<f64> {
        let ((low, high), unit) = (self.limits, self.quantity.suffix());
        match number {
            _ if number.is_nan() => Err("NaN is not a number.".into()),
            _ if number < low => {
                Err(format!("{number:?} is too small: the least is {low}{unit}.").into())
            }
            _ if number > high => {
                Err(format!("{number:?} is too large: the most is {high}{unit}.").into())
            }
            _ => Ok(number),
        }
    }
}

/// `edge_labels` and `edge-labels` both give "Edge labels".
pub fn sentence_case(name: &str) -> String {
    let mut letters = name.chars().map(|letter| {
        if letter == '_' || letter == '-' {
            ' '
        } else {
            letter
        }
    });
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

//! The declaration of one input of a node: its type, default, range and help.
//!
//! The editor's widgets, the checks on values and the reference page are all made from this one
//! declaration, so they cannot disagree.

use super::{Kind, Literal, Tool};
use crate::geometry::Quantity;

/// The limits of an input that declares none.
const DEFAULT_LIMITS: (f64, f64) = (-1e9, 1e9);

#[derive(Clone, Debug)]
pub struct Input {
    /// The name that files know it by.
    pub name: String,
    /// The name as the editor shows it.
    pub title: String,
    pub help: String,
    pub kind: Kind,
    /// Whether the node evaluates it again for each cell.
    pub per_cell: bool,
    /// Whether it is drawn once on the page, wherever the node itself is used.
    pub on_page: bool,
    /// Whether the node evaluates its fields only at the faces of this pattern.
    pub by_face: bool,
    /// Whether a surface reaches it as it is, and not as a line drawing.
    pub takes_surfaces: bool,
    /// Whether the editor hides it until it is opened.
    pub folded: bool,
    /// Whether it may be left with neither a value nor a wire.
    pub optional: bool,
    pub default: Option<Literal>,
    /// The low and high ends of its slider. Values outside them can be typed.
    pub slider: Option<(f64, f64)>,
    /// The least and the most. A typed value outside these is refused, and a wired one is clamped.
    pub limits: (f64, f64),
    pub quantity: Quantity,
    /// The tool that edits it in the preview.
    pub tool: Option<Tool>,
}

impl Input {
    pub fn new(name: &str, help: &str, kind: Kind) -> Self {
        let default = match kind {
            Kind::List(_) => Some(Literal::List(Vec::new())),
            Kind::Seed => Some(Literal::Number(0.0)),
            _ => None,
        };
        Self {
            name: name.into(),
            title: sentence_case(name),
            help: help.trim().into(),
            kind,
            per_cell: false,
            on_page: false,
            by_face: false,
            takes_surfaces: false,
            folded: false,
            optional: false,
            default,
            slider: None,
            limits: DEFAULT_LIMITS,
            quantity: Quantity::Plain,
            tool: None,
        }
    }
}

/// The builders, which follow an input's semicolons in [`nodes!`](super::nodes).
impl Input {
    pub fn with_default(mut self, default: impl Into<Literal>) -> Self {
        self.default = Some(default.into());
        self
    }

    pub fn slider(mut self, low: impl Into<f64>, high: impl Into<f64>) -> Self {
        self.slider = Some((low.into(), high.into()));
        self
    }

    pub fn at_least(mut self, least: impl Into<f64>) -> Self {
        let (_, most) = self.limits;
        self.limits = (least.into(), most);
        self
    }

    pub fn at_most(mut self, most: impl Into<f64>) -> Self {
        let (least, _) = self.limits;
        self.limits = (least, most.into());
        self
    }

    /// Sets the slider and the limits to the same range.
    pub fn within(self, low: impl Into<f64> + Copy, high: impl Into<f64> + Copy) -> Self {
        self.slider(low, high).at_least(low).at_most(high)
    }

    /// A distance in px, which may also be typed in other units of length.
    pub fn px(mut self) -> Self {
        self.quantity = Quantity::Length;
        self
    }

    /// A distance in px that must be above zero. The arguments are the ends of its slider.
    pub fn length(self, low: impl Into<f64>, high: impl Into<f64>) -> Self {
        self.px().slider(low, high).at_least(0.01).at_most(1e6)
    }

    /// An angle, with a slider for one whole turn.
    pub fn degrees(mut self) -> Self {
        self.quantity = Quantity::Angle;
        self.slider(-180, 180)
    }

    /// A point in fractions of the page's width and height. The preview shows a handle for it.
    pub fn in_page_fractions(mut self) -> Self {
        self.quantity = Quantity::OfPage;
        self.slider(0, 1)
    }

    pub fn on_page(mut self) -> Self {
        self.on_page = true;
        self
    }

    pub fn by_face(mut self) -> Self {
        self.by_face = true;
        self
    }

    pub fn folded(mut self) -> Self {
        self.folded = true;
        self
    }

    pub fn tool(mut self, tool: Tool) -> Self {
        self.tool = Some(tool);
        self
    }

    /// Gives a text input another kind of text, such as [`Kind::Code`], and so another widget.
    pub fn edited_as(mut self, kind: Kind) -> Self {
        self.kind = kind;
        self
    }
}

/// `edge_labels` and `edge-labels` both give "Edge labels".
pub fn sentence_case(name: &str) -> String {
    let spaced = name.replace(['_', '-'], " ");
    let mut letters = spaced.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

//! The types of inputs and outputs, and which may be wired to which.

/// The type of an input or an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    /// A whole number.
    Whole,
    /// Yes or no.
    Toggle,
    Colour,
    Point,
    Text,
    /// Text of several lines.
    Paragraphs,
    /// The source of a script.
    Code,
    /// One of these names.
    Choice(&'static [&'static str]),
    List(&'static Kind),
    Seed,
    /// The size of a page.
    Size,
    /// A file with one of these suffixes.
    File(&'static [&'static str]),
    Shape,
    Pattern,
    Image,
    /// A list of a pattern's faces, edges or vertices.
    Cells,
    /// The grammar of a tangle.
    Grammar,
    Flow,
    /// The rules of a growth.
    Rules,
    Surface,
    Terrain,
    /// Patterns and colours for the regions of a drawing.
    Fills,
    /// A grammar that was learnt from an example.
    #[cfg(feature = "by-example")]
    Learnt,
    /// The finished page, which only the output node gives.
    Picture,
}

impl Kind {
    /// What users call it.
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
            Self::Fills => "fills",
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
        let article = match self {
            Self::Cells | Self::Rules | Self::Fills => "",
            Self::Image => "an ",
            _ => "a ",
        };
        format!("{article}{}", self.name())
    }

    /// Whether an input of this kind takes a wire that carries the `given` kind.
    pub fn accepts(self, given: Self) -> bool {
        if self == given {
            self.takes_wires()
        } else {
            given.converts_to(self)
        }
    }

    /// Whether a wire can turn a value of this kind into one of another.
    fn converts_to(self, wanted: Self) -> bool {
        match (self, wanted) {
            // A surface becomes its line drawing.
            (Self::Shape | Self::Surface | Self::Fills, Self::Pattern) => true,
            // These become the rectangle of their page.
            (Self::Image | Self::Terrain, Self::Shape) => true,
            // The number is the flow's angle.
            (Self::Flow, Self::Number) | (Self::Number, Self::Flow) => true,
            _ => self.is_numeric() && wanted.is_numeric(),
        }
    }

    fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Whole | Self::Toggle)
    }

    /// Whether an input of this kind can be wired at all.
    pub fn takes_wires(self) -> bool {
        self.is_numeric() || matches!(self, Self::Colour | Self::Point) || self.needs_a_wire()
    }

    /// Whether values of this kind cannot be typed, and so must come by wire.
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
                | Self::Fills
        )
    }
}

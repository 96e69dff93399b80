//! The types of inputs and outputs, and which may be wired to which.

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
        matches!(
            self,
            Self::Number | Self::Whole | Self::Toggle | Self::Colour | Self::Point
        ) || self.needs_a_wire()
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

//! The Rust types that a node's function can take and give, and how each travels as a [`Value`].
//!
//! [`nodes!`](super::nodes) uses [`InputPort`] to declare an input from its Rust type and to
//! convert its value, and [`OutputPort`] to wrap the result. So a node's body never sees a `Value`,
//! and a number that reaches it always lies within its input's limits.

use std::sync::Arc;

use super::{FileData, Input, Kind, Value};
use crate::base::convert::round_count;
use crate::base::{Error, Result};
use crate::field::Field;
use crate::field::flow::{Flow, FlowDesign};
use crate::field::image::Image;
use crate::formats::{Picture, file_types};
use crate::geometry::{Colour, Key, PageSize, Point, Shape};
use crate::growth::Rules;
use crate::planar::{Cell, Pattern};
use crate::surface::Surface;
use crate::tangle::GroupGrammar;
use crate::terrain::Terrain;
use crate::texture::region_fill::Fills;

/// A type that an input of a node can have.
pub trait InputPort: Sized {
    const KIND: Kind;
    const PER_CELL: bool = false;
    const OPTIONAL: bool = false;

    /// Converts the value that has reached `input`.
    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self>;

    /// The declaration of an input of this type, before its default and its builders.
    fn declare(name: &str, help: &str) -> Input {
        Input {
            per_cell: Self::PER_CELL,
            optional: Self::OPTIONAL,
            ..Input::new(name, help, Self::KIND)
        }
    }
}

/// A type that a node can give.
pub trait OutputPort {
    const KIND: Kind;
    const IS_FIELD: bool = false;

    fn into_value(self) -> Value;
}

impl Input {
    /// The error for a value of another kind.
    pub fn mismatch(&self) -> Error {
        Error::invalid(format!("\"{}\" takes {}.", self.name, self.kind.in_words()))
    }
}

/// The graph's seed and the node's own, hashed together.
#[derive(Clone, Copy)]
pub struct Seed(pub Key);

pub type Cells = Arc<[Cell]>;

/// What the output node shows.
pub enum Subject {
    Flat(Pattern),
    Solid(Arc<Surface>),
}

/// The content of an SVG file.
pub struct DrawingFile(pub Arc<FileData>);

/// The content of a photo's file.
pub struct PhotoFile(pub Arc<FileData>);

/// The content of a .tangle file.
pub struct GrammarFile(pub Arc<FileData>);

/// The content of a .grow file.
pub struct RulesFile(pub Arc<FileData>);

/// The content of an OBJ, PLY or STL file.
pub struct MeshFile(pub Arc<FileData>);

/// The content of a table of numbers.
pub struct TableFile(pub Arc<FileData>);

/// The content of a GeoTIFF, an ASCII grid or a PNG of heights.
pub struct RasterFile(pub Arc<FileData>);

/// The content of a GeoJSON file or a Shapefile.
pub struct LayerFile(pub Arc<FileData>);

/// Implements [`InputPort`] for wrappers of a file's content, each with the files that it takes.
macro_rules! file_inputs {
    ($($wrapper:ty: $file_type:expr;)*) => {$(
        impl InputPort for $wrapper {
            const KIND: Kind = Kind::File($file_type.suffixes);

            fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
                match value {
                    Value::File(file) => Ok(Self(file.clone())),
                    _ => Err(input.mismatch()),
                }
            }
        }
    )*};
}

file_inputs! {
    DrawingFile: file_types::DRAWING;
    PhotoFile: file_types::PHOTO;
    GrammarFile: file_types::TANGLE_GRAMMAR;
    RulesFile: file_types::GROWTH_GRAMMAR;
    MeshFile: file_types::MESH;
    TableFile: file_types::FLOW_TABLE;
    RasterFile: file_types::ELEVATION;
    LayerFile: file_types::MAP_LAYER;
}

/// Implements [`InputPort`] for types that come from just one variant of [`Value`]. Each line gives
/// the type, its kind, and the match arm that extracts it.
macro_rules! plain_inputs {
    ($($type:ty: $kind:expr, $variant:pat => $extracted:expr;)*) => {$(
        impl InputPort for $type {
            const KIND: Kind = $kind;

            fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
                match value {
                    $variant => Ok($extracted),
                    _ => Err(input.mismatch()),
                }
            }
        }
    )*};
}

plain_inputs! {
    Colour: Kind::Colour, Value::Colour(colour) => *colour;
    Point: Kind::Point, Value::Point(point) => *point;
    String: Kind::Text, Value::Text(text) => text.to_string();
    Seed: Kind::Seed, Value::Seed(key) => Seed(*key);
    PageSize: Kind::Size, Value::Size(size) => *size;
    Pattern: Kind::Pattern, Value::Pattern(pattern) => pattern.clone();
    Cells: Kind::Cells, Value::Cells(cells) => cells.clone();
    Arc<Image>: Kind::Image, Value::Image(image) => image.clone();
    Arc<GroupGrammar>: Kind::Grammar, Value::Grammar(grammar) => grammar.clone();
    Arc<Rules>: Kind::Rules, Value::Rules(rules) => rules.clone();
    Arc<Surface>: Kind::Surface, Value::Surface(surface) => surface.clone();
    Arc<Terrain>: Kind::Terrain, Value::Terrain(terrain) => terrain.clone();
    Arc<Fills>: Kind::Fills, Value::Fills(fills) => fills.clone();
}

#[cfg(feature = "by-example")]
plain_inputs! {
    Arc<crate::by_example::GraphGrammar>: Kind::Learnt, Value::Learnt(grammar) => grammar.clone();
}

/// A terrain or an image stands for the rectangle of its page.
impl InputPort for Arc<Shape> {
    const KIND: Kind = Kind::Shape;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        match value {
            Value::Shape(shape) => Ok(shape.clone()),
            Value::Terrain(terrain) => Ok(Self::new(terrain.frame())),
            Value::Image(image) => Ok(Self::new(Shape::page_rectangle(image.page()))),
            _ => Err(input.mismatch()),
        }
    }
}

impl InputPort for Subject {
    const KIND: Kind = Kind::Pattern;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        match value {
            Value::Pattern(pattern) => Ok(Self::Flat(pattern.clone())),
            Value::Surface(surface) => Ok(Self::Solid(surface.clone())),
            _ => Err(input.mismatch()),
        }
    }

    fn declare(name: &str, help: &str) -> Input {
        Input {
            takes_surfaces: true,
            ..Pattern::declare(name, help)
        }
    }
}

/// A number, or a field of numbers, stands for a flow of lines at that angle.
impl InputPort for Arc<Flow> {
    const KIND: Kind = Kind::Flow;
    const PER_CELL: bool = true;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        if let Value::Flow(flow) = value {
            return Ok(flow.clone());
        }
        let angles = InputPort::from_value(value, input)?;
        // A line runs both ways, so it has two directions.
        let directions = 2;
        Ok(Self::new(Flow::new(FlowDesign::Angles(angles), directions)))
    }
}

/// A number is clamped to the input's limits. Yes is 1 and no is 0.
impl InputPort for f64 {
    const KIND: Kind = Kind::Number;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let name = &input.name;
        let (least, most) = input.limits;
        let number = match *value {
            Value::Number(number) => number,
            Value::Toggle(on) => on.into(),
            _ => return Err(input.mismatch()),
        };

        if number.is_nan() {
            return Err(Error::invalid(format!(
                "the wire into \"{name}\" carries something that is not a number."
            )));
        }
        // To clamp a negative size up to a tiny one would hide the mistake.
        if number < 0.0 && least > 0.0 {
            return Err(Error::invalid(format!(
                "the wire into \"{name}\" carries {number:.3}, and it must be above 0."
            )));
        }
        Ok(number.clamp(least, most))
    }
}

impl InputPort for usize {
    const KIND: Kind = Kind::Whole;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        f64::from_value(value, input).map(round_count)
    }
}

impl InputPort for bool {
    const KIND: Kind = Kind::Toggle;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        f64::from_value(value, input).map(|number| number >= 0.5)
    }
}

impl<T: InputPort> InputPort for Vec<T> {
    const KIND: Kind = Kind::List(&T::KIND);

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let Value::List(items) = value else {
            return Err(input.mismatch());
        };
        items
            .iter()
            .map(|item| T::from_value(item, input))
            .collect()
    }
}

impl<T: InputPort> InputPort for Option<T> {
    const KIND: Kind = T::KIND;
    const PER_CELL: bool = T::PER_CELL;
    const OPTIONAL: bool = true;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        match value {
            Value::Nothing => Ok(None),
            _ => T::from_value(value, input).map(Some),
        }
    }
}

/// A constant is converted at once. A field's values are converted as they are sampled.
impl<T: InputPort + Clone> InputPort for Field<T> {
    const KIND: Kind = T::KIND;
    const PER_CELL: bool = true;

    fn from_value(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let Value::Field(field) = value else {
            return T::from_value(value, input).map(Self::Constant);
        };

        let field = field.clone();
        let input = input.clone();
        Ok(Self::new(move |site| {
            T::from_value(&field.at(site)?, &input)
        }))
    }
}

/// Implements [`OutputPort`]. Each line gives the type, its kind, and how it becomes a [`Value`].
macro_rules! plain_outputs {
    ($($type:ty: $kind:expr, $result:ident => $wrapped:expr;)*) => {$(
        impl OutputPort for $type {
            const KIND: Kind = $kind;

            fn into_value(self) -> Value {
                let $result = self;
                $wrapped
            }
        }
    )*};
}

plain_outputs! {
    f64: Kind::Number, number => Value::Number(number);
    bool: Kind::Toggle, on => Value::Toggle(on);
    Colour: Kind::Colour, colour => Value::Colour(colour);
    Point: Kind::Point, point => Value::Point(point);
    Shape: Kind::Shape, shape => Value::Shape(Arc::new(shape));
    Arc<Shape>: Kind::Shape, shape => Value::Shape(shape);
    Pattern: Kind::Pattern, pattern => Value::Pattern(pattern);
    Vec<Cell>: Kind::Cells, cells => Value::Cells(Arc::from(cells));
    Image: Kind::Image, image => Value::Image(Arc::new(image));
    GroupGrammar: Kind::Grammar, grammar => Value::Grammar(Arc::new(grammar));
    Flow: Kind::Flow, flow => Value::Flow(Arc::new(flow));
    Rules: Kind::Rules, rules => Value::Rules(Arc::new(rules));
    Surface: Kind::Surface, surface => Value::Surface(Arc::new(surface));
    Terrain: Kind::Terrain, terrain => Value::Terrain(Arc::new(terrain));
    Fills: Kind::Fills, fills => Value::Fills(Arc::new(fills));
    Picture: Kind::Picture, picture => Value::Picture(Arc::new(picture));
}

#[cfg(feature = "by-example")]
plain_outputs! {
    crate::by_example::GraphGrammar: Kind::Learnt, grammar => Value::Learnt(Arc::new(grammar));
}

impl<T: OutputPort + Clone + Send + Sync + 'static> OutputPort for Field<T> {
    const KIND: Kind = T::KIND;
    const IS_FIELD: bool = true;

    fn into_value(self) -> Value {
        let values = Field::new(move |site| self.at(site).map(T::into_value));
        Value::Field(Arc::new(values))
    }
}

//! The Rust types that a node's function can take and give, and how each travels as a [`Value`].

use std::sync::Arc;

use super::{FileData, Input, Kind, Value};
use crate::base::{Error, Result};
use crate::field::Field;
use crate::field::flow::{Design, Flow};
use crate::field::image::Image;
use crate::formats::Picture;
use crate::formats::file_types;
use crate::geometry::{Colour, Key, PageSize, Point, Shape};
use crate::growth::Rules;
use crate::planar::{Cell, Pattern};
use crate::surface::Surface;
use crate::tangle::Grammar;
use crate::terrain::Terrain;

/// The type of an input.
pub trait Port: Sized {
    const KIND: Kind;
    const PER_CELL: bool = false;
    const OPTIONAL: bool = false;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self>;

    fn declare(name: &str, help: &str) -> Input {
        Input {
            per_cell: Self::PER_CELL,
            optional: Self::OPTIONAL,
            ..Input::new(name, help, Self::KIND)
        }
    }
}

/// The type of an output.
pub trait Given {
    const KIND: Kind;
    const IS_FIELD: bool = false;

    fn give(self) -> Value;
}

/// The graph's seed and the node's own, together.
#[derive(Clone, Copy)]
pub struct Seed(pub Key);

/// The content of an SVG file.
pub struct Drawing(pub Arc<FileData>);

/// The content of a PNG or JPEG file.
pub struct Photo(pub Arc<FileData>);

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

/// What an output shows.
pub enum Subject {
    Flat(Pattern),
    Solid(Arc<Surface>),
}

pub type Cells = Arc<[Cell]>;

impl Input {
    /// The fault for a value of another kind.
    pub fn mismatch(&self) -> Error {
        Error::invalid(format!("\"{}\" takes {}.", self.name, self.kind.in_words()))
    }
}

macro_rules! ports {
    ($($rust:ty: $kind:expr, $value:pat => $taken:expr;)*) => {$(
        impl Port for $rust {
            const KIND: Kind = $kind;

            fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
                if let $value = value { Ok($taken) } else { Err(input.mismatch()) }
            }
        }
    )*};
}

ports! {
    Colour: Kind::Colour, &Value::Colour(colour) => colour;
    Point: Kind::Point, &Value::Point(point) => point;
    String: Kind::Text, Value::Text(text) => text.to_string();
    Seed: Kind::Seed, &Value::Seed(key) => Seed(key);
    PageSize: Kind::Size, &Value::Size(size) => size;
    Drawing: Kind::File(file_types::DRAWING.suffixes), Value::File(file) => Drawing(file.clone());
    Photo: Kind::File(file_types::PHOTO.suffixes), Value::File(file) => Photo(file.clone());
    Arc<Image>: Kind::Image, Value::Image(image) => image.clone();
    GrammarFile: Kind::File(file_types::TANGLE_GRAMMAR.suffixes), Value::File(file) => GrammarFile(file.clone());
    Arc<Grammar>: Kind::Grammar, Value::Grammar(grammar) => grammar.clone();
    RulesFile: Kind::File(file_types::GROWTH_GRAMMAR.suffixes), Value::File(file) => RulesFile(file.clone());
    MeshFile: Kind::File(file_types::MESH.suffixes), Value::File(file) => MeshFile(file.clone());
    TableFile: Kind::File(file_types::FLOW_TABLE.suffixes), Value::File(file) => TableFile(file.clone());
    Arc<Rules>: Kind::Rules, Value::Rules(rules) => rules.clone();
    Arc<Surface>: Kind::Surface, Value::Surface(surface) => surface.clone();
    RasterFile: Kind::File(file_types::ELEVATION.suffixes), Value::File(file) => RasterFile(file.clone());
    LayerFile: Kind::File(file_types::MAP_LAYER.suffixes), Value::File(file) => LayerFile(file.clone());
    Arc<Terrain>: Kind::Terrain, Value::Terrain(terrain) => terrain.clone();
    Cells: Kind::Cells, Value::Cells(cells) => cells.clone();
    Pattern: Kind::Pattern, Value::Pattern(pattern) => pattern.clone();
}

macro_rules! givens {
    ($($rust:ty: $kind:ident, $wrap:expr;)*) => {$(
        impl Given for $rust {
            const KIND: Kind = Kind::$kind;

            fn give(self) -> Value {
                Value::$kind($wrap(self))
            }
        }
    )*};
}

givens! {
    f64: Number, std::convert::identity;
    bool: Toggle, std::convert::identity;
    Colour: Colour, std::convert::identity;
    Point: Point, std::convert::identity;
    Shape: Shape, Arc::new;
    Arc<Shape>: Shape, std::convert::identity;
    Pattern: Pattern, std::convert::identity;
    Image: Image, Arc::new;
    Grammar: Grammar, Arc::new;
    Flow: Flow, Arc::new;
    Rules: Rules, Arc::new;
    Surface: Surface, Arc::new;
    Terrain: Terrain, Arc::new;
    Vec<Cell>: Cells, Arc::from;
    Picture: Picture, Arc::new;
}

#[cfg(feature = "by-example")]
ports! {
    Arc<crate::by_example::Grammar>: Kind::Learnt, Value::Learnt(grammar) => grammar.clone();
}

#[cfg(feature = "by-example")]
givens! {
    crate::by_example::Grammar: Learnt, Arc::new;
}

impl Port for Arc<Shape> {
    const KIND: Kind = Kind::Shape;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        match value {
            Value::Shape(shape) => Ok(shape.clone()),
            Value::Terrain(terrain) => Ok(Self::new(terrain.frame())),
            Value::Image(image) => Ok(Self::new(Shape::frame(image.page()))),
            _ => Err(input.mismatch()),
        }
    }
}

impl Port for Subject {
    const KIND: Kind = Kind::Pattern;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        Port::take(value, input)
            .map(Self::Flat)
            .or_else(|_| Port::take(value, input).map(Self::Solid))
    }

    fn declare(name: &str, help: &str) -> Input {
        Input {
            takes_surfaces: true,
            ..Pattern::declare(name, help)
        }
    }
}

impl Port for Arc<Flow> {
    const KIND: Kind = Kind::Flow;
    const PER_CELL: bool = true;

    /// Any other number is taken for the angle of a line.
    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let Value::Flow(flow) = value else {
            return Ok(Self::new(Flow::new(
                Design::Angles(Port::take(value, input)?),
                2,
            )));
        };
        Ok(flow.clone())
    }
}

impl Port for f64 {
    const KIND: Kind = Kind::Number;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let number = match *value {
            Value::Number(number) if number.is_nan() => {
                return Err(Error::invalid(format!(
                    "the wire into \"{}\" carries something that is not a number.",
                    input.name
                )));
            }
            Value::Number(number) if number < 0.0 && input.limits.0 > 0.0 => {
                return Err(Error::invalid(format!(
                    "the wire into \"{}\" carries {number:.3}, and it must be above 0.",
                    input.name
                )));
            }
            Value::Number(number) => number,
            Value::Toggle(on) => on.into(),
            _ => return Err(input.mismatch()),
        };
        Ok(number.clamp(input.limits.0, input.limits.1))
    }
}

impl Port for usize {
    const KIND: Kind = Kind::Whole;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        f64::take(value, input).map(|number| number.round() as Self)
    }
}

impl Port for bool {
    const KIND: Kind = Kind::Toggle;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        f64::take(value, input).map(|number| number >= 0.5)
    }
}

impl<T: Port> Port for Vec<T> {
    const KIND: Kind = Kind::List(&T::KIND);

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let Value::List(items) = value else {
            return Err(input.mismatch());
        };
        items.iter().map(|item| T::take(item, input)).collect()
    }
}

impl<T: Port> Port for Option<T> {
    const KIND: Kind = T::KIND;
    const PER_CELL: bool = T::PER_CELL;
    const OPTIONAL: bool = true;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        if let Value::Nothing = value {
            Ok(None)
        } else {
            T::take(value, input).map(Some)
        }
    }
}

impl<T: Port + Clone> Port for Field<T> {
    const KIND: Kind = T::KIND;
    const PER_CELL: bool = true;

    fn take(value: &Value, input: &Arc<Input>) -> Result<Self> {
        let Value::Field(field) = value else {
            return T::take(value, input).map(Self::Constant);
        };
        let (field, input) = (field.clone(), input.clone());
        Ok(Self::new(move |site| T::take(&field.at(site)?, &input)))
    }
}

impl<T: Given + Clone + Send + Sync + 'static> Given for Field<T> {
    const KIND: Kind = T::KIND;
    const IS_FIELD: bool = true;

    fn give(self) -> Value {
        Value::Field(Arc::new(Field::new(move |site| self.at(site).map(T::give))))
    }
}

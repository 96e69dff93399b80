//! What flows on a wire. Values are immutable, and cheap to clone.

use std::borrow::Cow;
use std::sync::Arc;

use crate::field::Field;
use crate::field::flow::Flow;
use crate::field::image::Image;
use crate::formats::Picture;
use crate::formats::drawing::LastConversion;
use crate::geometry::{Colour, Key, PageSize, Point, Shape};
use crate::growth::Rules;
use crate::planar::{Cell, Pattern};
use crate::surface::Surface;
use crate::tangle::GroupGrammar;
use crate::terrain::Terrain;
use crate::texture::region_fill::Fills;

/// An estimate of the samples that a flow keeps, for one page and one surface.
const FLOW_BYTES: usize = 2 << 20;

/// The content of a file, and its name for messages.
#[derive(Debug)]
pub struct FileData {
    pub name: String,
    pub bytes: Cow<'static, [u8]>,
    /// If the file is a drawing, what it was last read as.
    pub as_drawing: LastConversion,
}

/// A value of any [`Kind`](super::Kind).
#[derive(Clone)]
pub enum Value {
    /// The value of an optional input that has no wire.
    Nothing,
    Number(f64),
    Toggle(bool),
    Colour(Colour),
    Point(Point),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Seed(Key),
    Size(PageSize),
    File(Arc<FileData>),
    Shape(Arc<Shape>),
    Pattern(Pattern),
    Image(Arc<Image>),
    Cells(Arc<[Cell]>),
    Grammar(Arc<GroupGrammar>),
    Flow(Arc<Flow>),
    Rules(Arc<Rules>),
    Surface(Arc<Surface>),
    Terrain(Arc<Terrain>),
    Fills(Arc<Fills>),
    #[cfg(feature = "by-example")]
    Learnt(Arc<crate::by_example::GraphGrammar>),
    Picture(Arc<Picture>),
    /// A function that gives one of the other values for each cell.
    Field(Arc<Field<Value>>),
}

impl Value {
    /// About how much memory dropping this would free.
    pub fn bytes(&self) -> usize {
        match self {
            // A shape's coarser levels of detail can together take as much as its curves do.
            Self::Shape(shape) => 2 * shape.curves().bytes(),
            Self::Pattern(pattern) => pattern.bytes(),
            Self::Picture(picture) => {
                let tile = picture.tile.as_ref();
                picture.pattern.bytes() + tile.map_or(0, |tile| tile.overhanging.bytes())
            }
            Self::Surface(surface) => surface.bytes(),
            Self::Terrain(terrain) => terrain.bytes(),
            Self::Fills(fills) => fills.bytes(),
            Self::Flow(_) => FLOW_BYTES,
            #[cfg(feature = "by-example")]
            Self::Learnt(grammar) => grammar.bytes(),
            Self::Image(image) => size_of_val(&image.pixels[..]),
            _ => 0,
        }
    }
}

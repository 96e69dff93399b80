//! What flows on a wire. Values are immutable, and cheap to share.

use std::sync::Arc;

use crate::field::Field;
use crate::field::image::Image;
use crate::formats::Picture;
use crate::geometry::{Colour, Key, PageSize, Point, Shape};
use crate::planar::{Cell, Pattern};

#[derive(Debug)]
pub struct FileData {
    pub name: String,
    pub bytes: std::borrow::Cow<'static, [u8]>,
}

#[derive(Clone)]
pub enum Value {
    /// An optional input that has no wire.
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
    Grammar(Arc<crate::tangle::Grammar>),
    Flow(Arc<crate::field::flow::Flow>),
    Rules(Arc<crate::growth::Rules>),
    Surface(Arc<crate::surface::Surface>),
    Terrain(Arc<crate::terrain::Terrain>),
    #[cfg(feature = "by-example")]
    Learnt(Arc<crate::by_example::Grammar>),
    Picture(Arc<Picture>),
    /// Any of the above, still to be asked for at a cell.
    Field(Arc<Field<Value>>),
}

impl Value {
    /// About how much memory dropping this would free.
    pub fn bytes(&self) -> usize {
        match self {
            // Levels of detail can together hold as much again.
            Self::Shape(shape) => 2 * shape.curves().bytes(),
            Self::Pattern(pattern) => pattern.bytes(),
            Self::Picture(picture) => {
                picture.pattern.bytes()
                    + picture
                        .tile
                        .as_ref()
                        .map_or(0, |tile| tile.overhanging.bytes())
            }
            Self::Surface(surface) => surface.bytes(),
            Self::Terrain(terrain) => terrain.bytes(),
            // It keeps its values on a page and on a surface.
            Self::Flow(_) => 2 << 20,
            #[cfg(feature = "by-example")]
            Self::Learnt(grammar) => grammar.bytes(),
            Self::Image(image) => size_of_val(&image.pixels[..]),
            _ => 0,
        }
    }
}

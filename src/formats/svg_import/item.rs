//! One painted thing of a drawing, with all that it inherits from its groups already applied.

use std::rc::Rc;

use crate::artwork::CentreLines;
use crate::base::Jagged;
use crate::geometry::{Colour, Point};

/// One fill, one stroke, or the bare lines of one path.
pub struct PaintedItem {
    /// The rings of a region, or lines. They are in px on the page, and lie within their clips.
    pub paths: Jagged<Point>,
    /// Opaque, and one of the colours that the file names.
    pub colour: Colour,
    /// As it looks on a screen: with its opacity, and the mean of a gradient.
    pub seen_colour: Colour,
    /// Set for the region of a stroke, if the import may keep it as a line.
    pub centre_lines: Option<CentreLines>,
    /// Set for a stroke that is kept as its centre lines, and not as the region that it covers.
    pub stroke_width: Option<f32>,
    pub layer: Option<Rc<str>>,
    /// The ids and labels of the groups around the path and of the path itself, outermost first.
    pub names: Vec<Rc<str>>,
}

impl PaintedItem {
    /// Its own name, or else that of the nearest group that has one.
    pub fn id(&self) -> Option<&str> {
        self.names.last().map(Rc::as_ref)
    }

    /// Whether it or any group around it has this id or label.
    pub fn is_named(&self, wanted: &str) -> bool {
        self.names.iter().any(|name| name.as_ref() == wanted)
    }

    pub fn layer_and_id(&self) -> impl Iterator<Item = &str> {
        self.layer.as_deref().into_iter().chain(self.id())
    }
}

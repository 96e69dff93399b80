//! A finished pattern on its page: the result of a graph, and the start of every export.

use std::borrow::Cow;
use std::sync::Arc;

use super::tile::{CutTile, Repeat};
use crate::base::{Progress, Result};
use crate::geometry::georeference::Georeference;
use crate::geometry::{Area, Colour, Curves, LineAttributes, PageSize, Region};
use crate::planar::Pattern;
use crate::surface::{Surface, lines};

#[derive(Clone, Debug)]
pub struct Picture {
    pub size: PageSize,
    /// How far past the page cells are laid out, if the picture is cropped to the page.
    pub bleed: Option<f64>,
    pub pattern: Pattern,
    /// The colour of the lines that have none of their own.
    pub stroke: Colour,
    /// The width of the lines that have none of their own.
    pub stroke_width: f64,
    /// The colour of the areas that have none of their own.
    pub fill: Colour,
    pub background: Colour,
    pub repeat: Option<Repeat>,
    /// Set once the picture has been cut down to one repeat.
    pub tile: Option<CutTile>,
    /// A 3D surface that is shown instead of the pattern, which is then empty.
    pub surface: Option<Arc<Surface>>,
    pub georeference: Option<Georeference>,
}

/// How a visible line is drawn, once the picture's defaults are filled in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StrokeStyle {
    pub colour: Colour,
    pub width: f32,
}

impl Picture {
    /// The region that the pattern is asked to cover.
    pub fn region(&self) -> Region {
        let page = Region::rectangle(self.size.rect());
        match self.bleed {
            Some(bleed) => page.with_bleed(bleed),
            None => page,
        }
    }

    /// The curves to paint. Those of a tile reach a little beyond its sides.
    pub fn painted_curves(&self) -> &Curves {
        match &self.tile {
            Some(tile) => tile.overhanging.curves(),
            None => self.pattern.curves(),
        }
    }

    /// The same picture, with any surface turned into its line drawing.
    pub fn flat(&self, progress: &Progress) -> Result<Cow<'_, Self>> {
        let Some(surface) = &self.surface else {
            return Ok(Cow::Borrowed(self));
        };

        let page = self.size.rect();
        let drawing = lines::line_drawing(&surface.projected(page), page, progress)?;
        Ok(Cow::Owned(Self {
            pattern: Pattern::new(drawing)?.cropped(page),
            surface: None,
            ..self.clone()
        }))
    }

    /// Whether it shows nothing but its background.
    pub fn is_blank(&self) -> bool {
        let curves = self.pattern.curves();
        let borders_a_fill = |line: &LineAttributes| {
            line.areas()
                .any(|area| self.fill_of(&curves.areas()[area.index()]).is_some())
        };
        let shows =
            |line: &LineAttributes| self.stroke_style(line).is_some() || borders_a_fill(line);

        self.surface.is_none() && !curves.lines().iter().any(shows)
    }

    /// How a line is drawn, or `None` if it is invisible.
    pub fn stroke_style(&self, line: &LineAttributes) -> Option<StrokeStyle> {
        let colour = line.pen.colour.unwrap_or(self.stroke);
        let width = line.pen.width.unwrap_or(self.stroke_width as f32);

        let is_visible = !line.is_seam && colour.is_visible() && width > 0.0;
        is_visible.then_some(StrokeStyle { colour, width })
    }

    /// The colour that an area is filled with, or `None` if it is invisible.
    pub fn fill_of(&self, area: &Area) -> Option<Colour> {
        let colour = area.fill.unwrap_or(self.fill);
        colour.is_visible().then_some(colour)
    }
}

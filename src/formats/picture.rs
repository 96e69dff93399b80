//! A finished pattern on its page.

use std::borrow::Cow;
use std::sync::Arc;

use super::tile::{Repeat, Tile};
use crate::base::{Progress, Result};
use crate::geometry::georeference::Georeference;
use crate::geometry::{Area, Colour, Curves, Line, PageSize, Region};
use crate::planar::Pattern;
use crate::surface::{Surface, lines};

#[derive(Clone, Debug)]
pub struct Picture {
    pub size: PageSize,
    /// How far past the page cells are laid out, if the picture is cropped to the page.
    pub bleed: Option<f64>,
    pub pattern: Pattern,
    pub stroke: Colour,
    pub stroke_width: f64,
    pub fill: Colour,
    pub background: Colour,
    pub repeat: Option<Repeat>,
    /// It is there once the picture has been cut to one repeat.
    pub tile: Option<Tile>,
    /// With one, the pattern is empty.
    pub surface: Option<Arc<Surface>>,
    pub georeference: Option<Georeference>,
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

    /// What is painted. For a tile that is a little more than lies on it.
    pub fn ink(&self) -> &Curves {
        self.tile
            .as_ref()
            .map_or(&self.pattern, |tile| &tile.overhanging)
            .curves()
    }

    /// With a surface turned into its line drawing.
    pub fn flat(&self, progress: &Progress) -> Result<Cow<'_, Self>> {
        let (Some(surface), page) = (&self.surface, self.size.rect()) else {
            return Ok(Cow::Borrowed(self));
        };
        let pattern =
            Pattern::new(lines::drawing(&surface.seen(page), page, progress)?)?.cropped(page);
        Ok(Cow::Owned(Self {
            pattern,
            surface: None,
            ..self.clone()
        }))
    }

    pub fn is_blank(&self) -> bool {
        let curves = self.pattern.curves();
        let is_filled = |line: &Line| {
            line.areas()
                .any(|area| self.fill_of(&curves.areas()[area.index()]).is_some())
        };
        self.surface.is_none()
            && !curves
                .lines()
                .iter()
                .any(|line| self.stroke_of(line).is_some() || is_filled(line))
    }

    /// The colour and width that a line is drawn with, if it is drawn.
    pub fn stroke_of(&self, line: &Line) -> Option<(Colour, f32)> {
        let (colour, width) = (
            line.pen.colour.unwrap_or(self.stroke),
            line.pen.width.unwrap_or(self.stroke_width as f32),
        );
        (!line.seam && colour.is_visible() && width > 0.0).then_some((colour, width))
    }

    pub fn fill_of(&self, area: &Area) -> Option<Colour> {
        Some(area.fill.unwrap_or(self.fill)).filter(|fill| fill.is_visible())
    }
}

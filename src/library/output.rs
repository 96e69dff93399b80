//! The node that a graph ends in.

use std::sync::Arc;

use crate::formats::Picture;
use crate::formats::tile::{self, Repeat};
use crate::geometry::{Colour, PageSize, Shape};
use crate::graph::{Subject, choice, nodes};
use crate::planar::Pattern;
use crate::texture::each_cell::flattened;

#[derive(Clone, Copy, PartialEq)]
enum Repeating {
    None,
    Straight,
    HalfDrop,
}

#[derive(Clone, Copy, PartialEq)]
enum TileSize {
    Natural,
    Page,
}

choice!(Repeating { "none" => None, "straight" => Straight, "half-drop" => HalfDrop });
choice!(TileSize { "natural" => Natural, "page" => Page });

nodes! {
    /// The page. What is wired in here is previewed and exported.
    "output", "Output" => fn(
        call,
        /// What to draw: a pattern, a shape or a surface.
        pattern: Subject,
        /// An imported drawing or an image whose page size is used instead.
        page_from: Option<Arc<Shape>>,
        /// In px, with a unit or by name: 800x600, 210x297mm, A4.
        size: PageSize = "800x800",
        /// The colour of lines that have none of their own.
        stroke: Colour = "#000000",
        /// The width of lines that have none of their own.
        stroke_width: f64 = 1; px(); within(0, 1000); slider(0, 10),
        /// The colour of faces that have none of their own.
        fill: Colour = "none",
        /// The colour of the page.
        background: Colour = "none",
        /// Cuts off whatever lies beyond the page.
        crop: bool = true,
        /// How far beyond a cropped page cells are laid out. Raise it if long shapes thin out near the sides.
        bleed: f64 = 20; px(); within(0, 10_000); slider(0, 400),
        /// Draws one tile that joins itself. In a "half-drop", each column of tiles stands half a tile lower.
        repeat: Repeating = "none",
        /// "natural" is a regular pattern's own period, or else the size nearest the page's at which nothing is stretched.
        tile_size: TileSize = "natural",
        /// Exports three by three tiles. An SVG then holds the tile once, as a pattern fill.
        swatch: bool = false,
        /// Elevation or a map layer whose coordinates a GeoJSON export is written in. With none, "page from" tells.
        coordinates_from: Option<Arc<Shape>>,
    ) -> Picture {
        let size = page_from.as_ref().and_then(|drawing| drawing.page()).unwrap_or(size);
        let georeference = coordinates_from.or(page_from).and_then(|map| Some(map.georeference()?.on(size)));
        let (mut pattern, surface) = match pattern {
            Subject::Flat(pattern) => (pattern, None),
            Subject::Solid(surface) => (Pattern::default(), Some(surface)),
        };
        // Only the map can find the faces that bare lines enclose, and those that a colour lies under.
        let is_coloured = || pattern.curves().areas().iter().any(|area| area.fill.is_some());
        if fill.is_visible() && (pattern.curves().has_loose_lines() || is_coloured()) {
            pattern = Pattern::of_edges(flattened(&*pattern.map(call.site.progress())?))?;
        }
        let (window, wrap) = (call.site.region().bounds(), call.site.seamless());
        if crop && wrap.is_none() && !window.contains_rect(pattern.curves().bounds()) {
            pattern = pattern.cropped(window);
        }
        let (half_drop, fills_page) = (repeat == Repeating::HalfDrop, tile_size == TileSize::Page);
        let repeat = (repeat != Repeating::None).then_some(Repeat { half_drop, fills_page, as_swatch: swatch });
        let bleed = (crop || repeat.is_some()).then_some(bleed);
        let mut picture = Picture { size, bleed, pattern, stroke, stroke_width, fill, background, repeat, tile: None, surface, georeference };
        if picture.surface.is_some() && repeat.is_some() {
            call.report.notes.push("a surface cannot repeat, so the whole page is drawn.".into());
        } else if let Some(wrap) = wrap {
            picture = tile::cut(picture, wrap, call.site.progress())?;
        }
        if picture.is_blank() {
            call.report.notes.push("the page is blank: nothing on it has a line or a fill.".into());
        }
        Ok(picture)
    }
}

//! The node that a graph ends in.
//!
//! It gathers the page's settings into a [`Picture`], and then fits the pattern to that page: it
//! finds the faces to fill, and crops the pattern or cuts one tile from it.

use std::sync::Arc;

use crate::base::Result;
use crate::formats::Picture;
use crate::formats::tile::{self, Repeat};
use crate::geometry::{Colour, Curves, PageSize, Shape};
use crate::graph::{Call, Subject, choice, nodes};
use crate::planar::Pattern;
use crate::texture::flatten::flattened;

const SURFACE_REPEAT_NOTE: &str = "a surface cannot repeat, so the whole page is drawn.";
const BLANK_PAGE_NOTE: &str = "the page is blank: nothing on it has a line or a fill.";

#[derive(Clone, Copy, PartialEq)]
enum RepeatMode {
    None,
    Straight,
    HalfDrop,
}

#[derive(Clone, Copy, PartialEq)]
enum TileSize {
    Natural,
    Page,
}

choice!(RepeatMode { "none" => None, "straight" => Straight, "half-drop" => HalfDrop });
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
        /// How far beyond a cropped page cells are laid out. Raise it if long shapes thin out near
        /// the sides.
        bleed: f64 = 20; px(); within(0, 10_000); slider(0, 400),
        /// Draws one tile that joins itself. In a "half-drop", each column of tiles stands half a
        /// tile lower.
        repeat: RepeatMode = "none",
        /// "natural" is a regular pattern's own period, or else the size nearest the page's at
        /// which nothing is stretched.
        tile_size: TileSize = "natural",
        /// Exports three by three tiles. An SVG then holds the tile once, as a pattern fill.
        swatch: bool = false,
        /// Elevation or a map layer whose coordinates a GeoJSON export is written in. With none,
        /// "page from" tells.
        coordinates_from: Option<Arc<Shape>>,
    ) -> Picture {
        let size = page_from.as_deref().and_then(Shape::page).unwrap_or(size);
        let base_map = coordinates_from.or(page_from);
        let georeference = base_map.as_deref().and_then(Shape::georeference);

        let (pattern, surface) = match pattern {
            Subject::Flat(pattern) => (pattern, None),
            Subject::Solid(surface) => (Pattern::default(), Some(surface)),
        };
        let repeat = (repeat != RepeatMode::None).then_some(Repeat {
            half_drop: repeat == RepeatMode::HalfDrop,
            fills_page: tile_size == TileSize::Page,
            as_swatch: swatch,
        });

        let picture = Picture {
            size,
            bleed: (crop || repeat.is_some()).then_some(bleed),
            pattern,
            stroke,
            stroke_width,
            fill,
            background,
            repeat,
            tile: None,
            surface,
            georeference: georeference.map(|georeference| georeference.on_page(size)),
        };
        fit_to_page(picture, crop, call)
    }
}

/// Readies a picture's pattern for export, and warns the user of a result that may surprise them.
fn fit_to_page(mut picture: Picture, crop: bool, call: &mut Call) -> Result<Picture> {
    let site = call.site;
    if picture.fill.is_visible() && needs_map_to_fill(picture.pattern.curves()) {
        let map = picture.pattern.map(site.progress())?;
        picture.pattern = Pattern::from_edges(flattened(&map))?;
    }

    let window = site.region().bounds();
    let wrap = site.seamless_wrap();
    if crop && wrap.is_none() && !window.contains_rect(picture.pattern.curves().bounds()) {
        picture.pattern = picture.pattern.cropped(window);
    }

    if picture.surface.is_some() && picture.repeat.is_some() {
        call.report.notes.push(SURFACE_REPEAT_NOTE.into());
    } else if let Some(wrap) = wrap {
        picture = tile::cut(picture, wrap, site.progress())?;
    }

    if picture.is_blank() {
        call.report.notes.push(BLANK_PAGE_NOTE.into());
    }
    Ok(picture)
}

/// Whether it takes the planar map to tell where the page's fill colour goes. Only the map can find
/// the faces that bare lines enclose, and those that have another colour under them.
fn needs_map_to_fill(curves: &Curves) -> bool {
    curves.has_loose_lines() || curves.areas().iter().any(|area| area.fill.is_some())
}

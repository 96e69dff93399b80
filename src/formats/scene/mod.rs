//! A picture as a list of paths to paint in order.
//!
//! The SVG, the PDF, the PNG and the preview are all drawn from this, so they cannot disagree.
//! Layers run from the bottom up, and the marks of a layer are next to each other: first its fills,
//! then its strokes. `batches` decides which paths share a mark.

mod batches;

use rayon::prelude::*;

use super::Picture;
use super::tile::{Repeat, SWATCH_TILES};
use crate::base::Jagged;
use crate::geometry::{Colour, Curves, Labels, OutputLayer, PageSize, Point, Rect, polyline};
use crate::surface::shade::LitMesh;
use batches::{fill_batches, stroke_batches};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    /// A fill by the non-zero rule.
    Fill(Colour),
    /// A stroke of this width, with round caps and joins.
    Stroke(Colour, f32),
}

impl Paint {
    pub fn colour(self) -> Colour {
        let (Self::Fill(colour) | Self::Stroke(colour, _)) = self;
        colour
    }
}

/// Paths that are painted in one operation, like those of one SVG `<path>` element.
#[derive(Debug)]
pub struct SceneMark {
    pub layer: Labels,
    pub paint: Paint,
    pub paths: Jagged<Point>,
    /// The bounds of the points, without the width of a stroke.
    pub bounds: Rect,
}

impl SceneMark {
    pub(super) fn new(layer: Labels, paint: Paint, paths: Jagged<Point>) -> Self {
        Self {
            layer,
            paint,
            bounds: polyline::bounds(paths.items().iter().copied()),
            paths,
        }
    }

    /// The name that a drawing program should show for its layer.
    pub(super) fn layer_name(&self) -> &'static str {
        self.layer.names().next().unwrap_or("Pattern")
    }
}

#[derive(Debug)]
pub struct Scene {
    pub size: PageSize,
    pub background: Colour,
    pub marks: Vec<SceneMark>,
    /// Set if the page is one tile of a repeat.
    pub repeat: Option<Repeat>,
    /// A shaded surface, which is painted over the marks.
    pub surface: Option<LitMesh>,
}

impl Scene {
    pub fn new(picture: &Picture) -> Self {
        let mut marks = Vec::new();
        for layer in layer_order(picture.painted_curves()) {
            let (fills, strokes) = rayon::join(
                || fill_batches(picture, layer),
                || stroke_batches(picture, layer),
            );
            let batches = fills.into_par_iter().chain(strokes).with_min_len(16);
            marks.par_extend(batches.map(|batch| SceneMark::new(layer, batch.paint, batch.paths)));
        }

        let page = picture.size.rect();
        let surface = picture.surface.as_ref();
        Self {
            size: picture.size,
            background: picture.background,
            marks,
            repeat: picture.repeat.filter(|_| picture.tile.is_some()),
            surface: surface.map(|surface| LitMesh::new(surface.projected(page))),
        }
    }

    /// The page, with the copies around it if it is a tile.
    pub fn bounds_with_repeats(&self) -> Rect {
        let page = self.size.rect();
        let tiles_each_side = match self.repeat {
            Some(_) => (SWATCH_TILES - 1.0) / 2.0,
            None => 0.0,
        };
        page.inflate(tiles_each_side * page.x1, tiles_each_side * page.y1)
    }

    /// Whether exports show several copies of the tile.
    pub fn is_swatch(&self) -> bool {
        self.repeat.is_some_and(|repeat| repeat.as_swatch)
    }

    /// The marks of each layer that has any, from the bottom up.
    pub(super) fn marks_by_layer(&self) -> impl Iterator<Item = &[SceneMark]> {
        self.marks.chunk_by(|a, b| a.layer == b.layer)
    }
}

/// The names of the layers, from the bottom up. A name that is used at several heights takes the
/// lowest of them.
pub(super) fn layer_order(curves: &Curves) -> Vec<Labels> {
    let area_layers = curves.areas().iter().map(|area| area.layer);
    let drawn_lines = curves.lines().iter().filter(|line| !line.is_seam);
    let line_layers = drawn_lines.map(|line| line.layer);

    let mut layers: Vec<OutputLayer> = Vec::new();
    for layer in area_layers.chain(line_layers) {
        match layers.iter_mut().find(|known| known.name == layer.name) {
            Some(known) => known.height = known.height.min(layer.height),
            None => layers.push(layer),
        }
    }

    layers.sort_by_key(|layer| layer.height);
    layers.into_iter().map(|layer| layer.name).collect()
}

//! The partition of a terrain into faces that each slope one way, with its ridges and valleys.
//!
//! Loi (5.4) takes such a partition as given, from a mapping agency. Here it is computed.
//! The slope is sampled on a grid of cells, `regions` merges similar cells, `slivers` removes the
//! thin regions, and `borders` traces the lines between the rest. `labels` then describes the faces
//! and edges of that partition, or of any other.

mod borders;
mod labels;
mod regions;
mod slivers;

use rayon::prelude::*;

use super::relief::Relief;
use crate::base::convert::{ceil_count, round_count};
use crate::base::{Progress, Result};
use crate::field::channel::pixel_centre;
use crate::geometry::{Affine, Curves, Vec2};

/// The side of a face, in the cells that it is merged from.
const CELLS_PER_FACE: f64 = 12.0;
/// A face is at least this many cells wide, even where the limit below makes the cells large.
const MIN_CELLS_PER_FACE: f64 = 4.0;
/// The most cells along the terrain's longer side.
const MAX_CELLS_ACROSS: f64 = 900.0;

/// The settings for a terrain's slope faces.
pub struct SlopeFaces<'a> {
    pub relief: &'a Relief,
    /// From the terrain's samples to the page.
    pub to_page: Affine,
    /// About the side of a face, in px.
    pub size: f64,
    /// By how much the slope must change across an edge for that to be a ridge or a valley. A steep
    /// slope counts as 1.
    pub sharpness: f64,
    /// The direction that the light comes from, in degrees on the page.
    pub light: f64,
}

impl SlopeFaces<'_> {
    /// The borders between the faces, on the page.
    pub fn partition(&self, progress: &Progress) -> Result<Curves> {
        let terrain = &self.relief.terrain;
        let frame = self.to_page.transform_rect_bbox(terrain.bounds());

        let min_cell_side = frame.size().max_side() / MAX_CELLS_ACROSS;
        let cell_side = (self.size / CELLS_PER_FACE).max(min_cell_side);
        let columns = round_count(frame.width() / cell_side).max(1);
        let rows = round_count(frame.height() / cell_side).max(1);
        let cells_to_page = Affine::translate(frame.origin().to_vec2())
            * Affine::scale_non_uniform(
                frame.width() / columns as f64,
                frame.height() / rows as f64,
            );

        let page_to_samples = self.to_page.inverse();
        let slopes: Vec<Vec2> = (0..columns * rows)
            .into_par_iter()
            .map(|cell| {
                let point = cells_to_page * pixel_centre(cell, columns);
                self.relief.uphill(page_to_samples * point)
            })
            .collect();

        let face_side = self.size.max(MIN_CELLS_PER_FACE * cell_side);
        let face_count = ceil_count(frame.area() / face_side.powi(2));
        let region_of = regions::group_cells(&slopes, columns, face_count, progress)?;
        Ok(borders::trace(&region_of, columns).transformed(cells_to_page))
    }
}

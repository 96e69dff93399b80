//! Elevation, and what a cartographer draws from it (Loi, chapter 5).

pub mod contours;
pub mod hachures;
pub mod relief;
pub mod slopes;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::base::{Error, Result};
use crate::field::image::Channel;
use crate::geometry::georeference::{Georeference, System, ground_size};
use crate::geometry::{Affine, Point, Rect, Shape, Vec2};

/// A coarser grid is interpolated up to so many samples on its longer side, so that its cells do not show.
const FEWEST_SAMPLES: f64 = 500.0;

/// Heights as a file holds them, from the north-west. A cell with no data is not a number.
pub struct Raster {
    pub width: usize,
    pub heights: Vec<f32>,
    /// What takes the unit square to its extent, if it is georeferenced.
    pub frame: Option<(System, Affine)>,
}

impl Raster {
    /// Makes its heights run from 0 up to `relief`.
    pub fn stretch(&mut self, relief: f64) {
        let (low, high) = range(&self.heights);
        self.heights.iter_mut().for_each(|own| {
            *own = (*own - low) / (high - low).max(f32::MIN_POSITIVE) * relief as f32
        });
    }
}

/// The lowest and the highest. With no data, the first is above the second.
fn range(heights: &[f32]) -> (f32, f32) {
    heights
        .iter()
        .fold((f32::INFINITY, f32::NEG_INFINITY), |range, &own| {
            (range.0.min(own), range.1.max(own))
        })
}

/// Heights in metres, on samples that are square on the ground.
pub struct Terrain {
    /// Where there is no data, the nearest height goes on.
    heights: Channel,
    /// 1 where there is data.
    known: Channel,
    /// The side of a sample, in metres.
    cell: f64,
    pub range: (f64, f64),
    georeference: Georeference,
    is_georeferenced: bool,
}

impl Terrain {
    /// `cell` is the side of the cells of a raster that does not tell, in metres.
    pub fn new(raster: &Raster, cell: f64, most_samples: usize) -> Result<Self> {
        let own = Vec2::new(
            raster.width as f64,
            (raster.heights.len() / raster.width.max(1)) as f64,
        );
        let plain = || {
            (
                System::default(),
                Affine::scale_non_uniform(own.x * cell, own.y * cell),
            )
        };
        let (system, frame) = raster.frame.clone().unwrap_or_else(plain);
        let ground = ground_size(&system, frame);
        if own.x.min(own.y) < 2.0 || !(ground.x * ground.y).is_normal() {
            return Err(Error::invalid(
                "it needs at least 2 by 2 cells, each with a size.",
            ));
        }
        let cell = ground.x.max(ground.y)
            / own
                .x
                .max(own.y)
                .max(FEWEST_SAMPLES)
                .min(most_samples as f64);
        let [width, height] =
            [ground.x, ground.y].map(|side| (side / cell).round().max(2.0) as usize);
        let mut heights = resampled(raster, width, height);
        let known = heights
            .iter()
            .map(|height| f32::from(!height.is_nan()))
            .collect();
        let range = range(&heights);
        if range.0 > range.1 {
            return Err(Error::invalid("none of its cells has data."));
        }
        fill_gaps(&mut heights, width);
        Ok(Self {
            heights: Channel::new(width, heights).blurred(width as f64 / own.x / 1.5 - 0.5),
            known: Channel::new(width, known),
            cell,
            range: (range.0.into(), range.1.into()),
            georeference: Georeference::new(system, frame),
            is_georeferenced: raster.frame.is_some(),
        })
    }

    /// Its page, as a shape that lines other layers up.
    pub fn frame(&self) -> Shape {
        Shape::frame(self.georeference.page)
            .with_georeference(self.is_georeferenced.then(|| self.georeference.clone()))
    }

    fn size(&self) -> Vec2 {
        Vec2::new(
            self.heights.width() as f64,
            (self.heights.values().len() / self.heights.width()) as f64,
        )
    }

    /// From its samples to a page that it is fitted to.
    pub fn to_page(&self, page: Rect) -> Affine {
        let (own, size) = (self.georeference.page, self.size());
        own.fitted_to(page) * Affine::scale_non_uniform(own.width / size.x, own.height / size.y)
    }

    pub fn has_data(&self, sample: Point) -> bool {
        self.size().to_size().to_rect().contains(sample) && self.known.at(sample) > 0.99
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(self.heights.values())
    }
}

/// With a tent that covers the cells under each sample, or the two beside it. Cells with no data do not count.
fn resampled(raster: &Raster, width: usize, height: usize) -> Vec<f32> {
    let tent = |place: usize, count: usize, own: usize| {
        let scale = own as f64 / count as f64;
        let (middle, reach) = ((place as f64 + 0.5) * scale - 0.5, scale.max(1.0));
        let cells =
            (middle - reach).ceil().max(0.0) as usize..=((middle + reach) as usize).min(own - 1);
        cells
            .map(move |cell| (cell, (1.0 - (cell as f64 - middle).abs() / reach).max(1e-9)))
            .collect::<Vec<_>>()
    };
    let columns: Vec<_> = (0..width)
        .map(|column| tent(column, width, raster.width))
        .collect();
    let row = |row: usize| {
        let rows = tent(row, height, raster.heights.len() / raster.width);
        columns.iter().map(move |columns| {
            let (mut sum, mut known, mut all) = (0.0, 0.0, 0.0);
            for (own, weight) in rows.iter().flat_map(|row| {
                columns.iter().map(move |column| {
                    (
                        raster.heights[row.0 * raster.width + column.0],
                        row.1 * column.1,
                    )
                })
            }) {
                all += weight;
                if own.is_finite() {
                    (sum, known) = (sum + weight * f64::from(own), known + weight);
                }
            }
            if known > 0.5 * all {
                (sum / known) as f32
            } else {
                f32::NAN
            }
        })
    };
    (0..height).into_par_iter().flat_map_iter(row).collect()
}

/// The cells of a grid that share a side with one.
fn beside(cell: usize, width: usize, count: usize) -> impl Iterator<Item = usize> {
    let sides = [
        (!cell.is_multiple_of(width)).then(|| cell - 1),
        (cell % width + 1 < width).then_some(cell + 1),
        cell.checked_sub(width),
        Some(cell + width),
    ];
    sides
        .into_iter()
        .flatten()
        .filter(move |&cell| cell < count)
}

fn fill_gaps(heights: &mut [f32], width: usize) {
    let count = heights.len();
    let beside = |cell: usize| beside(cell, width, count);
    let mut front: std::collections::VecDeque<usize> = (0..count)
        .filter(|&cell| {
            !heights[cell].is_nan() && beside(cell).any(|other| heights[other].is_nan())
        })
        .collect();
    while let Some(cell) = front.pop_front() {
        for other in beside(cell) {
            if heights[other].is_nan() {
                heights[other] = heights[cell];
                front.push_back(other);
            }
        }
    }
}

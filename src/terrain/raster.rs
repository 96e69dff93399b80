//! Heights as a file holds them, and their resampling to another grid.
//!
//! Resampling uses a tent filter. It interpolates linearly where the new grid is finer, and
//! averages all the cells under a sample where it is coarser. Cells with no data do not count.

use rayon::prelude::*;

use crate::base::convert::{ceil_count, floor_count};
use crate::geometry::Affine;
use crate::geometry::georeference::CoordinateSystem;

/// A sample has data if cells with data make up more than this fraction of its weight.
const MIN_KNOWN_FRACTION: f64 = 0.5;
/// The weight of a cell at the very edge of a tent.
const MIN_WEIGHT: f64 = 1e-9;

/// A grid of heights, whose cells need not be square on the ground.
pub struct HeightRaster {
    pub width: usize,
    /// Row by row from the north-west. A cell with no data is NaN.
    pub heights: Vec<f32>,
    /// It is `None` for a raster that is not georeferenced.
    pub location: Option<RasterLocation>,
}

/// Where a raster lies on the earth.
#[derive(Clone, Debug)]
pub struct RasterLocation {
    pub system: CoordinateSystem,
    /// The transform from the unit square to the raster's extent in that system.
    pub frame: Affine,
}

/// A column or a row of the raster, and its weight in a sample.
struct FilterTap {
    index: usize,
    weight: f64,
}

impl HeightRaster {
    /// Scales the heights to run from 0 up to `relief`.
    pub fn rescale_heights(&mut self, relief: f64) {
        let (lowest, highest) = height_range(&self.heights);
        let span = (highest - lowest).max(f32::MIN_POSITIVE);
        for height in &mut self.heights {
            *height = (*height - lowest) / span * relief as f32;
        }
    }

    pub(super) fn row_count(&self) -> usize {
        self.heights.len() / self.width.max(1)
    }

    /// The heights on a grid of another size over the same extent.
    pub(super) fn resample(&self, width: usize, height: usize) -> Vec<f32> {
        let taps_by_column: Vec<_> = (0..width)
            .map(|column| tent_filter(column, width, self.width))
            .collect();

        (0..height)
            .into_par_iter()
            .flat_map_iter(|row| {
                let row_taps = tent_filter(row, height, self.row_count());
                taps_by_column
                    .iter()
                    .map(move |column_taps| self.weighted_mean(&row_taps, column_taps))
            })
            .collect()
    }

    /// The mean height under a filter, or NaN if too much of it has no data.
    fn weighted_mean(&self, rows: &[FilterTap], columns: &[FilterTap]) -> f32 {
        let mut sum = 0.0;
        let mut known_weight = 0.0;
        let mut total_weight = 0.0;
        for row in rows {
            for column in columns {
                let height = self.heights[row.index * self.width + column.index];
                let weight = row.weight * column.weight;
                total_weight += weight;
                if height.is_finite() {
                    sum += weight * f64::from(height);
                    known_weight += weight;
                }
            }
        }

        if known_weight > MIN_KNOWN_FRACTION * total_weight {
            (sum / known_weight) as f32
        } else {
            f32::NAN
        }
    }
}

/// Along one axis, the cells that count towards a sample.
fn tent_filter(sample: usize, sample_count: usize, cell_count: usize) -> Vec<FilterTap> {
    let cells_per_sample = cell_count as f64 / sample_count as f64;
    let centre = (sample as f64 + 0.5) * cells_per_sample - 0.5;
    let radius = cells_per_sample.max(1.0);

    let first = ceil_count(centre - radius);
    let last = floor_count(centre + radius).min(cell_count - 1);
    (first..=last)
        .map(|index| FilterTap {
            index,
            weight: (1.0 - (index as f64 - centre).abs() / radius).max(MIN_WEIGHT),
        })
        .collect()
}

/// The lowest and the highest height, ignoring NaN. With no data, the first is above the second.
pub(super) fn height_range(heights: &[f32]) -> (f32, f32) {
    let mut lowest = f32::INFINITY;
    let mut highest = f32::NEG_INFINITY;
    for &height in heights {
        lowest = lowest.min(height);
        highest = highest.max(height);
    }
    (lowest, highest)
}

//! Elevation, and what a cartographer draws from it.
//!
//! It supplies the data that Loi's mountain maps are drawn from: "Programmable Synthesis of Element
//! Textures and Application to Cartography" (2015), section 5.4.
//!
//! A file is read into a [`HeightRaster`], and resampled once into a [`Terrain`]. A
//! [`Relief`](relief::Relief) is a terrain at one smoothness, with its slopes. From that come
//! [`contours`], [`hachures`] and the faces of [`slopes`].
//!
//! A position "in samples" is in the terrain's grid, where the centre of the first sample is at
//! (0.5, 0.5). Heights are in metres.

pub mod contours;
mod grid;
pub mod hachures;
mod raster;
pub mod relief;
pub mod slopes;
#[cfg(test)]
mod tests;

pub use raster::{HeightRaster, RasterLocation};

use crate::base::convert::round_count;
use crate::base::{Error, Result};
use crate::field::channel::Channel;
use crate::geometry::georeference::{CoordinateSystem, Georeference, ground_size};
use crate::geometry::{Affine, Point, Rect, Shape, Vec2};
use raster::height_range;

/// A coarser raster is interpolated up to this many samples on its longer side, so that its cells
/// do not show.
const MIN_SAMPLES: f64 = 500.0;
/// A point has data if the interpolated mask is above this, so if the samples around it all do.
const MIN_DATA_MASK: f64 = 0.99;

/// Heights on a grid whose samples are square on the ground.
pub struct Terrain {
    /// Where there is no data, this holds the nearest height that is known.
    heights: Channel,
    /// 1 where there is data, and 0 elsewhere.
    data_mask: Channel,
    /// The side of a sample, in metres.
    sample_size: f64,
    pub lowest: f64,
    pub highest: f64,
    georeference: Georeference,
    /// Whether the file gave the georeference. If not, it only gives the terrain a size.
    is_georeferenced: bool,
}

impl Terrain {
    /// Resamples a raster to at most `max_samples` on its longer side. If it is not georeferenced,
    /// its cells are taken to be `cell_size` metres wide.
    pub fn new(raster: &HeightRaster, cell_size: f64, max_samples: usize) -> Result<Self> {
        let cells = Vec2::new(raster.width as f64, raster.row_count() as f64);
        let location = raster.location.clone().unwrap_or_else(|| RasterLocation {
            system: CoordinateSystem::default(),
            frame: Affine::scale_non_uniform(cells.x * cell_size, cells.y * cell_size),
        });
        let RasterLocation { system, frame } = location;
        let metres = ground_size(&system, frame);
        if cells.x.min(cells.y) < 2.0 || !(metres.x * metres.y).is_normal() {
            return Err(Error::invalid(
                "it needs at least 2 by 2 cells, each with a size.",
            ));
        }

        let cells_along = cells.x.max(cells.y);
        let samples_along = cells_along.max(MIN_SAMPLES).min(max_samples as f64);
        let sample_size = metres.x.max(metres.y) / samples_along;
        let width = round_count(metres.x / sample_size).max(2);
        let height = round_count(metres.y / sample_size).max(2);
        let mut heights = raster.resample(width, height);

        let (lowest, highest) = height_range(&heights);
        if lowest > highest {
            return Err(Error::invalid("none of its cells has data."));
        }
        let data_mask = heights.iter().map(|h| f32::from(!h.is_nan())).collect();
        grid::fill_gaps(&mut heights, width);

        // Interpolating a coarse raster leaves creases between its cells, which a blur of less than
        // one cell removes.
        let samples_per_cell = width as f64 / cells.x;
        let blur = samples_per_cell / 1.5 - 0.5;

        Ok(Self {
            heights: Channel::new(width, heights).blurred(blur),
            data_mask: Channel::new(width, data_mask),
            sample_size,
            lowest: lowest.into(),
            highest: highest.into(),
            georeference: Georeference::new(system, frame),
            is_georeferenced: raster.location.is_some(),
        })
    }

    /// The terrain's page, as a shape that other map layers can be aligned to.
    pub fn frame(&self) -> Shape {
        let georeference = self.is_georeferenced.then(|| self.georeference.clone());
        Shape::page_rectangle(self.georeference.page).with_georeference(georeference)
    }

    /// The transform from samples to a page that the terrain is fitted to.
    pub fn samples_to_page(&self, page: Rect) -> Affine {
        let natural_page = self.georeference.page;
        let samples = self.bounds();
        let to_natural_page = Affine::scale_non_uniform(
            natural_page.width / samples.width(),
            natural_page.height / samples.height(),
        );
        natural_page.transform_to_fit(page) * to_natural_page
    }

    /// Whether the height is known at a position in samples.
    pub fn has_data(&self, sample: Point) -> bool {
        self.bounds().contains(sample) && self.data_mask.at(sample) > MIN_DATA_MASK
    }

    /// The memory that the heights and their mask take.
    pub fn bytes(&self) -> usize {
        2 * size_of_val(self.heights.values())
    }

    /// The whole grid, in samples.
    fn bounds(&self) -> Rect {
        let width = self.heights.width() as f64;
        let height = self.heights.height() as f64;
        Rect::new(0.0, 0.0, width, height)
    }
}

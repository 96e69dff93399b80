//! A terrain at one smoothness, and the fields that can be read from it.
//!
//! Most readings are relative to what is steep or rough for this terrain, so that the same settings
//! suit both hills and mountains.
//!
//! Positions are *in samples*: in the terrain's own grid, where a sample is one unit wide.

use std::iter::zip;
use std::sync::Arc;

use super::Terrain;
use crate::base::convert::floor_count;
use crate::base::parallel::par_map;
use crate::field::channel::Channel;
use crate::geometry::{Point, Vec2, angle_of, direction, norm};

/// The fraction of a terrain that is less steep, or less rough, than what reads as 1.
const FULL_SCALE_QUANTILE: f64 = 0.95;
/// A full scale is at least this, so that rounding error on a plain does not read as steep.
const MIN_FULL_SCALE: f64 = 1e-4;
/// A quantile is estimated from one sample in this many.
const QUANTILE_STRIDE: usize = 7;
/// Roughness is measured over the terrain's longer side divided by this.
const ROUGHNESS_WINDOWS_ACROSS: f64 = 130.0;
/// The full scale of roughness is at least this fraction of a steep slope, so that an even terrain
/// does not read as rough.
const MIN_ROUGHNESS_SCALE: f64 = 0.05;

/// What can be read from a terrain at a point. Those with no unit run from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerrainReading {
    /// In metres.
    Elevation,
    /// From the lowest point to the highest.
    Height,
    /// In degrees from the horizontal.
    Slope,
    /// From level to steep for this terrain.
    Steepness,
    /// The direction downhill, in degrees on the page.
    Aspect,
    /// How much the slope varies nearby, from even to rough for this terrain.
    Roughness,
    /// The darkness of hill shading, in which level ground is light grey.
    Shade,
    /// How steeply the ground faces away from the light. Level ground has none.
    Shadow,
    /// 1 where the terrain has data, and 0 elsewhere.
    Known,
}

/// A terrain's smoothed heights and their gradient.
pub struct Relief {
    pub terrain: Arc<Terrain>,
    pub heights: Channel,
    /// The rise over the run, to the right.
    gradient_x: Channel,
    /// The rise over the run, down the page.
    gradient_y: Channel,
    /// The length of the gradient at a place that is steep for this terrain.
    steep_gradient: f64,
}

impl Relief {
    /// `smoothing` is the distance to blur the heights over. It is in px of the page that the
    /// terrain suggests, so it looks the same at any resolution.
    pub fn new(terrain: Arc<Terrain>, smoothing: f64) -> Self {
        let blur = smoothing * terrain.bounds().width() / terrain.georeference.page.width;
        let heights = terrain.heights.clone().blurred(blur);

        let gradient_x = derivative(&heights, &terrain, 1, heights.width());
        let gradient_y = derivative(&heights, &terrain, heights.width(), heights.height());
        let gradient_lengths = zip(gradient_x.values(), gradient_y.values())
            .step_by(QUANTILE_STRIDE)
            .map(|(&x, &y)| norm(Vec2::new(x.into(), y.into())));
        let steep_gradient = full_scale(gradient_lengths);

        Self {
            terrain,
            heights,
            gradient_x,
            gradient_y,
            steep_gradient,
        }
    }

    /// The rise over the run at a place that is steep for this terrain.
    pub fn steep_gradient(&self) -> f64 {
        self.steep_gradient
    }

    /// The gradient at a position in samples, scaled to a length of 1 where the terrain is steep.
    /// It is zero where there is no data.
    pub fn uphill(&self, sample: Point) -> Vec2 {
        if !self.terrain.has_data(sample) {
            return Vec2::ZERO;
        }
        Vec2::new(self.gradient_x.at(sample), self.gradient_y.at(sample)) / self.steep_gradient
    }

    /// A reading as a function of a position in samples. `light` is the direction that the light
    /// comes from, in degrees on the page.
    pub fn into_sampler(
        self,
        reading: TerrainReading,
        light: f64,
    ) -> Box<dyn Fn(Point) -> f64 + Send + Sync> {
        match reading {
            TerrainReading::Elevation => Box::new(move |sample| self.heights.at(sample)),
            TerrainReading::Height => {
                let lowest = self.terrain.lowest;
                let span = (self.terrain.highest - lowest).max(1e-9);
                Box::new(move |sample| (self.heights.at(sample) - lowest) / span)
            }
            TerrainReading::Slope => Box::new(move |sample| {
                // `uphill` is relative to steep ground, so this is the true rise over a run of 1.
                let rise = self.steep_gradient * norm(self.uphill(sample));
                angle_of(Vec2::new(1.0, rise))
            }),
            TerrainReading::Steepness => Box::new(move |sample| norm(self.uphill(sample)).min(1.0)),
            TerrainReading::Aspect => Box::new(move |sample| angle_of(-self.uphill(sample))),
            TerrainReading::Roughness => Box::new(self.into_roughness_sampler()),
            TerrainReading::Shade => Box::new(move |sample| shade(self.uphill(sample), light)),
            TerrainReading::Shadow => Box::new(move |sample| {
                // Ground that rises towards the light faces away from it.
                let rise_towards_light = self.uphill(sample).dot(direction(light));
                rise_towards_light.clamp(0.0, 1.0)
            }),
            TerrainReading::Known => Box::new(move |sample| self.terrain.has_data(sample).into()),
        }
    }

    fn into_roughness_sampler(self) -> impl Fn(Point) -> f64 + Send + Sync {
        let roughness = self.roughness();
        let values = roughness.values().iter().step_by(QUANTILE_STRIDE);
        let scale = full_scale(values.map(|&value| value.into()))
            .max(MIN_ROUGHNESS_SCALE * self.steep_gradient);

        move |sample| {
            if self.terrain.has_data(sample) {
                (roughness.at(sample) / scale).min(1.0)
            } else {
                0.0
            }
        }
    }

    /// How far the gradient differs from the mean gradient around it, averaged locally.
    fn roughness(&self) -> Channel {
        let window = self.terrain.bounds().size().max_side() / ROUGHNESS_WINDOWS_ACROSS;
        let mean_x = self.gradient_x.clone().blurred(window);
        let mean_y = self.gradient_y.clone().blurred(window);

        let deviations = par_map(self.heights.values().len(), |index| {
            let x = self.gradient_x.values()[index] - mean_x.values()[index];
            let y = self.gradient_y.values()[index] - mean_y.values()[index];
            (x.powi(2) + y.powi(2)).sqrt()
        });
        Channel::new(self.heights.width(), deviations).blurred(window)
    }
}

/// The darkness of Lambertian hill shading, under a light that is 45 degrees high. It is 0 on a
/// steep slope that faces the light, 0.29 on level ground, and 1 on a steep slope that faces away.
pub fn shade(uphill: Vec2, light: f64) -> f64 {
    let rise_towards_light = uphill.dot(direction(light));

    // The cosine between the ground's normal, (-uphill, 1), and the light, (direction, 1).
    let brightness = (1.0 - rise_towards_light) / (2.0 * (1.0 + uphill.hypot2())).sqrt();
    (1.0 - brightness).min(1.0)
}

/// The rise over the run along one axis, which has `count` samples that are `stride` apart in
/// memory. It is a central difference, one-sided at the border, and zero where there is no data.
fn derivative(heights: &Channel, terrain: &Terrain, stride: usize, count: usize) -> Channel {
    let values = heights.values();
    let data_mask = terrain.data_mask.values();

    let derivatives = par_map(values.len(), |index| {
        let position = index / stride % count;
        let steps_back = usize::from(position > 0);
        let steps_ahead = usize::from(position + 1 < count);

        let rise = values[index + steps_ahead * stride] - values[index - steps_back * stride];
        let run = (steps_back + steps_ahead) as f64 * terrain.sample_size;
        rise / run as f32 * data_mask[index]
    });
    Channel::new(heights.width(), derivatives)
}

/// The value that should read as 1: a high quantile of the positive values.
fn full_scale(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    if values.is_empty() {
        return 1.0;
    }

    let rank = floor_count(FULL_SCALE_QUANTILE * values.len() as f64);
    let (_, &mut quantile, _) = values.select_nth_unstable_by(rank, f64::total_cmp);
    quantile.max(MIN_FULL_SCALE)
}

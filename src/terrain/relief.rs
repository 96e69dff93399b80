//! A terrain at one smoothness, and what can be read from it at a point.

use std::sync::Arc;

use super::Terrain;
use crate::base::parallel::par_map;
use crate::field::image::Channel;
use crate::geometry::{Point, Vec2, angle_of, direction, norm};

/// The share of a terrain that is less steep, or less rough, than what counts as 1.
const USUAL: f64 = 0.95;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Elevation,
    Height,
    Slope,
    Steepness,
    Aspect,
    Roughness,
    Shade,
    Shadow,
    Known,
}

pub struct Relief {
    pub terrain: Arc<Terrain>,
    pub heights: Channel,
    /// The rise over the run, to the right and down the page.
    rises: [Channel; 2],
    /// The rise of a steep place.
    steep: f64,
}

fn usual(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    let place = (USUAL * values.len() as f64) as usize;
    if values.is_empty() {
        1.0
    } else {
        values
            .select_nth_unstable_by(place, f64::total_cmp)
            .1
            .max(1e-4)
    }
}

impl Relief {
    /// `smoothing` is in px of the terrain's own page.
    pub fn new(terrain: Arc<Terrain>, smoothing: f64) -> Self {
        let heights = terrain
            .heights
            .clone()
            .blurred(smoothing * terrain.size().x / terrain.georeference.page.width);
        let (width, values) = (heights.width(), heights.values());
        let rise = |stride: usize, count: usize| {
            let of = |cell: usize| {
                let place = cell / stride % count;
                let (back, on) = (usize::from(place > 0), usize::from(place + 1 < count));
                (values[cell + on * stride] - values[cell - back * stride])
                    / ((back + on) as f64 * terrain.cell) as f32
                    * terrain.known.values()[cell]
            };
            Channel::new(width, par_map(values.len(), of))
        };
        let rises = [rise(1, width), rise(width, values.len() / width)];
        let steep = usual(
            rises[0]
                .values()
                .iter()
                .zip(rises[1].values())
                .step_by(7)
                .map(|(&x, &y)| norm(Vec2::new(x.into(), y.into()))),
        );
        Self {
            terrain,
            heights,
            rises,
            steep,
        }
    }

    pub fn steep_rise(&self) -> f64 {
        self.steep
    }

    /// Uphill, with a length of 1 where it is steep for this terrain.
    pub fn uphill(&self, sample: Point) -> Vec2 {
        if self.terrain.has_data(sample) {
            Vec2::new(self.rises[0].at(sample), self.rises[1].at(sample)) / self.steep
        } else {
            Vec2::ZERO
        }
    }

    /// `light` is the direction that it comes from, on the page.
    pub fn reader(self, reading: Reading, light: f64) -> Box<dyn Fn(Point) -> f64 + Send + Sync> {
        let (low, high) = self.terrain.range;
        match reading {
            Reading::Elevation => Box::new(move |sample| self.heights.at(sample)),
            Reading::Height => {
                Box::new(move |sample| (self.heights.at(sample) - low) / (high - low).max(1e-9))
            }
            Reading::Slope => Box::new(move |sample| {
                angle_of(Vec2::new(1.0, self.steep * norm(self.uphill(sample))))
            }),
            Reading::Steepness => Box::new(move |sample| norm(self.uphill(sample)).min(1.0)),
            Reading::Aspect => Box::new(move |sample| angle_of(-self.uphill(sample))),
            Reading::Shade => Box::new(move |sample| shade(self.uphill(sample), light)),
            Reading::Shadow => {
                Box::new(move |sample| self.uphill(sample).dot(direction(light)).clamp(0.0, 1.0))
            }
            Reading::Known => Box::new(move |sample| self.terrain.has_data(sample).into()),
            Reading::Roughness => {
                let rough = self.roughness();
                let most = usual(rough.values().iter().step_by(7).map(|&value| value.into()))
                    .max(0.05 * self.steep);
                Box::new(move |sample| {
                    if self.terrain.has_data(sample) {
                        (rough.at(sample) / most).min(1.0)
                    } else {
                        0.0
                    }
                })
            }
        }
    }

    /// How far the slope strays from that around it.
    fn roughness(&self) -> Channel {
        let (width, reach) = (
            self.heights.width(),
            self.terrain.size().x.max(self.terrain.size().y) / 130.0,
        );
        let around = self.rises.clone().map(|rise| rise.blurred(reach));
        let stray = |cell: usize| {
            (0..2)
                .map(|axis| (self.rises[axis].values()[cell] - around[axis].values()[cell]).powi(2))
                .sum::<f32>()
                .sqrt()
        };
        Channel::new(width, par_map(self.heights.values().len(), stray)).blurred(reach)
    }
}

/// From 0 on a steep slope that faces a light 45 degrees high, by 0.29 on the level, to 1 on one that faces away.
pub fn shade(uphill: Vec2, light: f64) -> f64 {
    (1.0 - (1.0 - uphill.dot(direction(light))) / (2.0 * (1.0 + uphill.hypot2())).sqrt()).min(1.0)
}

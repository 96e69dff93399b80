//! Evenly spaced streamlines of a flow, on a page or a surface.
//!
//! Each new line starts one spacing beside an earlier one, and stops when it comes too near any
//! line: the method of [`crate::field::tracing`]. The spacing may vary from place to place. This
//! file holds the settings and checks the size of the job, and `tracer` traces the lines.

mod scatter;
mod traced_points;
mod tracer;

pub use scatter::scatter_spots;
pub use traced_points::StreamlinePoint;

use super::SampledFlow;
use crate::base::{Progress, Result, limits};
use crate::field::tracing::trace_all;
use crate::geometry::{Key, Rect};
use crate::surface::{Vec3, reference_tangent};
use tracer::{FlowSeed, FlowTracer};

/// About how many starts are scattered across the ground. They reach the parts that seeding beside
/// earlier lines does not.
const STARTS_ACROSS: f64 = 24.0;
/// A smaller window counts as this many px wide, so that its starts are not packed without limit.
const MIN_WINDOW_SIDE: f64 = 8.0;
/// The longest step, as a fraction of the distance at which a line stops. It is below 1, so that a
/// line cannot slip between two points of another.
const MAX_STEP_FRACTION: f64 = 0.8;

/// The settings for the streamlines of one flow.
pub struct Streamlines<'a> {
    pub flow: &'a SampledFlow,
    /// The distance between lines at a point, in px.
    pub spacing: &'a dyn Fn(Vec3) -> Result<f64>,
    /// A line stops at this fraction of the spacing from another.
    pub stop_fraction: f64,
    /// The lines' angle to the flow, in degrees clockwise.
    pub angle: f64,
    /// Shorter lines are left out. In px.
    pub min_length: f64,
    /// A line runs up to half of this each way from its seed. In px.
    pub max_length: f64,
    /// On a page, the box to fill.
    pub window: Rect,
    pub seed: Key,
}

impl Streamlines<'_> {
    /// Traces the lines. One that closes into a loop ends with its first point.
    pub fn trace(&self, progress: &Progress) -> Result<Vec<Vec<StreamlinePoint>>> {
        let ground = &self.flow.ground;
        let window_side = self.window.size().max_side().max(MIN_WINDOW_SIDE);
        let start_spacing = ground.longest_side().min(window_side) / STARTS_ACROSS;
        let starts = scatter_spots(ground, self.window, start_spacing, self.seed)?;

        // The starts are spread evenly, so their spacings are a fair sample of all.
        let spacings: Vec<f64> = starts
            .iter()
            .map(|(spot, _)| (self.spacing)(spot.point))
            .collect::<Result<_>>()?;
        check_point_count(self.estimate_point_count(&spacings))?;

        let mut tracer = FlowTracer::new(self, grid_cell_side(spacings), progress);
        let seeds = starts.into_iter().map(|(spot, _)| FlowSeed {
            spot,
            heading: reference_tangent(ground.normal(spot)),
        });
        let mut lines = Vec::new();
        trace_all(&mut tracer, seeds, |line| lines.push(line))?;
        Ok(lines)
    }

    /// The distance between the points of a line, where lines are `spacing` apart.
    fn step_length(&self, spacing: f64) -> f64 {
        let max_step = MAX_STEP_FRACTION * self.stop_fraction * spacing;
        self.flow.ground.step_length().min(max_step)
    }

    /// About how many points all the lines will have, from a sample of the spacings.
    fn estimate_point_count(&self, spacings: &[f64]) -> f64 {
        let area = self.flow.ground.area_to_fill(self.window);
        let sample_size = spacings.len() as f64;
        spacings
            .iter()
            .map(|&spacing| area / spacing / self.step_length(spacing) / sample_size)
            .sum()
    }
}

fn check_point_count(count: f64) -> Result<()> {
    limits::STREAMLINE_SAMPLES.check(count, || "this spacing".into(), "Try a wider one.")
}

/// The side of the grid cells in which points are filed. It follows the lower quartile of the
/// spacings, since most points lie where the lines are close.
fn grid_cell_side(mut spacings: Vec<f64>) -> f64 {
    spacings.sort_by(f64::total_cmp);
    let lower_quartile = spacings.get(spacings.len() / 4);
    lower_quartile.map_or(1.0, |spacing| 1.5 * spacing)
}

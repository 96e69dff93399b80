//! Hachures: short strokes that run straight downhill, in rows.
//!
//! The strokes of a row start at even distances along the contours of one level, and end just above
//! the next level down. So they are short where the ground is steep. A stroke keeps its distance
//! only from those of its own row, which lets the rows be traced in parallel.

use rayon::prelude::*;

use super::contours::{ContourLine, trace_contours};
use super::relief::Relief;
use crate::base::convert::round_count;
use crate::base::{Progress, Result, limits};
use crate::field::tracing::{LineTracer, SpacingGrid, SparseGrid, trace_all};
use crate::geometry::{Affine, Point, Vec2, norm, polyline};

/// A stroke ends at this fraction of the spacing from another of its row.
const STOP_FRACTION: f64 = 0.5;
/// The bounds of a stroke's length, as multiples of the length on steep ground.
const MIN_LENGTH_FACTOR: f64 = 0.25;
const MAX_LENGTH_FACTOR: f64 = 3.5;
/// Ground that is flatter than this fraction of a steep slope is left bare.
const MIN_STEEPNESS: f64 = 0.07;
/// A stroke ends where one step would turn it by an angle with this cosine, as on a valley's floor.
const MIN_TURN_COSINE: f64 = 0.8;
/// About how many steps a stroke takes on steep ground.
const STEPS_PER_STROKE: f64 = 8.0;
/// The shortest step, as a fraction of the stop distance. It bounds the points in a grid square.
const MIN_STEP_FRACTION: f64 = 1.0 / 8.0;

/// The settings for hachures. Lengths are in px on the page.
pub struct Hachures<'a> {
    pub relief: &'a Relief,
    /// From the terrain's samples to the page.
    pub to_page: Affine,
    /// The distance between the strokes of a row.
    pub spacing: f64,
    /// The length of a stroke on steep ground.
    pub length: f64,
    /// The distance between rows.
    pub gap: f64,
}

impl Hachures<'_> {
    /// The strokes, on the page, from the lowest row up. Each runs downhill.
    pub fn trace(&self, progress: &Progress) -> Result<Vec<Vec<Point>>> {
        let terrain = &self.relief.terrain;
        let px_per_sample = self.to_page.determinant().sqrt();

        let area = terrain.bounds().area() * px_per_sample * px_per_sample;
        let point_count = area / (self.spacing * self.spacing);
        let setting = || format!("a spacing of {} px", self.spacing);
        limits::STREAMLINE_SAMPLES.check(point_count, setting, "Try a wider one.")?;

        // On steep ground, a stroke and its gap descend by exactly one interval.
        let rise_per_sample = self.relief.steep_gradient() * terrain.sample_size;
        let interval = rise_per_sample * (self.length + self.gap) / px_per_sample;
        let contours = trace_contours(self.relief, interval, progress)?;

        let levels: Vec<_> = contours.chunk_by(|a, b| a.level == b.level).collect();
        let rows: Vec<_> = levels
            .par_iter()
            .map(|level| self.trace_row(level, interval, progress))
            .collect::<Result<_>>()?;
        Ok(rows.concat())
    }

    /// The strokes that start on the contours of one level.
    fn trace_row(
        &self,
        contours: &[ContourLine],
        interval: f64,
        progress: &Progress,
    ) -> Result<Vec<Vec<Point>>> {
        progress.check_cancelled()?;
        let floor = (contours[0].level - 1) as f64 * interval;
        let mut tracer = HachureTracer::new(self, floor);

        let starts = contours.iter().flat_map(|line| self.starts_along(line));
        let mut strokes = Vec::new();
        trace_all(&mut tracer, starts, |stroke| strokes.push(stroke))?;
        Ok(strokes)
    }

    /// The middles of equal parts of a contour, each about one spacing long.
    fn starts_along(&self, contour: &ContourLine) -> impl Iterator<Item = Point> {
        let samples = contour.points.iter();
        let line: Vec<Point> = samples.map(|&sample| self.to_page * sample).collect();
        let count = round_count(polyline::length(&line) / self.spacing);

        let ends_and_middles = polyline::divide_evenly(&line, 2 * count.max(1));
        ends_and_middles.into_iter().skip(1).step_by(2).take(count)
    }
}

/// Traces the strokes of one row.
struct HachureTracer<'a> {
    settings: &'a Hachures<'a>,
    to_samples: Affine,
    /// The height at which the next row starts, in metres.
    floor: f64,
    /// A stroke ends this near to another.
    stop_distance: f64,
    /// The distance between the points of a stroke.
    step: f64,
    traced: SparseGrid,
}

impl LineTracer for HachureTracer<'_> {
    type Seed = Point;
    type Vertex = Point;

    fn trace_line(&mut self, seed: Point) -> Result<Option<Vec<Point>>> {
        let Some(heading) = self.downhill(seed) else {
            return Ok(None);
        };

        let stroke = self.descend(seed, heading);
        let length = (stroke.len() as f64 - 1.0) * self.step;
        if length >= MIN_LENGTH_FACTOR * self.settings.length {
            self.traced.insert_line(&stroke);
            Ok(Some(stroke))
        } else {
            Ok(None)
        }
    }
}

impl<'a> HachureTracer<'a> {
    fn new(settings: &'a Hachures<'a>, floor: f64) -> Self {
        // A step is no longer than the stop distance, so a stroke cannot jump over another.
        let stop_distance = STOP_FRACTION * settings.spacing;
        let step = stop_distance
            .min(settings.length / STEPS_PER_STROKE)
            .max(stop_distance * MIN_STEP_FRACTION);

        Self {
            settings,
            to_samples: settings.to_page.inverse(),
            floor,
            stop_distance,
            step,
            traced: SparseGrid::new(stop_distance),
        }
    }

    /// Follows the slope down from a point, by the midpoint method, for as long as a stroke may.
    fn descend(&self, mut tip: Point, mut heading: Vec2) -> Vec<Point> {
        let max_length = MAX_LENGTH_FACTOR * self.settings.length;

        let mut stroke = Vec::new();
        while (stroke.len() as f64) * self.step < max_length
            && self.traced.all_further_than(tip, self.stop_distance)
            && self.is_above_floor(tip + heading * self.settings.gap)
        {
            stroke.push(tip);

            let midpoint = tip + heading * (self.step / 2.0);
            heading = match self.downhill(midpoint) {
                Some(next) if next.dot(heading) > MIN_TURN_COSINE => next,
                _ => break,
            };
            tip += heading * self.step;
        }
        stroke
    }

    /// The unit direction downhill, unless the ground is too flat.
    fn downhill(&self, point: Point) -> Option<Vec2> {
        let downhill = -self.settings.relief.uphill(self.to_samples * point);
        let steepness = norm(downhill);
        (steepness > MIN_STEEPNESS).then(|| downhill / steepness)
    }

    fn is_above_floor(&self, point: Point) -> bool {
        self.settings.relief.heights.at(self.to_samples * point) > self.floor
    }
}

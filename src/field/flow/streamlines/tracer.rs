//! Traces one streamline of a flow at a time, and seeds its neighbours.
//!
//! A line grows both ways from its seed, until it comes too near another (Jobard and Lefer). New
//! seeds are then placed one spacing to either side of it.
//!
//! A line's points are recorded as it grows, so it keeps its distance from itself as well as from
//! other lines. If it turns out too short, they are removed again.

use std::collections::VecDeque;

use super::traced_points::{StreamlinePoint, TracedPoints};
use super::{Streamlines, check_point_count};
use crate::base::{Progress, Result};
use crate::field::flow::{Ground, Walker, space_to_page};
use crate::field::tracing::{LineEnding, LineHalf, LineTracer, extend_both_ways};
use crate::geometry::complex::{multiply, power, root};
use crate::geometry::direction;
use crate::surface::{SurfacePoint, Vec3, rotate_tangent};

/// The room that a seed needs, in spacings. It is below 1, so that a seed is not crowded out by the
/// line that it was placed beside.
const SEED_CLEARANCE: f64 = 0.95;
/// Points within this many spacings along the same line are its own trail, and no obstacle.
const TRAIL_IN_SPACINGS: f64 = 2.0;
/// A line closes only if it heads for its seed at least this directly, as a cosine.
const MIN_CLOSING_COSINE: f64 = 0.95;
/// Ends a line that would otherwise never stop.
const MAX_POINTS_PER_LINE: usize = 1 << 20;
/// A line has no set place to end at, so it may jump any distance to pass a singularity.
const MAX_JUMP: f64 = f64::MAX;

/// Where a streamline may start.
pub struct FlowSeed {
    pub spot: SurfacePoint,
    /// Of a symmetric flow's directions, the line takes the one that is nearest to this tangent.
    pub heading: Vec3,
}

/// Traces streamlines, and remembers their points.
pub struct FlowTracer<'a> {
    settings: &'a Streamlines<'a>,
    ground: &'a Ground,
    progress: &'a Progress,
    traced: TracedPoints,
}

impl LineTracer for FlowTracer<'_> {
    type Seed = FlowSeed;
    type Vertex = StreamlinePoint;

    fn trace_line(&mut self, seed: FlowSeed) -> Result<Option<Vec<StreamlinePoint>>> {
        self.progress.check_cancelled()?;
        let start = self.point_at(seed.spot, self.direction_at(&seed), 0.0)?;
        if !self.has_room(&start) {
            return Ok(None);
        }

        let seed_index = self.traced.count();
        self.traced.push(start);
        let ending = extend_both_ways(|half| self.extend(start, seed_index, half))?;

        // The backward half was traced last. Its arc lengths are negative, so sorting by them puts
        // the points in order from end to end.
        let mut line = self.traced.since(seed_index).to_vec();
        line.sort_by(|a, b| a.arc_length.total_cmp(&b.arc_length));
        let length = line[line.len() - 1].arc_length - line[0].arc_length;
        if line.len() < 2 || length < self.settings.min_length {
            self.traced.truncate(seed_index);
            return Ok(None);
        }

        check_point_count(self.traced.count() as f64)?;
        if ending == LineEnding::Closed {
            line.push(start);
        }
        Ok(Some(line))
    }

    fn seed_beside(&self, line: &[StreamlinePoint], seeds: &mut VecDeque<FlowSeed>) {
        // Points are much closer together than lines, so every second one is enough.
        for point in line.iter().step_by(2) {
            for side in [1.0, -1.0] {
                let sideways = point.normal.cross(point.direction) * side;
                let arrival = self.ground.walk(point.spot, sideways, point.spacing);
                if let Some((spot, onward)) = arrival {
                    // A quarter turn back makes the new line run the same way as this one.
                    let heading = onward.cross(self.ground.normal(spot)) * side;
                    seeds.push_back(FlowSeed { spot, heading });
                }
            }
        }
    }
}

impl<'a> FlowTracer<'a> {
    pub fn new(settings: &'a Streamlines<'a>, cell_side: f64, progress: &'a Progress) -> Self {
        Self {
            settings,
            ground: &settings.flow.ground,
            progress,
            traced: TracedPoints::new(cell_side),
        }
    }

    /// Traces half of a line. Its seed is `start`, which is at `seed_index` in the traced points.
    fn extend(
        &mut self,
        start: StreamlinePoint,
        seed_index: usize,
        half: LineHalf,
    ) -> Result<LineEnding> {
        let settings = self.settings;
        let sign = half.sign();
        let heading = start.direction * sign;
        let mut walker = Walker::new(self.ground, Some(settings.flow), start.spot, heading);

        // The window is tested before a step, so a line ends just outside it and leaves no gap.
        let mut tip = start;
        while self.is_in_window(tip.spot)
            && tip.arc_length.abs() < settings.max_length / 2.0
            && self.traced.count() - seed_index < MAX_POINTS_PER_LINE
        {
            let Some(travelled) = walker.step(settings.step_length(tip.spacing), MAX_JUMP) else {
                break;
            };
            let arc_length = tip.arc_length + sign * travelled;
            tip = self.point_at(walker.spot, walker.direction * sign, arc_length)?;

            if self.is_blocked(&tip, seed_index) {
                if half == LineHalf::Forward && self.has_returned(&tip, &start) {
                    return Ok(LineEnding::Closed);
                }
                break;
            }
            self.traced.push(tip);
        }
        Ok(LineEnding::Open)
    }

    /// The direction in which a line leaves its seed.
    fn direction_at(&self, seed: &FlowSeed) -> Vec3 {
        // A flow holds its angle times `ways`, so the lines' angle is added in that form. It is
        // negated, since it runs clockwise. The principal root is then the least turn from the
        // seed's heading to one of the directions that the line may take.
        let flow = self.settings.flow;
        let flow_power = flow.at(seed.spot, seed.heading).power;
        let angle_power = power(direction(-self.settings.angle), flow.ways);
        let turn = root(multiply(flow_power, angle_power), flow.ways);
        rotate_tangent(seed.heading, self.ground.normal(seed.spot), turn)
    }

    fn point_at(
        &self,
        spot: SurfacePoint,
        direction: Vec3,
        arc_length: f64,
    ) -> Result<StreamlinePoint> {
        Ok(StreamlinePoint {
            spot,
            normal: self.ground.normal(spot),
            direction,
            spacing: (self.settings.spacing)(spot.point)?,
            arc_length,
        })
    }

    fn is_in_window(&self, spot: SurfacePoint) -> bool {
        match self.ground {
            Ground::Plane(_) => self.settings.window.contains(space_to_page(spot.point)),
            Ground::Shell(_) => true,
        }
    }

    /// Whether a line may start at a point. Every point traced so far counts as an obstacle.
    fn has_room(&self, start: &StreamlinePoint) -> bool {
        let clearance = SEED_CLEARANCE * start.spacing;
        self.is_in_window(start.spot) && !self.traced.any_within(start, clearance, |_, _| true)
    }

    /// Whether a line's tip is too near another line, or a distant part of its own. The traced
    /// points before `seed_index` are those of the other lines.
    fn is_blocked(&self, tip: &StreamlinePoint, seed_index: usize) -> bool {
        let stop_distance = self.settings.stop_fraction * tip.spacing;
        let trail = TRAIL_IN_SPACINGS * tip.spacing;
        self.traced.any_within(tip, stop_distance, |index, other| {
            index < seed_index || (other.arc_length - tip.arc_length).abs() > trail
        })
    }

    /// Whether a line has come round to its start, and is heading straight for it.
    fn has_returned(&self, tip: &StreamlinePoint, start: &StreamlinePoint) -> bool {
        let gap = start.spot.point - tip.spot.point;
        tip.arc_length > TRAIL_IN_SPACINGS * tip.spacing
            && gap.length() < self.settings.stop_fraction * tip.spacing
            && gap.normalize_or_zero().dot(tip.direction) > MIN_CLOSING_COSINE
    }
}

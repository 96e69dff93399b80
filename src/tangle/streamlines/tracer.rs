//! Traces the lines of a streamline split, one at a time.
//!
//! A line grows both ways from a *seed*, in equal steps along a direction field. One that ended in
//! the open would cut nothing. So each runs until it crosses the polygon's boundary (the *rim*),
//! joins another line, closes into a loop, or joins an earlier part of itself.

use std::collections::VecDeque;

use crate::base::convert::floor_count;
use crate::base::{Progress, Result};
use crate::field::tracing::{
    DenseGrid, LineEnding, LineHalf, LineTracer, SpacingGrid, extend_both_ways,
};
use crate::geometry::nearest::SegmentIndex;
use crate::geometry::{Point, Vec2, norm, polyline};
use crate::tangle::flow::RimField;
use crate::tangle::polygon::Polygon;
use crate::tangle::raster::SideTable;

/// The room that a seed needs, in spacings. It is below 1, so that a seed is not crowded out by the
/// line that it was placed beside.
const SEED_CLEARANCE: f64 = 0.93;
/// A line joins another when it comes this near, in spacings.
const JOIN_DISTANCE: f64 = 0.45;
/// A line closes into a loop when it passes its seed within this many spacings.
const CLOSING_DISTANCE: f64 = 1.5;
/// The last so many spacings of a line are its own trail, which it cannot join.
const TRAIL_IN_SPACINGS: f64 = 2.0;
/// Added to the bound on a line's steps, so that a line can cross even a shape with no area.
const SPARE_STEPS: usize = 16;

/// Traces the cuts of one polygon, and remembers them so that later ones keep their distance.
pub struct CutTracer<'a> {
    polygon: &'a Polygon,
    field: RimField,
    /// Tells which points are inside the polygon.
    interior: SideTable,
    /// What seeds must keep clear of, if lines run along the rim.
    rim_margin: Option<RimMargin>,
    spacing: f64,
    /// The distance between the points of a line.
    step: f64,
    /// The points of the finished lines, in squares as wide as the spacing.
    traced: DenseGrid,
    progress: &'a Progress,
}

/// A band along the rim, in which no line may start.
struct RimMargin {
    sides: SegmentIndex,
    width: f64,
}

impl LineTracer for CutTracer<'_> {
    type Seed = Point;
    type Vertex = Point;

    fn trace_line(&mut self, seed: Point) -> Result<Option<Vec<Point>>> {
        if !self.has_room(seed) {
            return Ok(None);
        }
        self.progress.check_cancelled()?;

        let heading = self.field.direction_at(seed, Vec2::new(1.0, 0.0));
        let mut line = vec![seed];
        extend_both_ways(|half| {
            // A line grows at its end, so the seed has to come last again.
            if half == LineHalf::Backward {
                line.reverse();
            }
            Ok(self.extend(&mut line, heading * half.sign(), half))
        })?;

        self.traced.insert_line(&line);
        Ok(Some(line))
    }

    fn seed_beside(&self, line: &[Point], seeds: &mut VecDeque<Point>) {
        for [a, b] in polyline::segments(line).filter(|[a, b]| a != b) {
            for offset in [-self.spacing, self.spacing] {
                seeds.push_back(a + (b - a).turn_90() * (offset / norm(b - a)));
            }
        }
    }
}

impl<'a> CutTracer<'a> {
    pub fn new(
        polygon: &'a Polygon,
        field: RimField,
        spacing: f64,
        step: f64,
        progress: &'a Progress,
    ) -> Self {
        Self {
            polygon,
            field,
            interior: SideTable::new(polygon),
            rim_margin: None,
            spacing,
            step,
            traced: DenseGrid::new(polygon.bounds, spacing),
            progress,
        }
    }

    /// Lets no line start within `distance` of the rim. It must not exceed the spacing, which is as
    /// far as the search for the rim looks.
    pub fn keep_seeds_from_rim(&mut self, distance: f64) {
        self.rim_margin = Some(RimMargin {
            sides: SegmentIndex::new(self.polygon.sides().collect()),
            width: distance,
        });
    }

    /// Whether a line may start at a point.
    fn has_room(&self, seed: Point) -> bool {
        let is_in_margin =
            |margin: &RimMargin| margin.sides.clearance(seed, self.spacing) < margin.width;

        self.interior.contains(seed)
            && !self.is_near_a_line(seed, SEED_CLEARANCE)
            && !self.rim_margin.as_ref().is_some_and(is_in_margin)
    }

    fn is_near_a_line(&self, point: Point, spacings: f64) -> bool {
        let distance = spacings * self.spacing;
        self.traced.nearer_than(point, distance).next().is_some()
    }

    /// Traces half of a line on from its last point, which is its seed.
    fn extend(&self, line: &mut Vec<Point>, first_heading: Vec2, half: LineHalf) -> LineEnding {
        let seed = SeedGate {
            point: line[line.len() - 1],
            heading: first_heading,
        };
        // A line that keeps its distance from itself would fill the shape in so many steps.
        let area_per_step = JOIN_DISTANCE * self.spacing * self.step;
        let max_steps = floor_count(self.polygon.area / area_per_step) + SPARE_STEPS;
        let mut self_join = SelfJoinSearch::new(self.spacing, self.step, half);

        let mut tip = seed.point;
        let mut heading = first_heading;
        for _ in 0..max_steps {
            let previous = tip;
            heading = self.midpoint_heading(tip, heading);
            tip += heading * self.step;
            line.push(tip);

            let has_crossed_rim = !self.interior.contains(tip);
            if has_crossed_rim {
                break;
            }
            if self.is_near_a_line(tip, JOIN_DISTANCE) {
                line.extend(self.junction_ahead(tip, heading));
                break;
            }
            let has_come_full_circle = half == LineHalf::Forward
                && seed.is_passed(previous, tip)
                && norm(tip - seed.point) < CLOSING_DISTANCE * self.spacing;
            if has_come_full_circle {
                close_loop(line, seed.crossing(previous, tip));
                return LineEnding::Closed;
            }
            if let Some(earlier) = self_join.find(line) {
                line.push(earlier);
                break;
            }
        }
        LineEnding::Open
    }

    /// The direction of the next step, by the midpoint method.
    fn midpoint_heading(&self, point: Point, heading: Vec2) -> Vec2 {
        let midpoint = point + self.field.direction_at(point, heading) * (self.step / 2.0);
        self.field.direction_at(midpoint, heading)
    }

    /// Where to join another line. Aiming well ahead on it makes a smooth junction.
    fn junction_ahead(&self, tip: Point, heading: Vec2) -> Option<Point> {
        let ahead_minus_aside = |other: Point| {
            let offset = other - tip;
            offset.dot(heading) - offset.cross(heading).abs()
        };
        self.traced
            .nearer_than(tip, self.spacing)
            .max_by(|&a, &b| ahead_minus_aside(a).total_cmp(&ahead_minus_aside(b)))
    }
}

/// The straight line through a seed, across the direction in which its streamline left. The
/// streamline passes it from behind when it has come full circle.
struct SeedGate {
    point: Point,
    heading: Vec2,
}

impl SeedGate {
    fn is_passed(&self, from: Point, to: Point) -> bool {
        let ahead = |point: Point| (point - self.point).dot(self.heading);
        ahead(from) < 0.0 && ahead(to) >= 0.0
    }

    /// Where a step that passes the gate crosses it.
    fn crossing(&self, from: Point, to: Point) -> Point {
        let t = (self.point - from).dot(self.heading) / (to - from).dot(self.heading);
        from.lerp(to, t)
    }
}

/// Closes a line whose last step passed its first point at `crossing`. The gap between the two is
/// spread over the whole loop, so that it leaves no kink.
fn close_loop(line: &mut [Point], crossing: Point) {
    let seed = line[0];
    let gap = seed - crossing;
    let last = line.len() - 1;

    for (index, point) in line.iter_mut().enumerate() {
        *point += gap * (index as f64 / last as f64);
    }
    line[last] = seed;
}

/// Watches for a growing line to come near an earlier part of itself, as a spiral does.
struct SelfJoinSearch {
    join_distance: f64,
    step: f64,
    /// How many points at the line's growing end are ignored.
    trail_points: usize,
    /// How many points at its other end are ignored, so that it can still close into a loop there.
    seed_points: usize,
    /// Searches are skipped until the line has more points than this.
    skip_until: usize,
}

impl SelfJoinSearch {
    fn new(spacing: f64, step: f64, half: LineHalf) -> Self {
        let trail_points = floor_count(TRAIL_IN_SPACINGS * spacing / step);
        Self {
            join_distance: JOIN_DISTANCE * spacing,
            step,
            trail_points,
            seed_points: match half {
                LineHalf::Forward => trail_points,
                LineHalf::Backward => 0,
            },
            skip_until: 0,
        }
    }

    /// The earlier point that the line's tip should join, if one is near enough.
    fn find(&mut self, line: &[Point]) -> Option<Point> {
        if line.len() <= self.skip_until || line.len() <= self.trail_points {
            return None;
        }

        let tip = line[line.len() - 1];
        let (squared_distance, nearest) = line[..line.len() - self.trail_points]
            .iter()
            .skip(self.seed_points)
            .map(|&earlier| ((earlier - tip).hypot2(), earlier))
            .min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        let distance = squared_distance.sqrt();
        if distance < self.join_distance {
            return Some(nearest);
        }

        // A search reads the whole line, so skip the steps that the tip needs to close the gap.
        self.skip_until = line.len() + floor_count((distance - self.join_distance) / self.step);
        None
    }
}

//! A box of grid squares: which segments come near it, and how best to divide it.

use super::{FEW_SEGMENTS, SMALLEST_TILE, Segment};
use crate::geometry::grid::Step;
use crate::geometry::{GridPoint, Point, Rect, frame};

/// A tile takes in segments this many units away, which covers every near miss.
const MARGIN: i32 = 2;
/// The mean number of segments under a sweep line up to which sweeping beats halving.
const SHALLOW_SWEEP: f64 = 8.0;

/// So many short segments are dealt out to a grid of tiles in one pass, in place of many halvings.
const WORTH_A_GRID: usize = 1024;
const MOST_TILES_AT_ONCE: usize = 256;

/// The grid squares from `low` to `high`, both included.
#[derive(Clone, Copy)]
pub struct Tile {
    pub low: GridPoint,
    pub high: GridPoint,
}

pub const X_AXIS: Step = Step { x: 1, y: 0 };

pub fn project(point: GridPoint, axis: Step) -> i64 {
    GridPoint::default().to(point).dot(axis)
}

impl Tile {
    pub fn holds(self, point: GridPoint) -> bool {
        (self.low.x <= point.x)
            & (point.x <= self.high.x)
            & (self.low.y <= point.y)
            & (point.y <= self.high.y)
    }

    /// Whether a segment may come within the margin. It errs towards yes.
    pub fn is_near(self, [a, b]: [GridPoint; 2]) -> bool {
        let (low, high) = (a.lowest(b), a.highest(b));
        if low.x > self.high.x || high.x < self.low.x || low.y > self.high.y || high.y < self.low.y
        {
            return false;
        }
        let (step, size) = (a.to(b), self.low.to(self.high));
        let half = Step {
            x: size.x / 2,
            y: size.y / 2,
        };
        let centre = GridPoint {
            x: self.low.x + half.x as i32,
            y: self.low.y + half.y as i32,
        };
        let margin = i64::from(MARGIN) + 1;
        step.cross(a.to(centre)).abs()
            <= step.x.abs() * (half.y + margin) + step.y.abs() * (half.x + margin)
    }

    /// The stretch of `axis` that holds every square of the tile that a segment comes near.
    pub fn shadow(self, [a, b]: [GridPoint; 2], axis: Step) -> Option<(i64, i64)> {
        if axis == X_AXIS {
            return Some((
                a.x.min(b.x).max(self.low.x).into(),
                a.x.max(b.x).min(self.high.x).into(),
            ));
        }
        let float = |point: GridPoint| Point::new(point.x.into(), point.y.into());
        let grown = Rect::from_points(float(self.low), float(self.high))
            .inflate(MARGIN.into(), MARGIN.into());
        let (enter, leave) = frame::clip([float(a), float(b)], grown)?;
        let at = |share: f64| project(a, axis) + (a.to(b).dot(axis) as f64 * share) as i64;
        let margin = i64::from(MARGIN) * axis.taxicab();
        Some((
            at(enter).min(at(leave)) - margin,
            at(enter).max(at(leave)) + margin,
        ))
    }

    /// An axis along which long segments barely overlap, as a hatching does across its lines.
    /// Halving would cut such segments again and again without parting them.
    pub(super) fn shallow_axis(self, segments: &[Segment]) -> Option<Step> {
        let step = |segment: &Segment| segment.ends[0].to(segment.ends[1]);
        let longest = segments
            .iter()
            .map(step)
            .max_by_key(|step| step.taxicab())?;
        let axis = Step {
            x: -longest.y,
            y: longest.x,
        };
        let margins = 2 * i64::from(MARGIN) * axis.taxicab();
        let (mut low, mut high, mut total) = (i64::MAX, i64::MIN, 0.0);
        for (from, to) in segments
            .iter()
            .filter_map(|segment| self.shadow(segment.ends, axis))
        {
            (low, high, total) = (
                low.min(from),
                high.max(to),
                total + (to - from - margins) as f64,
            );
        }
        (total <= SHALLOW_SWEEP * (high as f64 - low as f64)).then_some(axis)
    }

    /// A grid of square tiles over this one: the power of two that is their side, and how many there are across
    /// and down. There is none if the segments are so long that most would be cut.
    pub(super) fn grid_for(self, lists: &[Vec<Segment>]) -> Option<(u32, [usize; 2])> {
        let (size, count) = (
            self.low.to(self.high),
            lists.iter().map(Vec::len).sum::<usize>(),
        );
        let sample = || lists.iter().flat_map(|list| list.iter().step_by(16));
        let usual = sample()
            .map(|segment| segment.ends[0].to(segment.ends[1]).taxicab())
            .sum::<i64>()
            / sample().count().max(1) as i64;
        let across = |power: u32| [size.x, size.y].map(|side| 1 + (side >> power) as usize);
        let tiles = |power: u32| across(power)[0] * across(power)[1];
        let fits = |&power: &u32| {
            tiles(power) <= MOST_TILES_AT_ONCE.min(count / FEW_SEGMENTS) && 1 << power >= 2 * usual
        };
        let power = (SMALLEST_TILE.ilog2()..32)
            .take_while(|_| count >= WORTH_A_GRID)
            .find(fits)?;
        (tiles(power) > 4).then(|| (power, across(power)))
    }

    pub(super) fn halve(self, segments: &[Segment]) -> [(Self, Vec<Segment>); 2] {
        let size = self.low.to(self.high);
        let across_x = size.x >= size.y;
        let along = |point: GridPoint| if across_x { point.x } else { point.y };
        let with = |point: GridPoint, at: i32| {
            if across_x {
                GridPoint { x: at, ..point }
            } else {
                GridPoint { y: at, ..point }
            }
        };
        let middle = along(self.low) + (size.x.max(size.y) / 2) as i32;
        let tiles = [
            Self {
                high: with(self.high, middle),
                ..self
            },
            Self {
                low: with(self.low, middle + 1),
                ..self
            },
        ];
        let mut halves = tiles.map(|tile| (tile, Vec::with_capacity(segments.len() * 3 / 4)));
        for segment in segments {
            let beyond = segment.ends.map(|end| along(end) > middle);
            if beyond[0] == beyond[1] {
                halves[usize::from(beyond[0])].1.push(*segment);
            } else {
                halves
                    .iter_mut()
                    .filter(|half| half.0.is_near(segment.ends))
                    .for_each(|half| half.1.push(*segment));
            }
        }
        halves
    }
}

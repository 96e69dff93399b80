//! Finds the hot pixels, and the segments that pass through each.
//!
//! A hot pixel is a grid square that holds the end of a segment or a crossing. The plane is halved
//! until a tile holds few segments. Each tile answers for its own squares alone, so tiles run in
//! parallel and need no merging.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::base::{Outcome, Work, limits};
use crate::geometry::grid::{Approach, Step, approach, crossing};
use crate::geometry::{GridPoint, Point, Rect, frame};

/// A tile with so few segments is quicker to search than to halve. Found by benchmark.
const FEW_SEGMENTS: usize = 48;
/// Below this, handing half a tile to another thread costs more than it saves.
const WORTH_A_THREAD: usize = 2048;
/// Curves through one point cannot be parted, so halving stops at this side, in grid units.
const SMALLEST_TILE: i64 = 16;
/// A tile takes in segments this many units away, which covers every near miss.
const MARGIN: i32 = 2;
/// The mean number of segments under a sweep line up to which sweeping beats halving.
const SHALLOW_SWEEP: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Segment {
    pub ends: [GridPoint; 2],
    pub id: u32,
    /// No segment follows it, so its far end is not the start of another.
    pub last: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// Crossings are hot, and a segment touches the squares that it passes through.
    Exact,
    /// Only ends are hot, and a near miss counts as a touch.
    Weld,
}

/// The grid squares from `low` to `high`, both included.
#[derive(Clone, Copy)]
struct Tile {
    low: GridPoint,
    high: GridPoint,
}

pub struct Tree {
    tile: Tile,
    content: Content,
}

enum Content {
    Halves(Box<[Tree; 2]>),
    Leaf(Leaf),
}

#[derive(Default)]
pub struct Leaf {
    /// The number of its first hot pixel in the whole tree.
    pub first: u32,
    axis: Step,
    /// In order along `axis`.
    pub hot: Vec<GridPoint>,
    /// A segment's id and a place in `hot`.
    pub touches: Vec<(u32, u32)>,
    /// The segments that miss a hot pixel by so little that rounding may bend them into it.
    pub near_misses: Vec<u32>,
}

struct Job<'a> {
    search: Search,
    work: &'a Work,
    /// Touches between the ends of segments. A plain crossing makes two.
    inner_touches: AtomicUsize,
}

impl Tree {
    pub fn build(segments: Vec<Segment>, search: Search, work: &Work) -> Outcome<Self> {
        let first = segments.first().map_or_else(GridPoint::default, |segment| segment.ends[0]);
        let tile =
            segments.iter().flat_map(|segment| segment.ends).fold(Tile { low: first, high: first }, |tile, end| Tile {
                low: tile.low.lowest(end),
                high: tile.high.highest(end),
            });
        let mut tree = Job { search, work, inner_touches: AtomicUsize::new(0) }.divide(tile, segments)?;
        tree.number(&mut 0);
        Ok(tree)
    }

    fn number(&mut self, count: &mut u32) {
        match &mut self.content {
            Content::Halves(halves) => halves.iter_mut().for_each(|half| half.number(count)),
            Content::Leaf(leaf) => {
                leaf.first = *count;
                *count += leaf.hot.len() as u32;
            }
        }
    }

    /// Adds the leaves to `found`, in the order of their numbers.
    pub fn leaves<'a>(&'a self, found: &mut Vec<&'a Leaf>) {
        match &self.content {
            Content::Halves(halves) => halves.iter().for_each(|half| half.leaves(found)),
            Content::Leaf(leaf) => found.push(leaf),
        }
    }

    /// Adds the numbers of the hot pixels that any segment passes through.
    pub fn pierced_by(&self, ends: [GridPoint; 2], found: &mut Vec<u32>) {
        match &self.content {
            _ if !self.tile.is_near(ends) => {}
            Content::Halves(halves) => halves.iter().for_each(|half| half.pierced_by(ends, found)),
            Content::Leaf(leaf) => {
                let Some((from, to)) = self.tile.shadow(ends, leaf.axis) else { return };
                let skipped = leaf.hot.partition_point(|&hot| project(hot, leaf.axis) < from);
                let near = (skipped..leaf.hot.len()).take_while(|&i| project(leaf.hot[i], leaf.axis) <= to);
                found.extend(
                    near.filter(|&i| approach(ends, leaf.hot[i]) == Approach::Through).map(|i| leaf.first + i as u32),
                );
            }
        }
    }
}

const X_AXIS: Step = Step { x: 1, y: 0 };

fn project(point: GridPoint, axis: Step) -> i64 {
    GridPoint::default().to(point).dot(axis)
}

impl Tile {
    fn holds(self, point: GridPoint) -> bool {
        (self.low.x <= point.x) & (point.x <= self.high.x) & (self.low.y <= point.y) & (point.y <= self.high.y)
    }

    /// Whether a segment may come within the margin. It errs towards yes.
    fn is_near(self, [a, b]: [GridPoint; 2]) -> bool {
        let (low, high) = (a.lowest(b), a.highest(b));
        if low.x > self.high.x || high.x < self.low.x || low.y > self.high.y || high.y < self.low.y {
            return false;
        }
        let (step, size) = (a.to(b), self.low.to(self.high));
        let half = Step { x: size.x / 2, y: size.y / 2 };
        let centre = GridPoint { x: self.low.x + half.x as i32, y: self.low.y + half.y as i32 };
        let margin = i64::from(MARGIN) + 1;
        step.cross(a.to(centre)).abs() <= step.x.abs() * (half.y + margin) + step.y.abs() * (half.x + margin)
    }

    /// The stretch of `axis` that holds every square of the tile that a segment comes near.
    fn shadow(self, [a, b]: [GridPoint; 2], axis: Step) -> Option<(i64, i64)> {
        if axis == X_AXIS {
            return Some((a.x.min(b.x).max(self.low.x).into(), a.x.max(b.x).min(self.high.x).into()));
        }
        let float = |point: GridPoint| Point::new(point.x.into(), point.y.into());
        let grown = Rect::from_points(float(self.low), float(self.high)).inflate(MARGIN.into(), MARGIN.into());
        let (enter, leave) = frame::clip([float(a), float(b)], grown)?;
        let at = |share: f64| project(a, axis) + (a.to(b).dot(axis) as f64 * share) as i64;
        let margin = i64::from(MARGIN) * axis.taxicab();
        Some((at(enter).min(at(leave)) - margin, at(enter).max(at(leave)) + margin))
    }

    /// An axis along which long segments barely overlap, as a hatching does across its lines.
    /// Halving would cut such segments again and again without parting them.
    fn shallow_axis(self, segments: &[Segment]) -> Option<Step> {
        let step = |segment: &Segment| segment.ends[0].to(segment.ends[1]);
        let longest = segments.iter().map(step).max_by_key(|step| step.taxicab())?;
        let axis = Step { x: -longest.y, y: longest.x };
        let margins = 2 * i64::from(MARGIN) * axis.taxicab();
        let (mut low, mut high, mut total) = (i64::MAX, i64::MIN, 0.0);
        for (from, to) in segments.iter().filter_map(|segment| self.shadow(segment.ends, axis)) {
            (low, high, total) = (low.min(from), high.max(to), total + (to - from - margins) as f64);
        }
        (total <= SHALLOW_SWEEP * (high as f64 - low as f64)).then_some(axis)
    }

    fn halve(self, segments: &[Segment]) -> [(Self, Vec<Segment>); 2] {
        let size = self.low.to(self.high);
        let across_x = size.x >= size.y;
        let along = |point: GridPoint| if across_x { point.x } else { point.y };
        let with = |point: GridPoint, at: i32| {
            if across_x { GridPoint { x: at, ..point } } else { GridPoint { y: at, ..point } }
        };
        let middle = along(self.low) + (size.x.max(size.y) / 2) as i32;
        let tiles = [Self { high: with(self.high, middle), ..self }, Self { low: with(self.low, middle + 1), ..self }];
        let mut halves = tiles.map(|tile| (tile, Vec::with_capacity(segments.len() * 3 / 4)));
        for segment in segments {
            let beyond = segment.ends.map(|end| along(end) > middle);
            if beyond[0] == beyond[1] {
                halves[usize::from(beyond[0])].1.push(*segment);
            } else {
                halves.iter_mut().filter(|half| half.0.is_near(segment.ends)).for_each(|half| half.1.push(*segment));
            }
        }
        halves
    }
}

impl Job<'_> {
    fn divide(&self, tile: Tile, segments: Vec<Segment>) -> Outcome<Tree> {
        let leaf = |axis| Ok(Tree { tile, content: Content::Leaf(self.sweep(tile, &segments, axis)?) });
        let (count, size) = (segments.len(), tile.low.to(tile.high));
        if count <= FEW_SEGMENTS || size.x.max(size.y) <= SMALLEST_TILE {
            return leaf(X_AXIS);
        }
        self.work.go_on()?;
        let [first, second] = tile.halve(&segments);
        let mostly_cut = 3 * (first.1.len() + second.1.len()) > 4 * count;
        if mostly_cut && let Some(axis) = tile.shallow_axis(&segments) {
            return leaf(axis);
        }
        drop(segments);
        let (first, second) = (|| self.divide(first.0, first.1), || self.divide(second.0, second.1));
        let halves = if count >= WORTH_A_THREAD { rayon::join(first, second) } else { (Ok(first()?), second()) };
        Ok(Tree { tile, content: Content::Halves(Box::new([halves.0?, halves.1?])) })
    }

    fn sweep(&self, tile: Tile, segments: &[Segment], axis: Step) -> Outcome<Leaf> {
        let mut swept = Vec::with_capacity(segments.len());
        let mut hot = Vec::with_capacity(2 * segments.len());
        for segment in segments {
            let [a, b] = segment.ends;
            hot.extend([a, b].into_iter().take(1 + usize::from(segment.last)).filter(|&end| tile.holds(end)));
            if let Some((from, to)) = tile.shadow(segment.ends, axis) {
                swept.push(Swept { from, to, top: a.y.min(b.y), bottom: a.y.max(b.y), segment });
            }
        }
        swept.sort_unstable_by_key(|swept| swept.from);
        if self.search == Search::Exact {
            self.find_crossings(tile, &swept, &mut hot)?;
        }
        if axis == X_AXIS {
            hot.sort_unstable_by_key(|point| (i64::from(point.x) << 32) + i64::from(point.y));
        } else {
            hot.sort_unstable_by_key(|&point| (project(point, axis), point));
        }
        hot.dedup();
        let mut leaf = Leaf { axis, touches: Vec::with_capacity(2 * hot.len() + 4), hot, ..Leaf::default() };
        self.find_touches(&swept, &mut leaf)?;
        Ok(leaf)
    }

    fn find_crossings(&self, tile: Tile, swept: &[Swept], hot: &mut Vec<GridPoint>) -> Outcome<()> {
        let mut tidy_at = 1 << 20;
        for (index, one) in swept.iter().enumerate() {
            for other in swept[index + 1..].iter().take_while(|other| other.from <= one.to) {
                if (other.top <= one.bottom) & (one.top <= other.bottom)
                    && let Some(point) = crossing(one.segment.ends, other.segment.ends)
                    && tile.holds(point)
                {
                    hot.push(point);
                }
            }
            // Thousands of curves through one point find it millions of times.
            if hot.len() > tidy_at {
                hot.sort_unstable();
                hot.dedup();
                tidy_at = tidy_at.max(2 * hot.len());
                check_crossings(hot.len().saturating_sub(2 * swept.len()))?;
            }
            self.work.go_on()?;
        }
        Ok(())
    }

    fn find_touches(&self, swept: &[Swept], leaf: &mut Leaf) -> Outcome<()> {
        let (mut passed, mut inner) = (0, 0);
        for Swept { from, to, top, bottom, segment } in swept {
            while leaf.hot.get(passed).is_some_and(|&hot| project(hot, leaf.axis) < *from) {
                passed += 1;
            }
            let near = leaf.hot.iter().enumerate().skip(passed).take_while(|&(_, &hot)| project(hot, leaf.axis) <= *to);
            for (index, &hot) in near.filter(|(_, hot)| (*top <= hot.y) & (hot.y <= *bottom)) {
                match approach(segment.ends, hot) {
                    Approach::Clear => {}
                    Approach::Near if self.search == Search::Exact => leaf.near_misses.push(segment.id),
                    Approach::Through | Approach::Near => {
                        leaf.touches.push((segment.id, index as u32));
                        inner += usize::from(!segment.ends.contains(&hot));
                    }
                }
            }
            if inner > 1 << 16 {
                self.count(std::mem::take(&mut inner))?;
            }
        }
        self.count(inner)
    }

    fn count(&self, touches: usize) -> Outcome<()> {
        self.work.go_on()?;
        check_crossings((self.inner_touches.fetch_add(touches, Relaxed) + touches) / 2)
    }
}

fn check_crossings(count: usize) -> Outcome<()> {
    limits::CROSSINGS.check(count as f64, || "these curves".into(), "Try fewer or shorter lines.")
}

/// A segment with its stretch of the sweep's axis.
struct Swept<'a> {
    from: i64,
    to: i64,
    top: i32,
    bottom: i32,
    segment: &'a Segment,
}

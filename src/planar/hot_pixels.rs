//! Finds the hot pixels, and the segments that pass through each.
//!
//! A hot pixel is a grid square that holds the end of a segment or a crossing. The plane is halved
//! until a tile holds few segments. Each tile answers for its own squares alone, so tiles run in
//! parallel and need no merging.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::base::{Outcome, Runs, Work, limits, parallel};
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

/// So many short segments are dealt out to a grid of tiles in one pass, in place of many halvings.
const WORTH_A_GRID: usize = 1024;
const MOST_TILES_AT_ONCE: usize = 256;

#[derive(Clone, Copy, Default)]
struct Segment {
    ends: [GridPoint; 2],
    /// The place of its first point among those of all the curves.
    id: u32,
    /// No segment follows it, so its far end is not the start of another.
    last: bool,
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
    Parts(Vec<Tree>),
    Leaf(Leaf),
}

#[derive(Default)]
pub struct Leaf {
    /// The number of its first hot pixel in the whole tree.
    pub first: u32,
    axis: Step,
    /// In order along `axis`.
    pub hot: Vec<GridPoint>,
    /// The place of a curve's point, and a place in `hot`.
    pub ends: Vec<(u32, u32)>,
    /// A segment's id, and the place in `hot` of a pixel between its ends.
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
    pub fn build(curves: &Runs<GridPoint>, search: Search, work: &Work) -> Outcome<Self> {
        let points = curves.items();
        let first = points.first().copied().unwrap_or_default();
        let tile = points.iter().fold(Tile { low: first, high: first }, |tile, &end| Tile {
            low: tile.low.lowest(end),
            high: tile.high.highest(end),
        });
        let lists = parallel::in_stretches(curves.len(), |own| {
            let mut segments = Vec::with_capacity(own.clone().map(|curve| curves.span(curve).len()).sum());
            for span in own.map(|curve| curves.span(curve)) {
                let segment =
                    |id: usize| Segment { ends: [points[id], points[id + 1]], id: id as u32, last: id + 2 == span.end };
                segments.extend((span.start..span.end.saturating_sub(1)).map(segment));
            }
            segments
        });
        let mut tree = Job { search, work, inner_touches: AtomicUsize::new(0) }.deal(tile, lists)?;
        tree.number(&mut 0);
        Ok(tree)
    }

    fn number(&mut self, count: &mut u32) {
        match &mut self.content {
            Content::Parts(parts) => parts.iter_mut().for_each(|part| part.number(count)),
            Content::Leaf(leaf) => {
                leaf.first = *count;
                *count += leaf.hot.len() as u32;
            }
        }
    }

    /// Adds the leaves to `found`, in the order of their numbers.
    pub fn leaves<'a>(&'a self, found: &mut Vec<&'a Leaf>) {
        match &self.content {
            Content::Parts(parts) => parts.iter().for_each(|part| part.leaves(found)),
            Content::Leaf(leaf) => found.push(leaf),
        }
    }

    /// Adds the numbers of the hot pixels that any segment passes through.
    pub fn pierced_by(&self, ends: [GridPoint; 2], found: &mut Vec<u32>) {
        match &self.content {
            _ if !self.tile.is_near(ends) => {}
            Content::Parts(parts) => parts.iter().for_each(|part| part.pierced_by(ends, found)),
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

    /// A grid of square tiles over this one: the power of two that is their side, and how many there are across
    /// and down. There is none if the segments are so long that most would be cut.
    fn grid_for(self, lists: &[Vec<Segment>]) -> Option<(u32, [usize; 2])> {
        let (size, count) = (self.low.to(self.high), lists.iter().map(Vec::len).sum::<usize>());
        let sample = || lists.iter().flat_map(|list| list.iter().step_by(16));
        let usual = sample().map(|segment| segment.ends[0].to(segment.ends[1]).taxicab()).sum::<i64>()
            / sample().count().max(1) as i64;
        let across = |power: u32| [size.x, size.y].map(|side| 1 + (side >> power) as usize);
        let tiles = |power: u32| across(power)[0] * across(power)[1];
        let fits =
            |&power: &u32| tiles(power) <= MOST_TILES_AT_ONCE.min(count / FEW_SEGMENTS) && 1 << power >= 2 * usual;
        let power = (SMALLEST_TILE.ilog2()..32).take_while(|_| count >= WORTH_A_GRID).find(fits)?;
        (tiles(power) > 4).then(|| (power, across(power)))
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
    fn deal(&self, tile: Tile, mut lists: Vec<Vec<Segment>>) -> Outcome<Tree> {
        let Some((power, [columns, rows])) = tile.grid_for(&lists) else {
            return self.divide(tile, if lists.len() == 1 { lists.swap_remove(0) } else { lists.concat() });
        };
        let part = |number: usize| {
            let at = |low: i32, place: usize, last: i32| {
                (i64::from(low) + ((place as i64) << power)).min(i64::from(last) + 1) as i32
            };
            let (column, row) = (number % columns, number / columns);
            Tile {
                low: GridPoint { x: at(tile.low.x, column, tile.high.x), y: at(tile.low.y, row, tile.high.y) },
                high: GridPoint {
                    x: at(tile.low.x, column + 1, tile.high.x) - 1,
                    y: at(tile.low.y, row + 1, tile.high.y) - 1,
                },
            }
        };
        let place = |point: GridPoint| {
            let step = tile.low.to(point.highest(tile.low).lowest(tile.high));
            ((step.x >> power) as usize, (step.y >> power) as usize)
        };
        let sort = |list: Vec<Segment>| {
            let mut places = Vec::with_capacity(list.len() * 5 / 4);
            for (index, Segment { ends: [a, b], .. }) in list.iter().enumerate() {
                let (first, last) = (place(a.lowest(*b)), place(a.highest(*b)));
                if first == last {
                    places.push(((first.1 * columns + first.0) as u32, index as u32));
                    continue;
                }
                let spanned =
                    (first.1..=last.1).flat_map(|row| (first.0..=last.0).map(move |column| row * columns + column));
                places.extend(
                    spanned
                        .filter(|&number| part(number).is_near([*a, *b]))
                        .map(|number| (number as u32, index as u32)),
                );
            }
            Runs::grouped(columns * rows, places.iter().map(|&(number, index)| (number as usize, list[index as usize])))
        };
        self.work.go_on()?;
        let sorted: Vec<Runs<Segment>> = lists.into_par_iter().map(sort).collect();
        let own = |number: usize| vec![sorted.iter().map(|list| &list[number]).collect::<Vec<_>>().concat()];
        let parts = (0..columns * rows).into_par_iter().map(|number| self.deal(part(number), own(number)));
        Ok(Tree { tile, content: Content::Parts(parts.collect::<Outcome<_>>()?) })
    }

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
        Ok(Tree { tile, content: Content::Parts(vec![halves.0?, halves.1?]) })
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
        let mut leaf = Leaf { axis, ends: Vec::with_capacity(segments.len() + 4), hot, ..Leaf::default() };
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
                if segment.ends.contains(&hot) {
                    let is_far_end = hot == segment.ends[1];
                    leaf.ends.extend(
                        (segment.last || !is_far_end).then_some((segment.id + u32::from(is_far_end), index as u32)),
                    );
                    continue;
                }
                match approach(segment.ends, hot) {
                    Approach::Clear => {}
                    Approach::Near if self.search == Search::Exact => leaf.near_misses.push(segment.id),
                    Approach::Through | Approach::Near => {
                        leaf.touches.push((segment.id, index as u32));
                        inner += 1;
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
        if touches == 0 {
            return Ok(());
        }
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

//! Turns labelled pixels into smooth outlines that share their borders exactly.
//!
//! A *border* runs along the sides of pixels between two labels, from one junction to the next, or
//! else in a loop. It is smoothed once, with its junctions held still, and the outlines on both
//! its sides use the same points. So there is no gap between them.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::grid::{Grid, SIDES, Spot};
use super::smoothing::Smoothing;
use crate::base::{Progress, Result, limits};
use crate::geometry::Point;

pub type Label = u8;
/// What gets no outline. All around the grid counts as this.
pub const NOTHING: Label = Label::MAX;

/// For each of the [`SIDES`] as a heading from a corner, the step to the pixel on the right. The
/// pixel on the left is that of the heading before.
const ON_THE_RIGHT: [Spot; 4] = [
    Spot::new(0, 0),
    Spot::new(-1, 0),
    Spot::new(-1, -1),
    Spot::new(0, -1),
];

struct Border {
    left: Label,
    right: Label,
    /// The corners of pixels at which it starts and ends.
    ends: [Spot; 2],
    /// Whether it meets no junction.
    is_loop: bool,
    points: Vec<Point>,
}

/// The closed outlines of each label, with the label on their right.
///
/// `crossing` says where a border lies between the middles of two pixels, from 0 to 1.
pub fn outlines(
    labels: &Grid<Label>,
    crossing: impl Fn(Spot, Spot) -> f32,
    smoothing: Smoothing,
    progress: &Progress,
) -> Result<BTreeMap<Label, Vec<Vec<Point>>>> {
    let mut borders = BorderWalker::new(labels, crossing).all_borders();
    let point_count: usize = borders.iter().map(|border| border.points.len()).sum();
    limits::POINTS.check(
        point_count as f64,
        || "tracing it".into(),
        "Try fewer colours.",
    )?;

    borders.par_iter_mut().try_for_each(|border| {
        border.points = smoothing.apply(&border.points, border.is_loop);
        progress.check_cancelled()
    })?;

    let mut sides = BTreeMap::<Label, Vec<BorderSide>>::new();
    for border in &borders {
        for (label, is_reversed) in [(border.right, false), (border.left, true)] {
            if label != NOTHING {
                sides.entry(label).or_default().push(BorderSide {
                    border,
                    is_reversed,
                });
            }
        }
    }
    Ok(sides
        .into_iter()
        .map(|(label, sides)| (label, link(&sides)))
        .collect())
}

struct BorderWalker<'a, F> {
    labels: &'a Grid<Label>,
    crossing: F,
    /// For each corner, a bit for each heading that has been walked.
    walked: Grid<u8>,
}

impl<'a, F: Fn(Spot, Spot) -> f32> BorderWalker<'a, F> {
    fn new(labels: &'a Grid<Label>, crossing: F) -> Self {
        let walked = Grid::filled(labels.width + 1, labels.height + 1, 0);
        Self {
            labels,
            crossing,
            walked,
        }
    }

    fn all_borders(mut self) -> Vec<Border> {
        let headings = self
            .walked
            .map(|corner, _| headings_from(self.labels, corner));
        let on_borders: Vec<Spot> = headings
            .spots()
            .filter(|&corner| headings[corner] != 0)
            .collect();

        // What is left once the junctions are done can only be loops.
        let mut borders = Vec::new();
        for is_loop in [false, true] {
            for &corner in &on_borders {
                if !is_loop && !self.is_junction(corner, headings[corner]) {
                    continue;
                }
                for heading in 0..SIDES.len() {
                    if headings[corner] & !self.walked[corner] & 1 << heading != 0 {
                        borders.push(self.walk(&headings, corner, heading, is_loop));
                    }
                }
            }
        }
        borders
    }

    /// A turn at the grid's side counts too, so that what runs along the side stays straight.
    fn is_junction(&self, corner: Spot, headings: u8) -> bool {
        let runs_straight = matches!(headings, 0b0101 | 0b1010);
        headings.count_ones() > 2 || (self.walked.is_at_side(corner) && !runs_straight)
    }

    fn walk(
        &mut self,
        headings: &Grid<u8>,
        start: Spot,
        mut heading: usize,
        is_loop: bool,
    ) -> Border {
        let [left, right] = pixels_beside(start, heading).map(|spot| label_at(self.labels, spot));
        let at_corner = |corner: Spot| Point::new(corner.x.into(), corner.y.into());

        let mut points = Vec::new();
        let mut corner = start;
        loop {
            points.push(self.point_on_side(corner, heading));
            self.walked[corner] |= 1 << heading;

            corner = corner.next(SIDES[heading]);
            let way_back = 1 << ((heading + 2) % 4);
            self.walked[corner] |= way_back;
            if corner == start || self.is_junction(corner, headings[corner]) {
                break;
            }
            heading = (headings[corner] & !way_back).trailing_zeros() as usize;
        }

        if !is_loop {
            points.insert(0, at_corner(start));
            points.push(at_corner(corner));
        }
        Border {
            left,
            right,
            ends: [start, corner],
            is_loop,
            points,
        }
    }

    /// Where the border crosses from the middle of the left pixel to that of the right one.
    fn point_on_side(&self, corner: Spot, heading: usize) -> Point {
        /// Keeps the two sides of a line one pixel wide from touching.
        const MARGIN: f32 = 0.1;

        let [left, right] = pixels_beside(corner, heading);
        let are_inside = self.labels.get(left).and(self.labels.get(right)).is_some();
        let fraction = if are_inside {
            (self.crossing)(left, right).clamp(MARGIN, 1.0 - MARGIN)
        } else {
            0.5
        };
        middle(left).lerp(middle(right), fraction.into())
    }
}

pub fn middle(pixel: Spot) -> Point {
    Point::new(f64::from(pixel.x) + 0.5, f64::from(pixel.y) + 0.5)
}

fn label_at(labels: &Grid<Label>, spot: Spot) -> Label {
    labels.get(spot).unwrap_or(NOTHING)
}

/// The pixels on the left and on the right, when leaving a corner.
fn pixels_beside(corner: Spot, heading: usize) -> [Spot; 2] {
    [
        corner.next(ON_THE_RIGHT[(heading + 3) % 4]),
        corner.next(ON_THE_RIGHT[heading]),
    ]
}

/// A bit for each heading in which a border leaves a corner.
fn headings_from(labels: &Grid<Label>, corner: Spot) -> u8 {
    let around = ON_THE_RIGHT.map(|step| label_at(labels, corner.next(step)));
    let bit = |heading: usize| u8::from(around[heading] != around[(heading + 3) % 4]) << heading;
    bit(0) | bit(1) | bit(2) | bit(3)
}

/// A border, taken in the direction that has some label on its right.
struct BorderSide<'a> {
    border: &'a Border,
    is_reversed: bool,
}

/// Joins the borders of one label into rings. As many leave each junction as arrive there.
fn link(sides: &[BorderSide]) -> Vec<Vec<Point>> {
    let start_of = |side: &BorderSide| side.border.ends[usize::from(side.is_reversed)];
    let mut leaving = FxHashMap::<Spot, Vec<&BorderSide>>::default();
    for side in sides {
        leaving.entry(start_of(side)).or_default().push(side);
    }

    let mut rings = Vec::new();
    for start in sides.iter().map(start_of) {
        let mut ring = Vec::new();
        let mut corner = start;
        while let Some(side) = leaving.get_mut(&corner).and_then(Vec::pop) {
            // Each border starts on the point that the last one ended on.
            let points = side.border.points.iter();
            if side.is_reversed {
                ring.extend(points.rev().skip(1));
            } else {
                ring.extend(points.skip(1));
            }

            corner = side.border.ends[usize::from(!side.is_reversed)];
            if corner == start {
                break;
            }
        }
        if ring.len() > 2 {
            rings.push(ring);
        }
    }
    rings
}

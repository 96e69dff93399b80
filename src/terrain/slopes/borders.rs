//! Traces the borders between the regions of a grid, as smooth lines.
//!
//! A border runs along the sides of cells from one junction to the next, or in a ring. Smoothing
//! leaves its ends in place, so the borders still meet and enclose the regions.

use rustc_hash::FxHashSet;

use crate::geometry::{Curves, Key, LineAttributes, Point, polyline};

/// The rounds of averaging that take the staircase out of a border.
const SMOOTHING_ROUNDS: usize = 6;
/// How far a simplified border may stray from the smooth one, in cells.
const TOLERANCE: f64 = 0.08;

/// The x and y of a corner of the cells. A cell has the coordinates of its top left corner.
type CellCorner = [i64; 2];

/// The borders, in units of cells. Those around the whole grid are seams.
pub fn trace(region_of: &[usize], columns: usize) -> Curves {
    let grid = RegionGrid {
        region_of,
        width: columns as i64,
        height: (region_of.len() / columns) as i64,
    };
    let mut visited = FxHashSet::default();
    let mut curves = Curves::default();

    // Borders from junctions go first, so that none is cut in its middle. The rest are rings.
    let junctions = grid.corners().filter(|&corner| grid.is_junction(corner));
    for start in junctions.chain(grid.corners()) {
        for second in grid.along_borders(start) {
            let corners = grid.follow_border(start, second, &mut visited);
            if corners.len() < 2 {
                continue;
            }

            let is_seam = grid.regions_beside(start, second).contains(&None);
            let line = LineAttributes {
                is_seam,
                ..LineAttributes::keyed(key_of_side(start, second))
            };
            curves.push(border_points(&corners, is_seam), line);
        }
    }
    curves
}

struct RegionGrid<'a> {
    region_of: &'a [usize],
    width: i64,
    height: i64,
}

impl RegionGrid<'_> {
    fn corners(&self) -> impl Iterator<Item = CellCorner> {
        let width = self.width;
        (0..=self.height).flat_map(move |y| (0..=width).map(move |x| [x, y]))
    }

    /// A cell outside the grid has no region.
    fn region_at(&self, x: i64, y: i64) -> Option<usize> {
        let is_inside = (0..self.width).contains(&x) && (0..self.height).contains(&y);
        is_inside.then(|| self.region_of[(y * self.width + x) as usize])
    }

    /// The regions of the two cells that share the side between two adjacent corners.
    fn regions_beside(&self, [x0, y0]: CellCorner, [x1, y1]: CellCorner) -> [Option<usize>; 2] {
        let x = x0.min(x1);
        let y = y0.min(y1);
        if y0 == y1 {
            [self.region_at(x, y), self.region_at(x, y - 1)]
        } else {
            [self.region_at(x, y), self.region_at(x - 1, y)]
        }
    }

    /// The adjacent corners that a border leads to.
    fn along_borders(&self, corner: CellCorner) -> impl Iterator<Item = CellCorner> {
        let [x, y] = corner;
        let adjacent = [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]];
        adjacent.into_iter().filter(move |&next| {
            let [a, b] = self.regions_beside(corner, next);
            a != b
        })
    }

    fn is_junction(&self, corner: CellCorner) -> bool {
        self.along_borders(corner).count() > 2
    }

    /// The corners of the border that leaves `start` towards `second`, up to a junction or a side
    /// that has been visited. Its sides are added to `visited`.
    fn follow_border(
        &self,
        start: CellCorner,
        second: CellCorner,
        visited: &mut FxHashSet<[CellCorner; 2]>,
    ) -> Vec<CellCorner> {
        let mut corners = vec![start];
        let mut from = start;
        let mut to = second;
        loop {
            let is_new = visited.insert([from.min(to), from.max(to)]);
            if !is_new {
                break;
            }
            corners.push(to);

            if self.is_junction(to) {
                break;
            }
            let Some(next) = self.along_borders(to).find(|&next| next != from) else {
                break;
            };
            from = to;
            to = next;
        }
        corners
    }
}

/// The sum of a side's ends is twice its midpoint, which no other side has.
fn key_of_side([x0, y0]: CellCorner, [x1, y1]: CellCorner) -> Key {
    Key(0).with_cell(x0 + x1, y0 + y1)
}

/// A border as a polyline. A seam is not smoothed, so that the grid keeps its square corners.
fn border_points(corners: &[CellCorner], is_seam: bool) -> Vec<Point> {
    let mut points: Vec<Point> = corners
        .iter()
        .map(|&[x, y]| Point::new(x as f64, y as f64))
        .collect();
    if !is_seam {
        for _ in 0..SMOOTHING_ROUNDS {
            points = averaged(&points);
        }
    }
    polyline::simplified(&points, TOLERANCE)
}

/// Moves each point, but for the two ends, halfway to the midpoint of its neighbours.
fn averaged(points: &[Point]) -> Vec<Point> {
    let mut smoother = Vec::with_capacity(points.len());
    smoother.push(points[0]);
    for window in points.windows(3) {
        smoother.push(window[1].midpoint(window[0].midpoint(window[2])));
    }
    smoother.push(points[points.len() - 1]);
    smoother
}

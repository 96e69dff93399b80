//! Quick answers to what lies inside an outline.

use super::outline::Outline;
use crate::base::Jagged;
use crate::geometry::{Point, Vec2, polyline};

/// An outline's sides, sorted into rows.
pub struct Rows {
    top: f64,
    height: f64,
    sides: Jagged<[Point; 2]>,
}

impl Rows {
    pub fn new(outline: &Outline) -> Self {
        let count = (outline.rings.items().len() / 4).clamp(1, 512);
        let (top, height) = (
            outline.bounds.y0,
            outline.bounds.height().max(1e-6) / count as f64,
        );
        let row = move |y: f64| (((y - top) / height) as usize).min(count - 1);
        let entries = outline.sides().flat_map(move |[a, b]| {
            (row(a.y.min(b.y))..=row(a.y.max(b.y))).map(move |row| (row, [a, b]))
        });
        Self {
            top,
            height,
            sides: Jagged::grouped(count, entries),
        }
    }

    fn near(&self, y: f64) -> &[[Point; 2]] {
        &self.sides[(((y - self.top) / self.height) as usize).min(self.sides.len() - 1)]
    }

    pub fn contains(&self, point: Point) -> bool {
        self.near(point.y)
            .iter()
            .map(|&side| polyline::winding(side, point))
            .sum::<i32>()
            > 0
    }

    /// Where a level line goes in and out, from left to right.
    fn crossings(&self, y: f64) -> Vec<f64> {
        let crossing = self
            .near(y)
            .iter()
            .filter(|[a, b]| (a.y <= y) != (b.y <= y));
        let mut crossings: Vec<_> = crossing
            .map(|[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
            .collect();
        crossings.sort_by(f64::total_cmp);
        crossings
    }
}

/// Square cells over an outline, with a rim of cells outside it all round.
pub struct Raster {
    pub rows: Rows,
    origin: Point,
    pub step: f64,
    pub width: usize,
    pub is_inside: Vec<bool>,
    /// The numbers of the cells that are inside, in order.
    pub cells: Vec<u32>,
}

impl Raster {
    pub fn new(outline: &Outline, step: f64) -> Self {
        let rows = Rows::new(outline);
        let [width, height] = [outline.bounds.width(), outline.bounds.height()]
            .map(|side| (side / step).ceil() as usize + 2);
        let origin = outline.bounds.center()
            - Vec2::new(width as f64 - 1.0, height as f64 - 1.0) * step / 2.0;
        let (mut is_inside, mut cells) = (vec![false; width * height], Vec::new());
        for row in 1..height - 1 {
            for span in rows.crossings(origin.y + row as f64 * step).chunks_exact(2) {
                let [from, to] = [span[0], span[1]].map(|x| {
                    (((x - origin.x) / step).ceil() as usize).clamp(1, width - 1) + row * width
                });
                is_inside[from..to].fill(true);
                cells.extend(from as u32..to as u32);
            }
        }
        Self {
            rows,
            origin,
            step,
            width,
            is_inside,
            cells,
        }
    }

    /// About how far each cell lies inside, in px, by two sweeps.
    pub fn depths(&self) -> Vec<f32> {
        let (width, step) = (self.width as i32, self.step as f32);
        let mut depths: Vec<f32> = self
            .is_inside
            .iter()
            .map(|&inside| if inside { f32::MAX } else { -step / 2.0 })
            .collect();
        let diagonal = step * std::f32::consts::SQRT_2;
        let forwards = self.cells.iter().map(|&cell| (cell, -1));
        for (cell, sign) in forwards.chain(self.cells.iter().rev().map(|&cell| (cell, 1))) {
            for (offset, cost) in [
                (1, step),
                (width, step),
                (width - 1, diagonal),
                (width + 1, diagonal),
            ] {
                depths[cell as usize] = depths[cell as usize]
                    .min(depths[cell.wrapping_add_signed(sign * offset) as usize] + cost);
            }
        }
        depths
    }

    pub fn point(&self, cell: u32) -> Point {
        self.origin
            + Vec2::new(
                f64::from(cell % self.width as u32),
                f64::from(cell / self.width as u32),
            ) * self.step
    }

    /// The cell that holds a point within the outline's bounds.
    pub fn cell(&self, point: Point) -> u32 {
        let place = (point - self.origin) / self.step;
        ((place.y + 0.5) as usize * self.width + (place.x + 0.5) as usize) as u32
    }
}

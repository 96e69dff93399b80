//! Short strokes down the fall line, in rows that each start on a contour.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::contours::contours;
use super::relief::Relief;
use crate::base::{Progress, Result, limits};
use crate::geometry::{Affine, Point, Vec2, norm, polyline};

/// A stroke ends at this share of the spacing from another of its row.
const NEAREST: f64 = 0.5;
/// On gentle ground it is at most so many times the length, and on flatter ground than this there is none.
const LONGEST: f64 = 3.5;
const FLAT: f64 = 0.07;

/// Lengths are px on the page.
pub struct Hachures<'a> {
    pub relief: &'a Relief,
    pub to_page: Affine,
    pub spacing: f64,
    /// That of a stroke on steep ground.
    pub length: f64,
    /// Between rows.
    pub gap: f64,
}

impl Hachures<'_> {
    pub fn trace(&self, progress: &Progress) -> Result<Vec<Vec<Point>>> {
        let (terrain, scale) = (&self.relief.terrain, self.to_page.determinant().sqrt());
        let area = terrain.size().to_size().area() * scale * scale;
        limits::BEADS.check(
            area / (self.spacing * self.spacing),
            || format!("a spacing of {} px", self.spacing),
            "Try a wider one.",
        )?;
        let interval = self.relief.steep_rise() * terrain.cell * (self.length + self.gap) / scale;
        let lines = contours(self.relief, interval, progress)?;
        let rows: Vec<_> = lines.chunk_by(|one, other| one.0 == other.0).collect();
        let row = |lines: &&[(i64, Vec<Point>)]| {
            progress.check_cancelled()?;
            let (mut taken, mut strokes) = (FxHashMap::default(), Vec::new());
            for (level, line) in *lines {
                let line: Vec<Point> = line.iter().map(|&sample| self.to_page * sample).collect();
                let count = (polyline::length(&line) / self.spacing).round() as usize;
                let starts = polyline::divided(&line, 2 * count.max(1))
                    .into_iter()
                    .skip(1)
                    .step_by(2)
                    .take(count);
                strokes.extend(starts.filter_map(|start| {
                    self.stroke(start, (level - 1) as f64 * interval, &mut taken)
                }));
            }
            Ok(strokes)
        };
        Ok(rows
            .par_iter()
            .map(row)
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    fn stroke(
        &self,
        start: Point,
        floor: f64,
        taken: &mut FxHashMap<[i64; 2], Vec<Point>>,
    ) -> Option<Vec<Point>> {
        let (to_samples, room) = (self.to_page.inverse(), NEAREST * self.spacing);
        let step = room.min(self.length / 8.0).max(room / 8.0);
        let downhill = |point: Point| {
            Some(-self.relief.uphill(to_samples * point))
                .filter(|way| norm(*way) > FLAT)
                .map(|way| way / norm(way))
        };
        let square = |point: Point| [point.x, point.y].map(|side| (side / room).floor() as i64);
        let is_free = |point: Point| {
            let [x, y] = square(point);
            let squares =
                (0..9).filter_map(|place| taken.get(&[x + place % 3 - 1, y + place / 3 - 1]));
            squares
                .flatten()
                .all(|other| (*other - point).hypot2() > room * room)
        };
        let (mut points, mut here, mut heading): (_, _, Vec2) =
            (Vec::new(), start, downhill(start)?);
        while (points.len() as f64) * step < LONGEST * self.length
            && is_free(here)
            && self
                .relief
                .heights
                .at(to_samples * (here + heading * self.gap))
                > floor
        {
            points.push(here);
            let Some(way) =
                downhill(here + heading * (step / 2.0)).filter(|way| way.dot(heading) > 0.8)
            else {
                break;
            };
            (here, heading) = (here + way * step, way);
        }
        ((points.len() as f64 - 1.0) * step >= 0.25 * self.length).then(|| {
            points
                .iter()
                .for_each(|&point| taken.entry(square(point)).or_default().push(point));
            points
        })
    }
}

//! The partition of a terrain into slope faces, with its ridges and valleys. The thesis drew these by hand (5.4).

mod borders;
mod regions;

use rayon::prelude::*;

use super::relief::{Relief, shade};
use crate::base::{Progress, Result};
use crate::geometry::{
    Affine, Area, Curves, Labels, Line, Point, Rect, Vec2, angle_of, norm, polyline,
};
use crate::planar::PlanarMap;

/// The side of a face, in the cells that it is put together from, and the most cells along the terrain.
const CELLS_TO_A_FACE: f64 = 12.0;
const MOST_CELLS: f64 = 900.0;

pub struct Slopes<'a> {
    pub relief: &'a Relief,
    pub to_page: Affine,
    /// About the side of a face, in px.
    pub size: f64,
    /// By how much the slope must change across an edge for that to be a ridge or a valley. 1 is a steep slope's.
    pub sharpness: f64,
    pub light: f64,
}

impl Slopes<'_> {
    fn frame(&self) -> Rect {
        self.to_page
            .transform_rect_bbox(self.relief.terrain.size().to_size().to_rect())
    }

    /// The borders between parts that each slope one way.
    pub fn partition(&self, progress: &Progress) -> Result<Curves> {
        let (frame, to_samples) = (self.frame(), self.to_page.inverse());
        let side = (self.size / CELLS_TO_A_FACE).max(frame.size().max_side() / MOST_CELLS);
        let [columns, rows] =
            [frame.width(), frame.height()].map(|length| (length / side).round().max(1.0) as usize);
        let to_page = Affine::translate(frame.origin().to_vec2())
            * Affine::scale_non_uniform(
                frame.width() / columns as f64,
                frame.height() / rows as f64,
            );
        let uphill = |cell: usize| {
            self.relief.uphill(
                to_samples
                    * (to_page
                        * Point::new((cell % columns) as f64 + 0.5, (cell / columns) as f64 + 0.5)),
            )
        };
        let slopes: Vec<Vec2> = (0..columns * rows).into_par_iter().map(uphill).collect();
        let faces = (frame.area() / self.size.max(4.0 * side).powi(2)).ceil() as usize;
        Ok(borders::trace(
            &regions::merged(&slopes, columns, faces, progress)?,
            columns,
        )
        .transformed(to_page))
    }

    /// Gives the faces of any partition their direction, steepness and shade, and names its ridges and valleys.
    /// `curves` are the map's edges, with an area for each face.
    pub fn describe(&self, map: &PlanarMap, curves: &Curves) -> Curves {
        let to_samples = self.to_page.inverse();
        let uphill = |point: Point| self.relief.uphill(to_samples * point);
        let faces: Vec<_> = map.faces().collect();
        let labels: Vec<Labels> = faces
            .par_iter()
            .map(|&face| {
                let (rings, centre) = (map.rings(face), map.mass(face).1);
                let bounds = polyline::bounds(rings.iter().flatten().copied());
                let points = (0..64).map(|place| {
                    bounds.origin()
                        + (
                            bounds.width() * (f64::from(place % 8) + 0.5) / 8.0,
                            bounds.height() * (f64::from(place / 8) + 0.5) / 8.0,
                        )
                });
                let inside = points.filter(|&point| {
                    rings
                        .iter()
                        .flat_map(|ring| polyline::segments(ring))
                        .map(|side| polyline::winding(side, point))
                        .sum::<i32>()
                        != 0
                });
                let mean = mean(inside.chain([centre]).map(uphill));
                let own = [
                    ("direction", angle_of(-mean).round() + 0.0),
                    ("steepness", hundredths(norm(mean).min(1.0))),
                    ("shade", hundredths(shade(mean, self.light))),
                ];
                let (given, own) = (
                    map.area(face).labels,
                    own.map(|(name, value)| (name, format!("{name}={value}"))),
                );
                Labels::of(
                    own.iter()
                        .filter(|own| given.number(own.0).is_none())
                        .map(|own| &*own.1),
                )
            })
            .collect();
        let (names, reach) = (
            ["ridge", "valley", "break"].map(|name| Labels::of([name])),
            self.size / 9.0,
        );
        let kind = |points: &[Point]| {
            let across = polyline::segments(&polyline::divided(points, 6))
                .map(|[start, end]| {
                    let (middle, normal) = (
                        start.midpoint(end),
                        (end - start).turn_90() / norm(end - start).max(1e-9),
                    );
                    let sides = [middle - normal * reach, middle + normal * reach];
                    let is_known = sides
                        .iter()
                        .all(|&side| self.relief.terrain.has_data(to_samples * side));
                    Vec2::new(uphill(sides[0]).dot(normal), uphill(sides[1]).dot(normal))
                        * f64::from(is_known)
                })
                .collect::<Vec<_>>();
            // The rise before the edge and after it. On a ridge the ground falls away to both sides, or nearly.
            let Vec2 {
                x: before,
                y: after,
            } = mean(across.into_iter());
            let is_crease = (before - after).abs() > self.sharpness
                && (before + after).abs() < 1.6 * (before - after).abs();
            names[if !is_crease {
                2
            } else {
                usize::from(before < after)
            }]
        };
        let mut out = Curves::with_areas(
            curves
                .areas()
                .iter()
                .zip(labels)
                .map(|(area, more)| Area {
                    labels: area.labels.joined(more),
                    ..*area
                })
                .collect(),
        );
        for (points, line) in curves.iter() {
            let is_named = line.seam
                || names
                    .iter()
                    .flat_map(|name| name.names())
                    .any(|name| line.labels.has(name));
            out.push(
                points.iter().copied(),
                Line {
                    labels: if is_named {
                        line.labels
                    } else {
                        line.labels.joined(kind(points))
                    },
                    ..*line
                },
            );
        }
        out
    }
}

fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn mean(vectors: impl Iterator<Item = Vec2>) -> Vec2 {
    let (sum, count) = vectors.fold((Vec2::ZERO, 0.0), |(sum, count), vector| {
        (sum + vector, count + 1.0)
    });
    sum / f64::max(count, 1.0)
}

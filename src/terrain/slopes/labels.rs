//! Labels the faces and edges of a partition by the terrain under them.
//!
//! A face gets `direction=`, `steepness=` and `shade=`, from its mean slope. An edge gets `ridge`,
//! `valley` or `break`, from the slopes on its two sides. A label that the partition already has is
//! never replaced, so a user's drawing can overrule the terrain.

use rayon::prelude::*;

use super::SlopeFaces;
use crate::geometry::{
    Affine, Area, Curves, Labels, LineAttributes, Point, Rect, Vec2, angle_of, norm, polyline,
};
use crate::planar::{FaceId, PlanarMap};
use crate::terrain::relief::shade;

/// A face's slope is sampled on a grid over its bounds, with this many points each way.
const FACE_SAMPLES_ACROSS: i32 = 8;
/// An edge is sampled at the middles of this many equal parts.
const EDGE_SAMPLES: usize = 6;
/// The slopes beside an edge are probed at a distance from it: the size of a face, divided by this.
const PROBE_DISTANCE_DIVISOR: f64 = 9.0;
/// A walk across a ridge goes up and then down, and one across a valley down and then up. So the
/// two rises nearly cancel: their sum must be less than this many times their difference. Above 1,
/// this also admits a gentle slope that meets a much steeper one of the same sign.
const MAX_CREASE_TILT: f64 = 1.6;

/// What an edge is in the landscape.
#[derive(Clone, Copy)]
enum Landform {
    Ridge,
    Valley,
    /// Any other border between two slopes.
    Break,
}

impl Landform {
    /// In the order of the variants.
    const NAMES: [&'static str; 3] = ["ridge", "valley", "break"];
}

impl SlopeFaces<'_> {
    /// Adds the terrain's labels to `curves`, which are a map's edges with an area for each face.
    pub fn add_labels(&self, map: &PlanarMap, curves: &Curves) -> Curves {
        let labeller = SlopeLabeller {
            settings: self,
            to_samples: self.to_page.inverse(),
        };

        let faces: Vec<FaceId> = map.faces().collect();
        let face_labels: Vec<Labels> = faces
            .par_iter()
            .map(|&face| labeller.face_labels(map, face))
            .collect();
        let areas = curves.areas().iter().zip(face_labels);
        let areas = areas.map(|(area, added)| Area {
            labels: area.labels.union(added),
            ..*area
        });

        let landform_labels = Landform::NAMES.map(|name| Labels::from_names([name]));
        let mut labelled = Curves::with_areas(areas.collect());
        for (points, line) in curves.iter() {
            let mut labels = line.labels;
            let has_landform = Landform::NAMES.iter().any(|name| labels.contains(name));
            if !line.is_seam && !has_landform {
                labels = labels.union(landform_labels[labeller.landform(points) as usize]);
            }
            labelled.push(points.iter().copied(), LineAttributes { labels, ..*line });
        }
        labelled
    }
}

/// Reads the terrain at points of the page.
struct SlopeLabeller<'a> {
    settings: &'a SlopeFaces<'a>,
    to_samples: Affine,
}

impl SlopeLabeller<'_> {
    /// The labels that a face does not have yet.
    fn face_labels(&self, map: &PlanarMap, face: FaceId) -> Labels {
        let uphill = self.mean_uphill(map, face);
        let values = [
            // Adding zero turns -0 into 0, which would otherwise be written with its sign.
            ("direction", angle_of(-uphill).round() + 0.0),
            ("steepness", round_to_hundredths(norm(uphill).min(1.0))),
            (
                "shade",
                round_to_hundredths(shade(uphill, self.settings.light)),
            ),
        ];

        let existing = map.face_as_area(face).labels;
        let missing = values.map(|(name, value)| {
            let is_missing = existing.attribute(name).is_none();
            is_missing.then(|| format!("{name}={value}"))
        });
        Labels::from_names(missing.iter().flatten().map(String::as_str))
    }

    /// The mean gradient over a face, with a length of 1 where the terrain is steep.
    fn mean_uphill(&self, map: &PlanarMap, face: FaceId) -> Vec2 {
        let rings = map.rings(face);
        let bounds = polyline::bounds(rings.iter().flatten().copied());
        let inside = sample_points(bounds).filter(|&point| is_inside(&rings, point));

        // The centroid always counts, since a thin face may hold no point of the grid.
        let centroid = map.face_mass(face).centroid;
        mean(inside.chain([centroid]).map(|point| self.uphill(point)))
    }

    /// Classifies an edge by the mean rises on a walk across it. Either way across gives the same.
    fn landform(&self, edge: &[Point]) -> Landform {
        let parts = polyline::divide_evenly(edge, EDGE_SAMPLES);
        let rises = mean(polyline::segments(&parts).map(|part| self.rises_across(part)));
        let before = rises.x;
        let after = rises.y;

        let change = (before - after).abs();
        let is_crease =
            change > self.settings.sharpness && (before + after).abs() < MAX_CREASE_TILT * change;
        if !is_crease {
            Landform::Break
        } else if before < after {
            Landform::Valley
        } else {
            Landform::Ridge
        }
    }

    /// On a walk across the middle of a segment: the rise just before it as x, and the rise just
    /// after it as y. They are a vector only so that [`mean`] can average them. Both are zero if
    /// either side has no data.
    fn rises_across(&self, [start, end]: [Point; 2]) -> Vec2 {
        let middle = start.midpoint(end);
        let normal = (end - start).turn_90() / norm(end - start).max(1e-9);
        let offset = normal * (self.settings.size / PROBE_DISTANCE_DIVISOR);
        let probes = [middle - offset, middle + offset];

        let has_data = probes.iter().all(|&probe| self.has_data(probe));
        let [before, after] = probes.map(|probe| self.uphill(probe).dot(normal));
        Vec2::new(before, after) * f64::from(has_data)
    }

    fn uphill(&self, point: Point) -> Vec2 {
        self.settings.relief.uphill(self.to_samples * point)
    }

    fn has_data(&self, point: Point) -> bool {
        let terrain = &self.settings.relief.terrain;
        terrain.has_data(self.to_samples * point)
    }
}

/// The centres of the squares of a grid over a box, row by row.
fn sample_points(bounds: Rect) -> impl Iterator<Item = Point> {
    let offset = |length: f64, index: i32| {
        length * (f64::from(index) + 0.5) / f64::from(FACE_SAMPLES_ACROSS)
    };
    (0..FACE_SAMPLES_ACROSS * FACE_SAMPLES_ACROSS).map(move |index| {
        let x = offset(bounds.width(), index % FACE_SAMPLES_ACROSS);
        let y = offset(bounds.height(), index / FACE_SAMPLES_ACROSS);
        bounds.origin() + Vec2::new(x, y)
    })
}

/// By the non-zero winding rule.
fn is_inside(rings: &[Vec<Point>], point: Point) -> bool {
    let sides = rings.iter().flat_map(|ring| polyline::segments(ring));
    let winding: i32 = sides.map(|side| polyline::winding(side, point)).sum();
    winding != 0
}

/// The mean of no vectors is zero.
fn mean(vectors: impl Iterator<Item = Vec2>) -> Vec2 {
    let mut sum = Vec2::ZERO;
    let mut count: f64 = 0.0;
    for vector in vectors {
        sum += vector;
        count += 1.0;
    }
    sum / count.max(1.0)
}

fn round_to_hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

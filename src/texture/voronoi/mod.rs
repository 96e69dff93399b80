//! Irregular partitions: the Voronoi cells of random points (Loi, 3.3).
//!
//! The points are anchored to the plane, and are sampled with a margin around the window. So a cell
//! has the same shape, key and labels on a page of any size.

mod diagram;
mod labels;

use rayon::prelude::*;

use self::diagram::{VoronoiSide, voronoi_cells};
pub use self::labels::{CellLabels, WeightedLabels};
use super::partition;
use crate::base::{Jagged, Result};
use crate::field::Site;
use crate::geometry::sampling::{PointDistribution, PointSampler, Sample};
use crate::geometry::{Area, BorderMode, Curves, LineAttributes, Rect};
use crate::planar::Pattern;

// How far beyond the window points are sampled, in spacings. A cell is decided by the points within
// twice its radius. The chance that one which touches the window reaches past this margin is under
// one in a million.
const EVEN_MARGIN: f64 = 3.5;
const RANDOM_MARGIN: f64 = 6.0;

/// Sets the draw for a face's label apart from the other random values of its point.
const FACE_LABEL_KEY: u64 = 3;

/// Covers the site's region with the Voronoi cells of the sampler's points.
pub fn voronoi(
    site: &Site,
    sampler: &PointSampler,
    labels: &CellLabels,
    border: BorderMode,
) -> Result<Pattern> {
    partition::cover_region(site, border, |window| {
        let spacings = if sampler.distribution == PointDistribution::Even {
            EVEN_MARGIN
        } else {
            RANDOM_MARGIN
        };
        let mut margin = spacings * sampler.widest_spacing(window)?;

        loop {
            let sampled = window.inflate(margin, margin);
            let mut samples = sampler.samples(sampled, site.progress())?;
            samples.par_sort_by(|a, b| a.point.y.total_cmp(&b.point.y));

            let cells = voronoi_cells(&samples, sampled, site.progress())?;
            if is_complete(&samples, &cells, window) {
                return Ok(draw_cells(&samples, &cells, labels));
            }

            // A density that thins out just past the window makes larger cells than the margin
            // allowed for.
            margin *= 2.0;
        }
    })
}

/// Whether every point in the window has a cell.
fn is_complete(samples: &[Sample], cells: &Jagged<VoronoiSide>, window: Rect) -> bool {
    samples
        .iter()
        .zip(cells.iter())
        .all(|(sample, sides)| !sides.is_empty() || !window.contains(sample.point))
}

/// An area for each cell, and a curve for each side, drawn once for the two cells that it parts.
fn draw_cells(samples: &[Sample], cells: &Jagged<VoronoiSide>, labels: &CellLabels) -> Curves {
    let mut curves = Curves::default();

    let mut areas = vec![None; samples.len()];
    for (cell, sample) in samples.iter().enumerate() {
        if !cells[cell].is_empty() {
            areas[cell] = Some(curves.push_area(Area {
                labels: labels.faces.pick(sample.key.with(FACE_LABEL_KEY)),
                ..Area::keyed(sample.key)
            }));
        }
    }

    curves.draw_each(cells.len(), |cell, out| {
        let sides = &cells[cell];

        // Start at the earliest neighbour, since the triangulation starts wherever it likes.
        let first = (0..sides.len()).min_by_key(|&index| sides[index].neighbour);
        let first = first.unwrap_or(0);

        for index in first..first + sides.len() {
            let side = sides[index % sides.len()];
            let next = sides[(index + 1) % sides.len()];
            let neighbour = side.neighbour;

            // The earlier of two cells draws the side between them.
            if cell < neighbour || areas[neighbour].is_none() {
                let key = samples[cell].key.with_key(samples[neighbour].key);
                let line = LineAttributes {
                    labels: labels.edges.pick(key),
                    end_labels: [side, next].map(|end| labels.vertices.pick(end.corner_key)),
                    ..LineAttributes::keyed(key)
                };
                let ends = [side.corner, next.corner];
                out.push(ends, line.between(areas[cell], areas[neighbour]));
            }
        }
    })
}

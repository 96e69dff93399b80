//! Computes Voronoi cells as the dual of a Delaunay triangulation.
//!
//! The points are triangulated in horizontal strips, which run in parallel and can be cancelled.
//! Each strip takes in some extra points above and below it. If those prove too few to be sure of
//! its cells, it is done again with more. So each cell that is found is the one that a single
//! triangulation of all the points would give.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;
use spade::handles::{DirectedEdgeHandle, VertexHandle};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::base::convert::ceil_count;
use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::sampling::Sample;
use crate::geometry::{Key, Point, Rect, Vec2, norm};

// A strip is many times as tall as the overlap on each side of it, so that little is done twice.
// A row is as many points as would lie across the box if they stood on a square grid.
const STRIP_ROWS: usize = 48;
const OVERLAP_ROWS: usize = 6;
/// Fewer points than this are not worth a strip of their own.
const MIN_STRIP_POINTS: usize = 4096;
/// Added to the overlap, for a box so narrow that its rows hold few points.
const SPARE_POINTS: usize = 64;
/// By Euler's formula, a Voronoi cell has six sides on average.
const MEAN_SIDES: usize = 6;
/// Room for the sides beyond that average, so that their list seldom has to grow.
const SPARE_SIDES: usize = 64;

/// One side of a Voronoi cell.
#[derive(Clone, Copy)]
pub struct VoronoiSide {
    /// The index of the sample whose cell lies beyond it.
    pub neighbour: usize,
    /// Where it starts, going clockwise.
    pub corner: Point,
    pub corner_key: Key,
}

/// The sides of one cell, with room inline for nearly any.
type VoronoiCell = SmallVec<[VoronoiSide; 12]>;

/// The sides of each sample's cell, clockwise. The samples must be sorted from the top down.
///
/// A cell is empty if it has a corner outside the box that the samples were drawn from, since
/// such a cell is shaped by where the points ran out.
pub fn voronoi_cells(
    samples: &[Sample],
    bounds: Rect,
    progress: &Progress,
) -> Result<Jagged<VoronoiSide>> {
    let count = samples.len();
    let per_row = ceil_count((count as f64 * bounds.width() / bounds.height()).sqrt());
    let per_strip = (STRIP_ROWS * per_row).max(MIN_STRIP_POINTS);
    let overlap = OVERLAP_ROWS * per_row + SPARE_POINTS;

    let diagram = VoronoiDiagram { samples, bounds };
    let cells_of_strip_at = |start: usize| -> Result<Jagged<VoronoiSide>> {
        let strip = start..count.min(start + per_strip);
        let mut overlap = overlap;
        loop {
            progress.check_cancelled()?;
            if let Some(cells) = diagram.cells_of_strip(strip.clone(), overlap)? {
                return Ok(cells);
            }
            overlap *= 2;
        }
    };

    let starts = (0..count).into_par_iter().step_by(per_strip);
    let strips = starts.map(cells_of_strip_at).collect::<Result<_>>()?;
    Ok(Jagged::joined(strips))
}

/// A sample as a vertex of the triangulation.
struct DelaunayVertex {
    point: Point,
    /// Its index among all the samples.
    sample: usize,
}

impl HasPosition for DelaunayVertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.point.x, self.point.y))
    }
}

struct VoronoiDiagram<'a> {
    /// From the top down.
    samples: &'a [Sample],
    /// The box that the samples were drawn from.
    bounds: Rect,
}

impl VoronoiDiagram<'_> {
    /// The cells of a range of the samples, found among those and `overlap` more on each side.
    /// Returns `None` if a sample beyond those might change one of the cells.
    fn cells_of_strip(
        &self,
        strip: Range<usize>,
        overlap: usize,
    ) -> Result<Option<Jagged<VoronoiSide>>> {
        let used = strip.start.saturating_sub(overlap)..self.samples.len().min(strip.end + overlap);
        let triangulation = self.triangulate(used.clone())?;
        let [top, bottom] = self.complete_band(used);

        // The triangulation reorders its vertices, and has only one for samples that coincide.
        let mut vertices = vec![None; strip.len()];
        for vertex in triangulation.vertices() {
            let sample = vertex.data().sample;
            if strip.contains(&sample) {
                vertices[sample - strip.start] = Some(vertex);
            }
        }

        let mut cells = Jagged::with_capacity(strip.len(), MEAN_SIDES * strip.len() + SPARE_SIDES);
        for vertex in vertices {
            let Some(vertex) = vertex else {
                cells.end_row();
                continue;
            };
            let sides = self.cell_around(vertex).unwrap_or_default();

            // A corner is certain if no sample that was left out could lie in its circumcircle.
            // An empty cell has no corners to doubt, and is accepted as it is.
            let is_certain = |side: &VoronoiSide| {
                let radius = norm(side.corner - vertex.data().point);
                radius < (side.corner.y - top).min(bottom - side.corner.y)
            };
            if !sides.iter().all(is_certain) {
                return Ok(None);
            }
            cells.push(sides);
        }
        Ok(Some(cells))
    }

    fn triangulate(&self, used: Range<usize>) -> Result<DelaunayTriangulation<DelaunayVertex>> {
        let vertices = used.map(|sample| DelaunayVertex {
            point: self.samples[sample].point,
            sample,
        });
        DelaunayTriangulation::<DelaunayVertex>::bulk_load(vertices.collect())
            .map_err(|_| Error::out_of_reach())
    }

    /// The two values of y between which every sample is among those that are `used`.
    fn complete_band(&self, used: Range<usize>) -> [f64; 2] {
        let top = match used.start {
            0 => f64::MIN,
            start => self.samples[start].point.y,
        };
        let bottom = match self.samples.get(used.end) {
            Some(next) => next.point.y,
            None => f64::MAX,
        };
        [top, bottom]
    }

    /// A vertex's cell, unless it is unbounded or reaches outside the sampled box.
    fn cell_around(&self, vertex: VertexHandle<DelaunayVertex, (), (), ()>) -> Option<VoronoiCell> {
        let edges = vertex.out_edges();
        edges.map(|edge| self.side_across(edge)).collect()
    }

    /// The side that crosses a Delaunay edge. It starts at the circumcentre of the triangle that
    /// comes before the edge, going clockwise around the edge's origin. There is no side if that
    /// triangle is missing, as on the hull, or if its circumcentre is out of bounds.
    fn side_across(
        &self,
        edge: DirectedEdgeHandle<DelaunayVertex, (), (), ()>,
    ) -> Option<VoronoiSide> {
        let triangle = edge.rev().face().as_inner()?;

        // Sorted, so that a corner is the same to the last bit whatever else was sampled.
        let mut indices = triangle.vertices().map(|vertex| vertex.data().sample);
        indices.sort_unstable();
        let [a, b, c] = indices.map(|index| self.samples[index]);

        let corner = circumcentre(a.point, b.point, c.point);
        self.bounds.contains(corner).then(|| VoronoiSide {
            neighbour: edge.to().data().sample,
            corner,
            corner_key: a.key.with_key(b.key).with_key(c.key),
        })
    }
}

/// The centre of the circle through three points.
fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    let ab = b - a;
    let ac = c - a;
    let numerator = Vec2::new(
        ac.y * ab.hypot2() - ab.y * ac.hypot2(),
        ab.x * ac.hypot2() - ac.x * ab.hypot2(),
    );
    a + numerator / (2.0 * ab.cross(ac))
}

//! Point location: the nearest edge to the left of a point tells which face the point is in.

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{EdgeId, HalfEdgeId};
use crate::base::Runs;
use crate::geometry::GridPoint;
use crate::geometry::polyline::segments;

/// Segments are indexed in runs of this many, which keeps the index small and its boxes tight.
const RUN: usize = 8;

#[derive(Debug)]
pub struct Locator {
    /// An edge, and the place along it where a run starts.
    runs: Vec<(EdgeId, u32)>,
    index: Option<StaticAABB2DIndex<f64>>,
}

/// A segment that a ray meets: at `x / rise`, leaning by `lean / rise`.
struct Hit {
    x: i128,
    lean: i128,
    rise: i128,
    facing: HalfEdgeId,
}

fn run_of(points: &[GridPoint], start: usize) -> &[GridPoint] {
    &points[start..points.len().min(start + RUN + 1)]
}

impl Locator {
    /// Indexes the parts of the edges whose range of y is `wanted`.
    pub fn new(edges: &Runs<GridPoint>, wanted: impl Fn(i32, i32) -> bool) -> Self {
        let (mut runs, mut boxes) = (Vec::new(), Vec::new());
        for (edge, points) in edges.iter().enumerate() {
            for start in (0..points.len() - 1).step_by(RUN) {
                let grow = |(low, high): (GridPoint, GridPoint), &point| (low.lowest(point), high.highest(point));
                let (low, high) = run_of(points, start).iter().fold((points[start], points[start]), grow);
                if low.y < high.y && wanted(low.y, high.y) {
                    runs.push((EdgeId::new(edge), start as u32));
                    boxes.push((low, high));
                }
            }
        }
        let mut builder = StaticAABB2DIndexBuilder::new(runs.len());
        for (low, high) in boxes {
            builder.add(low.x.into(), low.y.into(), high.x.into(), high.y.into());
        }
        Self { runs, index: builder.build().ok() }
    }

    /// The half-edge that faces `point` from its left. The ray runs a hair below the point, so it
    /// never meets a vertex.
    pub fn left_of(&self, edges: &Runs<GridPoint>, point: GridPoint) -> Option<HalfEdgeId> {
        let index = self.index.as_ref()?;
        let bounds = index.bounds()?;
        let (mut right, y) = (f64::from(point.x), f64::from(point.y));
        let mut reach = 1.0 + 2.0 * (bounds.max_x - bounds.min_x) / (self.runs.len() as f64).sqrt();
        let mut nearest: Option<Hit> = None;
        // The search widens until it has covered all the ground between the point and the best hit.
        while right >= bounds.min_x && nearest.as_ref().is_none_or(|hit| hit.x < right as i128 * hit.rise) {
            let left = (right - reach).floor();
            index.visit_query(left, y, right, y, &mut |run: usize| {
                let (edge, start) = self.runs[run];
                for ends in segments(run_of(&edges[edge.index()], start as usize)) {
                    let nearer = |hit: &Hit, best: &Hit| {
                        (hit.x * best.rise, hit.lean * best.rise) > (best.x * hit.rise, best.lean * hit.rise)
                    };
                    if let Some(hit) = hit(ends, edge, point)
                        && nearest.as_ref().is_none_or(|best| nearer(&hit, best))
                    {
                        nearest = Some(hit);
                    }
                }
            });
            (right, reach) = (left, 4.0 * reach);
        }
        nearest.map(|hit| hit.facing)
    }
}

fn hit([a, b]: [GridPoint; 2], edge: EdgeId, point: GridPoint) -> Option<Hit> {
    if (a.y <= point.y) == (b.y <= point.y) {
        return None;
    }
    let (top, bottom, facing) = if a.y < b.y { (a, b, edge.forwards().twin()) } else { (b, a, edge.forwards()) };
    let step = top.to(bottom);
    let (lean, rise) = (i128::from(step.x), i128::from(step.y));
    let x = i128::from(top.x) * rise + lean * i128::from(top.to(point).y);
    (step.cross(top.to(point)) < 0).then_some(Hit { x, lean, rise, facing })
}

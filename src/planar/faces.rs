//! The third stage of a planar map: finds the faces from the cycles of half-edges.
//!
//! A cycle with a positive area is the outer boundary of a face. Each connected part of the map has
//! exactly one other cycle, which runs around that part. It is a hole in whichever face the part
//! lies in, and a ray to the left finds that face.

use super::locate::Locator;
use super::skeleton::Skeleton;
use super::{FaceId, HalfEdgeId};
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::GridPoint;
use crate::geometry::polyline::segments;

/// Marks a half-edge whose cycle has not been followed yet.
const UNVISITED: FaceId = FaceId::new(u32::MAX as usize);

/// Which half-edges bound which faces.
#[derive(Debug)]
pub struct Faces {
    /// For each half-edge, the face on its right.
    pub face_of: Vec<FaceId>,
    /// For each face, one half-edge of each of its cycles. A bounded face's outer cycle is first.
    pub cycles: Jagged<HalfEdgeId>,
}

impl Faces {
    pub fn new(skeleton: &Skeleton, progress: &Progress) -> Result<Self> {
        let TracedCycles {
            mut face_of,
            outer,
            holes,
        } = trace_cycles(skeleton);
        progress.check_cancelled()?;

        // If the map is connected or has no bounded face, its holes are all in the outside.
        if holes.len() > 1 && !outer.is_empty() {
            place_holes(skeleton, &holes, &mut face_of);
        }

        let starts_by_face = outer
            .iter()
            .chain(&holes)
            .map(|&start| (face_of[start.index()].index(), start));
        let cycles = Jagged::grouped(outer.len() + 1, starts_by_face);
        Ok(Self { face_of, cycles })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.face_of[..]) + self.cycles.bytes()
    }
}

/// All the cycles, each known by one of its half-edges.
struct TracedCycles {
    /// For each half-edge, its face. Those of holes are all given to the outside.
    face_of: Vec<FaceId>,
    /// The outer cycle of each bounded face.
    outer: Vec<HalfEdgeId>,
    holes: Vec<HalfEdgeId>,
}

/// Follows every cycle, and makes a new face for each that has a positive area.
fn trace_cycles(skeleton: &Skeleton) -> TracedCycles {
    let edge_sums = parallel::par_map(skeleton.edge_points.len(), |edge| {
        segments(&skeleton.edge_points[edge])
            .map(shoelace_term)
            .fold(0, i64::wrapping_add)
    });

    let mut face_of = vec![UNVISITED; skeleton.next.len()];
    let mut outer = Vec::new();
    let mut holes = Vec::new();
    for start in HalfEdgeId::all(face_of.len()) {
        if face_of[start.index()] != UNVISITED {
            continue;
        }

        // Most cycles are faces, so each is marked as one while its area is summed.
        let face = FaceId::new(outer.len() + 1);
        let mut twice_area = 0_i64;
        for half in skeleton.cycle(start) {
            face_of[half.index()] = face;
            let edge_sum = edge_sums[half.edge().index()];
            twice_area = if half.is_forwards() {
                twice_area.wrapping_add(edge_sum)
            } else {
                twice_area.wrapping_sub(edge_sum)
            };
        }

        if twice_area > 0 {
            outer.push(start);
        } else {
            assign_cycle(skeleton, start, FaceId::OUTSIDE, &mut face_of);
            holes.push(start);
        }
    }
    TracedCycles {
        face_of,
        outer,
        holes,
    }
}

/// What a segment adds to twice the area of its ring, by the shoelace formula.
///
/// Add these with wrapping: a partial sum may overflow, but the sum over a whole ring fits.
pub fn shoelace_term([a, b]: [GridPoint; 2]) -> i64 {
    GridPoint::default().vector_to(a).cross(a.vector_to(b))
}

fn assign_cycle(skeleton: &Skeleton, start: HalfEdgeId, face: FaceId, face_of: &mut [FaceId]) {
    for half in skeleton.cycle(start) {
        face_of[half.index()] = face;
    }
}

/// A ray to the left from the leftmost point of a hole.
struct HoleRay {
    start_x: i32,
    hole: HalfEdgeId,
    /// The first half-edge that the ray meets. It bounds the same face as the hole.
    facing: HalfEdgeId,
}

/// Moves each hole from the outside to the face that it lies in.
fn place_holes(skeleton: &Skeleton, holes: &[HalfEdgeId], face_of: &mut [FaceId]) {
    let locator = Locator::new(&skeleton.edge_points);
    let rays = parallel::par_map(holes.len(), |hole| {
        cast_ray(skeleton, &locator, holes[hole])
    });
    let mut rays: Vec<HoleRay> = rays.into_iter().flatten().collect();

    let meets_outside = |ray: &HoleRay| face_of[ray.facing.index()] == FaceId::OUTSIDE;
    if rays.iter().all(meets_outside) {
        return;
    }

    // A ray may meet another hole. That one starts further left, so this order places it first.
    rays.sort_unstable_by_key(|ray| ray.start_x);
    for ray in rays {
        let face = face_of[ray.facing.index()];
        assign_cycle(skeleton, ray.hole, face, face_of);
    }
}

/// Gives `None` if nothing lies to the left of the hole.
fn cast_ray(skeleton: &Skeleton, locator: &Locator, hole: HalfEdgeId) -> Option<HoleRay> {
    let edges = &skeleton.edge_points;
    let leftmost = *skeleton
        .cycle(hole)
        .flat_map(|half| &edges[half.edge().index()])
        .min()?;
    Some(HoleRay {
        start_x: leftmost.x,
        hole,
        facing: locator.left_of(edges, leftmost)?,
    })
}

//! Faces from the cycles of half-edges.
//!
//! A cycle with a positive area is the outside of a face. Each connected part of the map has exactly
//! one other cycle, around its own outside, and that is a hole in whichever face it floats in.

use super::locate::Locator;
use super::skeleton::Skeleton;
use super::{FaceId, HalfEdgeId};
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::GridPoint;
use crate::geometry::polyline::segments;

#[derive(Debug)]
pub struct Faces {
    /// For each half-edge, the face on its right.
    pub face_of: Vec<FaceId>,
    /// For each face, one half-edge of each of its cycles. A bounded face's outer cycle is first.
    pub cycles: Jagged<HalfEdgeId>,
}

impl Faces {
    pub fn new(skeleton: &Skeleton, progress: &Progress) -> Result<Self> {
        const UNSEEN: FaceId = FaceId::new(u32::MAX as usize);
        // Partial sums may wrap. The area of a whole cycle fits.
        let swept = |points: &[GridPoint]| {
            segments(points).fold(0_i64, |sum, [a, b]| {
                sum.wrapping_add(GridPoint::default().to(a).cross(a.to(b)))
            })
        };
        let swept: Vec<i64> = parallel::par_map(skeleton.edge_points.len(), |edge| {
            swept(&skeleton.edge_points[edge])
        });
        let mut face_of = vec![UNSEEN; skeleton.next.len()];
        let (mut outer, mut holes) = (Vec::new(), Vec::new());
        for start in (0..face_of.len()).map(HalfEdgeId::new) {
            if face_of[start.index()] != UNSEEN {
                continue;
            }
            let (face, mut area) = (FaceId::new(outer.len() + 1), 0_i64);
            for half in skeleton.cycle(start) {
                face_of[half.index()] = face;
                let swept = swept[half.edge().index()];
                area = if half.is_forwards() {
                    area.wrapping_add(swept)
                } else {
                    area.wrapping_sub(swept)
                };
            }
            if area > 0 {
                outer.push(start);
            } else {
                skeleton
                    .cycle(start)
                    .for_each(|half| face_of[half.index()] = FaceId::OUTSIDE);
                holes.push(start);
            }
        }
        progress.check_cancelled()?;
        if holes.len() > 1 && !outer.is_empty() {
            place_holes(skeleton, &holes, &mut face_of);
        }
        let starts = outer
            .iter()
            .chain(&holes)
            .map(|&start| (face_of[start.index()].index(), start));
        Ok(Self {
            cycles: Jagged::grouped(outer.len() + 1, starts),
            face_of,
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.face_of[..]) + self.cycles.bytes()
    }
}

fn place_holes(skeleton: &Skeleton, holes: &[HalfEdgeId], face_of: &mut [FaceId]) {
    let (edges, locator) = (&skeleton.edge_points, Locator::new(&skeleton.edge_points));
    let look_left = |hole: usize| {
        let leftmost = *skeleton
            .cycle(holes[hole])
            .flat_map(|half| &edges[half.edge().index()])
            .min()?;
        Some((leftmost.x, holes[hole], locator.left_of(edges, leftmost)?))
    };
    let mut seen: Vec<_> = parallel::par_map(holes.len(), look_left)
        .into_iter()
        .flatten()
        .collect();
    // What a hole sees may be another hole, but then one that starts further left.
    if seen
        .iter()
        .all(|&(.., facing)| face_of[facing.index()] == FaceId::OUTSIDE)
    {
        return;
    }
    seen.sort_unstable_by_key(|&(x, ..)| x);
    for (_, start, facing) in seen {
        let face = face_of[facing.index()];
        skeleton
            .cycle(start)
            .for_each(|half| face_of[half.index()] = face);
    }
}

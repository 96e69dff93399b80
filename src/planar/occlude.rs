//! Hides what later shapes cover, as if each were cut from opaque paper.

use super::{HalfEdgeId, PlanarMap};
use crate::geometry::{Curves, Line};

impl PlanarMap {
    pub fn without_hidden(&self) -> Curves {
        let lines = self.curves().lines();
        // A line lies on its own area. One with none lies on the last area that was drawn before it.
        let mut latest = None;
        let heights: Vec<_> = lines
            .iter()
            .map(|line| {
                latest = latest.max(line.areas().max());
                line.areas().max().or(latest)
            })
            .collect();
        let top = |half: HalfEdgeId| self.areas_over(self.face_of(half)).next_back();
        let mut done = vec![false; self.edge_count()];
        let mut shown = Vec::new();
        // The latest curve on an edge speaks for it.
        for piece in self.skeleton.pieces.iter().rev() {
            let (own, right, left) = (
                lines[piece.curve as usize],
                top(piece.half),
                top(piece.half.twin()),
            );
            let height = heights[piece.curve as usize];
            let shows = if right == left {
                !own.seam && right <= height
            } else {
                right.max(left) <= height
            };
            if shows && !std::mem::replace(&mut done[piece.half.edge().index()], true) {
                let line = if right == left {
                    own.between(None, None)
                } else {
                    own.between(right, left)
                };
                shown.push((
                    piece.curve,
                    piece.half,
                    Line {
                        seam: self.is_seam(piece.half.edge()),
                        ..line
                    },
                ));
            }
        }
        shown.reverse();
        let runs: Vec<_> = shown
            .chunk_by(|a, b| {
                (a.0, a.2) == (b.0, b.2) && self.origin(a.1.twin()) == self.origin(b.1)
            })
            .collect();
        Curves::with_areas(self.curves().areas().to_vec()).draw_each(runs.len(), |run, out| {
            out.push(
                self.joined(runs[run].iter().map(|part| part.1)),
                runs[run][0].2,
            );
        })
    }
}

//! Hidden-line removal: hides what later shapes cover, as if each were cut from opaque paper.
//!
//! Areas are stacked in the order of their ids, and each curve lies at the level of one of them. A
//! piece of a curve shows if no higher area covers the faces beside it. The pieces that show name
//! the top area on each side, so the areas of the result do not overlap.

use super::skeleton::CurvePiece;
use super::{HalfEdgeId, PlanarMap};
use crate::geometry::{AreaId, Curves, LineAttributes};

/// A piece of a curve that nothing covers.
struct VisiblePiece {
    curve: u32,
    half: HalfEdgeId,
    /// The attributes that it is drawn with.
    line: LineAttributes,
}

impl PlanarMap {
    /// The map's curves, without the parts that later areas cover.
    pub fn without_hidden(&self) -> Curves {
        let visible = self.visible_pieces();
        let stretches: Vec<&[VisiblePiece]> = visible
            .chunk_by(|a, b| {
                a.curve == b.curve
                    && a.line == b.line
                    && self.destination(a.half) == self.origin(b.half)
            })
            .collect();

        let areas = self.curves().areas().to_vec();
        Curves::with_areas(areas).draw_each(stretches.len(), |index, curves| {
            let stretch = stretches[index];
            let points = self.polyline_along(stretch.iter().map(|piece| piece.half));
            curves.push(points, stretch[0].line);
        })
    }

    /// At most one piece for each edge, in the order of the curves.
    fn visible_pieces(&self) -> Vec<VisiblePiece> {
        let levels = curve_levels(self.curves().lines());
        let mut is_drawn = vec![false; self.edge_count()];
        let mut visible = Vec::new();

        // Where curves coincide, the one drawn last gives the edge its style.
        for &piece in self.skeleton.pieces.iter().rev() {
            let edge = piece.half.edge();
            if is_drawn[edge.index()] {
                continue;
            }
            if let Some(mut line) = self.line_if_visible(piece, levels[piece.curve()]) {
                is_drawn[edge.index()] = true;
                line.is_seam = self.is_seam(edge);
                visible.push(VisiblePiece {
                    curve: piece.curve() as u32,
                    half: piece.half,
                    line,
                });
            }
        }

        visible.reverse();
        visible
    }

    /// A piece's attributes, with the areas that show beside it, unless it is hidden.
    fn line_if_visible(&self, piece: CurvePiece, level: Option<AreaId>) -> Option<LineAttributes> {
        let right = self.top_area(self.face_of(piece.half));
        let left = self.top_area(self.face_of(piece.half.twin()));
        if right.max(left) > level {
            return None;
        }

        let line = self.line_of(piece);
        if right != left {
            return Some(line.between(right, left));
        }
        // With one area on both sides it bounds nothing, so a seam has no purpose here.
        (!line.is_seam).then(|| line.between(None, None))
    }
}

/// For each curve, the area that it lies on: the higher of those that it bounds, or else the
/// highest that was drawn before it. `None` is below all areas.
fn curve_levels(lines: &[LineAttributes]) -> Vec<Option<AreaId>> {
    let mut levels = Vec::with_capacity(lines.len());
    let mut highest_so_far = None;
    for line in lines {
        let bounded = line.areas().max();
        highest_so_far = highest_so_far.max(bounded);
        levels.push(bounded.or(highest_so_far));
    }
    levels
}

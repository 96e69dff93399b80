//! Keeps the part of a pattern that lies on one side of a region's border.
//!
//! The curves and the border go into one planar map, whose faces are then plainly in or out. Areas
//! keep their identity, order and paint, however they overlap.

use std::sync::Arc;

use super::{FaceId, HalfEdgeId, PlanarMap};
use crate::base::{Outcome, Work};
use crate::geometry::{Area, AreaId, Border, Curves, Labels, Line, Point, Region, frame};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Inside,
    Outside,
}

pub fn restrict(curves: &Curves, region: &Region, side: Side, border: Border, work: &Work) -> Outcome<Curves> {
    if let Some(rectangle) = region.as_rectangle().filter(|_| side == Side::Inside) {
        return Ok(frame::restrict(curves, rectangle, border));
    }
    let mut both = curves.clone();
    let mask = both.push_area(Area::default());
    for points in region.outline().iter() {
        both.push(points.iter().copied(), Line::default().between(Some(mask), None));
    }
    let map = PlanarMap::build(Arc::new(both), work)?;
    let is_kept = |face| (map.areas_over(FaceId::new(face)).next_back() == Some(mask)) == (side == Side::Inside);
    let overlay = Overlay { kept: (0..=map.face_count()).map(is_kept).collect(), map: &map, curves, mask, side };
    Ok(match border {
        Border::Crop => overlay.cropped(false),
        Border::Outline => overlay.cropped(true),
        Border::Whole => overlay.uncut(false),
        Border::Overlap => overlay.uncut(true),
    })
}

struct Overlay<'a> {
    curves: &'a Curves,
    map: &'a PlanarMap,
    mask: AreaId,
    side: Side,
    /// For each face, whether it is on the side to keep.
    kept: Vec<bool>,
}

impl Overlay<'_> {
    /// Whether the faces on the right and on the left are kept.
    fn kept_beside(&self, half: HalfEdgeId) -> [bool; 2] {
        [half, half.twin()].map(|half| self.kept[self.map.face_of(half).index()])
    }

    /// The pieces of each of the pattern's own curves.
    fn pieces(&self) -> impl Iterator<Item = &[super::skeleton::Piece]> {
        let by_curve = self.map.skeleton.pieces.chunk_by(|a, b| a.curve == b.curve);
        by_curve.take_while(|pieces| (pieces[0].curve as usize) < self.curves.len())
    }

    /// Whole cells: those that reach the kept side, or else those that never leave it.
    fn uncut(&self, overlap: bool) -> Curves {
        let mut areas = vec![[false; 2]; self.mask.index() + 1];
        for face in self.map.faces().filter(|&face| !self.map.is_sliver(face)) {
            self.map.areas_over(face).for_each(|area| areas[area.index()][usize::from(self.kept[face.index()])] = true);
        }
        let mut loose = vec![[false; 2]; self.curves.len()];
        for piece in self.pieces().flatten() {
            loose[piece.curve as usize][usize::from(self.kept_beside(piece.half).contains(&true))] = true;
        }
        let keep = |[leaves, reaches]: [bool; 2]| reaches && (overlap || !leaves);
        self.curves.selected(|area| keep(areas[area.index()]), |curve| keep(loose[curve]))
    }

    fn cropped(&self, draw_border: bool) -> Curves {
        let mut cropped = Curves::with_areas(self.curves.areas().to_vec());
        let kept_sides = |half| self.kept_beside(half).into_iter().filter(|&kept| kept).count();
        for pieces in self.pieces() {
            let (curve, line) = (pieces[0].curve as usize, self.curves.lines()[pieces[0].curve as usize]);
            let own = &self.curves.points()[curve];
            for (part, run) in pieces.chunk_by(|a, b| kept_sides(a.half) == kept_sides(b.half)).enumerate() {
                let line = match kept_sides(run[0].half) {
                    2 => line,
                    // The seams below close whatever lies along the border.
                    1 if !line.seam => Line { along_cut: true, ..line.between(None, None) },
                    _ => continue,
                };
                let points = self.map.joined(run.iter().map(|piece| piece.half));
                let at_own_end = [(points[0], own[0]), (points[points.len() - 1], own[own.len() - 1])].map(same_square);
                let end_labels = [0, 1].map(|end| if at_own_end[end] { line.end_labels[end] } else { Labels::NONE });
                let key = if part < 2 { line.key } else { line.key.with(part as u64) };
                cropped.push(points, Line { key, end_labels, ..line });
            }
        }
        self.close(&mut cropped, draw_border);
        cropped
    }

    /// Adds the border: as seams for the areas that it cuts, and as a line if it is drawn.
    fn close(&self, cropped: &mut Curves, draw_border: bool) {
        let pieces = self.map.skeleton.pieces.iter().filter(|piece| piece.curve as usize >= self.curves.len());
        let border: Vec<_> = pieces.filter(|piece| matches!(self.kept_beside(piece.half), [a, b] if a != b)).collect();
        let cut = Line { along_cut: true, ..Line::default() };
        let mut seen = std::collections::HashSet::new();
        for half in border.iter().map(|piece| piece.half).filter(|half| seen.insert(half.edge())) {
            let half = if self.kept_beside(half)[0] { half } else { half.twin() };
            let cut_areas = self.map.cover.windings(self.map.face_of(half)).iter().filter(|entry| entry.0 != self.mask);
            for &(area, winding) in cut_areas {
                let seam = Line { seam: true, ..cut.between(Some(area), None) };
                let seam = if winding > 0 { seam } else { seam.reversed() };
                (0..winding.abs()).for_each(|_| cropped.push(self.map.points(half), seam));
            }
        }
        if draw_border {
            // Bare lines have no areas to say that the faces between them and the border are solid.
            let within = (self.side == Side::Inside && self.curves.areas().is_empty())
                .then(|| cropped.push_area(Area::default()));
            let layer = self.curves.lines().first().map(|line| line.layer).unwrap_or_default();
            for run in
                border.chunk_by(|a, b| a.curve == b.curve && self.map.origin(a.half.twin()) == self.map.origin(b.half))
            {
                cropped.push(
                    self.map.joined(run.iter().map(|piece| piece.half)),
                    Line { layer, wall: true, ..cut.between(within, None) },
                );
            }
        }
    }
}

fn same_square((snapped, exact): (Point, Point)) -> bool {
    crate::geometry::GridPoint::nearest(exact).point() == snapped
}

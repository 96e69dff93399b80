//! Keeps the part of a pattern that lies on one side of a region's border.
//!
//! The curves and the border go into one planar map, whose faces are then plainly in or out. Areas
//! keep their identity, order and paint, however they overlap.

use std::sync::Arc;

use super::{FaceId, HalfEdgeId, PlanarMap};
use crate::base::{Progress, Result, parallel};
use crate::geometry::nearest::Segments;
use crate::geometry::{
    Area, AreaId, Border, Curves, Labels, Line, Point, Rect, Region, frame, polyline,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Inside,
    Outside,
}

pub fn restrict(
    curves: &Curves,
    region: &Region,
    side: Side,
    border: Border,
    progress: &Progress,
) -> Result<Curves> {
    if let Some(rectangle) = region.as_rectangle().filter(|_| side == Side::Inside) {
        return Ok(frame::restrict(curves.clone(), rectangle, border));
    }
    // Whole cells that lie well clear of the border need no place in the map. One point of each tells its side.
    let near = matches!(border, Border::Whole | Border::Overlap).then(|| Near::new(curves, region));
    let mut both = near
        .as_ref()
        .map_or_else(|| curves.clone(), |near| near.curves(curves));
    let mask = both.push_area(Area::default());
    for points in region.outline().iter() {
        both.push(
            points.iter().copied(),
            Line::default().between(Some(mask), None),
        );
    }
    let map = PlanarMap::build(Arc::new(both), progress)?;
    let is_kept = |face| {
        (map.areas_over(FaceId::new(face)).next_back() == Some(mask)) == (side == Side::Inside)
    };
    let overlay = Overlay {
        kept: (0..=map.face_count()).map(is_kept).collect(),
        map: &map,
        curves,
        mask,
        side,
    };
    Ok(match near {
        Some(near) => overlay.uncut(&near, border == Border::Overlap),
        None => overlay.cropped(border == Border::Outline),
    })
}

/// The areas and the bare lines whose boxes the border may pass through.
struct Near {
    areas: Vec<bool>,
    /// The numbers of those lines, and of the curves around those areas.
    numbers: Vec<usize>,
}

impl Near {
    fn new(curves: &Curves, region: &Region) -> Self {
        /// So few curves go into the map more quickly than they are sorted out.
        const FEW_CURVES: usize = 200;
        if curves.len() < FEW_CURVES {
            return Self {
                areas: vec![true; curves.areas().len()],
                numbers: (0..curves.len()).collect(),
            };
        }
        let border = Segments::new(
            region
                .outline()
                .iter()
                .flat_map(polyline::segments)
                .collect(),
        );
        let is_near = |bounds: Rect| border.pass_through(bounds.inflate(0.01, 0.01));
        let boxes = curves.area_bounds();
        let areas = parallel::par_map(boxes.len(), |area| boxes[area].is_none_or(is_near));
        let lines = parallel::par_map(curves.len(), |curve| match curves.lines()[curve] {
            Line {
                right: None,
                left: None,
                ..
            } => is_near(polyline::bounds(curves.points()[curve].iter().copied())),
            line => line.areas().any(|area| areas[area.index()]),
        });
        Self {
            areas,
            numbers: (0..curves.len()).filter(|&curve| lines[curve]).collect(),
        }
    }

    fn curves(&self, all: &Curves) -> Curves {
        let near = |side: Option<AreaId>| side.filter(|area| self.areas[area.index()]);
        Curves::with_areas(all.areas().to_vec()).draw_each(self.numbers.len(), |number, out| {
            let (curve, line) = (self.numbers[number], all.lines()[self.numbers[number]]);
            out.push(
                all.points()[curve].iter().copied(),
                line.between(near(line.right), near(line.left)),
            );
        })
    }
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
    fn uncut(&self, near: &Near, overlap: bool) -> Curves {
        let (mut areas, mut loose) = (
            vec![[false; 2]; self.mask.index() + 1],
            vec![[false; 2]; self.curves.len()],
        );
        let lines = self.curves.lines();
        let far = parallel::par_map(lines.len(), |curve| {
            let is_far = near.numbers.binary_search(&curve).is_err()
                || lines[curve].areas().any(|area| !near.areas[area.index()]);
            is_far.then(|| {
                usize::from(self.kept[self.map.face_at(self.curves.points()[curve][0]).index()])
            })
        });
        for (curve, side) in far
            .into_iter()
            .enumerate()
            .filter_map(|(curve, side)| Some((curve, side?)))
        {
            loose[curve][side] = true;
            lines[curve]
                .areas()
                .filter(|area| !near.areas[area.index()])
                .for_each(|area| areas[area.index()][side] = true);
        }
        for face in self.map.faces().filter(|&face| !self.map.is_sliver(face)) {
            self.map
                .areas_over(face)
                .for_each(|area| areas[area.index()][usize::from(self.kept[face.index()])] = true);
        }
        for piece in &self.map.skeleton.pieces {
            if let Some(&curve) = near.numbers.get(piece.curve as usize) {
                loose[curve][usize::from(self.kept_beside(piece.half).contains(&true))] = true;
            }
        }
        let keep = |[leaves, reaches]: [bool; 2]| reaches && (overlap || !leaves);
        self.curves
            .clone()
            .selected(|area| keep(areas[area.index()]), |curve| keep(loose[curve]))
    }

    fn cropped(&self, draw_border: bool) -> Curves {
        let mut cropped = Curves::with_areas(self.curves.areas().to_vec());
        let kept_sides = |half| {
            self.kept_beside(half)
                .into_iter()
                .filter(|&kept| kept)
                .count()
        };
        for pieces in self.pieces() {
            let (curve, line) = (
                pieces[0].curve as usize,
                self.curves.lines()[pieces[0].curve as usize],
            );
            let own = &self.curves.points()[curve];
            for (part, run) in pieces
                .chunk_by(|a, b| kept_sides(a.half) == kept_sides(b.half))
                .enumerate()
            {
                let line = match kept_sides(run[0].half) {
                    2 => line,
                    // The seams below close whatever lies along the border.
                    1 if !line.seam => Line {
                        along_cut: true,
                        ..line.between(None, None)
                    },
                    _ => continue,
                };
                let points = self.map.joined(run.iter().map(|piece| piece.half));
                let at_own_end = [
                    (points[0], own[0]),
                    (points[points.len() - 1], own[own.len() - 1]),
                ]
                .map(same_square);
                let end_labels = [0, 1].map(|end| {
                    if at_own_end[end] {
                        line.end_labels[end]
                    } else {
                        Labels::NONE
                    }
                });
                let key = if part < 2 {
                    line.key
                } else {
                    line.key.with(part as u64)
                };
                cropped.push(
                    points,
                    Line {
                        key,
                        end_labels,
                        ..line
                    },
                );
            }
        }
        self.close(&mut cropped, draw_border);
        cropped
    }

    /// Adds the border: as seams for the areas that it cuts, and as a line if it is drawn.
    fn close(&self, cropped: &mut Curves, draw_border: bool) {
        let pieces = self
            .map
            .skeleton
            .pieces
            .iter()
            .filter(|piece| piece.curve as usize >= self.curves.len());
        let border: Vec<_> = pieces
            .filter(|piece| matches!(self.kept_beside(piece.half), [a, b] if a != b))
            .collect();
        let cut = Line {
            along_cut: true,
            ..Line::default()
        };
        let mut seen = std::collections::HashSet::new();
        for half in border
            .iter()
            .map(|piece| piece.half)
            .filter(|half| seen.insert(half.edge()))
        {
            let half = if self.kept_beside(half)[0] {
                half
            } else {
                half.twin()
            };
            let cut_areas = self
                .map
                .cover
                .windings(self.map.face_of(half))
                .iter()
                .filter(|entry| entry.0 != self.mask);
            for &(area, winding) in cut_areas {
                let seam = Line {
                    seam: true,
                    ..cut.between(Some(area), None)
                };
                let seam = if winding > 0 { seam } else { seam.reversed() };
                (0..winding.abs()).for_each(|_| cropped.push(self.map.points(half), seam));
            }
        }
        if draw_border {
            // Bare lines have no areas to say that the faces between them and the border are solid.
            let within = (self.side == Side::Inside && self.curves.areas().is_empty())
                .then(|| cropped.push_area(Area::default()));
            let layer = self
                .curves
                .lines()
                .first()
                .map(|line| line.layer)
                .unwrap_or_default();
            for run in border.chunk_by(|a, b| {
                a.curve == b.curve && self.map.origin(a.half.twin()) == self.map.origin(b.half)
            }) {
                cropped.push(
                    self.map.joined(run.iter().map(|piece| piece.half)),
                    Line {
                        layer,
                        wall: true,
                        ..cut.between(within, None)
                    },
                );
            }
        }
    }
}

fn same_square((snapped, exact): (Point, Point)) -> bool {
    crate::geometry::GridPoint::nearest(exact).point() == snapped
}

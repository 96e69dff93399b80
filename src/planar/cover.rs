//! The last stage of a planar map: finds the areas that cover each face (Loi, section 3.2).
//!
//! Each curve names the areas on its two sides. Crossing an edge enters those on one side of its
//! curves and leaves those on the other, so a walk from the outside can count each area's winding
//! number around each face. An area covers the faces where that number is positive.
//!
//! A face that no area covers is *bare*. It is a *gap*, like the hole of a ring, if areas or walls
//! cut it off from the outside. A *wall* is the drawn border of a region.
//!
//! Tables by face have `face_count() + 1` rows, since that count leaves out the outside.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{EdgeId, FaceId, HalfEdgeId, PlanarMap};
use crate::base::{Progress, Result, limits, parallel};
use crate::geometry::AreaId;

/// How many times the curves of an area run clockwise around a face.
#[derive(Clone, Copy, Debug)]
pub struct AreaWinding {
    pub area: AreaId,
    pub number: i32,
}

/// The areas over each face of a map.
#[derive(Debug, Default)]
pub struct Cover {
    /// The windings that are not zero. Those of one face lie together, sorted by area, which is
    /// the order in which they are painted.
    windings: Vec<AreaWinding>,
    /// For each face, its range of `windings`. With no areas or walls at all, it has no rows.
    spans: Vec<Range<u32>>,
    /// For each area, how many faces it covers.
    face_counts: Vec<u32>,
    /// For each face, whether it is a gap. If no bounded face is bare, it has no rows.
    is_gap: Vec<bool>,
}

impl Cover {
    pub fn new(map: &PlanarMap, progress: &Progress) -> Result<Self> {
        let curves = map.curves();
        if curves.areas().is_empty() && !curves.lines().iter().any(|line| line.is_wall) {
            return Ok(Self::default());
        }

        let mut cover = if areas_are_disjoint(map) {
            Self::of_disjoint_areas(map)
        } else {
            Self::by_counting_windings(map, progress)?
        };
        if map.faces().any(|face| cover.is_bare(face)) {
            cover.is_gap = cover.find_gaps(map)?;
        }
        Ok(cover)
    }

    /// Puts each face under the one area that its edges name. That needs no walk.
    fn of_disjoint_areas(map: &PlanarMap) -> Self {
        let mut cover = Self {
            face_counts: vec![0; map.curves().areas().len()],
            ..Self::default()
        };
        let areas = parallel::par_map(map.face_count() + 1, |face| {
            first_area_named(map, FaceId::new(face))
        });
        for area in areas {
            let winding = area.map(|area| AreaWinding { area, number: 1 });
            let span = cover.store(winding.as_slice());
            cover.spans.push(span);
        }
        cover
    }

    /// Walks in from the outside, and finds each face's windings from those of the face before.
    fn by_counting_windings(map: &PlanarMap, progress: &Progress) -> Result<Self> {
        let mut cover = Self {
            spans: vec![0..0; map.face_count() + 1],
            face_counts: vec![0; map.curves().areas().len()],
            ..Self::default()
        };

        let mut windings = Vec::new();
        flood_from_outside(map, |from, half| {
            progress.check_cancelled()?;
            windings.clear();
            windings.extend_from_slice(cover.windings(from));
            cross_edge(map, half, &mut windings);

            let entered = map.face_of(half.twin());
            cover.spans[entered.index()] = cover.store(&windings);
            limits::OVERLAPS.check(
                cover.windings.len() as f64,
                || "these shapes".into(),
                "Try fewer or smaller shapes.",
            )?;
            Ok(true)
        })?;
        Ok(cover)
    }

    /// Adds the windings of one face, and returns where they lie.
    fn store(&mut self, windings: &[AreaWinding]) -> Range<u32> {
        let start = self.windings.len() as u32;
        for &winding in windings {
            if winding.number != 0 {
                self.windings.push(winding);
            }
            if winding.number > 0 {
                self.face_counts[winding.area.index()] += 1;
            }
        }
        start..self.windings.len() as u32
    }

    /// For each face, whether it is bare and cannot be reached from the outside without passing
    /// through an area or a wall.
    fn find_gaps(&self, map: &PlanarMap) -> Result<Vec<bool>> {
        let reached = flood_from_outside(map, |_, half| {
            let is_open = self.is_bare(map.face_of(half.twin()))
                && !map.lines_on(half.edge()).any(|line| line.is_wall);
            Ok(is_open)
        })?;
        Ok(FaceId::all(reached.len())
            .map(|face| !reached[face.index()] && self.is_bare(face))
            .collect())
    }

    /// The areas that wind around a face, either way, from the bottom up.
    pub fn windings(&self, face: FaceId) -> &[AreaWinding] {
        match self.spans.get(face.index()) {
            Some(span) => &self.windings[span.start as usize..span.end as usize],
            None => &[],
        }
    }

    /// The areas over a face, from the bottom up.
    pub fn areas(&self, face: FaceId) -> impl DoubleEndedIterator<Item = AreaId> {
        self.windings(face)
            .iter()
            .filter(|winding| winding.number > 0)
            .map(|winding| winding.area)
    }

    /// Whether no area covers a face.
    fn is_bare(&self, face: FaceId) -> bool {
        self.areas(face).next().is_none()
    }

    /// Whether an area covers exactly one face.
    pub fn is_one_face(&self, area: AreaId) -> bool {
        self.face_counts[area.index()] == 1
    }

    /// Whether a face is bare, and areas or drawn borders wall it off from the outside.
    pub fn is_gap(&self, face: FaceId) -> bool {
        self.is_gap.get(face.index()) == Some(&true)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.windings[..])
            + size_of_val(&self.spans[..])
            + size_of_val(&self.face_counts[..])
    }
}

/// The areas that the curves on a half-edge name on its right.
fn areas_named(map: &PlanarMap, half: HalfEdgeId) -> impl Iterator<Item = AreaId> {
    map.skeleton
        .pieces_on(half.edge())
        .filter_map(move |piece| {
            let line = map.line_of(piece);
            if piece.half == half {
                line.right
            } else {
                line.left
            }
        })
}

/// The first area that a face's first half-edge names. The outside has none.
fn first_area_named(map: &PlanarMap, face: FaceId) -> Option<AreaId> {
    if face == FaceId::OUTSIDE {
        return None;
    }
    let &half = map.faces.cycles[face.index()].first()?;
    areas_named(map, half).next()
}

/// Whether all the half-edges around each face name the same single area, or all name none. Then no
/// areas overlap, as is so in every partition.
fn areas_are_disjoint(map: &PlanarMap) -> bool {
    let agrees_with_face =
        |half: HalfEdgeId| areas_named(map, half).eq(first_area_named(map, map.face_of(half)));
    let is_consistent = |edge: EdgeId| edge.halves().into_iter().all(agrees_with_face);

    // Once one chunk has found an overlap, those that have not started are skipped.
    let has_overlap = AtomicBool::new(false);
    parallel::par_chunks(map.edge_count(), |edges| {
        if !has_overlap.load(Relaxed) && !edges.map(EdgeId::new).all(is_consistent) {
            has_overlap.store(true, Relaxed);
        }
    });
    !has_overlap.into_inner()
}

/// Changes the windings on a half-edge's right to those on its left. They stay sorted by area.
fn cross_edge(map: &PlanarMap, half: HalfEdgeId, windings: &mut Vec<AreaWinding>) {
    for piece in map.skeleton.pieces_on(half.edge()) {
        // Crossing a curve from its right leaves the area on that side, and enters the other.
        let crossing_sign = if piece.half == half { -1 } else { 1 };
        for (area, area_sign) in map.line_of(piece).areas_with_signs() {
            let number = crossing_sign * area_sign;
            match windings.binary_search_by_key(&area, |winding| winding.area) {
                Ok(index) => windings[index].number += number,
                Err(index) => windings.insert(index, AreaWinding { area, number }),
            }
        }
    }
}

/// A flood fill from the outside. Returns whether it reached each face.
///
/// Before it crosses into a new face, it calls `try_enter` with the face that it is in and the
/// half-edge of that face that it would cross. It crosses if the answer is true.
fn flood_from_outside(
    map: &PlanarMap,
    mut try_enter: impl FnMut(FaceId, HalfEdgeId) -> Result<bool>,
) -> Result<Vec<bool>> {
    let mut reached = vec![false; map.face_count() + 1];
    reached[FaceId::OUTSIDE.index()] = true;

    let mut frontier = vec![FaceId::OUTSIDE];
    while let Some(face) = frontier.pop() {
        for &start in &map.faces.cycles[face.index()] {
            for half in map.skeleton.cycle(start) {
                let beyond = map.face_of(half.twin());
                if !reached[beyond.index()] && try_enter(face, half)? {
                    reached[beyond.index()] = true;
                    frontier.push(beyond);
                }
            }
        }
    }
    Ok(reached)
}

//! Rebuilds what faces are made of from their edges.
//!
//! Crossing an edge enters the areas on one side of its curves and leaves those on the other, so a
//! walk from the outside finds the areas that cover each face.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::skeleton::Piece;
use super::{EdgeId, FaceId, HalfEdgeId, PlanarMap};
use crate::base::{Progress, Result, limits, parallel};
use crate::geometry::AreaId;

#[derive(Debug, Default)]
pub struct Cover {
    /// Areas with their winding numbers, in painting order for each face.
    entries: Vec<(AreaId, i32)>,
    /// For each face, its stretch of `entries`. It is empty when there are no areas at all.
    spans: Vec<Range<u32>>,
    /// For each area, how many faces it covers.
    face_counts: Vec<u32>,
    /// For each face, whether it is bare and areas or borders wall it off from the outside.
    walled_off: Vec<bool>,
}

impl Cover {
    pub fn new(map: &PlanarMap, progress: &Progress) -> Result<Self> {
        let (curves, count) = (map.curves(), map.face_count() + 1);
        if curves.areas().is_empty() && !curves.lines().iter().any(|line| line.wall) {
            return Ok(Self::default());
        }
        let mut cover =
            Self::without_overlaps(map).map_or_else(|| Self::walked(map, progress), Ok)?;
        let bare = |face: FaceId| cover.areas(face).next().is_none();
        if !map.faces().any(bare) {
            return Ok(cover);
        }
        let open = flood(map, |_, half| {
            Ok(bare(map.face_of(half.twin())) && !map.lines_on(half.edge()).any(|line| line.wall))
        })?;
        cover.walled_off = (0..count)
            .map(|face| !open[face] && bare(FaceId::new(face)))
            .collect();
        Ok(cover)
    }

    /// Supposes that each face lies under just the area that its own edges name, and checks that at
    /// every edge. That holds for all partitions, and needs no walk.
    fn without_overlaps(map: &PlanarMap) -> Option<Self> {
        let lines = map.curves().lines();
        let named = |half: HalfEdgeId| {
            let on_its_side = move |(_, piece): (usize, Piece)| {
                if piece.half == half {
                    lines[piece.curve as usize].right
                } else {
                    lines[piece.curve as usize].left
                }
            };
            map.skeleton.pieces_on(half.edge()).filter_map(on_its_side)
        };
        let guess = |face: FaceId| {
            map.faces.cycles[face.index()]
                .first()
                .filter(|_| face != FaceId::OUTSIDE)
                .and_then(|&half| named(half).next())
        };
        let holds = |edge: EdgeId| {
            [edge.forwards(), edge.forwards().twin()]
                .into_iter()
                .all(|half| named(half).eq(guess(map.face_of(half))))
        };
        let has_failed = AtomicBool::new(false);
        parallel::par_chunks(map.edge_count(), |edges| {
            if !has_failed.load(Relaxed) && !edges.map(EdgeId::new).all(holds) {
                has_failed.store(true, Relaxed);
            }
        });
        if has_failed.into_inner() {
            return None;
        }
        let mut cover = Self {
            face_counts: vec![0; map.curves().areas().len()],
            ..Self::default()
        };
        for area in parallel::par_map(map.face_count() + 1, |face| guess(FaceId::new(face))) {
            let start = cover.entries.len() as u32;
            cover.entries.extend(area.map(|area| (area, 1)));
            cover.spans.push(start..cover.entries.len() as u32);
            area.into_iter()
                .for_each(|area| cover.face_counts[area.index()] += 1);
        }
        Some(cover)
    }

    fn walked(map: &PlanarMap, progress: &Progress) -> Result<Self> {
        let (curves, mut here) = (map.curves(), Vec::new());
        let mut cover = Self {
            spans: vec![0..0; map.face_count() + 1],
            face_counts: vec![0; curves.areas().len()],
            ..Self::default()
        };
        flood(map, |from, half| {
            progress.check_cancelled()?;
            here.clear();
            here.extend_from_slice(cover.windings(from));
            for (_, piece) in map.skeleton.pieces_on(half.edge()) {
                let leaving = if piece.half == half { -1 } else { 1 };
                for (area, side) in curves.lines()[piece.curve as usize].sides() {
                    match here.binary_search_by_key(&area, |entry| entry.0) {
                        Ok(found) => here[found].1 += leaving * side,
                        Err(place) => here.insert(place, (area, leaving * side)),
                    }
                }
            }
            let start = cover.entries.len() as u32;
            cover
                .entries
                .extend(here.iter().filter(|entry| entry.1 != 0));
            cover.spans[map.face_of(half.twin()).index()] = start..cover.entries.len() as u32;
            here.iter()
                .filter(|entry| entry.1 > 0)
                .for_each(|entry| cover.face_counts[entry.0.index()] += 1);
            limits::OVERLAPS.check(
                cover.entries.len() as f64,
                || "these shapes".into(),
                "Try fewer or smaller shapes.",
            )?;
            Ok(true)
        })?;
        Ok(cover)
    }

    pub fn windings(&self, face: FaceId) -> &[(AreaId, i32)] {
        self.spans.get(face.index()).map_or(&[], |span| {
            &self.entries[span.start as usize..span.end as usize]
        })
    }

    /// The areas over a face, from the bottom up.
    pub fn areas(&self, face: FaceId) -> impl DoubleEndedIterator<Item = AreaId> {
        self.windings(face)
            .iter()
            .filter(|entry| entry.1 > 0)
            .map(|entry| entry.0)
    }

    pub fn is_one_face(&self, area: AreaId) -> bool {
        self.face_counts[area.index()] == 1
    }

    pub fn is_walled_off(&self, face: FaceId) -> bool {
        self.walled_off.get(face.index()) == Some(&true)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
            + size_of_val(&self.spans[..])
            + size_of_val(&self.face_counts[..])
    }
}

/// Spreads from the outside, asking `enter` before it crosses a half-edge into a new face. Returns
/// the faces that it reached.
fn flood(
    map: &PlanarMap,
    mut enter: impl FnMut(FaceId, HalfEdgeId) -> Result<bool>,
) -> Result<Vec<bool>> {
    let mut reached = vec![false; map.face_count() + 1];
    reached[FaceId::OUTSIDE.index()] = true;
    let mut frontier = vec![FaceId::OUTSIDE];
    while let Some(face) = frontier.pop() {
        for &start in &map.faces.cycles[face.index()] {
            for half in map.skeleton.cycle(start) {
                let beyond = map.face_of(half.twin());
                if !reached[beyond.index()] && enter(face, half)? {
                    reached[beyond.index()] = true;
                    frontier.push(beyond);
                }
            }
        }
    }
    Ok(reached)
}

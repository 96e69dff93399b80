//! Runs a rule on every cell of a map, in parallel, and gathers what it draws in the cells' order.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::base::Outcome;
use crate::field::Site;
use crate::geometry::{AreaId, Curves, Line};
use crate::planar::{Cell, CellId, CellKind, EdgeId, FaceId, Pattern, PlanarMap};

/// Gives the result of `rule` for each of `cells`, a batch at a time.
pub fn in_batches<T: Send>(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    start_batch: impl Fn() -> T + Sync,
    rule: impl Fn(&Site, CellId, &mut T) -> Outcome<()> + Sync,
) -> Outcome<Vec<T>> {
    // Enough batches to share out heavy cells, and few enough that light ones do not pay for it.
    let on_page = !site.scope.is_nested;
    let batch_size = (cells.len() / 64).clamp(if on_page { 1 } else { 32 }, 512);
    let (tally, done) = (&site.work().cells, AtomicUsize::new(0));
    let counted = |count: usize| if on_page { count } else { 0 };
    tally.expect(counted(cells.len()));
    let run_batch = |batch: &[CellId]| {
        let mut result = start_batch();
        for &id in batch {
            site.work().go_on()?;
            rule(&site.at_cell(Cell { map: map.clone(), id }), id, &mut result)?;
        }
        done.fetch_add(counted(batch.len()), Relaxed);
        tally.advance(counted(batch.len()));
        Ok(result)
    };
    let results = cells.par_chunks(batch_size).map(run_batch).collect();
    tally.retire(done.into_inner(), counted(cells.len()));
    results
}

/// One value for each of `cells`.
pub fn ask<T: Send>(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    question: impl Fn(&Site) -> Outcome<T> + Sync,
) -> Outcome<Vec<T>> {
    let answers =
        in_batches(site, map, cells, Vec::new, |cell, _, answers| question(cell).map(|answer| answers.push(answer)))?;
    Ok(answers.into_iter().flatten().collect())
}

/// Adds to `whole` what `rule` draws for each of `cells`. It may bound the areas that `whole` has.
pub fn draw(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    mut whole: Curves,
    rule: impl Fn(&Site, CellId, &mut Curves) -> Outcome<()> + Sync,
) -> Outcome<Curves> {
    let (curves, points) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let within_budget = |cell: &Site, id: CellId, part: &mut Curves| {
        let before = (part.len(), part.points().items().len());
        rule(cell, id, part)?;
        let added = (part.len() - before.0, part.points().items().len() - before.1);
        Curves::check_size(curves.fetch_add(added.0, Relaxed) + added.0, points.fetch_add(added.1, Relaxed) + added.1)
    };
    for part in in_batches(site, map, cells, || Curves::part_of(&whole), within_budget)? {
        whole.append(&part);
    }
    Ok(whole)
}

/// What `rule` draws for each cell of one kind, over the pattern itself if that is kept.
pub fn redraw(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    keep: bool,
    rule: impl Fn(&Site, &Cell, &mut Curves) -> Outcome<()> + Sync,
) -> Outcome<Pattern> {
    let map = pattern.map(site.work())?;
    let under = if keep { pattern.curves().clone() } else { Curves::default() };
    Pattern::new(draw(site, &map, &map.cells(kind), under, |at, _, out| rule(at, at.cell()?, out))?)
}

/// [`redraw`] for a rule that only makes sense on faces.
pub fn redraw_faces(
    site: &Site,
    pattern: &Pattern,
    keep: bool,
    rule: impl Fn(&Site, &PlanarMap, FaceId, &mut Curves) -> Outcome<()> + Sync,
) -> Outcome<Pattern> {
    redraw(site, pattern, CellKind::Face, keep, |at, cell, out| {
        if let CellId::Face(face) = cell.id { rule(at, &cell.map, face, out) } else { Ok(()) }
    })
}

/// No curves yet, and an area for each face of a map. [`face_area`] gives their ids.
pub fn face_areas(map: &PlanarMap) -> Curves {
    Curves::with_areas(map.faces().map(|face| map.area(face)).collect())
}

pub fn face_area(map: &PlanarMap, face: FaceId) -> Option<AreaId> {
    map.is_solid(face).then(|| AreaId::new(face.index() - 1))
}

/// An edge's line, between the [`face_areas`] on its two sides.
pub fn line_between_faces(map: &PlanarMap, edge: EdgeId) -> Line {
    let [right, left] = map.sides(edge).map(|face| face_area(map, face));
    if right == left { Line { wall: right.is_none(), ..map.line(edge) } } else { map.line(edge).between(right, left) }
}

/// A map as curves: each edge once, and each face an area of its own.
pub fn flattened(map: &PlanarMap) -> Curves {
    let mut curves = face_areas(map);
    map.edges().for_each(|edge| curves.push(map.points(edge.forwards()), line_between_faces(map, edge)));
    curves
}

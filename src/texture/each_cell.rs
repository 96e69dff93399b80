//! Runs a rule on every cell of a map, in parallel, and gathers what it draws in the cells' order.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::base::{Fault, Outcome, parallel};
use crate::field::Site;
use crate::geometry::{AreaId, Curves, Line};
use crate::planar::{Cell, CellId, CellKind, EdgeId, FaceId, Pattern, PlanarMap};

/// A visit to some cells of a map, which shows in the progress while it lasts.
struct Visit<'a> {
    site: &'a Site,
    map: &'a Arc<PlanarMap>,
    cells: &'a [CellId],
    done: AtomicUsize,
}

impl<'a> Visit<'a> {
    fn new(site: &'a Site, map: &'a Arc<PlanarMap>, cells: &'a [CellId]) -> Self {
        let visit = Self { site, map, cells, done: AtomicUsize::new(0) };
        site.work().cells.expect(visit.counted(cells.len()));
        visit
    }

    fn counted(&self, count: usize) -> usize {
        if self.site.scope.is_nested { 0 } else { count }
    }

    /// Enough batches to share out heavy cells, and few enough that light ones do not pay for it.
    fn batch_size(&self) -> usize {
        (self.cells.len() / 64).clamp(if self.site.scope.is_nested { 32 } else { 1 }, 512)
    }

    fn run(&self, batch: Range<usize>, mut rule: impl FnMut(&Site, CellId) -> Outcome<()>) -> Outcome<()> {
        // One site moves from cell to cell, since threads that count references to one map slow each other.
        let mut here = self
            .site
            .at_cell(Cell {
                map: self.map.clone(),
                id: match self.cells[batch.clone()] {
                    [first, ..] => first,
                    [] => return Ok(()),
                },
            })
            .apart();
        for (number, &id) in self.cells[batch.clone()].iter().enumerate() {
            self.site.work().go_on()?;
            if number > 0 {
                here.move_to(id);
            }
            rule(&here, id)?;
        }
        self.done.fetch_add(self.counted(batch.len()), Relaxed);
        self.site.work().cells.advance(self.counted(batch.len()));
        Ok(())
    }
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        self.site.work().cells.retire(self.done.load(Relaxed), self.counted(self.cells.len()));
    }
}

/// One value for each of `cells`.
pub fn ask<T: Send>(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    question: impl Fn(&Site) -> Outcome<T> + Sync,
) -> Outcome<Vec<T>> {
    let visit = Visit::new(site, map, cells);
    let ask_batch = |batch: Range<usize>| {
        let mut answers = Vec::with_capacity(batch.len());
        visit.run(batch, |cell, _| question(cell).map(|answer| answers.push(answer))).map(|()| answers)
    };
    let answers: Outcome<Vec<_>> =
        parallel::stretches(cells.len(), visit.batch_size()).into_par_iter().map(ask_batch).collect();
    Ok(answers?.into_iter().flatten().collect())
}

/// Adds to `whole` what `rule` draws for each of `cells`. It may bound the areas that `whole` has.
pub fn draw(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    mut whole: Curves,
    rule: impl Fn(&Site, CellId, &mut Curves) -> Outcome<()> + Sync,
) -> Outcome<Curves> {
    let (visit, curves, points) = (Visit::new(site, map, cells), AtomicUsize::new(0), AtomicUsize::new(0));
    whole.draw_in_batches(cells.len(), visit.batch_size(), |batch, part| {
        let size = |part: &Curves| (part.len(), part.points().items().len());
        let (first, before) = (size(part), (curves.load(Relaxed), points.load(Relaxed)));
        visit.run(batch, |cell, id| {
            rule(cell, id, part)?;
            Curves::check_size(before.0 + size(part).0 - first.0, before.1 + size(part).1 - first.1)
        })?;
        curves.fetch_add(size(part).0 - first.0, Relaxed);
        points.fetch_add(size(part).1 - first.1, Relaxed);
        Ok::<_, Fault>(())
    })?;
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
    Curves::with_areas(parallel::tabulated(map.face_count(), |index| map.area(FaceId::new(index + 1))))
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
    face_areas(map).draw_each(map.edge_count(), |edge, out| {
        out.push(map.points(EdgeId::new(edge).forwards()), line_between_faces(map, EdgeId::new(edge)));
    })
}

//! Runs a rule on every cell of a map, in parallel, and gathers what it draws in the cells' order.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::base::{Result, parallel};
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
        let visit = Self {
            site,
            map,
            cells,
            done: AtomicUsize::new(0),
        };
        site.progress().cells.expect(visit.counted(cells.len()));
        visit
    }

    fn counted(&self, count: usize) -> usize {
        if self.site.scope.is_nested { 0 } else { count }
    }

    /// Enough batches to share out heavy cells, and few enough that light ones do not pay for it.
    fn batch_size(&self) -> usize {
        (self.cells.len() / 64).clamp(if self.site.scope.is_nested { 32 } else { 1 }, 512)
    }

    fn run(
        &self,
        batch: Range<usize>,
        mut rule: impl FnMut(&Site, CellId) -> Result<()>,
    ) -> Result<()> {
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
            self.site.progress().check_cancelled()?;
            if number > 0 {
                here.move_to(id);
            }
            rule(&here, id)?;
        }
        self.done.fetch_add(self.counted(batch.len()), Relaxed);
        self.site
            .progress()
            .cells
            .advance(self.counted(batch.len()));
        Ok(())
    }
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        self.site
            .progress()
            .cells
            .retire(self.done.load(Relaxed), self.counted(self.cells.len()));
    }
}

/// The curves and the points that batches have drawn between them.
#[derive(Default)]
pub struct Budget([AtomicUsize; 2]);

/// One batch's part of a budget. It is paid in when the batch ends, so that threads seldom meet.
pub struct Account<'a> {
    budget: &'a Budget,
    first: [usize; 2],
    added: [usize; 2],
}

impl Budget {
    pub fn open(&self, part: &Curves) -> Account<'_> {
        Account {
            budget: self,
            first: [part.len(), part.points().items().len()],
            added: [0; 2],
        }
    }
}

impl Account<'_> {
    pub fn check(&mut self, part: &Curves) -> Result<()> {
        self.added = [
            part.len() - self.first[0],
            part.points().items().len() - self.first[1],
        ];
        let [curves, points] =
            [0, 1].map(|kind| self.budget.0[kind].load(Relaxed) + self.added[kind]);
        Curves::check_size(curves, points)
    }
}

impl Drop for Account<'_> {
    fn drop(&mut self) {
        self.budget
            .0
            .iter()
            .zip(self.added)
            .for_each(|(total, added)| _ = total.fetch_add(added, Relaxed));
    }
}

/// One value for each of `cells`.
pub fn ask<T: Send>(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    question: impl Fn(&Site) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let visit = Visit::new(site, map, cells);
    let ask_batch = |batch: Range<usize>| {
        let mut answers = Vec::with_capacity(batch.len());
        visit
            .run(batch, |cell, _| {
                question(cell).map(|answer| answers.push(answer))
            })
            .map(|()| answers)
    };
    let answers: Result<Vec<_>> = parallel::chunks(cells.len(), visit.batch_size())
        .into_par_iter()
        .map(ask_batch)
        .collect();
    Ok(answers?.into_iter().flatten().collect())
}

/// Adds to `whole` what `rule` draws for each of `cells`. It may bound the areas that `whole` has.
pub fn draw(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    mut whole: Curves,
    rule: impl Fn(&Site, CellId, &mut Curves) -> Result<()> + Sync,
) -> Result<Curves> {
    let (visit, budget) = (Visit::new(site, map, cells), Budget::default());
    whole.draw_in_batches(cells.len(), visit.batch_size(), |batch, part| {
        let mut account = budget.open(part);
        visit.run(batch, |cell, id| {
            rule(cell, id, part).and_then(|()| account.check(part))
        })
    })?;
    Ok(whole)
}

/// What `rule` draws for each cell of one kind, over the pattern itself if that is kept.
pub fn redraw(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    keep: bool,
    rule: impl Fn(&Site, &Cell, &mut Curves) -> Result<()> + Sync,
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let under = if keep {
        pattern.curves().clone()
    } else {
        Curves::default()
    };
    Pattern::new(draw(site, &map, &map.cells(kind), under, |at, _, out| {
        rule(at, at.cell()?, out)
    })?)
}

/// [`redraw`] for a rule that only makes sense on faces.
pub fn redraw_faces(
    site: &Site,
    pattern: &Pattern,
    keep: bool,
    rule: impl Fn(&Site, &PlanarMap, FaceId, &mut Curves) -> Result<()> + Sync,
) -> Result<Pattern> {
    redraw(site, pattern, CellKind::Face, keep, |at, cell, out| {
        if let CellId::Face(face) = cell.id {
            rule(at, &cell.map, face, out)
        } else {
            Ok(())
        }
    })
}

/// No curves yet, and an area for each face of a map. [`face_area`] gives their ids.
pub fn face_areas(map: &PlanarMap) -> Curves {
    Curves::with_areas(parallel::par_map(map.face_count(), |index| {
        map.area(FaceId::new(index + 1))
    }))
}

pub fn face_area(map: &PlanarMap, face: FaceId) -> Option<AreaId> {
    map.is_solid(face).then(|| AreaId::new(face.index() - 1))
}

/// An edge's line, between the [`face_areas`] on its two sides.
pub fn line_between_faces(map: &PlanarMap, edge: EdgeId) -> Line {
    let [right, left] = map.sides(edge).map(|face| face_area(map, face));
    if right == left {
        Line {
            wall: right.is_none(),
            ..map.line(edge)
        }
    } else {
        map.line(edge).between(right, left)
    }
}

/// A map as curves: each edge once, and each face an area of its own.
pub fn flattened(map: &PlanarMap) -> Curves {
    face_areas(map).draw_each(map.edge_count(), |edge, out| {
        out.push(
            map.points(EdgeId::new(edge).forwards()),
            line_between_faces(map, EdgeId::new(edge)),
        );
    })
}

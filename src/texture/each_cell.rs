//! Runs a rule on every cell of a planar map: the mapping operators of Loi, 3.4.
//!
//! The cells are cut into batches that run in parallel. Results are gathered in the order of the
//! cells, so they do not depend on the number of threads.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::budget::DrawingBudget;
use crate::base::{Result, parallel};
use crate::field::Site;
use crate::geometry::Curves;
use crate::planar::{Cell, CellId, CellKind, FaceId, Pattern, PlanarMap};

/// Enough batches to spread heavy cells over the threads, and few enough that light cells do not
/// pay for it.
const TARGET_BATCHES: usize = 64;
const LARGEST_BATCH: usize = 512;
/// Inside a face the threads are busy with the other faces, so small batches would gain nothing.
const SMALLEST_NESTED_BATCH: usize = 32;

/// The value of `rule` at each of `cells`, in their order.
pub fn evaluate<T: Send>(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    rule: impl Fn(&Site) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let visit = CellVisit::start(site, map, cells);
    let evaluate_batch = |batch: Range<usize>| -> Result<Vec<T>> {
        let mut values = Vec::with_capacity(batch.len());
        visit.run_batch(batch, |cell_site, _| {
            values.push(rule(cell_site)?);
            Ok(())
        })?;
        Ok(values)
    };

    let batches: Vec<Vec<T>> = parallel::chunks(cells.len(), visit.batch_size())
        .into_par_iter()
        .map(evaluate_batch)
        .collect::<Result<_>>()?;
    Ok(batches.into_iter().flatten().collect())
}

/// Adds to `curves` what `rule` draws for each of `cells`. What it draws may bound the areas that
/// `curves` has already.
pub fn draw(
    site: &Site,
    map: &Arc<PlanarMap>,
    cells: &[CellId],
    mut curves: Curves,
    rule: impl Fn(&Site, CellId, &mut Curves) -> Result<()> + Sync,
) -> Result<Curves> {
    let visit = CellVisit::start(site, map, cells);
    let budget = DrawingBudget::default();

    curves.draw_in_batches(cells.len(), visit.batch_size(), |batch, out| {
        let mut tally = budget.start_batch(out);
        visit.run_batch(batch, |cell_site, id| {
            rule(cell_site, id, out)?;
            tally.check(out)
        })
    })?;
    Ok(curves)
}

/// What `rule` draws for each cell of one kind. With `keep_pattern` it lies over the pattern, and
/// otherwise it replaces it.
pub fn redraw(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    keep_pattern: bool,
    rule: impl Fn(&Site, &Cell, &mut Curves) -> Result<()> + Sync,
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let background = if keep_pattern {
        pattern.curves().clone()
    } else {
        Curves::default()
    };

    let cells = map.cells(kind);
    let curves = draw(site, &map, &cells, background, |cell_site, _, out| {
        rule(cell_site, cell_site.cell()?, out)
    })?;
    Pattern::new(curves)
}

/// [`redraw`] for a rule that only makes sense on faces.
pub fn redraw_faces(
    site: &Site,
    pattern: &Pattern,
    keep_pattern: bool,
    rule: impl Fn(&Site, &PlanarMap, FaceId, &mut Curves) -> Result<()> + Sync,
) -> Result<Pattern> {
    let draw_face = |face_site: &Site, cell: &Cell, out: &mut Curves| match cell.id {
        CellId::Face(face) => rule(face_site, &cell.map, face, out),
        CellId::Edge(_) | CellId::Vertex(_) => Ok(()),
    };
    redraw(site, pattern, CellKind::Face, keep_pattern, draw_face)
}

/// A pass over some cells of a map. They count towards the progress until it is dropped.
struct CellVisit<'a> {
    site: &'a Site,
    map: &'a Arc<PlanarMap>,
    cells: &'a [CellId],
    /// How many cells have been reported to the progress as done.
    reported: AtomicUsize,
}

impl<'a> CellVisit<'a> {
    fn start(site: &'a Site, map: &'a Arc<PlanarMap>, cells: &'a [CellId]) -> Self {
        let visit = Self {
            site,
            map,
            cells,
            reported: AtomicUsize::new(0),
        };
        let expected = visit.progress_units(cells.len());
        site.progress().cells.expect(expected);
        visit
    }

    /// What `count` cells add to the progress. Those of a nested pattern add nothing, since the
    /// face that holds them is counted.
    fn progress_units(&self, count: usize) -> usize {
        if self.site.scope.is_nested { 0 } else { count }
    }

    fn batch_size(&self) -> usize {
        let smallest = if self.site.scope.is_nested {
            SMALLEST_NESTED_BATCH
        } else {
            1
        };
        (self.cells.len() / TARGET_BATCHES).clamp(smallest, LARGEST_BATCH)
    }

    /// Calls `rule` on a range of the cells, in order, each with a site that stands on it.
    fn run_batch(
        &self,
        batch: Range<usize>,
        mut rule: impl FnMut(&Site, CellId) -> Result<()>,
    ) -> Result<()> {
        let cells = &self.cells[batch];
        let Some(&first) = cells.first() else {
            return Ok(());
        };

        // One site moves from cell to cell. A new one for each would count references to the map,
        // and threads that do that slow each other.
        let first_cell = Cell {
            map: self.map.clone(),
            id: first,
        };
        let mut cell_site = self.site.at_cell(first_cell).with_unshared_scope();
        for (index, &id) in cells.iter().enumerate() {
            self.site.progress().check_cancelled()?;
            if index > 0 {
                cell_site.move_to(id);
            }
            rule(&cell_site, id)?;
        }

        let done = self.progress_units(cells.len());
        self.reported.fetch_add(done, Relaxed);
        self.site.progress().cells.advance(done);
        Ok(())
    }
}

impl Drop for CellVisit<'_> {
    fn drop(&mut self) {
        let done = self.reported.load(Relaxed);
        let expected = self.progress_units(self.cells.len());
        self.site.progress().cells.retire(done, expected);
    }
}

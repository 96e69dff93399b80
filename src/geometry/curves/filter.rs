//! Keeps some of a set's curves and areas, in their order, and drops the rest.

use super::{AreaId, Curves, LineAttributes};

impl Curves {
    /// Keeps the chosen areas with the curves around them. Of the loose curves, which bound no
    /// area, it keeps those whose index `keep_loose` accepts.
    pub fn filtered(
        mut self,
        keep_area: impl Fn(AreaId) -> bool,
        keep_loose: impl Fn(usize) -> bool,
    ) -> Self {
        let new_ids = self.compact_areas(keep_area);
        let renumber = |side: Option<AreaId>| side.and_then(|area| new_ids[area.index()]);

        let mut is_kept = Vec::with_capacity(self.len());
        let mut kept_count = 0;
        for curve in 0..self.len() {
            let old = self.lines[curve];
            let new = old.between(renumber(old.right), renumber(old.left));
            let keep = if old.is_loose() {
                keep_loose(curve)
            } else {
                !new.is_loose()
            };

            is_kept.push(keep);
            if keep {
                self.lines[kept_count] = new;
                kept_count += 1;
            }
        }
        self.lines.truncate(kept_count);

        let drop_empty_rows = true;
        self.points
            .retain(drop_empty_rows, |curve, _, _| is_kept[curve]);
        self
    }

    /// Drops the areas that are not chosen, and returns the new id of each old area.
    fn compact_areas(&mut self, keep: impl Fn(AreaId) -> bool) -> Vec<Option<AreaId>> {
        let mut new_ids = vec![None; self.areas.len()];
        let mut kept_count = 0;
        for (old_index, new_id) in new_ids.iter_mut().enumerate() {
            if keep(AreaId::new(old_index)) {
                self.areas[kept_count] = self.areas[old_index];
                *new_id = Some(AreaId::new(kept_count));
                kept_count += 1;
            }
        }
        self.areas.truncate(kept_count);
        new_ids
    }

    /// The same areas, and the curves for which `change` returns attributes.
    pub fn filter_map(
        &self,
        mut change: impl FnMut(LineAttributes) -> Option<LineAttributes>,
    ) -> Self {
        let mut result = Self::with_areas(self.areas.clone());
        for (points, &line) in self.iter() {
            if let Some(line) = change(line) {
                result.push(points.iter().copied(), line);
            }
        }
        result
    }
}

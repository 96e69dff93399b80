//! Draws a pattern in each face, with that face as its region. This is how scales nest.

use super::each_cell;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, Border, Curves, Region};
use crate::planar::{Pattern, Side, restrict};

pub struct Filling {
    pub fill: Field<Pattern>,
    pub select: Field<bool>,
    pub border: Border,
    /// Whether the faces' own lines and colours stay, under the fill.
    pub keep: bool,
}

impl Filling {
    pub fn apply(&self, site: &Site, pattern: &Pattern) -> Result<Pattern> {
        each_cell::redraw_faces(site, pattern, self.keep, |cell, map, face, out| {
            if self.select.at(cell)? {
                let drawn = drawn_in(cell, map.face_region(face), &self.fill, self.border)?;
                out.stamp(&drawn, Affine::IDENTITY, cell.key, cell.labels());
            }
            Ok(())
        })
    }
}

/// A pattern as drawn for a cell in a region, and trimmed to it.
pub fn drawn_in(
    cell: &Site,
    region: Region,
    pattern: &Field<Pattern>,
    border: Border,
) -> Result<Curves> {
    let inside = cell.filling(region.with_bleed(0.0));
    restrict(
        pattern.at(&inside)?.curves(),
        inside.region(),
        Side::Inside,
        border,
        cell.progress(),
    )
}

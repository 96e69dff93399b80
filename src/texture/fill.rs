//! Draws a pattern in each face, with that face as its region. This is how scales nest.

use super::{each_cell, place};
use crate::base::Outcome;
use crate::field::{Field, Site};
use crate::geometry::{Affine, Border, Curves};
use crate::planar::{CellId, CellKind, Pattern, Side, restrict};

pub struct Filling {
    pub fill: Field<Pattern>,
    pub select: Field<bool>,
    pub border: Border,
    /// Whether the faces' own lines and colours stay, under the fill.
    pub keep: bool,
}

impl Filling {
    pub fn apply(&self, site: &Site, pattern: &Pattern) -> Outcome<Pattern> {
        let map = pattern.map(site.work())?;
        let under = if self.keep { pattern.curves().clone() } else { Curves::default() };
        Pattern::new(each_cell::draw(site, &map, &map.cells(CellKind::Face), under, |cell, id, out| {
            if let CellId::Face(face) = id
                && self.select.at(cell)?
            {
                let inside = cell.filling(map.face_region(face).with_bleed(0.0));
                let drawn = self.fill.at(&inside)?;
                let trimmed = restrict(drawn.curves(), inside.region(), Side::Inside, self.border, site.work())?;
                place::stamp(out, &trimmed, Affine::IDENTITY, cell.key, cell.labels());
            }
            Ok(())
        })?)
    }
}

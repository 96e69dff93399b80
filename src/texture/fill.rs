//! Draws a pattern in each face, with that face as its region.
//!
//! This is how a texture gets a second scale (Loi, 3.1). The inner pattern is evaluated afresh for
//! each face, so its settings and its randomness can differ from one face to the next.

use super::each_cell;
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, BorderMode, Curves, Region};
use crate::planar::{KeptSide, Pattern, restrict};

/// A mapper that fills faces with a pattern.
pub struct FaceFiller {
    pub fill: Field<Pattern>,
    /// Which faces are filled.
    pub select: Field<bool>,
    /// What happens to the fill's cells at the outline of the face.
    pub border: BorderMode,
    /// Whether the faces' lines and colours stay, under the fill.
    pub keep: bool,
}

impl FaceFiller {
    /// Fills the selected faces of a pattern. What is drawn in a face takes on its labels.
    pub fn apply(&self, site: &Site, pattern: &Pattern) -> Result<Pattern> {
        each_cell::redraw_faces(site, pattern, self.keep, |face_site, map, face, out| {
            if !self.select.at(face_site)? {
                return Ok(());
            }
            let region = map.face_region(face);
            let fill = pattern_in_region(face_site, region, &self.fill, self.border)?;
            out.stamp(&fill, Affine::IDENTITY, face_site.key, face_site.labels());
            Ok(())
        })
    }
}

/// Evaluates a pattern for a cell with `region` in place of the page, and cuts it to that region.
pub(super) fn pattern_in_region(
    cell_site: &Site,
    region: Region,
    pattern: &Field<Pattern>,
    border: BorderMode,
) -> Result<Curves> {
    let nested_site = cell_site.with_nested_region(region.with_bleed(0.0));
    let nested = pattern.at(&nested_site)?;
    restrict(
        nested.curves(),
        nested_site.region(),
        KeptSide::Inside,
        border,
        cell_site.progress(),
    )
}

//! Lays one pattern over another, and cuts away what it covers.
//!
//! In the terms of Loi, 3.5, this is the union of the upper pattern with the part of the lower one
//! that lies outside it. The hidden lines are really gone, as a pen plotter needs them to be.

use crate::base::{Progress, Result};
use crate::geometry::boolean::{self, OffsetJoin};
use crate::geometry::{BorderMode, Region};
use crate::planar::{KeptSide, Pattern, restrict};

/// Puts `above` over `below`, which is cut back to stay `gap` px clear of it.
pub fn stack(below: &Pattern, above: &Pattern, gap: f64, progress: &Progress) -> Result<Pattern> {
    let mut covered = above.region(progress)?;
    if gap > 0.0 {
        let grown = boolean::offset(covered.rings().iter(), gap, OffsetJoin::Round)?;
        covered = Region::new(grown);
    }

    let lower = below.curves();
    let mut curves = restrict(
        lower,
        &covered,
        KeptSide::Outside,
        BorderMode::Crop,
        progress,
    )?;
    curves.append_above(above.curves());
    Pattern::new(curves)
}

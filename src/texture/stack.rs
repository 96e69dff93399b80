//! Lays one pattern over another, and cuts away what it covers.

use crate::base::{Progress, Result};
use crate::geometry::boolean::{self, Corners};
use crate::geometry::{Border, Region};
use crate::planar::{Pattern, Side, restrict};

/// `gap` keeps the lower pattern so many px clear of the upper one.
pub fn stack(below: &Pattern, above: &Pattern, gap: f64, progress: &Progress) -> Result<Pattern> {
    let mut covered = above.region(progress)?;
    if gap > 0.0 {
        covered = Region::new(boolean::offset(
            covered.rings().iter(),
            gap,
            Corners::Round,
        )?);
    }
    let mut curves = restrict(
        below.curves(),
        &covered,
        Side::Outside,
        Border::Crop,
        progress,
    )?;
    curves.append_above(above.curves());
    Pattern::new(curves)
}

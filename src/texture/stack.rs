//! Lays one pattern over another, and cuts away what it covers.

use crate::base::{Outcome, Work};
use crate::geometry::boolean::{self, Corners};
use crate::geometry::{Border, Region};
use crate::planar::{Pattern, Side, restrict};

/// `gap` keeps the lower pattern so many px clear of the upper one.
pub fn stack(below: &Pattern, above: &Pattern, gap: f64, work: &Work) -> Outcome<Pattern> {
    let mut covered = above.region(work)?;
    if gap > 0.0 {
        covered = Region::new(boolean::offset(
            covered.rings().iter(),
            gap,
            Corners::Round,
        )?);
    }
    let mut curves = restrict(below.curves(), &covered, Side::Outside, Border::Crop, work)?;
    curves.append_above(above.curves());
    Pattern::new(curves)
}

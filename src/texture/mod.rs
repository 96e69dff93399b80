//! Element textures, after Hugo Loi, "Programmable Synthesis of Element Textures and Application to
//! Cartography": partitions lay out cells, and mappers redraw each cell by a local rule.

pub mod contours;
pub mod displace;
pub mod dual;
pub mod each_cell;
pub mod fill;
pub mod grid;
pub mod keep;
pub mod lattice;
pub mod operators;
pub mod pack;
pub mod paint;
pub mod place;
pub mod rings;
pub mod ruler;
pub mod scatter;
pub mod split;
pub mod stack;
pub mod stripes;
pub mod transform;
pub mod voronoi;

use crate::base::Outcome;
use crate::field::Site;
use crate::geometry::{Border, Curves, Rect, frame};
use crate::planar::{Pattern, Side, restrict};

/// Lays out the cells that cover a box, then treats those on the region's border as `border` says.
fn partition(site: &Site, border: Border, lay_out: impl FnOnce(Rect) -> Outcome<Curves>) -> Outcome<Pattern> {
    let (region, window) = (site.region(), site.region().cover(border));
    let cells = lay_out(window)?;
    Pattern::new(if border == Border::Overlap && region.will_be_trimmed() {
        frame::restrict(cells, window, border)
    } else {
        restrict(&cells, region, Side::Inside, border, site.work())?
    })
}

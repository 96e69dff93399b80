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

use crate::base::Result;
use crate::field::Site;
use crate::geometry::wrap::distortion;
use crate::geometry::{Basis, Border, Curves, Fitting, Period, Point, Rect, Vec2, frame};
use crate::planar::{Pattern, Side, restrict};

/// Where a regular partition starts.
#[derive(Clone, Copy)]
pub struct Anchor {
    /// From the middle of the region, not from the corner of the page.
    pub centred: bool,
    pub offset: Vec2,
}

impl Anchor {
    pub const CORNER: Self = Self {
        centred: false,
        offset: Vec2::ZERO,
    };

    fn point(self, site: &Site) -> Point {
        (if self.centred {
            site.frame().center()
        } else {
            Point::ZERO
        }) + self.offset
    }

    /// Whether the partition moves with its face, and so has no period of its own.
    fn follows_face(self, site: &Site) -> bool {
        self.centred && site.is_small_face()
    }
}

/// Tells the period of a partition, and gives the change that it needs if the plane wraps.
fn fitting(site: &Site, anchor: Anchor, periods: Basis) -> Fitting {
    if anchor.follows_face(site) {
        return Fitting::NONE;
    }
    let fitting = site
        .scope
        .wrap
        .map_or(Fitting::NONE, |wrap| wrap.fit(periods));
    site.scope
        .survey
        .add(Period::of(periods.u, periods.v), distortion(fitting.change));
    fitting
}

/// Whether a partition is drawn for a tiled map, which must know how it names its faces.
fn is_patch(site: &Site) -> bool {
    !site.scope.is_nested && site.scope.wrap.is_some_and(|wrap| !wrap.is_seamless)
}

/// A repeat has no border.
fn border_for(site: &Site, wanted: Border) -> Border {
    if site.seamless().is_some() && !site.scope.is_nested {
        Border::Overlap
    } else {
        wanted
    }
}

/// Lays out the cells that cover a box, then treats those on the region's border as `border` says.
fn partition(
    site: &Site,
    border: Border,
    lay_out: impl FnOnce(Rect) -> Result<Curves>,
) -> Result<Pattern> {
    let border = border_for(site, border);
    let (region, window) = (site.region(), site.region().cover(border));
    if border != Border::Overlap && !site.scope.is_nested {
        site.scope.survey.findings().is_placed = true;
    }
    let cells = lay_out(window)?;
    Pattern::new(if border == Border::Overlap && region.will_be_trimmed() {
        frame::restrict(cells, window, border)
    } else {
        restrict(&cells, region, Side::Inside, border, site.progress())?
    })
}

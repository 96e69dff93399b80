//! What all partitions have in common: where they start, how they are made to repeat, and what
//! happens to their cells at the border of the region (Loi, 3.3).
//!
//! A partition only has to lay out cells over a rectangular window. [`cover_region`] chooses that
//! window and cuts the cells to the region.

use crate::base::Result;
use crate::field::Site;
use crate::geometry::wrap::distortion;
use crate::geometry::{Basis, BorderMode, Curves, LatticeFit, Period, Point, Rect, Vec2, frame};
use crate::planar::{KeptSide, Pattern, restrict};

/// Where a regular partition starts.
#[derive(Clone, Copy)]
pub struct Anchor {
    /// Whether the offset is from the middle of the region, and not from the corner of the page.
    pub centred: bool,
    pub offset: Vec2,
}

impl Anchor {
    /// The top left corner of the page.
    pub const CORNER: Self = Self {
        centred: false,
        offset: Vec2::ZERO,
    };

    /// The partition's origin on the page.
    pub(super) fn point(self, site: &Site) -> Point {
        let base = if self.centred {
            site.frame().center()
        } else {
            Point::ZERO
        };
        base + self.offset
    }

    /// Whether the partition moves with the face that it fills, and so has no period of its own.
    pub(super) fn follows_face(self, site: &Site) -> bool {
        self.centred && site.is_face_within_tile()
    }
}

/// Calls `lay_out` for the cells in a window around the site's region, then treats those on the
/// region's border as `border` says.
pub(super) fn cover_region(
    site: &Site,
    border: BorderMode,
    lay_out: impl FnOnce(Rect) -> Result<Curves>,
) -> Result<Pattern> {
    let border = effective_border(site, border);
    let region = site.region();
    let window = region.bounds_to_cover(border);

    // A pattern that stops at the border of the page is tied to that place, and cannot be tiled.
    if border != BorderMode::Overlap && !site.scope.is_nested {
        site.scope.survey.findings().is_placed = true;
    }

    let cells = lay_out(window)?;
    let restricted = if border == BorderMode::Overlap && region.will_be_trimmed() {
        // The exact cut comes later, so the cheaper test against a rectangle is enough.
        frame::restrict(cells, window, border)
    } else {
        restrict(&cells, region, KeptSide::Inside, border, site.progress())?
    };
    Pattern::new(restricted)
}

/// The mode that was asked for, except on the page of a seamless repeat, which has no border.
pub(super) fn effective_border(site: &Site, wanted: BorderMode) -> BorderMode {
    if site.seamless_wrap().is_some() && !site.scope.is_nested {
        BorderMode::Overlap
    } else {
        wanted
    }
}

/// Reports a partition's two periods to the evaluator, and returns the distortion that makes the
/// partition repeat with the tile, if there is one.
pub(super) fn fit_periods(site: &Site, anchor: Anchor, periods: Basis) -> LatticeFit {
    if anchor.follows_face(site) {
        return LatticeFit::NONE;
    }

    let fit = match site.scope.wrap {
        Some(wrap) => wrap.fit_lattice(periods),
        None => LatticeFit::NONE,
    };
    let period = Period::lattice(periods.u, periods.v);
    site.scope
        .survey
        .add_period(period, distortion(fit.transform));
    fit
}

/// Whether a partition is being drawn as the patch from which a tiled map is folded (Loi, 4.1).
/// It must then report how it keys its faces, so that those of the other tiles can be keyed alike.
pub(super) fn is_patch(site: &Site) -> bool {
    !site.scope.is_nested && site.scope.wrap.is_some_and(|wrap| !wrap.is_seamless)
}
